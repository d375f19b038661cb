//! Compiles a class of characters to bytes, sharing both prefixes and suffixes.

use super::byte_set::ByteSet;
use super::dfa::Numbering;
use super::fragment::{Fragment, Piece};
use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

const END: u32 = 0;

pub fn compile(class: &ClassUnicode) -> Fragment {
    let sequences: Vec<Utf8Sequence> =
        class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())).collect();
    let mut pieces = Numbering::beginning_with([Piece { accepts: true, edges: Vec::new() }]);
    let start = piece(&sequences, 0, &mut pieces);
    Fragment { pieces: pieces.values, start }
}

/// The piece for what is left of sorted sequences that agree on their first `depth` ranges.
fn piece(sequences: &[Utf8Sequence], depth: usize, pieces: &mut Numbering<Piece>) -> u32 {
    let mut edges: Vec<(ByteSet, u32)> = Vec::new();
    for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
        let range = group[0].as_slice()[depth];
        let target =
            if group[0].len() == depth + 1 { END } else { piece(group, depth + 1, pieces) };
        match edges.iter_mut().find(|edge| edge.1 == target) {
            Some(edge) => edge.0.insert_range(range.start, range.end),
            None => edges.push((ByteSet::range(range.start, range.end), target)),
        }
    }
    pieces.number(Piece { accepts: false, edges })
}
