//! Saving the scanner's place, and going back or forward to it.

use super::super::engines::engine::{LOOKAHEAD, Scan};
use super::super::error::ErrorKind;
use super::cursor::Cursor;
use super::lines::Position;
use super::scan::Scanner;

/// Lines are counted again over up to this many bytes. Beyond that, a checkpoint or a clone
/// carries the count.
const MAX_RECOUNT: usize = 4096;

#[derive(Clone)]
pub struct Checkpoint {
    /// Its offsets count from the start of a stream, since the window may move.
    cursor: Cursor,
    /// This place is not far from the cursor, in the input that has the fingerprint.
    counted: Position,
    fingerprint: u64,
}

impl Checkpoint {
    pub fn offset(&self) -> usize {
        self.cursor.span().end
    }
}

/// Hashes a slice's address and length.
#[inline]
fn fingerprint(input: &[u8]) -> u64 {
    (input.as_ptr().addr() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ input.len() as u64
}

impl<G: Scan> Scanner<G> {
    /// Counts lines up to a place near the token, and returns that place. What a copy of the scanner
    /// counts is lost with the copy, so without this each one would count the same text again.
    #[inline]
    pub fn count_lines_to_token(&self, input: &[u8]) -> Position {
        let counted = self.lines.last();
        let start = self.cursor().span().start;
        if start.abs_diff(counted.at) > MAX_RECOUNT { self.locate(input, start) } else { counted }
    }

    #[inline]
    pub fn checkpoint(&self, input: &[u8]) -> Checkpoint {
        let mut cursor = self.cursor().clone();
        let counted = self.count_lines_to_token(input);
        cursor.set_span(self.span());
        // The lines before a stream's window are not those of any slice.
        let fingerprint = if self.base() == 0 { fingerprint(input) } else { 0 };
        Checkpoint { cursor, counted, fingerprint }
    }

    /// Takes up a cursor that this scanner had before, in the same window.
    #[inline]
    pub fn rewind(&mut self, cursor: Cursor) {
        // An action that goes back has seen what was lexed in between.
        self.look_at(self.cursor().span().end + LOOKAHEAD);
        self.observe(|observations| observations.looked_ahead = true);
        *self.cursor_mut() = cursor;
    }

    #[inline]
    pub fn restore(&mut self, input: &[u8], checkpoint: &Checkpoint) {
        // After a long jump, the checkpoint's count of lines is the nearer one.
        let is_far = self.span().end.abs_diff(checkpoint.offset()) > MAX_RECOUNT;
        if is_far && self.base() == 0 && fingerprint(input) == checkpoint.fingerprint {
            self.lines.set_last(checkpoint.counted);
        }
        self.restore_cursor(input, checkpoint.cursor.clone());
    }

    /// Takes up a saved cursor. One that does not fit the input ends the scan with an error.
    #[inline]
    pub fn restore_cursor(&mut self, input: &[u8], mut cursor: Cursor) {
        let within = |offset: usize| {
            offset.checked_sub(self.base()).filter(|&at| self.tables().is_boundary(input, at))
        };
        let span = cursor.span();
        let fitted = within(span.start).zip(within(span.end));
        if let Some((start, end)) = fitted {
            cursor.set_span(start..end);
        } else {
            cursor.move_to(input.len());
        }
        self.rewind(cursor);
        if fitted.is_none() {
            self.fail(ErrorKind::BadOffset);
            self.terminate();
        }
    }

    /// Makes a new scanner start at `offset`, with the checkpoint's modes.
    pub fn resume(&mut self, input: &[u8], offset: usize, checkpoint: &Checkpoint) {
        let mut cursor = checkpoint.cursor.clone();
        cursor.move_to(offset);
        self.restore_cursor(input, cursor);
        // At the same place of the same input, the lines need not be counted from the start.
        if offset == checkpoint.offset()
            && offset > MAX_RECOUNT
            && fingerprint(input) == checkpoint.fingerprint
        {
            self.lines.set_last(checkpoint.counted);
        }
    }
}
