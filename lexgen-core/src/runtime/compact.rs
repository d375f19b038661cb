//! The `compact` engine: the textbook loop.

use super::engine::{Engine, Match};
use super::tables::{BAIL, DEAD, Grammar, SKIP, Tables};

/// Runs the DFA until it dies, once for each match up to the first that is not skipped.
#[inline(always)]
pub fn textbook(tables: &Tables<'_>, input: &[u8], mode: u16, mut start: usize) -> Match {
    loop {
        let mut state = tables.starts.get(tables.entry(mode, input, start));
        let mut end = start;
        while let Some(&byte) = input.get(end) {
            let next = tables.step(state, byte);
            if next == DEAD {
                break;
            }
            state = next;
            end += 1;
        }
        let undecided = end == start || (tables.streams && end == input.len());
        let action = if undecided { BAIL } else { tables.verdicts.get(state as usize) as u16 };
        if action != SKIP {
            return Match { start, end, action };
        }
        start = end;
    }
}

#[derive(Clone, Default)]
pub struct Compact {
    paused: bool,
}

impl<G: Grammar> Engine<G> for Compact {
    #[inline(always)]
    fn next(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) -> Match {
        if self.paused { Match::bail(at) } else { textbook(grammar.tables(), input, mode, at) }
    }

    #[inline]
    fn resume(&mut self, _: &G, _: &[u8], _: u16, at: usize) -> Match {
        self.paused = false;
        Match::bail(at)
    }

    #[inline]
    fn pause(&mut self) {
        self.paused = true;
    }
}
