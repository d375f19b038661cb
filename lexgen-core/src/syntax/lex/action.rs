//! Where an action ends.

use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::code::{self, Kind, Language};

/// Reads the code that begins here, and stops at the end of its last line. Code that is never
/// closed takes the rest of the file.
pub fn read(cursor: &mut Cursor<'_>, language: Language) -> Result<Span, Diagnostic> {
    let is_block = cursor.eat("%{");
    let start = cursor.at;
    let end = match language {
        _ if is_block => block_end(cursor),
        Language::Rust => rust_end(&cursor.source.text, start),
        Language::C => c_end(cursor),
    };
    cursor.at = *end.as_ref().unwrap_or(&cursor.source.text.len());
    cursor.at += cursor.line().len();
    Ok(Span::new(start, end?))
}

/// The cursor stands after a `%{`.
fn block_end(cursor: &Cursor<'_>) -> Result<usize, Diagnostic> {
    let Some(length) = cursor.rest().find("%}") else {
        let opening = Span::new(cursor.at - 2, cursor.at);
        return Err(
            Diagnostic::error(opening, "this `%{` is never closed").help("close it with `%}`")
        );
    };
    Ok(cursor.at + length)
}

fn unclosed(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("this {what} is never closed"))
        .help("an action runs to the first line end where all its brackets, strings and comments are closed")
}

/// The first line end that is outside all brackets, strings and comments.
fn rust_end(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let mut open = Vec::new();
    for token in code::tokens(text, start, Language::Rust) {
        match token.kind {
            Kind::Newline if open.is_empty() => return Ok(token.span.start),
            Kind::Unclosed => {
                let what = if token.text.starts_with('/') { "comment" } else { "string" };
                return Err(unclosed(Span::new(token.span.start, token.span.start + 1), what));
            }
            _ if token.nesting() > 0 => open.push(token),
            _ if token.nesting() < 0 => _ = open.pop(),
            _ => {}
        }
    }
    match open.first() {
        Some(bracket) => Err(unclosed(bracket.span, &format!("`{}`", bracket.text))),
        None => Ok(text.len()),
    }
}

fn c_end(cursor: &Cursor<'_>) -> Result<usize, Diagnostic> {
    let text = &cursor.source.text;
    // flex knows no `//` comments. Where that makes it fail, the meaning is still plain.
    balanced_line_end(text, cursor.at, false)
        .or_else(|| balanced_line_end(text, cursor.at, true))
        .ok_or_else(|| unclosed(cursor.next_character(), "action"))
}

/// The first line end at which the braces that flex sees are balanced.
fn balanced_line_end(text: &str, start: usize, knows_line_comments: bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = start;
    let mut depth = 0;
    let mut open_quote = None;
    while let Some(&byte) = bytes.get(at) {
        let mut length = 1;
        match (byte, open_quote) {
            (b'\n', _) if depth <= 0 => return Some(at),
            // A literal ends with its line, closed or not.
            (b'\n', _) => open_quote = None,
            (b'\\', Some(_)) => length = 2,
            (_, Some(quote)) if byte == quote => open_quote = None,
            (b'"' | b'\'', None) => open_quote = Some(byte),
            (b'/', None) if bytes[at..].starts_with(b"/*") => {
                length = "/**/".len() + text[at + 2..].find("*/")?;
            }
            (b'/', None) if knows_line_comments && bytes[at..].starts_with(b"//") => {
                length = text[at..].find('\n').unwrap_or(text.len() - at);
            }
            (b'{', None) => depth += 1,
            (b'}', None) => depth -= 1,
            _ => {}
        }
        at += length;
    }
    (depth <= 0).then_some(text.len())
}
