//! Turns a scanned block's states into tokens, a batch at a time.

use super::super::grammar::{Folded, SKIP};

pub const CAPACITY: usize = 512;
/// States are read so many at a time, even past the block's end.
pub const WORD: usize = 64;
/// About as many words of source code as fill the records.
const BATCH_WORDS: usize = 32;

/// The tokens between two boundaries, as offsets in the block, without the skipped ones.
pub struct Batch {
    pub starts: [u16; CAPACITY],
    pub ends: [u16; CAPACITY],
    pub actions: [u16; CAPACITY],
    pub count: usize,
    pub first_boundary: usize,
    pub last_boundary: usize,
    /// Boundaries before this offset have been read.
    pub read: usize,
}

impl Batch {
    pub const EMPTY: Batch = Batch {
        starts: [0; CAPACITY],
        ends: [0; CAPACITY],
        actions: [0; CAPACITY],
        count: 0,
        first_boundary: 0,
        last_boundary: 0,
        read: 0,
    };

    /// Makes the next batch begin with the token at `offset`.
    #[inline]
    pub fn seek(&mut self, offset: usize) {
        self.count = 0;
        self.first_boundary = offset;
        self.last_boundary = offset;
        self.read = offset + 1;
    }
}

/// One step of a lane.
#[inline(always)]
pub fn step(table: &Folded<'_>, state: usize, byte: u8) -> usize {
    table.step(state, byte)
}

/// A bit for each of the 16-bit `states` that a token's first byte enters.
#[inline(always)]
fn boundaries(states: &[u8], first_limit: u16) -> u64 {
    let mut flags = [0_u8; WORD];
    for (flag, state) in flags.iter_mut().zip(states.chunks_exact(2)) {
        *flag = (u16::from_le_bytes([state[0], state[1]]).wrapping_sub(first_limit) >> 15) as u8;
    }
    let mut mask = 0;
    for (index, bytes) in flags.chunks_exact(8).enumerate() {
        let mut word = [0; 8];
        word.copy_from_slice(bytes);
        // The product gathers the low bit of each byte in its top byte.
        mask |= (u64::from_le_bytes(word).wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * index);
    }
    mask
}

/// Replaces the batch with the next. `states` has two bytes for each offset, up to a `WORD` beyond
/// `end`.
#[inline(always)]
pub fn read_next(batch: &mut Batch, table: &Folded<'_>, states: &[u8], end: usize) {
    let (mut count, mut read) = (0, batch.read);
    let length = end.saturating_sub(read).min(BATCH_WORDS * WORD);
    // With the masks made beforehand, a mispredicted end of one does not wait for the next.
    let mut masks = [0; BATCH_WORDS];
    let masks = &mut masks[..length.div_ceil(WORD)];
    for (mask, states) in masks.iter_mut().zip(states[2 * read..].chunks_exact(2 * WORD)) {
        *mask = boundaries(states, table.first_limit);
    }
    if let Some(last) = masks.get_mut(length / WORD) {
        *last &= (1 << (length % WORD)) - 1;
    }
    let mut boundary = batch.last_boundary as u16;
    for &mut mut mask in masks {
        if count >= CAPACITY - WORD {
            break;
        }
        let before = &states[2 * (read - 1)..][..2 * WORD];
        while mask != 0 {
            let bit = mask.trailing_zeros() as usize;
            mask &= mask - 1;
            let action = table
                .verdict(usize::from(u16::from_le_bytes([before[2 * bit], before[2 * bit + 1]])));
            // Always written, and kept by counting it: a branch here would be mispredicted.
            count %= CAPACITY;
            batch.starts[count] = boundary;
            boundary = (read + bit) as u16;
            batch.ends[count] = boundary;
            batch.actions[count] = action;
            count += usize::from(action < SKIP);
        }
        read += WORD;
    }
    batch.count = count;
    batch.read = read;
    batch.first_boundary = batch.last_boundary;
    batch.last_boundary = usize::from(boundary);
}
