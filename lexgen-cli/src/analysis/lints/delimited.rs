//! Recognizes patterns such as `"/*".*"*/"`: an opening text, a greedy repeat of nearly any
//! character, and a closing text that the repeat can take too.
//!
//! A character here is a code point in a lexer of text, and a byte in any other.

use crate::analysis::budget::{Task, WorkBudget};
use crate::analysis::ranges::Ranges;
use lexgen_core::internal::spec::{Kind, Pattern};

/// A repeat takes nearly any character if it takes more than this many of the 95 printable ones.
const NEARLY_ALL_PRINTABLE: usize = 90;

/// Alternatives that are nested this deep are not looked into.
const MAX_DEPTH: usize = 6;

pub struct Delimited {
    pub opening: Vec<u32>,
    /// The repeat takes each of these characters alone.
    pub body: Ranges,
    /// The repeat also takes longer pieces, such as escapes.
    pub has_longer_pieces: bool,
    /// The repeat is a `+`, and not a `*`.
    pub needs_body: bool,
    pub closing: Vec<u32>,
}

impl Delimited {
    pub fn of(pattern: &Pattern, text: bool) -> Option<Self> {
        let mut parts = Vec::new();
        flatten(pattern, &mut parts, &WorkBudget::new(Task::FlattenPattern))?;
        let middle = parts.iter().position(|part| matches!(part.kind, Kind::Repeat { .. }))?;
        let Kind::Repeat { body, min: min @ 0..=1, max: None, greedy: true } = &parts[middle].kind
        else {
            return None;
        };
        let shape = Delimited {
            opening: delimiter(&parts[..middle], text)?,
            body: single_characters(body, text),
            has_longer_pieces: !is_one_character(body),
            needs_body: *min == 1,
            closing: delimiter(&parts[middle + 1..], text)?,
        };
        let takes = |character: u32| shape.body.contains(character);
        let printable_count = (b' '..=b'~').filter(|&byte| takes(byte.into())).count();
        let takes_closing = shape.closing.iter().copied().all(takes);
        (printable_count > NEARLY_ALL_PRINTABLE && takes_closing).then_some(shape)
    }
}

/// Appends the parts of a concatenation in order, unless they are too many to be of this shape.
fn flatten<'p>(
    pattern: &'p Pattern,
    parts: &mut Vec<&'p Pattern>,
    budget: &WorkBudget,
) -> Option<()> {
    budget.charge(1).ok()?;
    if let Kind::Concat(inner) = &pattern.kind {
        return inner.iter().try_for_each(|part| flatten(part, parts, budget));
    }
    parts.push(pattern);
    Some(())
}

/// Gives the characters of some parts, if together they match just one text that is not empty.
fn delimiter(parts: &[&Pattern], text: bool) -> Option<Vec<u32>> {
    let mut delimiter = Vec::new();
    for part in parts {
        match &part.kind {
            Kind::Literal(bytes) => delimiter.extend(characters(bytes, text)),
            Kind::Class(class) => {
                let Ranges(ranges) = Ranges::of_class(class);
                match ranges[..] {
                    [(low, high)] if low == high => delimiter.push(low),
                    _ => return None,
                }
            }
            _ => return None,
        }
    }
    (!delimiter.is_empty()).then_some(delimiter)
}

fn characters(bytes: &[u8], text: bool) -> Vec<u32> {
    if text {
        String::from_utf8_lossy(bytes).chars().map(u32::from).collect()
    } else {
        bytes.iter().copied().map(u32::from).collect()
    }
}

/// Gives the characters that a pattern plainly matches alone.
fn single_characters(pattern: &Pattern, text: bool) -> Ranges {
    match &pattern.kind {
        Kind::Class(class) => Ranges::of_class(class),
        Kind::Literal(bytes) if bytes.len() == 1 => {
            Ranges::new(characters(bytes, text).into_iter().map(|only| (only, only)))
        }
        Kind::Alternation(parts) | Kind::Union(parts) if pattern.depth < MAX_DEPTH => {
            let of_parts = parts.iter().map(|part| single_characters(part, text));
            Ranges::new(of_parts.flat_map(|Ranges(ranges)| ranges))
        }
        _ => Ranges::default(),
    }
}

fn is_one_character(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Class(_) => true,
        Kind::Literal(bytes) => bytes.len() == 1,
        Kind::Alternation(parts) | Kind::Union(parts) => {
            pattern.depth < MAX_DEPTH && parts.iter().all(is_one_character)
        }
        _ => false,
    }
}
