//! What the scanner asks of a fast engine.

use super::super::grammar::{BAIL, Grammar, Tables, UNFINISHED};

/// The most bytes past a match's end that an engine's answer depends on, if the lexer has a
/// history: one character. Otherwise they are `FAR_LOOKAHEAD`.
pub const LOOKAHEAD: usize = 4;
pub const FAR_LOOKAHEAD: usize = 128;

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

    /// The match at `at`, if its first byte decides it.
    #[inline(always)]
    pub fn of_one_byte(tables: &Tables<'_>, input: &[u8], mode: u16, at: usize) -> Option<Self> {
        if tables.one_byte_actions.is_empty() {
            return None;
        }
        let mode = if tables.mode_count == 1 { 0 } else { usize::from(mode) };
        let action = *tables.one_byte_actions.get(256 * mode + usize::from(*input.get(at)?))?;
        (action != u8::MAX).then_some(Match { start: at, end: at + 1, action: action.into() })
    }

    #[inline(always)]
    pub fn unfinished(at: usize) -> Self {
        Match { start: at, end: at, action: UNFINISHED }
    }

    /// The match for a run from `start` that failed at `at`. `last` is the end and the verdict of
    /// the last state that accepted.
    #[inline(always)]
    pub fn backed_up(tables: &Tables<'_>, start: usize, at: usize, last: (usize, u16)) -> Self {
        let is_near = at - last.0 < if tables.has_history { LOOKAHEAD } else { FAR_LOOKAHEAD };
        Match { start, end: last.0, action: if is_near { last.1 } else { BAIL } }
    }
}

/// The matches that are queued, in order. A place in the input is `base` plus an offset, wrapping.
pub struct Queued<'q> {
    pub base: usize,
    pub starts: &'q [u16],
    pub ends: &'q [u16],
    pub actions: &'q [u16],
}

/// What an engine has found ahead of the cursor. None of this needs the grammar.
pub trait Queue: Default {
    /// Whether `queued` can ever give a match.
    const HAS_QUEUE: bool = false;

    /// The match at the cursor, if it is found already and its action's number is below `bound`.
    #[inline(always)]
    fn upcoming(&self, _: &Tables<'_>, _bound: u16) -> Option<Match> {
        None
    }

    /// Whether the next match after `at` is to be found without the engine. If not, it must come
    /// from `queued`, or `join` or `invalidate` must be called.
    #[inline(always)]
    fn is_paused(&self, _: &Tables<'_>, _at: usize) -> bool {
        true
    }

    /// The engine for a clone whose cursor is at `at`. The queue is only a cache, so it has none.
    #[inline(always)]
    fn for_clone(_at: usize) -> Self {
        Self::default()
    }

    /// The cursor goes back so many bytes, which must not lengthen a pause.
    #[inline(always)]
    fn go_back(&mut self, _distance: usize) {}

    #[inline(always)]
    fn all(&self) -> Option<Queued<'_>> {
        None
    }

    /// Passes so many queued matches.
    #[inline(always)]
    fn advance(&mut self, _count: usize) {}

    #[inline(always)]
    fn queued(&mut self, tables: &Tables<'_>, bound: u16) -> Option<Match> {
        let found = self.upcoming(tables, bound)?;
        self.advance(1);
        Some(found)
    }

    /// The next match may not be the one after the last: the cursor or the mode has changed.
    /// `queued` gives nothing until `join` has been called.
    #[inline(always)]
    fn invalidate(&mut self) {}

    /// The input has moved in its buffer.
    fn forget(&mut self) {}
}

/// A grammar's own way to find one match: a loop over a table, or states as code.
pub trait Scan: Grammar {
    /// The plain match at `at`, after most skipped ones. It may bail whenever it likes, and must if
    /// the match has context or depends on more than its lookahead. With `UNFINISHED` it leaves the
    /// match to `scan_by_table`.
    fn scan(&self, input: &[u8], mode: u16, at: usize) -> Match;

    fn scan_by_table(&self, input: &[u8], mode: u16, at: usize) -> Match;
}

/// Fills its queue with matches that `Scan` would find, where that is faster.
pub trait Engine<G>: Queue {
    /// The match at the cursor `at`, with the queue made to go on from it.
    fn join(&mut self, _: &G, _input: &[u8], _mode: u16, _at: usize) -> Option<Match> {
        None
    }
}

/// The engine with no queue.
#[derive(Default)]
pub struct Serial;

impl Queue for Serial {}

impl<G> Engine<G> for Serial {}
