//! What the scanner asks of a fast engine.

use super::super::grammar::{BAIL, Grammar, Tables, UNFINISHED, UNMATCHED};

/// The most bytes past a match's end that an engine's answer depends on, if the lexer has a
/// history: one character. Otherwise they are `FAR_LOOKAHEAD`.
pub const LOOKAHEAD: usize = 4;
pub const FAR_LOOKAHEAD: usize = 128;

/// A match that an engine is certain of. With `BAIL` or `UNFINISHED`, `start` is the place where it
/// gave up. With `UNMATCHED`, `end` is the place where the automaton died, or else `start`.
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

    #[inline(always)]
    pub fn unfinished(at: usize) -> Self {
        Match { start: at, end: at, action: UNFINISHED }
    }

    /// The match for a run from `start` that failed at `at`. `last` is the end and the verdict of
    /// the last state that accepted, or `start` and `UNMATCHED` if none did.
    #[inline(always)]
    pub fn backed_up(tables: &Tables<'_>, start: usize, at: usize, last: (usize, u16)) -> Self {
        let (last_end, action) = last;
        let lookahead = if tables.has_history { LOOKAHEAD } else { FAR_LOOKAHEAD };
        // Only the general matcher keeps long failures linear.
        if at - last_end >= lookahead {
            return Match::bail(start);
        }
        let end = if tables.has_long_errors && action == UNMATCHED { at } else { last_end };
        Match { start, end, action }
    }
}

/// The code that is generated for a grammar, beside its tables.
pub trait Scan: Grammar {
    /// The plain match at `at`, after most skipped ones. It may bail whenever it likes, and must if
    /// the match has context or depends on more than its lookahead. With `UNFINISHED` it leaves the
    /// match to the table.
    fn scan(&self, input: &[u8], mode: u16, at: usize) -> Match;

    /// Calls `keywords::look_up` with one of the tables of `Pieces`.
    #[inline(always)]
    fn word_action(&self, _table: u16, _bytes: u128, _length: usize) -> u16 {
        BAIL
    }
}

/// Up to sixteen bytes from `start` on, the first lowest, unless the whole input has fewer.
#[inline(always)]
pub fn bytes_at(input: &[u8], start: usize) -> Option<u128> {
    match input.get(start..).and_then(<[u8]>::first_chunk) {
        Some(chunk) => Some(u128::from_le_bytes(*chunk)),
        None => Some(u128::from_le_bytes(*input.last_chunk()?) >> (8 * (start + 16 - input.len()))),
    }
}
