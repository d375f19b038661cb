//! Makes a random word of an exact length, by running a one-state automaton.
//!
//! Each symbol on the stack is given, as it is pushed, a length that it can have. So the run never
//! fails or goes back, and takes linear time.

use super::grammar::Terminal;
use super::lengths::{EMPTY_LIST, Lengths, List};
use super::one_state::OneState;
use lexgen_core::internal::automata::graph;
use oorandom::Rand32;

/// This many moves are tried at random before all are tried in order.
const RANDOM_TRIES: usize = 8;
/// The usual limit on the length of a nested part.
const NESTED_LENGTH: usize = 12;

/// A symbol on the stack, and the number of terminals that it is to stand for.
struct Goal {
    symbol: usize,
    length: usize,
}

struct Run<'r> {
    automaton: &'r OneState,
    lengths: &'r Lengths,
    /// Symbols of one component can take each other's place on the stack, back and forth.
    components: Vec<u32>,
    random: Rand32,
    stack: Vec<Goal>,
}

/// `length` must be one that `lengths` has a word for.
pub fn random_word<'r>(
    automaton: &'r OneState,
    lengths: &'r Lengths,
    length: usize,
    seed: u64,
) -> impl Iterator<Item = Terminal> + 'r {
    // The last symbol that a move pushes takes the place of the one that it pops.
    let components = graph::components(automaton.moves.len(), |symbol| {
        automaton.moves[symbol].iter().filter_map(|(_, pushed)| pushed.last().copied())
    });
    let mut stack = Vec::new();
    if length > 0 {
        stack.push(Goal { symbol: automaton.start, length });
    }
    let mut run = Run { automaton, lengths, components, random: Rand32::new(seed), stack };
    std::iter::from_fn(move || run.step())
}

impl Run<'_> {
    fn random_below(&mut self, bound: usize) -> usize {
        self.random.rand_range(0..u32::try_from(bound).unwrap_or(u32::MAX)) as usize
    }

    /// Makes one move, and returns the terminal that it reads.
    fn step(&mut self) -> Option<Terminal> {
        let Goal { symbol, length } = self.stack.pop()?;
        let chosen = self.choose_move(symbol, length)?;
        let (terminal, _) = self.automaton.moves[symbol][chosen];

        // Share out the rest of the length among the symbols that the move pushes.
        let bottom = self.stack.len();
        let mut remaining = length - 1;
        let mut unshared = self.lengths.pushed[symbol][chosen];
        while let Some(list) = self.lengths.lists[unshared] {
            let is_last = list.rest == EMPTY_LIST;
            let share = if is_last { remaining } else { self.choose_share(list, remaining)? };
            self.stack.push(Goal { symbol: list.first, length: share });
            remaining -= share;
            unshared = list.rest;
        }
        // The list's first symbol belongs on top.
        self.stack[bottom..].reverse();
        Some(terminal)
    }

    /// Chooses a move with which the symbol can have this length.
    fn choose_move(&mut self, symbol: usize, length: usize) -> Option<usize> {
        let moves = &self.automaton.moves[symbol];
        // A move that leaves the component cannot be undone, so it is put off until little of the
        // length is left. Otherwise most of a long word would lie after the first such move.
        let may_leave = self.random_below(length) < NESTED_LENGTH;
        let tries: [usize; RANDOM_TRIES] = std::array::from_fn(|_| self.random_below(moves.len()));
        let stays = |index: usize| {
            let (_, pushed) = &moves[index];
            pushed.last().is_some_and(|&last| self.components[last] == self.components[symbol])
        };

        // After the random tries, go round all the moves from the first of those.
        let in_order = (tries[0]..moves.len()).chain(0..tries[0]);
        let mut first_fitting = None;
        for index in tries.into_iter().chain(in_order) {
            if self.lengths.list_has(self.lengths.pushed[symbol][index], length - 1) {
                if may_leave || stays(index) {
                    return Some(index);
                }
                first_fitting.get_or_insert(index);
            }
        }
        first_fitting
    }

    /// Chooses how much of the length the list's first symbol takes.
    fn choose_share(&mut self, list: List, length: usize) -> Option<usize> {
        let short = self.lengths.max_shorter_part().max(NESTED_LENGTH).min(length);
        let wanted = 1 + self.random_below(NESTED_LENGTH.min(length));
        // Try the short shares, from the wanted one on, and then those that leave a short rest.
        let mut shares = (wanted..=short).chain(1..wanted).chain(length - short..length);
        shares.find(|&share| self.lengths.can_split(list, share, length))
    }
}
