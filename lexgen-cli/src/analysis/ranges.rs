//! Sets of characters or bytes, and their spelling as a pattern that flex's syntax and the
//! `regex` crate's read alike. Throughout, `text` says that the values are characters.

use lexgen_core::internal::escape::is_hidden;
use regex_syntax::hir::Class;

/// A set, as inclusive ranges that are sorted and have gaps between them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ranges(pub Vec<(u32, u32)>);

/// These numbers are not characters, so ranges on either side of them are neighbours.
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
const LINE_FEED: u32 = 0x0A;

const SPECIAL_IN_CLASS: &str = "\\[]^-&~";
const SPECIAL_OUTSIDE_CLASS: &str = "\\.+*?()|[]{}^$\"/%";

fn successor(character: u32) -> u32 {
    if character + 1 == SURROGATES.start { SURROGATES.end } else { character + 1 }
}

fn predecessor(character: u32) -> u32 {
    if character == SURROGATES.end { SURROGATES.start - 1 } else { character - 1 }
}

/// Spells one character, with a backslash if it is among the `special` ones.
fn spell(value: u32, text: bool, special: &str) -> String {
    match char::from_u32(value).unwrap_or_default() {
        '\n' => "\\n".to_owned(),
        '\r' => "\\r".to_owned(),
        '\t' => "\\t".to_owned(),
        character if special.contains(character) => format!("\\{character}"),
        character @ '!'..='~' => character.to_string(),
        _ if value < 0x80 || !text => format!("\\x{value:02x}"),
        character if character.is_alphanumeric() && !is_hidden(character) => character.to_string(),
        _ => format!("\\u{{{value:x}}}"),
    }
}

/// Spells a character that stands outside a class.
pub fn escape_character(value: u32, text: bool) -> String {
    // To the `regex` crate `\<` is an assertion, and to flex a bare `<` begins a list of
    // conditions.
    if value == u32::from('<') {
        "[<]".to_owned()
    } else {
        spell(value, text, SPECIAL_OUTSIDE_CLASS)
    }
}

impl Ranges {
    /// The ranges may come in any order, and may overlap.
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut sorted: Vec<(u32, u32)> = ranges.into_iter().collect();
        sorted.sort_unstable();
        let mut merged: Vec<(u32, u32)> = Vec::new();
        for (low, high) in sorted {
            match merged.last_mut() {
                Some((_, last_high)) if low <= successor(*last_high) => {
                    *last_high = high.max(*last_high);
                }
                _ => merged.push((low, high)),
            }
        }
        Ranges(merged)
    }

    pub fn of_class(class: &Class) -> Self {
        match class {
            Class::Unicode(class) => {
                Ranges::new(class.iter().map(|range| (range.start().into(), range.end().into())))
            }
            Class::Bytes(class) => {
                Ranges::new(class.iter().map(|range| (range.start().into(), range.end().into())))
            }
        }
    }

    /// Returns the bytes that stand for one member in an input.
    pub fn encode(value: u32, text: bool) -> Vec<u8> {
        match char::from_u32(value) {
            Some(character) if text => character.to_string().into_bytes(),
            _ => vec![value as u8],
        }
    }

    pub fn contains(&self, character: u32) -> bool {
        let index = self.0.partition_point(|&(_, high)| high < character);
        self.0.get(index).is_some_and(|&(low, _)| low <= character)
    }

    /// Returns the values up to `max` that are not in the set.
    fn complement(&self, max: u32) -> Ranges {
        let mut gaps = Vec::new();
        let mut gap_start = 0;
        for &(low, high) in &self.0 {
            if gap_start < low {
                gaps.push((gap_start, predecessor(low)));
            }
            gap_start = successor(high);
        }
        if gap_start <= max {
            gaps.push((gap_start, max));
        }
        Ranges(gaps)
    }

    pub fn without(&self, character: u32) -> Ranges {
        let Ranges(mut outside) = self.complement(char::MAX.into());
        outside.push((character, character));
        Ranges::new(outside).complement(char::MAX.into())
    }

    /// Spells the set as one character, as a dot, or as the shorter of a class and a negated class.
    pub fn to_pattern(&self, text: bool) -> String {
        let inside = &self.0[..];
        let Ranges(outside) = self.complement(if text { char::MAX.into() } else { 0xFF });
        match (inside, &outside[..]) {
            (&[(low, high)], _) if low == high => escape_character(low, text),
            (_, [(LINE_FEED, LINE_FEED)]) => ".".to_owned(),
            (_, []) => "(?s:.)".to_owned(),
            _ if inside.is_empty() || outside.len() < inside.len() => {
                format!("[^{}]", class_members(&outside, text))
            }
            _ => format!("[{}]", class_members(inside, text)),
        }
    }
}

/// Spells what stands between the brackets of a class.
fn class_members(ranges: &[(u32, u32)], text: bool) -> String {
    let mut members = String::new();
    for &(low, high) in ranges {
        members += &spell(low, text, SPECIAL_IN_CLASS);
        if high > low + 1 {
            members.push('-');
        }
        if high > low {
            members += &spell(high, text, SPECIAL_IN_CLASS);
        }
    }
    members
}
