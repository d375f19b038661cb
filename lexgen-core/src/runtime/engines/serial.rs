//! The scanner's link to the engines that find one token at a time: `direct` and `compact`.

use super::engine::{Engine, Match, Queue};

/// A grammar with its own way to find a token.
pub trait Scan {
    /// Is the textbook loop, or does the same with states as code.
    fn scan(&self, input: &[u8], mode: u16, at: usize) -> Match;
}

#[derive(Clone, Default)]
pub struct Serial;

impl Queue for Serial {}

impl<G: Scan> Engine<G> for Serial {
    #[inline(always)]
    fn find(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) -> Match {
        grammar.scan(input, mode, at)
    }
}
