//! Notices actions that keep giving text back without getting anywhere.

use super::super::grammar::MAX_EMPTY_MATCHES;

/// Its offsets count from the start of a stream, not of the window on it.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// These are one past where the last give-back left the cursor, and one past the furthest.
    last: usize,
    furthest: usize,
    /// These count the give-backs in a row to `last`, and those since `furthest` last grew.
    repeats: usize,
    setbacks: usize,
    /// The mode stack was this deep at the first repeat, and unwinding it is progress.
    depth: usize,
}

impl Progress {
    /// Tells whether nothing that was noted counts against a give-back from `at` on.
    pub fn is_behind(&self, at: usize) -> bool {
        self.furthest <= at
    }

    /// Notes a give-back to `at`. If the lexer is stuck, returns the offset that it must get past.
    pub fn note(&mut self, at: usize, depth: usize, max_repeats: usize) -> Option<usize> {
        if at + 1 == self.last {
            self.repeats += 1;
        } else {
            self.last = at + 1;
            self.repeats = 0;
            self.depth = depth;
        }
        if at < self.furthest {
            self.setbacks += 1;
        } else {
            self.furthest = at + 1;
            self.setbacks = 0;
        }
        if self.setbacks > MAX_EMPTY_MATCHES + self.depth {
            return Some(self.furthest - 1);
        }
        (self.repeats > max_repeats + self.depth).then_some(at)
    }
}
