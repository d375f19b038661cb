//! Chooses block sizes and pauses by how well the last block paid off, so that input which defeats
//! the blocks costs about what it does without them.

use super::batch_portable::Batch;
use super::lanes::{LARGEST_BLOCK, SMALLEST_BLOCK};

/// Bytes that are lexed serially at first, so that a lexer which stops early never pays for a block.
pub const WARM_UP: usize = 64;
/// The same for a clone, which is mostly made to look a little way ahead.
pub const CLONE_WARM_UP: usize = 1024;
/// A cursor so far beyond its warm-up was probably put there, and begins another.
pub const JUMP: usize = 256;

/// Matches in a row that may miss the block's boundaries before the block is given up.
const MISSES_ALLOWED: usize = 24;
/// In bytes that the lanes scan in that time: what a token from the queue saves, what it takes to
/// find the cursor's place in a block again, and what it takes to begin and end a block.
const TOKEN_GAIN: usize = 20;
const INTERRUPTION_COST: usize = 32;
const BLOCK_COST: usize = 300;
const SHORTEST_PAUSE: usize = 512;
const LONGEST_PAUSE: usize = 1 << 17;
/// One batch in so many is tested for repetition.
const SAMPLING: usize = 32;

/// It begins as all zeros, so that a block can be made in place.
pub struct BlockSizer {
    /// How far the next block falls short of the largest.
    shortfall: usize,
    pause: usize,
    /// Within the current block.
    tokens: usize,
    interruptions: usize,
    is_repetitive: bool,
    misses: usize,
    batches: usize,
    last_start: Option<usize>,
}

impl BlockSizer {
    pub const FIRST: BlockSizer = BlockSizer {
        shortfall: 0,
        pause: 0,
        tokens: 0,
        interruptions: 0,
        is_repetitive: false,
        misses: 0,
        batches: 0,
        last_start: None,
    };

    #[inline]
    pub fn block_size(&self) -> usize {
        LARGEST_BLOCK - self.shortfall
    }

    /// Notes an attempt to rejoin the block, which passes over so many of its tokens.
    #[inline]
    pub fn note_interruption(&mut self, has_rejoined: bool, passed: usize) {
        self.interruptions += 1;
        self.tokens = self.tokens.saturating_sub(passed);
        self.misses = if has_rejoined { 0 } else { self.misses + 1 };
    }

    #[inline]
    pub fn note_batch(&mut self, batch: &Batch, may_go_serial: bool) {
        self.tokens += batch.count;
        self.batches += 1;
        if may_go_serial
            && (self.is_repetitive || self.batches % SAMPLING == SAMPLING / 2)
            && batch.count >= 64
        {
            self.is_repetitive = is_repetitive(batch);
        }
    }

    #[inline]
    pub fn can_resynchronize(&self) -> bool {
        self.misses < MISSES_ALLOWED
    }

    /// Judges a block of this length, of whose tokens some were `unused`. Returns for how many
    /// bytes to use no block.
    #[inline]
    pub fn judge(&mut self, length: usize, unused: usize) -> usize {
        let gain = self.tokens.saturating_sub(unused) * TOKEN_GAIN;
        let cost = BLOCK_COST + length + self.interruptions * INTERRUPTION_COST;
        let has_paid = gain >= cost && !self.is_repetitive;
        self.tokens = 0;
        self.interruptions = 0;
        self.misses = 0;
        if has_paid {
            self.shortfall = LARGEST_BLOCK.saturating_sub(2 * self.block_size());
            self.pause /= 2;
            return 0;
        }
        self.shortfall = LARGEST_BLOCK - (length / 4 / SMALLEST_BLOCK).max(1) * SMALLEST_BLOCK;
        self.pause = (2 * self.pause).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
        self.pause
    }

    /// The state for the later lanes of a block whose mode has this start state. Most tokens are
    /// met in the main mode, which has the lowest, while a block may well begin in a comment's.
    #[inline]
    pub fn guess(&mut self, start: usize) -> usize {
        self.last_start.replace(start).map_or(start, |last| last.min(start))
    }
}

/// Whether the kind and the length of most tokens follow from the two before. The processor then
/// predicts the branches of direct code, which makes that the faster.
#[inline]
fn is_repetitive(batch: &Batch) -> bool {
    let (mut successors, mut history, mut hits) = ([0_u8; 256], 0_u16, 0);
    for index in 0..batch.count {
        let length = batch.ends[index].wrapping_sub(batch.starts[index]);
        let token = batch.actions[index].wrapping_mul(37).wrapping_add(length) as u8;
        let successor = &mut successors[usize::from(history.wrapping_mul(0x9E37) >> 8)];
        hits += usize::from(core::mem::replace(successor, token) == token);
        history = history << 8 | u16::from(token);
    }
    hits * 3 > batch.count * 2
}
