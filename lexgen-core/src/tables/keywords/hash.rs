//! Finds a perfect hash of the keywords, by hashing and displacing.
//!
//! Some bits of a word's hash choose a bucket, and others a slot. Each bucket has a displacement
//! that moves all its words to other slots. The buckets are placed from the largest down, each
//! with the first displacement that gives its words free slots.

use super::Keyword;
use crate::runtime::keyword_table::Keywords;
use std::cmp::Reverse;
use std::collections::BTreeSet;

const MAX_ATTEMPTS: u64 = 100;
/// This is 2^64 over the golden ratio, whose multiples have well mixed bits.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

pub struct PerfectHash {
    pub multiplier: u64,
    pub hashes_all: bool,
    /// A free slot holds the empty word.
    pub slots: Vec<Keyword>,
    /// The displacement of each bucket.
    pub displacements: Vec<u32>,
}

impl PerfectHash {
    /// This fails for words that differ only in case, among others that ignore it.
    pub fn find(keywords: &[Keyword]) -> Option<Self> {
        // The first eight bytes hash faster, and tell most sets of keywords apart. The bit of case
        // is left out of the comparison, since the hash may ignore it.
        let heads: BTreeSet<u64> =
            keywords.iter().map(|keyword| keyword.text as u64 | 0x2020_2020_2020_2020).collect();
        let hashes_all = heads.len() < keywords.len();
        let mut multipliers = (1..=MAX_ATTEMPTS).map(|seed| seed.wrapping_mul(GOLDEN) | 1);
        multipliers.find_map(|multiplier| PerfectHash::with(keywords, multiplier, hashes_all))
    }

    fn with(keywords: &[Keyword], multiplier: u64, hashes_all: bool) -> Option<Self> {
        let slot_count = (keywords.len() * 5 / 4).next_power_of_two().max(8);
        let bucket_count = slot_count / 2;
        let ignores_case = keywords.iter().any(|keyword| keyword.case_bits != 0);
        let hasher =
            Keywords { multiplier, ignores_case, hashes_all, slot_count, ..Keywords::NONE };
        let bucket_of = |keyword: &Keyword| hasher.bucket(hasher.hash(keyword.text));
        let slot_of =
            |keyword: &Keyword, displacement| hasher.slot(hasher.hash(keyword.text), displacement);

        // Sort the words into buckets. The largest are placed first, while most slots are free.
        let mut buckets = vec![Vec::new(); bucket_count];
        for keyword in keywords {
            buckets[bucket_of(keyword)].push(keyword);
        }
        buckets.retain(|bucket| !bucket.is_empty());
        buckets.sort_by_key(|bucket| Reverse(bucket.len()));

        let mut slots = vec![None; slot_count];
        let mut displacements = vec![0; bucket_count];
        for bucket in buckets {
            let displacement = (0..slot_count as u32).find(|&displacement| {
                bucket.iter().all(|keyword| slots[slot_of(keyword, displacement)].is_none())
            })?;
            displacements[bucket_of(bucket[0])] = displacement;
            for keyword in bucket {
                let slot = &mut slots[slot_of(keyword, displacement)];
                // Two words of one bucket that collide do so with any displacement.
                if slot.is_some() {
                    return None;
                }
                *slot = Some(*keyword);
            }
        }
        let slots = slots.into_iter().map(Option::unwrap_or_default).collect();
        Some(PerfectHash { multiplier, hashes_all, slots, displacements })
    }
}
