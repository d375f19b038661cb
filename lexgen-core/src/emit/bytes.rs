//! Writes tables as byte strings, which compile far faster than arrays of numbers.

use crate::runtime::grammar::Numbers;
use std::collections::HashMap;
use std::fmt::Write;

/// `write_bytes` or `write_packed`.
pub type Declare = fn(&mut String, &str, &[u8]) -> String;

/// The lengths of the tables that a file holds packed. The compiler takes about a second to unpack
/// the longest.
const PACKED: std::ops::RangeInclusive<usize> = 256..=200_000;

/// The same as `write_bytes`, for a file that people keep.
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

/// In the format of `runtime::unpack`.
fn pack(bytes: &[u8]) -> Vec<u8> {
    const SHORTEST_COPY: usize = 4;
    const MAX_TRIES: usize = 64;
    let (mut packed, mut places, mut at) = (Vec::new(), HashMap::<&[u8], Vec<usize>>::new(), 0);
    let mut push = |mut number: usize| {
        while number >= 32 {
            packed.push(b'#' + (number % 32) as u8);
            number /= 32;
        }
        packed.push(b']' + number as u8);
    };
    while at < bytes.len() {
        let earlier = bytes.get(at..at + SHORTEST_COPY).and_then(|key| places.get(key));
        let shared = |&from: &usize| {
            (bytes[at..].iter().zip(&bytes[from..]).take_while(|(a, b)| a == b).count(), from)
        };
        let best =
            earlier.and_then(|earlier| earlier.iter().rev().take(MAX_TRIES).map(shared).max());
        match best {
            Some((length, from)) => [256 + length, at - from].into_iter().for_each(&mut push),
            None => push(bytes[at].into()),
        }
        let end = at + best.map_or(1, |best| best.0);
        for (place, key) in (at..end).zip(bytes[at..].windows(SHORTEST_COPY)) {
            places.entry(key).or_default().push(place);
        }
        at = end;
    }
    packed
}

/// Declares the bytes, unless they are few, and returns an expression for them.
pub fn write_bytes(text: &mut String, name: &str, bytes: &[u8]) -> String {
    declare(text, name, bytes, false)
}

/// The same for bytes that one function uses. It reaches a constant with one load less.
pub fn write_constant(text: &mut String, name: &str, bytes: &[u8]) -> String {
    declare(text, name, bytes, true)
}

/// The expression for `numbers`. `declare` gives the one for their bytes.
pub fn numbers_literal<'t>(
    numbers: Numbers<'t>,
    declare: impl FnOnce(&'t [u8]) -> String,
) -> String {
    format!("grammar::Numbers {{ width: {}, bytes: {} }}", numbers.width, declare(numbers.bytes))
}

fn declare(text: &mut String, name: &str, bytes: &[u8], is_constant: bool) -> String {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    const PER_LINE: usize = 22;
    // The compiler folds a short literal into the code that reads it.
    if bytes.len() <= 16 {
        return format!("&{bytes:?}");
    }
    let mut escaped = Vec::with_capacity(5 * bytes.len());
    for line in bytes.chunks(PER_LINE) {
        escaped.extend_from_slice(b"\\\n        ");
        let start = escaped.len();
        escaped.resize(start + 4 * line.len(), b'x');
        let (slots, mut index) = (&mut escaped[start..], 0);
        // Plain indexing, since the macro runs this unoptimized over the largest tables.
        while index < line.len() {
            let byte = line[index] as usize;
            (slots[4 * index], slots[4 * index + 2], slots[4 * index + 3]) =
                (b'\\', HEX[byte / 16], HEX[byte % 16]);
            index += 1;
        }
    }
    let escaped = String::from_utf8(escaped).unwrap_or_default();
    if is_constant {
        _ = write!(text, "\n    const {name}: &[u8] = b\"{escaped}\";\n");
        return name.to_owned();
    }
    _ = write!(text, "\n    static {name}: [u8; {}] = *b\"{escaped}\";\n", bytes.len());
    format!("&{name}")
}
