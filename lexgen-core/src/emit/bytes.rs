//! Writes tables as byte strings, which compile far faster than arrays of numbers.

use crate::runtime::grammar::Numbers;
use std::collections::HashMap;
use std::fmt::Write;

/// This is `write_bytes` or `write_packed`.
pub type Declare = fn(&mut String, &str, &[u8]) -> String;

/// The lengths of the tables that a file holds packed. The compiler takes about a second to unpack
/// the longest.
const PACKED: std::ops::RangeInclusive<usize> = 256..=200_000;
const SHORTEST_COPY: usize = 4;
/// The search for a copy looks at no more than this many earlier places.
const MAX_TRIES: usize = 64;

/// Does what `write_bytes` does in less room, for a file that people keep.
pub fn write_packed(text: &mut String, name: &str, bytes: &[u8]) -> String {
    if !PACKED.contains(&bytes.len()) {
        return write_bytes(text, name, bytes);
    }
    let packed = pack(bytes);
    let lines: Vec<_> = packed.chunks(100).map(String::from_utf8_lossy).collect();
    let lines = lines.join("\\\n");
    _ = write!(
        text,
        "\nstatic {name}: [u8; {}] = unpack::unpack(b\"\\\n{lines}\");\n",
        bytes.len()
    );
    format!("&{name}")
}

/// Packs bytes in the format of `runtime::unpack`. As in LZ77, it greedily replaces each stretch
/// that has occurred before by a copy.
fn pack(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    // For each string of `SHORTEST_COPY` bytes, this holds the offsets at which it has occurred.
    let mut places: HashMap<&[u8], Vec<usize>> = HashMap::new();
    let mut at = 0;
    while at < bytes.len() {
        // Write a copy if there is one, and otherwise one byte.
        let earlier = bytes.get(at..at + SHORTEST_COPY).and_then(|key| places.get(key));
        let mut end = at + 1;
        if let Some((length, from)) = earlier.and_then(|earlier| longest_copy(bytes, at, earlier)) {
            push_number(&mut packed, 256 + length);
            push_number(&mut packed, at - from);
            end = at + length;
        } else {
            push_number(&mut packed, bytes[at].into());
        }
        // Later copies may begin anywhere in what was just written.
        for (place, key) in (at..end).zip(bytes[at..].windows(SHORTEST_COPY)) {
            places.entry(key).or_default().push(place);
        }
        at = end;
    }
    packed
}

/// Returns the length and the offset of the longest match for the bytes from `at` on, among the
/// last of the `earlier` offsets. Of two that are as long, the nearer one wins.
fn longest_copy(bytes: &[u8], at: usize, earlier: &[usize]) -> Option<(usize, usize)> {
    let shared_length = |from: usize| {
        bytes[at..].iter().zip(&bytes[from..]).take_while(|(new, old)| new == old).count()
    };
    earlier.iter().rev().take(MAX_TRIES).map(|&from| (shared_length(from), from)).max()
}

fn push_number(packed: &mut Vec<u8>, mut number: usize) {
    while number >= 32 {
        packed.push(b'#' + (number % 32) as u8);
        number /= 32;
    }
    packed.push(b']' + number as u8);
}

/// Declares the bytes, unless they are few, and returns an expression for them.
pub fn write_bytes(text: &mut String, name: &str, bytes: &[u8]) -> String {
    declare(text, name, bytes, false)
}

/// Does the same for bytes that one function uses, which reaches a constant with one load less.
pub fn write_constant(text: &mut String, name: &str, bytes: &[u8]) -> String {
    declare(text, name, bytes, true)
}

/// Returns the expression for `numbers`. `declare` gives the one for their bytes.
pub fn numbers_literal<'t>(
    numbers: Numbers<'t>,
    declare: impl FnOnce(&'t [u8]) -> String,
) -> String {
    format!("grammar::Numbers {{ width: {}, bytes: {} }}", numbers.width, declare(numbers.bytes))
}

fn declare(text: &mut String, name: &str, bytes: &[u8], is_constant: bool) -> String {
    // The compiler folds a short literal into the code that reads it.
    if bytes.len() <= 16 {
        return format!("&{bytes:?}");
    }
    let escaped = escape(bytes);
    if is_constant {
        _ = write!(text, "\n    const {name}: &[u8] = b\"{escaped}\";\n");
        return name.to_owned();
    }
    _ = write!(text, "\n    static {name}: [u8; {}] = *b\"{escaped}\";\n", bytes.len());
    format!("&{name}")
}

/// Writes each byte as `\xNN`, on continued lines of a byte string.
fn escape(bytes: &[u8]) -> String {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    const PER_LINE: usize = 22;
    let mut escaped = Vec::with_capacity(5 * bytes.len());
    for line in bytes.chunks(PER_LINE) {
        escaped.extend_from_slice(b"\\\n        ");
        let start = escaped.len();
        escaped.resize(start + 4 * line.len(), b'x');
        let slots = &mut escaped[start..];
        // This uses plain indexing, since the macro runs it unoptimized over the largest tables.
        let mut index = 0;
        while index < line.len() {
            let byte = line[index] as usize;
            slots[4 * index] = b'\\';
            slots[4 * index + 2] = HEX[byte / 16];
            slots[4 * index + 3] = HEX[byte % 16];
            index += 1;
        }
    }
    String::from_utf8(escaped).unwrap_or_default()
}
