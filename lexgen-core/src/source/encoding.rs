//! Undoes the ways in which editors save a file: UTF-16, byte-order marks and other line breaks.

use std::fmt;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// An encoding other than UTF-8.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf16Le,
    Utf16Be,
    Utf32,
    /// Each byte is one character.
    Latin1,
}

impl Encoding {
    /// Guesses the encoding that bytes are in if they are not UTF-8.
    pub fn guess(bytes: &[u8]) -> Encoding {
        let head = &bytes[..bytes.len().min(64)];
        // In UTF-16, each ASCII character has one byte that is zero and one that is not.
        let has_zeros_at = |side: usize| {
            let is_ascii = |unit: &[u8]| unit[side] == 0 && unit[1 - side] != 0;
            head.len() >= 4 && head.chunks_exact(2).all(is_ascii)
        };
        match head {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Encoding::Utf32,
            [0xFF, 0xFE, ..] | [b'%', 0, ..] => Encoding::Utf16Le,
            [0xFE, 0xFF, ..] => Encoding::Utf16Be,
            _ if has_zeros_at(1) => Encoding::Utf16Le,
            _ if has_zeros_at(0) => Encoding::Utf16Be,
            _ => Encoding::Latin1,
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Encoding::Utf16Le => "UTF-16LE",
            Encoding::Utf16Be => "UTF-16BE",
            Encoding::Utf32 => "UTF-32",
            Encoding::Latin1 => "Latin-1 or Windows-1252",
        })
    }
}

/// Converts UTF-16 to UTF-8, drops a byte-order mark, and ends each line with a line feed. Other
/// bytes are kept, whether or not they are UTF-8.
pub fn normalize(saved: &[u8]) -> Result<Vec<u8>, &'static str> {
    let bytes = match Encoding::guess(saved) {
        Encoding::Utf16Le => from_utf16(saved, u16::from_le_bytes)?,
        Encoding::Utf16Be => from_utf16(saved, u16::from_be_bytes)?,
        Encoding::Utf32 => return Err("this file is in UTF-32"),
        Encoding::Latin1 => saved.to_vec(),
    };
    Ok(with_line_feeds(bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes)))
}

fn from_utf16(bytes: &[u8], read_unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, &'static str> {
    let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| read_unit([pair[0], pair[1]])).collect();
    match String::from_utf16(&units) {
        Ok(text) if bytes.len() % 2 == 0 => Ok(text.into_bytes()),
        _ => Err("this file begins as UTF-16, but is not valid UTF-16"),
    }
}

/// Drops the CRs at the end of each line. In a file with no LF at all, CR is the line break.
fn with_line_feeds(bytes: &[u8]) -> Vec<u8> {
    if !bytes.contains(&b'\n') {
        return bytes.iter().map(|&byte| if byte == b'\r' { b'\n' } else { byte }).collect();
    }
    let mut lines = Vec::new();
    for mut line in bytes.split(|&byte| byte == b'\n') {
        while let [rest @ .., b'\r'] = line {
            line = rest;
        }
        lines.push(line);
    }
    lines.join(&b'\n')
}
