//! What the automata, which read bytes, must know about UTF-8.
//!
//! A class of characters becomes a few sequences of byte ranges, such as `[E1-EC][80-BF][80-BF]`.
//! These are joined into one acyclic automaton. Sequences that begin alike share their first
//! states as in a trie, and those that end alike share their last, since equal states are built
//! only once.

use super::byte_set::ByteSet;
use super::dfa::{DEAD, Dfa, Numbering, State};
use super::fragment::{Fragment, Piece};
use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};
use std::ops::RangeInclusive;

/// The piece after a character's last byte.
const END: u32 = 0;

/// Builds the automaton for one character of the class.
pub(super) fn compile(class: &ClassUnicode) -> Fragment {
    let sequences: Vec<Utf8Sequence> =
        class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())).collect();
    let mut pieces = Numbering::beginning_with([Piece { accepts: true, edges: Vec::new() }]);
    let start = piece(&sequences, 0, &mut pieces);
    Fragment { pieces: pieces.values, start }
}

/// Builds the piece for what is left of sorted sequences that agree on their first `depth` ranges.
fn piece(sequences: &[Utf8Sequence], depth: usize, pieces: &mut Numbering<Piece>) -> u32 {
    let mut edges: Vec<(ByteSet, u32)> = Vec::new();
    // Sequences that agree on the next range too go on together.
    for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
        let range = group[0].as_slice()[depth];
        let is_last_byte = group[0].len() == depth + 1;
        let target = if is_last_byte { END } else { piece(group, depth + 1, pieces) };
        match edges.iter_mut().find(|(_, known)| *known == target) {
            Some((bytes, _)) => bytes.insert_range(range.start, range.end),
            None => edges.push((ByteSet::range(range.start, range.end), target)),
        }
    }
    pieces.number(Piece { accepts: false, edges })
}

/// In a DFA over valid UTF-8, whether the state stands within a character.
pub fn is_within_character(dfa: &Dfa, state: State) -> bool {
    (0x80..0xC0).any(|byte| dfa.step(state, byte) != DEAD)
}

/// For the first byte of a longer character, gives the bytes that can come second, and how many
/// more follow the second.
pub fn continuation(lead: u8) -> Option<(RangeInclusive<u8>, usize)> {
    Some(match lead {
        0xC2..=0xDF => (0x80..=0xBF, 0),
        0xE0 => (0xA0..=0xBF, 1),
        0xED => (0x80..=0x9F, 1),
        0xE1..=0xEF => (0x80..=0xBF, 1),
        0xF0 => (0x90..=0xBF, 2),
        0xF1..=0xF3 => (0x80..=0xBF, 2),
        0xF4 => (0x80..=0x8F, 2),
        _ => return None,
    })
}
