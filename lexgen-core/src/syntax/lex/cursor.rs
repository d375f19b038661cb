//! A cursor that reads a `.l` file by names, words and lines.

use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;

pub struct Cursor<'s> {
    pub source: &'s Source,
    pub at: usize,
}

pub fn is_blank(character: char) -> bool {
    character == ' ' || character == '\t'
}

pub fn begins_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_'
}

/// flex allows `-` in the name of a definition or of a start condition.
pub fn continues_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-'
}

/// The name that `text` begins with, which may be empty.
pub fn leading_name(text: &str) -> &str {
    if !text.bytes().next().is_some_and(begins_name) {
        return "";
    }
    let length = text.bytes().take_while(|&byte| continues_name(byte)).count();
    &text[..length]
}

impl<'s> Cursor<'s> {
    pub fn new(source: &'s Source) -> Self {
        Cursor { source, at: 0 }
    }

    pub fn rest(&self) -> &'s str {
        &self.source.text[self.at..]
    }

    /// The rest of the line, without its line break.
    pub fn line(&self) -> &'s str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    pub fn line_span(&self) -> Span {
        self.ahead(self.line().len())
    }

    pub fn is_done(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn at_line_end(&self) -> bool {
        self.is_done() || self.rest().starts_with('\n')
    }

    /// The span of the next `length` bytes.
    pub fn ahead(&self, length: usize) -> Span {
        Span::new(self.at, self.at + length)
    }

    pub fn next_character(&self) -> Span {
        self.ahead(self.rest().chars().next().map_or(0, char::len_utf8))
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    /// Whether `word` comes next, in any letter case, since flex's keywords have none.
    pub fn sees(&self, word: &str) -> bool {
        self.rest().get(..word.len()).is_some_and(|next| next.eq_ignore_ascii_case(word))
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let sees = self.sees(word);
        if sees {
            self.at += word.len();
        }
        sees
    }

    pub fn eat_while(&mut self, accepts: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.len() - rest.trim_start_matches(accepts).len();
        self.at += length;
        &rest[..length]
    }

    pub fn eat_blanks(&mut self) -> bool {
        !self.eat_while(is_blank).is_empty()
    }

    pub fn eat_name(&mut self) -> &'s str {
        let name = leading_name(self.rest());
        self.at += name.len();
        name
    }

    pub fn skip_to_line_end(&mut self) {
        self.at += self.line().len();
    }

    /// Moves to the next line, and returns what was skipped, the line break included.
    pub fn eat_line(&mut self) -> Span {
        let start = self.at;
        self.skip_to_line_end();
        self.eat("\n");
        self.since(start)
    }

    /// Skips one comment of either kind, and tells whether there was one.
    pub fn eat_comment(&mut self) -> Result<bool, Diagnostic> {
        let opening = self.ahead(2);
        if self.sees("//") {
            self.skip_to_line_end();
        } else if self.eat("/*") {
            let Some(length) = self.rest().find("*/") else {
                self.at = self.source.text.len();
                let error = Diagnostic::error(opening, "this comment is never closed");
                return Err(error.help("close it with `*/`"));
            };
            self.at += length + 2;
        }
        Ok(self.at > opening.start)
    }

    /// Skips blanks and comments, and tells whether more follows on the line.
    pub fn has_more_on_line(&mut self) -> Result<bool, Diagnostic> {
        while self.eat_blanks() || self.eat_comment()? {}
        Ok(!self.at_line_end())
    }
}
