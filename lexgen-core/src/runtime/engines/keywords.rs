//! Tells a keyword from a name by a perfect hash, with no branch on the text.

use super::super::keyword_table::{Keywords, LONGEST_KEYWORD};
use super::engine::bytes_at;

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
    let from_bytes =
        || input[start..].iter().rev().fold(0, |word, &byte| word << 8 | u128::from(byte));
    look_up(keywords, bytes_at(input, start).unwrap_or_else(from_bytes), end - start)
}

/// The action for a word of this length, which begins with the lowest of the sixteen `bytes`.
#[inline(always)]
pub fn look_up(keywords: &Keywords<'_>, bytes: u128, length: usize) -> u16 {
    let length = length.min(LONGEST_KEYWORD + 1);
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
