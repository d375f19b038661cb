//! Hopcroft's minimization, in O(m log n) for m live moves.
//!
//! States begin in blocks by what they accept. A block then splits whenever only some of its
//! states move into another block on some class. The smaller half gets a new number and is
//! queued, so each state is queued at most log n times.

use super::dfa::{DEAD, Dfa, State};

pub fn minimize(dfa: &Dfa) -> Dfa {
    let incoming = Incoming::of(dfa);
    let mut partition = Partition::by_acceptance(dfa, incoming.useful_states(dfa));
    // Moves to the dead state are left out, so every first block must be a splitter.
    let mut splitters: Vec<usize> = (0..partition.blocks.len()).collect();
    let mut sources = vec![Vec::new(); dfa.classes.count()];
    let sources: &mut [Vec<State>] = &mut sources;
    let mut classes = Vec::new();
    while let Some(splitter) = splitters.pop() {
        for &state in partition.members(splitter) {
            for &(source, class) in incoming.of_state(state) {
                if sources[class as usize].is_empty() {
                    classes.push(class as usize);
                }
                sources[class as usize].push(source);
            }
        }
        while let Some(class) = classes.pop() {
            partition.split(&sources[class], &mut splitters);
            sources[class].clear();
        }
    }
    let mut stand_ins = vec![DEAD; dfa.state_count()];
    for block in 0..partition.blocks.len() {
        let members = partition.members(block);
        for &state in members {
            stand_ins[state as usize] = members[0];
        }
    }
    dfa.quotient(&stand_ins)
}

/// The live moves, as (source, class), grouped by target.
struct Incoming {
    moves: Vec<(State, u8)>,
    ends: Vec<usize>,
}

impl Incoming {
    fn of(dfa: &Dfa) -> Self {
        let mut ends = vec![0; dfa.state_count() + 1];
        let places: &mut [usize] = &mut ends;
        for &target in &dfa.moves {
            places[target as usize + 1] += usize::from(target != DEAD);
        }
        // Each entry becomes the start of the previous state's group, and filling moves it on.
        let mut total = 0;
        for place in places.iter_mut() {
            total += std::mem::replace(place, total);
        }
        let mut moves = vec![(DEAD, 0); total];
        for source in dfa.states() {
            for (class, &target) in dfa.row(source).iter().enumerate() {
                if target != DEAD {
                    moves[places[target as usize + 1]] = (source, class as u8);
                    places[target as usize + 1] += 1;
                }
            }
        }
        Incoming { moves, ends }
    }

    fn of_state(&self, state: State) -> &[(State, u8)] {
        &self.moves[self.ends[state as usize]..self.ends[state as usize + 1]]
    }

    /// The states from which something can be accepted. The others are as good as dead.
    fn useful_states(&self, dfa: &Dfa) -> Vec<State> {
        let mut is_useful: Vec<bool> = dfa.accepts.iter().map(|&list| list != 0).collect();
        let mut useful: Vec<State> =
            dfa.states().filter(|&state| is_useful[state as usize]).collect();
        let mut visited = 0;
        while let Some(&state) = useful.get(visited) {
            visited += 1;
            for &(source, _) in self.of_state(state) {
                if !is_useful[source as usize] {
                    is_useful[source as usize] = true;
                    useful.push(source);
                }
            }
        }
        useful
    }
}

/// A stretch of `Partition::states`, whose first `marked` are about to be split off.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

struct Partition {
    states: Vec<State>,
    place: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

impl Partition {
    fn by_acceptance(dfa: &Dfa, mut states: Vec<State>) -> Self {
        let accepted = |state: &State| dfa.accepts[*state as usize];
        states.sort_by_key(accepted);
        let (mut place, mut block_of) = (vec![0; dfa.state_count()], vec![0; dfa.state_count()]);
        let (mut blocks, mut start) = (Vec::new(), 0);
        for group in states.chunk_by(|a, b| accepted(a) == accepted(b)) {
            for (offset, &state) in group.iter().enumerate() {
                (place[state as usize], block_of[state as usize]) = (start + offset, blocks.len());
            }
            blocks.push(Block { start, end: start + group.len(), marked: 0 });
            start += group.len();
        }
        Partition { states, place, block_of, blocks, touched: Vec::new() }
    }

    fn members(&self, block: usize) -> &[State] {
        &self.states[self.blocks[block].start..self.blocks[block].end]
    }

    /// Separates `sources` from the other states of their blocks, and queues the new blocks.
    fn split(&mut self, sources: &[State], splitters: &mut Vec<usize>) {
        let (states, place) = (&mut self.states[..], &mut self.place[..]);
        let (block_of, blocks) = (&mut self.block_of[..], &mut self.blocks[..]);
        for &state in sources {
            let block = &mut blocks[block_of[state as usize]];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked == 0 {
                self.touched.push(block_of[state as usize]);
            }
            let (from, to) = (place[state as usize], block.start + block.marked);
            let displaced = states[to];
            (states[from], states[to]) = (displaced, state);
            (place[displaced as usize], place[state as usize]) = (from, to);
            block.marked += 1;
        }
        while let Some(number) = self.touched.pop() {
            let Block { start, end, marked } = self.blocks[number];
            let front = Block { start, end: start + marked, marked: 0 };
            let back = Block { start: start + marked, end, marked: 0 };
            let (smaller, larger) =
                if 2 * marked <= end - start { (front, back) } else { (back, front) };
            self.blocks[number] = larger;
            if smaller.start < smaller.end {
                for &state in &states[smaller.start..smaller.end] {
                    block_of[state as usize] = self.blocks.len();
                }
                splitters.push(self.blocks.len());
                self.blocks.push(smaller);
            }
        }
    }
}
