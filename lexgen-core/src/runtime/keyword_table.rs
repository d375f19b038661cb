//! The table that tells a keyword from a name, and its hash function.

use super::grammar::Numbers;

pub const LONGEST_KEYWORD: usize = 15;

/// A perfect hash of the keywords that direct code scans as names.
#[derive(Clone, Copy)]
pub struct Keywords<'t> {
    pub multiplier: u64,
    pub ignores_case: bool,
    /// Some keywords begin with the same eight bytes, so the hash needs the other eight too.
    pub hashes_all: bool,
    /// A power of two. There are half as many buckets.
    pub slot_count: usize,
    /// Sixteen bytes for each slot: the word, zeros, and its length.
    pub words: &'t [u8],
    /// The same for the bits in which a word's letters may differ, unless no word has any.
    pub case_bits: &'t [u8],
    pub displacements: Numbers<'t>,
    /// That of a plain name, and then each slot's.
    pub actions: Numbers<'t>,
}

impl Keywords<'_> {
    const NO_NUMBERS: Numbers<'static> = Numbers { width: 1, bytes: &[] };
    pub const NONE: Keywords<'static> = Keywords {
        multiplier: 0,
        ignores_case: false,
        hashes_all: false,
        slot_count: 0,
        words: &[],
        case_bits: &[],
        displacements: Keywords::NO_NUMBERS,
        actions: Keywords::NO_NUMBERS,
    };

    #[inline(always)]
    pub fn hash(&self, word: u128) -> u64 {
        let case = if self.ignores_case { 0x2020_2020_2020_2020 } else { 0 };
        let mut key = word as u64 | case;
        if self.hashes_all {
            let high = (word >> 64) as u64 | case;
            key ^= high.wrapping_mul(self.multiplier).rotate_left(29);
        }
        key.wrapping_mul(self.multiplier)
    }

    #[inline(always)]
    pub fn bucket(&self, hash: u64) -> usize {
        (hash >> (65 - self.slot_count.trailing_zeros())) as usize
    }

    #[inline(always)]
    pub fn slot(&self, hash: u64, displacement: u32) -> usize {
        let bits = (hash >> (65 - 2 * self.slot_count.trailing_zeros())) as u32;
        (bits ^ displacement) as usize & (self.slot_count - 1)
    }
}
