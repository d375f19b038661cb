//! Chooses the `table` engine's block sizes and pauses by how well the last block paid off, so
//! that input which defeats the blocks costs about what the textbook loop does.

use super::lanes::{LARGEST_BLOCK, SMALLEST_BLOCK};

/// Bytes left to the textbook loop at first, so that a short input or a clone that only peeks
/// never pays for a block.
pub const WARM_UP: usize = 64;
/// Matches in a row that may miss the block's boundaries before the block is given up.
const MISSES_ALLOWED: usize = 24;
/// What an interruption costs, in bytes that the textbook loop would scan in that time.
const INTERRUPTION_COST: usize = 4;
pub const LONGEST_PAUSE: usize = 1 << 18;

pub struct BlockSizer {
    pub block_size: usize,
    pause: usize,
    /// Bytes of the current block that the textbook loop had to scan, and interruptions at their cost.
    pub waste: usize,
    misses: usize,
    last_start: Option<usize>,
}

impl Default for BlockSizer {
    fn default() -> Self {
        BlockSizer { block_size: LARGEST_BLOCK, pause: 0, waste: 0, misses: 0, last_start: None }
    }
}

impl BlockSizer {
    /// Notes an attempt to rejoin the block.
    #[inline]
    pub fn note_interruption(&mut self, has_rejoined: bool) {
        self.waste += INTERRUPTION_COST;
        self.misses = if has_rejoined { 0 } else { self.misses + 1 };
    }

    #[inline]
    pub fn can_resynchronize(&self) -> bool {
        self.misses < MISSES_ALLOWED
    }

    /// Judges a block of which `used` bytes were reached. Returns for how many bytes to use no block.
    pub fn judge(&mut self, length: usize, used: usize) -> usize {
        let gain = used.saturating_sub(self.waste);
        (self.waste, self.misses) = (0, 0);
        if gain * 3 >= length {
            self.block_size = (2 * self.block_size).min(LARGEST_BLOCK);
            self.pause /= 2;
            return 0;
        }
        if length > SMALLEST_BLOCK {
            self.block_size = (length / 4 / SMALLEST_BLOCK).max(1) * SMALLEST_BLOCK;
            return 0;
        }
        self.pause = (2 * self.pause).clamp(WARM_UP, LONGEST_PAUSE);
        self.pause
    }

    /// Notes how many bytes were passed between two blocks. Where comments are long, short blocks
    /// leave more of them to be passed that way.
    pub fn note_quiet(&mut self, length: usize) {
        if length > SMALLEST_BLOCK {
            self.block_size = SMALLEST_BLOCK;
        }
    }

    /// The state for the later lanes of a block whose mode has this start state. Most tokens are
    /// met in the main mode, which has the lowest, while a block may well begin in a comment's.
    pub fn guess(&mut self, start: usize) -> usize {
        self.last_start.replace(start).map_or(start, |last| last.min(start))
    }
}
