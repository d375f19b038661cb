//! Parts of a `.l` pattern that are in the `regex` crate's syntax.

use super::parser::{Flags, Parsed, Parser};
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::{regex, regex_text};
use std::ops::Range;

impl Parser<'_> {
    pub fn regex_flags(&self) -> regex::Flags {
        let (Flags { case_insensitive, dot_matches_newline, .. }, text) =
            (self.flags, self.is_unicode());
        regex::Flags {
            text,
            unicode: text,
            case_insensitive,
            dot_matches_newline,
            ..regex::Flags::default()
        }
    }

    /// The rest of a `(?r:…)` group, which is in the `regex` crate's syntax.
    pub fn regex_group(&mut self, opening: Span) -> Parsed {
        let rest = &self.source.text[self.input.here().start..];
        let Some(length) = regex_text::find_group_end(rest) else {
            return Err(Diagnostic::error(opening, "this group has no closing `)`")
                .help("close it on the same line"));
        };
        let pattern = self.embedded_regex(length)?;
        self.input.take();
        Ok(pattern)
    }

    /// Reads the next `length` bytes as a regex.
    pub fn embedded_regex(&mut self, length: usize) -> Parsed {
        let (source, start) = (self.source, self.input.here().start);
        let end = (start..=source.text.len().min(start + length))
            .rfind(|&end| source.text.is_char_boundary(end));
        let text = &source.text[start..end.unwrap_or(start)];
        if let Some(at) = (start..start + text.len()).find(|&at| source.is_undecodable(at)) {
            return Err(Diagnostic::error(
                Span::new(at, at + 1),
                "this pattern holds a byte that is not UTF-8",
            )
            .help("save the file as UTF-8"));
        }
        self.input.skip(text.len());
        regex::parse(text, self.regex_flags(), &mut Embedding { parser: self, start })
    }
}

struct Embedding<'e, 'p> {
    parser: &'e mut Parser<'p>,
    start: usize,
}

impl regex::Host for Embedding<'_, '_> {
    fn locate(&self, range: Range<usize>) -> Span {
        Span::new(self.start + range.start, self.start + range.end)
    }

    fn definition(&mut self, name: &str, flags: regex::Flags, span: Span) -> Parsed {
        let regex::Flags { case_insensitive, dot_matches_newline, .. } = flags;
        let inner = Flags { case_insensitive, dot_matches_newline, skips_blanks: false };
        let outer = std::mem::replace(&mut self.parser.flags, inner);
        let pattern = self.parser.grouped_definition(name, span);
        self.parser.flags = outer;
        pattern
    }
}
