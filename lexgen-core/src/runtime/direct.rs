//! The `direct` engine's link to the scanner. Its states are generated code.

use super::engine::{Engine, Match};

/// A grammar whose automaton exists as code.
pub trait Coded {
    /// Does what `compact::textbook` does.
    fn scan(&self, input: &[u8], mode: u16, at: usize) -> Match;
}

#[derive(Clone, Default)]
pub struct Direct {
    paused: bool,
}

impl<G: Coded> Engine<G> for Direct {
    #[inline(always)]
    fn next(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) -> Match {
        if self.paused { Match::bail(at) } else { grammar.scan(input, mode, at) }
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
