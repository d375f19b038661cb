//! Reads C's numbers and characters.

/// Reads an integer in any base, with or without a suffix such as `UL`.
pub fn number(literal: &str) -> Option<i32> {
    let digits = literal.trim_end_matches(['u', 'U', 'l', 'L']).to_ascii_lowercase();
    if !digits.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    match digits.strip_prefix("0x") {
        Some(digits) => i32::from_str_radix(digits, 16).ok(),
        None if digits.starts_with('0') => i32::from_str_radix(&digits, 8).ok(),
        None => digits.parse().ok(),
    }
}

/// Reads a character constant that stands for one byte.
pub fn character(literal: &str) -> Option<u8> {
    let inside = literal.strip_prefix('\'')?.strip_suffix('\'')?;
    let Some(escape) = inside.strip_prefix('\\') else {
        return if let [byte] = inside.as_bytes() { Some(*byte) } else { None };
    };
    match escape {
        "a" => Some(0x07),
        "b" => Some(0x08),
        "f" => Some(0x0C),
        "n" => Some(b'\n'),
        "r" => Some(b'\r'),
        "t" => Some(b'\t'),
        "v" => Some(0x0B),
        "\\" | "'" | "\"" | "?" => escape.bytes().next(),
        _ if !escape.bytes().all(|byte| byte.is_ascii_alphanumeric()) => None,
        _ => match escape.strip_prefix('x') {
            Some(digits) => u8::from_str_radix(digits, 16).ok(),
            None if escape.len() <= 3 => u8::from_str_radix(escape, 8).ok(),
            None => None,
        },
    }
}

pub fn byte_in_rust(byte: u8) -> String {
    match byte {
        b'"' => "b'\"'".to_owned(),
        _ => format!("b'{}'", byte.escape_ascii()),
    }
}
