//! Writes tables as byte strings, which compile far faster than arrays of numbers.

use std::fmt::Write;

/// Declares the bytes, unless they are few, and returns an expression for them.
pub fn write_bytes(text: &mut String, name: &str, bytes: &[u8]) -> String {
    declare(text, name, bytes, false)
}

/// The same for bytes that one function uses. It reaches a constant with one load less.
pub fn write_constant(text: &mut String, name: &str, bytes: &[u8]) -> String {
    declare(text, name, bytes, true)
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
