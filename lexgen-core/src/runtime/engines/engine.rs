//! What the scanner asks of a fast engine.

use crate::runtime::grammar::BAIL;

/// The most bytes past a match's end that an engine's answer depends on: one character.
pub const LOOKAHEAD: usize = 4;

/// A token that an engine is certain of, or with `BAIL` the place where it gave up.
#[derive(Clone, Copy)]
pub struct Match {
    pub start: usize,
    pub end: usize,
    pub action: u16,
}

impl Match {
    #[inline(always)]
    pub fn bail(at: usize) -> Self {
        Match { start: at, end: at, action: BAIL }
    }
}

/// What an engine has found ahead of the cursor. None of this needs the grammar.
pub trait Queue: Default + Clone {
    /// Whether `queued` can ever give a match.
    const HAS_QUEUE: bool = false;

    /// The match at the cursor, if it is found already and its action's number is below `bound`.
    #[inline(always)]
    fn queued(&mut self, _bound: u16) -> Option<Match> {
        None
    }

    /// The next match may not be the one after the last: the cursor or the mode has changed.
    /// `queued` gives nothing until `find` has been called.
    #[inline(always)]
    fn invalidate(&mut self) {}

    /// The input has moved in its buffer.
    fn forget(&mut self) {}
}

/// Finds plain matches quickly, passing over skipped ones. It may bail whenever it likes, and
/// must if the match has context or depends on more than `LOOKAHEAD`.
pub trait Engine<G>: Queue {
    /// The match at `at`, which is the cursor.
    fn find(&mut self, grammar: &G, input: &[u8], mode: u16, at: usize) -> Match;
}
