//! Keeps C, and C's comments, as comments that Rust accepts.
//!
//! C is kept behind `//`, since a block comment would end at the first `*/` in it. Even C's own
//! comments are not always Rust's: those nest, and some are documentation, which must precede an item.

use super::c_file::tokens_at;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::escape::is_hidden;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::syntax::code::{Kind, Token};

/// Returns the text for use in a comment. A byte that is not UTF-8 is taken for Latin-1, and the
/// characters that rustc refuses in comments are escaped.
pub fn readable(source: &Source, span: Span) -> String {
    let mut text = String::new();
    for (offset, mut character) in source.text[span.range()].char_indices() {
        let at = span.start + offset;
        if source.is_undecodable(at) {
            character = char::from(source.bytes()[at]);
        }
        if is_hidden(character) && !matches!(character, '\n' | '\t' | '\x0C') {
            text.extend(character.escape_unicode());
        } else {
            text.push(character);
        }
    }
    text
}

/// Tells whether Rust takes this comment of C for a plain comment that ends at the same place.
pub fn is_same_in_rust(comment: &str) -> bool {
    let is_documentation = ["/**", "/*!", "///", "//!"].iter().any(|it| comment.starts_with(it));
    !is_documentation && (comment.starts_with("//") || !comment[2..].contains("/*"))
}

/// Tells whether the code can stay as it is, since it has only comments and the `harmless` signs.
pub fn has_only_comments(source: &Source, span: Span, harmless: &[&str]) -> bool {
    tokens_at(source, span).all(|token: Token<'_>| match token.kind {
        Kind::Comment => is_same_in_rust(token.text),
        Kind::Newline => true,
        _ => harmless.contains(&token.text),
    })
}

/// Puts `//` before each line that is not blank.
pub fn commented_out(text: &str) -> String {
    let mut result = String::new();
    for line in text.split_inclusive('\n') {
        if !line.trim_matches([' ', '\t', '\n']).is_empty() {
            result.push_str("// ");
        }
        result.push_str(line);
    }
    result
}

/// Returns the text's lines as comments, without the indentation that they share. The first line
/// counts as having none, since it began after something else.
pub fn as_lines(text: &str) -> Vec<String> {
    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let later_lines = text.lines().skip(1).filter(|line| !line.trim().is_empty());
    let shared = later_lines.map(indentation).min().unwrap_or(0);

    let mut lines = Vec::new();
    for (index, line) in text.trim_end().lines().enumerate() {
        let code = if index == 0 { line.trim_start() } else { line.get(shared..).unwrap_or("") };
        if !code.trim().is_empty() || !lines.is_empty() {
            lines.push(format!("// {code}").trim_end().to_owned());
        }
    }
    lines
}
