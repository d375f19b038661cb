//! Turns a scanned block's states into tokens, a batch at a time.

use super::lanes::{LARGEST_BLOCK, Pair};
use crate::runtime::grammar::{Grammar, SKIP};

pub const CAPACITY: usize = 512;
/// The offset of a block's first byte. The state before that byte stands just before it.
pub const ORIGIN: usize = 2;
const WORD: usize = 64;
/// About as many words of source code as fill the records.
const BATCH_WORDS: usize = 32;

/// A match and the one before it, each with its action in the high half and the offset of its
/// end in the low.
#[derive(Clone, Copy, Default)]
pub struct Record {
    previous: u32,
    own: u32,
}

impl Record {
    #[inline(always)]
    pub fn start(self) -> usize {
        (self.previous & 0xFFFF) as usize
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        (self.own & 0xFFFF) as usize
    }

    #[inline(always)]
    pub fn action(self) -> u16 {
        (self.own >> 16) as u16
    }
}

#[repr(C, align(8))]
pub struct Block {
    /// The state after each byte, with room to read a whole word past the last.
    pub pairs: [Pair; (ORIGIN + LARGEST_BLOCK + WORD) / 2],
    /// The offset after the last byte, or 0 while there is no block.
    pub end: usize,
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
            pairs: [[0; 4]; (ORIGIN + LARGEST_BLOCK + WORD) / 2],
            end: 0,
            records: [Record::default(); CAPACITY],
            first_boundary: 0,
            last_boundary: 0,
            read: 0,
        }
    }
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
        self.read >= self.end
    }

    /// Replaces the records with the next ones, leaving out skipped matches, and counts them.
    #[inline(never)]
    pub fn read_batch<G: Grammar>(&mut self, grammar: &G) -> usize {
        let table = &grammar.tables().folded;
        let (mut count, mut read) = (0, self.read);
        let length = self.end.saturating_sub(read).min(BATCH_WORDS * WORD);
        // With the masks made beforehand, a mispredicted end of one does not wait for the next.
        let mut masks = [0; BATCH_WORDS];
        let words = self.pairs.as_flattened()[2 * read..].chunks_exact(2 * WORD);
        let masks = &mut masks[..length.div_ceil(WORD)];
        for (mask, states) in masks.iter_mut().zip(words) {
            *mask = boundaries(states, table.first_limit);
        }
        if let Some(last) = masks.get_mut(length / WORD) {
            *last &= (1 << (length % WORD)) - 1;
        }
        let mut own = self.last_boundary as u32;
        for &mut mut mask in masks {
            if count >= CAPACITY - WORD {
                break;
            }
            let before = &self.pairs.as_flattened()[2 * (read - 1)..][..2 * WORD];
            while mask != 0 {
                let bit = mask.trailing_zeros() as usize;
                mask &= mask - 1;
                let state = u16::from_le_bytes([before[2 * bit], before[2 * bit + 1]]);
                let action = u32::from(table.verdict(usize::from(state)));
                let previous = own;
                own = (action << 16).wrapping_add((read + bit) as u32);
                // Always written, and kept by counting it: a branch here would be mispredicted.
                self.records[count % CAPACITY] = Record { previous, own };
                count += usize::from(own < u32::from(SKIP) << 16);
            }
            read += WORD;
        }
        self.read = read;
        self.first_boundary = self.last_boundary;
        self.last_boundary = (own & 0xFFFF) as usize;
        count
    }
}
