//! Spells a regex over UTF-8 bytes, in what flex's and re2c's syntaxes have in common.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

pub fn spell(regex: &str) -> String {
    hir(&regex_syntax::parse(regex).expect("the rules are valid"))
}

fn class(ranges: impl IntoIterator<Item = (u8, u8)>) -> String {
    let ranges: Vec<String> =
        ranges.into_iter().map(|(low, high)| format!(r"\x{low:02x}-\x{high:02x}")).collect();
    format!("[{}]", ranges.concat())
}

fn hir(pattern: &Hir) -> String {
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => "\"\"".to_owned(),
        HirKind::Literal(literal) => literal.0.iter().map(|&byte| class([(byte, byte)])).collect(),
        HirKind::Class(Class::Bytes(set)) => {
            class(set.iter().map(|range| (range.start(), range.end())))
        }
        HirKind::Class(Class::Unicode(set)) => {
            let sequences: Vec<Utf8Sequence> =
                set.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end())).collect();
            trie(&sequences, 0)
        }
        HirKind::Repetition(repeat) => match (repeat.min, repeat.max) {
            (0, None) => format!("({})*", hir(&repeat.sub)),
            (min, None) => format!("({}){{{min},}}", hir(&repeat.sub)),
            (min, Some(max)) => format!("({}){{{min},{max}}}", hir(&repeat.sub)),
        },
        HirKind::Capture(group) => hir(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(hir).collect(),
        HirKind::Alternation(parts) => {
            format!("({})", parts.iter().map(hir).collect::<Vec<_>>().join("|"))
        }
    }
}

fn trie(sequences: &[Utf8Sequence], depth: usize) -> String {
    let (mut lasts, mut choices) = (Vec::new(), Vec::new());
    for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
        let range = group[0].as_slice()[depth];
        if group[0].len() == depth + 1 {
            lasts.push((range.start, range.end));
        } else {
            choices.push(class([(range.start, range.end)]) + &trie(group, depth + 1));
        }
    }
    choices.extend((!lasts.is_empty()).then(|| class(lasts)));
    format!("({})", choices.join("|"))
}
