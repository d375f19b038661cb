//! Sets of characters or bytes, and their spelling as a pattern that flex's syntax and the
//! `regex` crate's read alike.

use lexgen_core::internal::escape::is_hidden;
use regex_syntax::hir::Class;

/// Sorted, inclusive, and with gaps between them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Ranges(pub Vec<(u32, u32)>);

const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;

fn successor(character: u32) -> u32 {
    if character + 1 == SURROGATES.start { SURROGATES.end } else { character + 1 }
}

fn predecessor(character: u32) -> u32 {
    if character == SURROGATES.end { SURROGATES.start - 1 } else { character - 1 }
}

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

/// A character outside a class.
pub fn escape_character(value: u32, text: bool) -> String {
    // A backslash before these makes an assertion for the `regex` crate; bare, `<` begins a
    // list of conditions for flex.
    if value == u32::from('<') {
        "[<]".to_owned()
    } else {
        spell(value, text, "\\.+*?()|[]{}^$\"/%")
    }
}

impl Ranges {
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut sorted: Vec<(u32, u32)> = ranges.into_iter().collect();
        sorted.sort_unstable();
        sorted.dedup_by(|next, last| {
            let touches = next.0 <= successor(last.1);
            last.1 = if touches { last.1.max(next.1) } else { last.1 };
            touches
        });
        Ranges(sorted)
    }

    pub fn of_class(class: &Class) -> Self {
        match class {
            Class::Unicode(class) => {
                Ranges::new(class.iter().map(|it| (it.start().into(), it.end().into())))
            }
            Class::Bytes(class) => {
                Ranges::new(class.iter().map(|it| (it.start().into(), it.end().into())))
            }
        }
    }

    pub fn encode(character: u32, text: bool) -> Vec<u8> {
        char::from_u32(character)
            .filter(|_| text)
            .map_or(vec![character as u8], |it| it.to_string().into_bytes())
    }

    pub fn contains(&self, character: u32) -> bool {
        self.0
            .get(self.0.partition_point(|range| range.1 < character))
            .is_some_and(|range| range.0 <= character)
    }

    fn complement(&self, last: u32) -> Ranges {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &(low, high) in &self.0 {
            gaps.extend((next < low).then(|| (next, predecessor(low))));
            next = successor(high);
        }
        gaps.extend((next <= last).then_some((next, last)));
        Ranges(gaps)
    }

    pub fn without(&self, character: u32) -> Ranges {
        let last = char::MAX.into();
        Ranges::new(self.complement(last).0.into_iter().chain([(character, character)]))
            .complement(last)
    }

    /// One character, a dot, or a class.
    pub fn to_pattern(&self, text: bool) -> String {
        let outside = self.complement(if text { char::MAX.into() } else { 0xFF });
        let list = |ranges: &Ranges| {
            let member = |value| spell(value, text, "\\[]^-&~");
            let range = |&(low, high): &(u32, u32)| match high - low {
                0 => member(low),
                1 => member(low) + &member(high),
                _ => format!("{}-{}", member(low), member(high)),
            };
            ranges.0.iter().map(range).collect::<String>()
        };
        match (&self.0[..], &outside.0[..]) {
            (&[(low, high)], _) if low == high => escape_character(low, text),
            (_, [(0x0A, 0x0A)]) => ".".to_owned(),
            (_, []) => "(?s:.)".to_owned(),
            (inside, _) if inside.is_empty() || outside.0.len() < inside.len() => {
                format!("[^{}]", list(&outside))
            }
            _ => format!("[{}]", list(self)),
        }
    }
}
