//! Tells a keyword from a name by a perfect hash, with no branch on the text.

use super::super::keyword_table::{Keywords, LONGEST_KEYWORD};

/// For each length, the bytes that belong to the word. A word that is too long has none.
const MASKS: &[u128; LONGEST_KEYWORD + 2] = &{
    let (mut masks, mut length) = ([0; LONGEST_KEYWORD + 2], 0);
    while length <= LONGEST_KEYWORD {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

/// The action for the word `input[start..end]`.
#[inline(always)]
pub fn action(keywords: &Keywords<'_>, input: &[u8], start: usize, end: usize) -> u16 {
    let length = (end - start).min(LONGEST_KEYWORD + 1);
    let bytes = match input.get(start..).and_then(<[u8]>::first_chunk) {
        Some(chunk) => u128::from_le_bytes(*chunk),
        None => near_the_end(input, start),
    };
    let word = bytes & MASKS[length] | (length as u128) << 120;
    let hash = keywords.hash(word);
    let slot = keywords.slot(hash, keywords.displacements.get(keywords.bucket(hash)));
    let case_bits =
        if keywords.case_bits.is_empty() { 0 } else { stored(keywords.case_bits, slot) };
    let is_keyword = word | case_bits == stored(keywords.words, slot);
    // An index, and not a choice, so that the compiler makes no branch of it.
    keywords.actions.get(usize::from(is_keyword) * (slot + 1)) as u16
}

#[inline(always)]
fn stored(table: &[u8], slot: usize) -> u128 {
    table[16 * slot..].first_chunk().map_or(0, |bytes| u128::from_le_bytes(*bytes))
}

/// The fewer than sixteen bytes from `start` on.
#[inline(always)]
fn near_the_end(input: &[u8], start: usize) -> u128 {
    match input.last_chunk() {
        Some(chunk) => u128::from_le_bytes(*chunk) >> (8 * (start + 16 - input.len())),
        None => input[start..].iter().rev().fold(0, |word, &byte| word << 8 | u128::from(byte)),
    }
}
