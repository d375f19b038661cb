//! Where an action ends.

use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::code::{self, Kind, Language, Token};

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

fn rust_end(text: &str, start: usize) -> Result<usize, Diagnostic> {
    closed_line_end(text, start).map_err(|error| {
        // The search has run on through the later rules, whose patterns are no Rust and may have
        // misled it. So ask what is still open where the next rule seems to begin.
        let action = &text[..next_rule_start(text, start)];
        closed_line_end(action, start).err().unwrap_or(error)
    })
}

/// The first line end that is outside all brackets, strings and comments.
fn closed_line_end(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let first_byte = |token: Token<'_>| Span::new(token.span.start, token.span.start + 1);
    let mut open: Vec<Token<'_>> = Vec::new();
    // A string that lacks its quote takes that of the next, and a bracket that lacks its partner
    // takes that of the one around it. If the code is never closed, these are the likely causes.
    let mut string_over_lines = None;
    let mut mismatched_bracket = None;

    for token in code::tokens(text, start, Language::Rust) {
        match token.kind {
            Kind::Newline if open.is_empty() => return Ok(token.span.start),
            Kind::Unclosed if token.text.starts_with('/') => {
                return Err(unclosed(first_byte(token), "comment"));
            }
            Kind::Unclosed => {
                return Err(unclosed(first_byte(string_over_lines.unwrap_or(token)), "string"));
            }
            Kind::Literal if runs_over_line_end(token.text) => {
                string_over_lines.get_or_insert(token);
            }
            _ if token.nesting() > 0 => open.push(token),
            _ if token.nesting() < 0 => {
                let Some(opening) = open.pop() else { continue };
                if !matches!([opening.text, token.text], ["(", ")"] | ["[", "]"] | ["{", "}"]) {
                    mismatched_bracket.get_or_insert(opening);
                }
            }
            _ => {}
        }
    }
    let Some(&outermost) = open.first() else { return Ok(text.len()) };
    let bracket = mismatched_bracket.unwrap_or(outermost);
    Err(unclosed(bracket.span, &format!("`{}`", bracket.text)))
}

/// Whether a literal goes on in the next line, though it is not raw and has no `\` to say so.
fn runs_over_line_end(literal: &str) -> bool {
    literal.starts_with('"')
        && literal.split_once('\n').is_some_and(|(first_line, _)| !first_line.ends_with('\\'))
}

/// The start of the first later line that is indented no more than the one with the action at
/// `start`, and that does not close a bracket.
fn next_rule_start(text: &str, start: usize) -> usize {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let mut at = text[..start].rfind('\n').map_or(0, |line_break| line_break + 1);
    let rule_indentation = indentation(&text[at..start]);
    for line in text[at..].split_inclusive('\n') {
        let may_be_rule = line.trim_start().starts_with(|first| !matches!(first, ')' | ']' | '}'));
        if at > start && may_be_rule && indentation(line) <= rule_indentation {
            break;
        }
        at += line.len();
    }
    at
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
