//! Guesses where tokens begin and end from two bitmaps, and confirms each guess by a table.
//!
//! Most tokens of source code are a run of name characters, a run of blanks, or one other byte.
//! These are the *pieces* of the input. Their boundaries are found for 64 bytes at once, so no
//! branch depends on a token's length. A piece is a token if the byte after it cannot continue
//! anything that its first byte begins. Any other token is left to the automaton.

use super::super::grammar::{Cells, FIRST_WORD_TABLE, Pieces};
use super::super::runs;
use super::engine::{Match, Scan, bytes_at};

/// The bytes that one pair of bitmaps covers.
pub const WINDOW: usize = 64;
const MIN_REST: usize = 16;

/// Describes the `WINDOW` bytes from `base` on, with a bit for each. It depends on nothing but the
/// input, so it stays true however the cursor moves and the mode changes.
#[derive(Clone, Copy, Default)]
pub struct Boundaries {
    base: usize,
    /// The bytes that are not skipped blanks.
    kept: u64,
    /// The last byte of each piece that is kept. The last byte that the window has
    /// seen is never one, since its run may go on.
    ends: u64,
}

pub enum Guess {
    Sure(Match),
    /// The automaton must find the next match, and may begin at this place.
    Unsure(usize),
    /// The window holds no whole piece from the cursor on.
    Outside,
}

impl Boundaries {
    /// The boundaries from `at` on, unless too little input is left to repay them.
    #[inline(always)]
    pub fn from(pieces: &Pieces<'_>, input: &[u8], at: usize) -> Option<Self> {
        if input.len() - at < MIN_REST {
            return None;
        }
        // The input's last window overlaps the one before it.
        let base = at.min(input.len().saturating_sub(WINDOW));
        let mut padded;
        let (window, length) = if let Some(window) = input[base..].first_chunk() {
            (window, WINDOW)
        } else {
            padded = [0; WINDOW];
            padded[..input.len()].copy_from_slice(input);
            (&padded, input.len())
        };
        let names = runs::bitmap(window, pieces.name);
        let blanks = runs::bitmap(window, pieces.blank);
        let kept = if pieces.skips_blanks { !blanks } else { u64::MAX };
        let continued = names & names >> 1 | blanks & blanks >> 1;
        Some(Boundaries { base, kept, ends: kept & !continued & u64::MAX >> (WINDOW + 1 - length) })
    }

    /// The first piece from `at` on that is kept, if it is certainly the next token.
    #[inline(always)]
    pub fn guess<G: Scan>(&self, grammar: &G, input: &[u8], mode: u16, at: usize) -> Guess {
        let pieces = &grammar.tables().pieces;
        let Some(cells) = pieces.cells_of(mode) else { return Guess::Unsure(at) };

        let offset = at.wrapping_sub(self.base);
        if offset >= WINDOW || self.ends >> offset == 0 {
            return Guess::Outside;
        }
        let blank_count = (self.kept >> offset).trailing_zeros() as usize;
        let start = if pieces.skips_blanks { at + blank_count } else { at };
        let end = at + (self.ends >> offset).trailing_zeros() as usize + 1;

        match confirm(grammar, cells, input, start, end) {
            Some(action) => Guess::Sure(Match { start, end, action }),
            None if pieces.has_open_blanks && cells.extends_blanks(input[start]) => {
                Guess::Unsure(at)
            }
            None => Guess::Unsure(start),
        }
    }

    /// The bitmaps of the first and of the last bytes of the kept pieces, from the offset `from` on.
    #[inline(always)]
    pub fn starts_and_ends(&self, from: usize) -> (u64, u64) {
        let follows_piece = (self.ends | !self.kept) << 1;
        let later = u64::MAX << from;
        (self.kept & (follows_piece & later | 1 << from), self.ends & later)
    }
}

/// The action of the piece `input[start..end]`, if that is certainly a token.
#[inline(always)]
pub fn confirm<G: Scan>(
    grammar: &G,
    cells: Cells<'_>,
    input: &[u8],
    start: usize,
    end: usize,
) -> Option<u16> {
    let first = *input.get(start)?;
    if cells.may_continue(first, *input.get(end)?) {
        return None;
    }
    let action = cells.action(first);
    let table = action.wrapping_sub(FIRST_WORD_TABLE);
    if table < grammar.tables().pieces.word_table_count {
        return Some(grammar.word_action(table, bytes_at(input, start)?, end - start));
    }
    Some(action)
}
