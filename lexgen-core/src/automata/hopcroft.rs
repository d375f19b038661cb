//! Hopcroft's minimization, in O(m log n) for m live moves.
//!
//! States begin in blocks by what they accept. A block then splits whenever only some of its
//! states move into another block on some class. The smaller half gets a new number and is
//! queued, so each state is queued at most log n times.

use super::dfa::{DEAD, Dfa, State};
use super::graph;

pub fn minimize(dfa: &Dfa) -> Dfa {
    let incoming = Incoming::of(dfa);
    let mut partition = Partition::by_acceptance(dfa, incoming.useful_states(dfa));
    // Moves to the dead state are left out, so every first block must be a splitter.
    let mut splitters: Vec<usize> = (0..partition.blocks.len()).collect();
    let mut sources = vec![Vec::new(); dfa.classes.count()];
    // Slices index without a call, which counts where the macro runs unoptimized.
    let sources: &mut [Vec<State>] = &mut sources;
    let mut classes = Vec::new();
    while let Some(splitter) = splitters.pop() {
        // Gather the states that move into the splitter, class by class.
        for &state in partition.members(splitter) {
            for &(source, class) in incoming.of_state(state) {
                if sources[class as usize].is_empty() {
                    classes.push(class as usize);
                }
                sources[class as usize].push(source);
            }
        }
        // Those of one class differ from all other states, so they leave their blocks.
        while let Some(class) = classes.pop() {
            partition.split(&sources[class], &mut splitters);
            sources[class].clear();
        }
    }

    // No input tells apart the states of a block, so its first stands in for them all.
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
    /// The moves into state `n` lie between `ends[n]` and `ends[n + 1]`.
    ends: Vec<usize>,
}

impl Incoming {
    fn of(dfa: &Dfa) -> Self {
        // This is a counting sort. First count the moves into each state.
        let mut ends = vec![0; dfa.state_count() + 1];
        let places: &mut [usize] = &mut ends;
        for &target in &dfa.moves {
            places[target as usize + 1] += usize::from(target != DEAD);
        }
        // Each entry becomes the start of the previous state's group, and filling moves it on.
        let mut total = 0;
        for place in places.iter_mut() {
            let count = *place;
            *place = total;
            total += count;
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
        let accepting = (0..dfa.state_count()).filter(|&state| dfa.accepts[state] != 0);
        let is_useful = graph::reachable(dfa.state_count(), accepting, |state| {
            self.of_state(state as State).iter().map(|&(source, _)| source as usize)
        });
        dfa.states().filter(|&state| is_useful[state as usize]).collect()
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
    /// The states of each block lie together here.
    states: Vec<State>,
    /// Each state's index in `states`.
    place: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
    /// The blocks that have marked states.
    touched: Vec<usize>,
}

impl Partition {
    fn by_acceptance(dfa: &Dfa, mut states: Vec<State>) -> Self {
        let accepted = |state: &State| dfa.accepts[*state as usize];
        states.sort_by_key(accepted);
        let mut place = vec![0; dfa.state_count()];
        let mut block_of = vec![0; dfa.state_count()];
        let mut blocks = Vec::new();
        let mut start = 0;
        for group in states.chunk_by(|a, b| accepted(a) == accepted(b)) {
            for (offset, &state) in group.iter().enumerate() {
                place[state as usize] = start + offset;
                block_of[state as usize] = blocks.len();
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
        let states = &mut self.states[..];
        let place = &mut self.place[..];
        let block_of = &mut self.block_of[..];
        let blocks = &mut self.blocks[..];

        // Mark each source, by swapping it to the front of its block.
        for &state in sources {
            let block = &mut blocks[block_of[state as usize]];
            if block.end - block.start == 1 {
                continue;
            }
            if block.marked == 0 {
                self.touched.push(block_of[state as usize]);
            }
            let from = place[state as usize];
            let to = block.start + block.marked;
            let displaced = states[to];
            states[from] = displaced;
            states[to] = state;
            place[displaced as usize] = from;
            place[state as usize] = to;
            block.marked += 1;
        }

        // Cut each such block in two. The larger part keeps its number, and so its place in the
        // queue if it has one.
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
