//! A lexer for JSON, as RFC 8259 defines it.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq)]
pub enum Token<'src> {
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Colon,
    Comma,
    Null,
    True,
    False,
    /// As written, since its precision is the parser's choice.
    Number(&'src str),
    /// Without its quotes, and with its escapes resolved.
    String(Cow<'src, str>),
}

lexgen_macro::lexer! {
    /// Splits JSON into tokens.
    #[lexer(skip_bom)]
    pub struct Json<'src>;
    type Token = Token<'src>;

    let plain = r#"[^"\\\x00-\x1F]"#;
    let escape = r#"\\(["\\/bfnrt]|u[0-9A-Fa-f]{4})"#;

    r"[ \t\r\n]+" => skip,
    "{" => Token::OpenBrace,
    "}" => Token::CloseBrace,
    "[" => Token::OpenBracket,
    "]" => Token::CloseBracket,
    ":" => Token::Colon,
    "," => Token::Comma,
    "null" => Token::Null,
    "true" => Token::True,
    "false" => Token::False,
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" => |lex| Token::Number(lex.text()),
    r#""{plain}*""# => |lex| Token::String(Cow::Borrowed(unquoted(lex.text()))),
    r#""({plain}|{escape})*""# => |lex| Token::String(Cow::Owned(unescape(unquoted(lex.text()))?)),
    r#""([^"\\\n]|\\.)*"?"# => |lex| lex.error("a string with a bad escape, a control character or no end"),
}

fn unquoted(string: &str) -> &str {
    &string[1..string.len() - 1]
}

/// Fails on half a surrogate pair. The lexer has checked all else.
fn unescape(mut text: &str) -> Result<String, Box<dyn std::error::Error>> {
    let mut units = Vec::with_capacity(text.len());
    while let Some((before, escape)) = text.split_once('\\') {
        units.extend(before.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16)?, 5),
            b'b' => (0x08, 1),
            b'f' => (0x0C, 1),
            b'n' => (0x0A, 1),
            b'r' => (0x0D, 1),
            b't' => (0x09, 1),
            other => (other.into(), 1),
        };
        units.push(unit);
        text = &escape[length..];
    }
    units.extend(text.encode_utf16());
    Ok(String::from_utf16(&units)?)
}
