//! Bounds the code that comes of expanding macros or of inlining functions.
//!
//! Each piece of code has a limit of its own, so that one explosive macro leaves the other actions
//! readable. The file has one too, since it may have thousands of such pieces.

use std::cell::Cell;

/// These count tokens, or nodes of a tree.
const MAX_PER_PIECE: usize = 20_000;
const MAX_PER_FILE: usize = 2_000_000;

#[derive(Default)]
pub struct Budget {
    spent_on_piece: Cell<usize>,
    spent_on_file: Cell<usize>,
}

impl Budget {
    pub fn begin_piece(&self) {
        self.spent_on_piece.set(0);
    }

    /// Tells whether the work is still within the limits.
    #[must_use]
    pub fn spend(&self, amount: usize) -> bool {
        self.spent_on_piece.set(self.spent_on_piece.get() + amount);
        self.spent_on_file.set(self.spent_on_file.get() + amount);
        !self.is_spent()
    }

    pub fn is_spent(&self) -> bool {
        self.spent_on_piece.get() > MAX_PER_PIECE || self.spent_on_file.get() > MAX_PER_FILE
    }
}
