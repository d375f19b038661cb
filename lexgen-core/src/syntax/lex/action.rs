//! Where an action ends.

use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::code::{self, Kind, Language};

/// Reads the code that begins here, and stops at the end of its last line.
pub fn read(cursor: &mut Cursor<'_>, language: Language) -> Result<Span, Diagnostic> {
    let start = cursor.at;
    let end = if cursor.eat("%{") {
        let unclosed = || {
            Diagnostic::error(Span::new(start, start + 2), "this `%{` is never closed")
                .help("close it with `%}`")
        };
        cursor.rest().find("%}").map(|length| cursor.at + length).ok_or_else(unclosed)
    } else if language == Language::Rust {
        rust_end(&cursor.source.text, start)
    } else {
        // flex knows no `//` comments. Where that makes it fail, the meaning is still plain.
        let (text, unclosed) =
            (&cursor.source.text, || unclosed(cursor.next_character(), "action"));
        c_end(text, start, false).or_else(|| c_end(text, start, true)).ok_or_else(unclosed)
    };
    let code_start = cursor.at;
    cursor.at = *end.as_ref().unwrap_or(&cursor.source.text.len());
    let code = Span::new(code_start, cursor.at);
    cursor.at += cursor.line().len();
    end.map(|_| code)
}

fn unclosed(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("this {what} is never closed"))
        .help("an action runs to the first line end where all its brackets, strings and comments are closed")
}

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
    open.first().map_or(Ok(text.len()), |bracket| {
        Err(unclosed(bracket.span, &format!("`{}`", bracket.text)))
    })
}

/// The first line end at which the braces that flex sees are balanced.
fn c_end(text: &str, start: usize, knows_line_comments: bool) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth, mut quote) = (start, 0, None);
    while let Some(&byte) = bytes.get(at) {
        match (byte, quote) {
            (b'\n', _) if depth <= 0 => return Some(at),
            (b'\n', _) => quote = None,
            (b'\\', Some(_)) => at += 1,
            (_, Some(closer)) => quote = quote.filter(|_| byte != closer),
            (b'"' | b'\'', None) => quote = Some(byte),
            (b'/', None) if bytes[at..].starts_with(b"/*") => {
                at += 2 + text[at + 2..].find("*/")? + 1;
            }
            (b'/', None) if knows_line_comments && bytes[at..].starts_with(b"//") => {
                at += text[at..].find('\n').unwrap_or(text.len() - at) - 1;
            }
            (b'{', None) => depth += 1,
            (b'}', None) => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    (depth <= 0).then_some(text.len())
}
