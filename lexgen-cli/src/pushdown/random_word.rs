//! A random word of an exact length, by running a one-state automaton.
//!
//! Each symbol on the stack is given, as it is pushed, a length that it can have. So the run never
//! fails or goes back, and takes linear time.

use super::grammar::Terminal;
use super::lengths::Lengths;
use super::one_state::OneState;
use lexgen_core::internal::automata::graph::components;
use oorandom::Rand32;

/// Moves tried at random before all are tried in order.
const TRIES: usize = 8;
/// The usual limit on the length of a nested part.
const NESTED_LENGTH: usize = 12;

struct Run<'r> {
    automaton: &'r OneState,
    lengths: &'r Lengths,
    components: Vec<u32>,
    random: Rand32,
    stack: Vec<(usize, usize)>,
}

/// `length` must be one that `lengths` has a word for.
pub fn random_word<'r>(
    automaton: &'r OneState,
    lengths: &'r Lengths,
    length: usize,
    seed: u64,
) -> impl Iterator<Item = Terminal> + 'r {
    let lasts =
        |symbol: usize| automaton.moves[symbol].iter().filter_map(|it| it.1.last().copied());
    let components = components(automaton.moves.len(), lasts);
    let stack = Vec::from_iter((length > 0).then_some((automaton.start, length)));
    let mut run = Run { automaton, lengths, components, random: Rand32::new(seed), stack };
    std::iter::from_fn(move || run.step())
}

impl Run<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.random.rand_range(0..u32::try_from(bound).unwrap_or(u32::MAX)) as usize
    }

    fn step(&mut self) -> Option<Terminal> {
        let (symbol, mut length) = self.stack.pop()?;
        let chosen = self.choose_move(symbol, length)?;
        let (mut list, bottom) = (self.lengths.pushed[symbol][chosen], self.stack.len());
        length -= 1;
        while let Some((first, rest)) = self.lengths.lists[list] {
            let share = if rest == 0 { length } else { self.choose_share(first, rest, length)? };
            self.stack.push((first, share));
            (list, length) = (rest, length - share);
        }
        self.stack[bottom..].reverse();
        Some(self.automaton.moves[symbol][chosen].0)
    }

    /// A move that cannot be undone is put off, or most of a long word would lie after the first.
    fn choose_move(&mut self, symbol: usize, length: usize) -> Option<usize> {
        let (moves, lengths) = (&self.automaton.moves[symbol], self.lengths);
        let may_leave = self.below(length) < NESTED_LENGTH;
        let tries = [(); TRIES].map(|()| self.below(moves.len()));
        let all = || tries.into_iter().chain(tries[0]..moves.len()).chain(0..tries[0]);
        let fits = |&index: &usize| lengths.list_has(lengths.pushed[symbol][index], length - 1);
        let stays = |&index: &usize| {
            moves[index]
                .1
                .last()
                .is_some_and(|&last| self.components[last] == self.components[symbol])
        };
        all().filter(fits).find(|it| may_leave || stays(it)).or_else(|| all().find(fits))
    }

    fn choose_share(&mut self, first: usize, rest: usize, length: usize) -> Option<usize> {
        let reach = self.lengths.reach().max(NESTED_LENGTH).min(length);
        let wanted = 1 + self.below(NESTED_LENGTH.min(length));
        let mut shares = (wanted..=reach).chain(1..wanted).chain(length - reach..length);
        shares.find(|&share| self.lengths.can_split(first, rest, share, length))
    }
}
