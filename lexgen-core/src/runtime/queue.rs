//! Turns a scanned block's states into tokens, a batch at a time.

use super::lanes::LARGEST_BLOCK;
use super::tables::{Grammar, SKIP};

pub const CAPACITY: usize = 512;
const WORD: usize = 64;

/// A match, by its offsets in the block.
#[derive(Clone, Copy)]
#[repr(align(8))]
pub struct Record {
    pub start: u16,
    pub end: u16,
    pub action: u16,
}

pub struct Block {
    /// The state after each byte, with room to read a whole word at any offset.
    pub states: [u16; LARGEST_BLOCK + WORD],
    pub length: usize,
    pub records: [Record; CAPACITY],
    /// The records cover the tokens from this boundary to `last_boundary`.
    pub first_boundary: usize,
    pub last_boundary: usize,
    /// Boundaries before this offset have been read.
    read: usize,
}

impl Default for Block {
    #[inline]
    fn default() -> Self {
        Block {
            states: [0; LARGEST_BLOCK + WORD],
            length: 0,
            records: [Record { start: 0, end: 0, action: 0 }; CAPACITY],
            first_boundary: 0,
            last_boundary: 0,
            read: 0,
        }
    }
}

/// A bit for each state that a token's first byte enters.
#[inline(always)]
fn boundaries(states: &[u16], first_limit: u16) -> u64 {
    let mut flags = [0_u8; WORD];
    for (flag, &state) in flags.iter_mut().zip(states) {
        *flag = (state.wrapping_sub(first_limit) >> 15) as u8;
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

impl Block {
    /// Makes the next batch begin with the token at `offset`.
    #[inline]
    pub fn seek(&mut self, offset: usize) {
        self.first_boundary = offset;
        self.last_boundary = offset;
        self.read = offset + 1;
    }

    #[inline]
    pub fn is_read(&self) -> bool {
        self.read >= self.length
    }

    /// Replaces the records with the next ones, leaving out skipped matches, and counts them.
    #[inline(never)]
    pub fn read_batch<G: Grammar>(&mut self, grammar: &G) -> usize {
        let table = &grammar.tables().folded;
        let (mut count, mut read) = (0, self.read);
        let mut start = self.last_boundary as u16;
        self.first_boundary = self.last_boundary;
        while read < self.length && count < CAPACITY - WORD {
            let states = &self.states[read - 1..read + WORD];
            let mut mask = boundaries(&states[1..], table.first_limit);
            if self.length - read < WORD {
                mask &= (1 << (self.length - read)) - 1;
            }
            while mask != 0 {
                let bit = mask.trailing_zeros() as usize;
                mask &= mask - 1;
                let (end, action) = ((read + bit) as u16, table.verdict(states[bit]));
                // Always written, and kept by counting it: a branch here would be mispredicted.
                self.records[count % CAPACITY] = Record { start, end, action };
                count += usize::from(action != SKIP);
                start = end;
            }
            read += WORD;
        }
        self.read = read;
        self.last_boundary = usize::from(start);
        count
    }
}
