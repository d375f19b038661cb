//! The scanner's link to the engines that find one token at a time: `direct` and `compact`.

use super::engine::{Engine, Match};

/// A grammar with its own way to find a token.
pub trait Scan {
    /// Is the textbook loop, or does the same with states as code.
    fn scan(&self, input: &[u8], mode: u16, at: usize) -> Match;
}

#[derive(Clone, Default)]
pub struct Serial {
    paused: bool,
}

impl<G: Scan> Engine<G> for Serial {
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
