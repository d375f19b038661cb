//! Keeps text from a spec or an input on its line, and harmless to a terminal.

use std::fmt::Write;

/// Tells whether a character would move the cursor, reorder the line or not show at all.
pub fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}')
        || matches!(character, '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

/// Escapes hidden characters, bytes that are not UTF-8, and the `special` characters.
fn escape(bytes: &[u8], special: &[char]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' => text.push_str("\\n"),
                '\r' => text.push_str("\\r"),
                '\t' => text.push_str("\\t"),
                _ if special.contains(&character) => text.extend(['\\', character]),
                _ if !is_hidden(character) => text.push(character),
                '\0'..='\x7F' => _ = write!(text, "\\x{:02x}", u32::from(character)),
                _ => text.extend(character.escape_unicode()),
            }
        }
        for byte in chunk.invalid() {
            _ = write!(text, "\\x{byte:02x}");
        }
    }
    text
}

/// Escapes a piece of input. Backslashes are doubled, so that the bytes can be recovered.
pub fn reversible(bytes: &[u8]) -> String {
    escape(bytes, &['\\'])
}

/// Escapes a piece of input as `reversible` does, and puts it between double quotes.
pub fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", escape(bytes, &['\\', '"']))
}

/// Escapes source text or a name. Backslashes stay single, so that it looks as it was written.
pub fn one_line(text: &str) -> String {
    escape(text.as_bytes(), &[])
}
