//! Everything that decides how scanning goes on: what a checkpoint saves.

use crate::runtime::error::ErrorKind;
use crate::runtime::grammar::UTMOST_PATIENCE;
use crate::runtime::matcher::longest::Attempt;
use crate::runtime::store::List;

#[derive(Clone, Default)]
pub struct Position {
    /// The last token, within the input that the scanner is given.
    pub start: usize,
    pub end: usize,
    pub mode: u16,
    /// Empty in a lexer with one mode, where `depth` says it all.
    pub stack: List<u16>,
    pub depth: usize,
    /// Overrides whether the next match begins a line.
    pub line_start: Option<bool>,
    /// The next token's text begins with this one's.
    pub keeps_text: bool,
    /// The next match is this attempt's, after a rejection or a wait.
    pub retry: Option<Attempt>,
    pub fault: Option<ErrorKind>,
    pub gave_back: bool,
    pub finished: bool,
    pub stall: Stall,
    /// What `set_line` adds to counted lines, wrapping.
    pub line_shift: usize,
}

impl Position {
    /// Whether the next match depends on more than the cursor, the mode and the input.
    #[inline]
    pub fn has_business(&self) -> bool {
        self.line_start.is_some()
            | self.keeps_text
            | self.retry.is_some()
            | self.fault.is_some()
            | self.gave_back
            | self.finished
    }

    /// Whether the same input would be scanned alike from here and from `other`.
    pub fn continues_like(&self, other: &Position) -> bool {
        !self.has_business()
            && !other.has_business()
            && (self.mode, self.depth) == (other.mode, other.depth)
            && *self.stack == *other.stack
    }
}

/// Notices actions that keep giving text back without getting anywhere.
#[derive(Clone, Copy, Default)]
pub struct Stall {
    /// One past where the last give-back left the cursor, and past the furthest such place.
    last: usize,
    furthest: usize,
    repeats: usize,
    setbacks: usize,
    /// The mode stack's depth at the first repeat: unwinding it is progress.
    depth: usize,
}

impl Stall {
    /// Notes a give-back to the absolute offset `at`. If the lexer is stuck, returns the offset
    /// that it must get past.
    pub fn note(&mut self, at: usize, depth: usize, patience: usize) -> Option<usize> {
        if at + 1 == self.last {
            self.repeats += 1;
        } else {
            (self.last, self.repeats, self.depth) = (at + 1, 0, depth);
        }
        if at < self.furthest {
            self.setbacks += 1;
        } else {
            (self.furthest, self.setbacks) = (at + 1, 0);
        }
        if self.setbacks > UTMOST_PATIENCE + self.depth {
            return Some(self.furthest - 1);
        }
        (self.repeats > patience + self.depth).then_some(at)
    }
}
