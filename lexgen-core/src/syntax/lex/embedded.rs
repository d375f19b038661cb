//! Parts of a `.l` pattern that are in the `regex` crate's syntax.

use super::parser::{GroupFlags, Parsed, PatternParser};
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::{regex, regex_text};
use std::ops::Range;

impl PatternParser<'_> {
    /// The flags with which a regex at this place begins. `x` is not passed on, since it means
    /// something else there.
    pub fn regex_flags(&self) -> regex::Flags {
        regex::Flags {
            text: self.is_unicode(),
            unicode: self.is_unicode(),
            case_insensitive: self.flags.case_insensitive,
            dot_matches_newline: self.flags.dot_matches_newline,
            ..regex::Flags::default()
        }
    }

    /// Reads the rest of a `(?r:…)` group.
    pub fn regex_group(&mut self, opening: Span) -> Parsed {
        let rest = &self.source.text[self.input.here().start..];
        let Some(length) = regex_text::find_group_end(rest) else {
            let error = Diagnostic::error(opening, "this group has no closing `)`");
            return Err(error.help("close it on the same line"));
        };
        let pattern = self.embedded_regex(length)?;
        self.input.take();
        Ok(pattern)
    }

    /// Reads the next `length` bytes as a regex, or as many whole characters as they hold.
    pub fn embedded_regex(&mut self, length: usize) -> Parsed {
        let source = self.source;
        let start = self.input.here().start;
        let mut end = source.text.len().min(start + length);
        while !source.text.is_char_boundary(end) {
            end -= 1;
        }
        if let Some(at) = (start..end).find(|&at| source.is_undecodable(at)) {
            let message = "this pattern holds a byte that is not UTF-8";
            let error = Diagnostic::error(Span::new(at, at + 1), message);
            return Err(error.help("save the file as UTF-8"));
        }
        let text = &source.text[start..end];
        self.input.skip(text.len());
        regex::parse(text, self.regex_flags(), &mut RegexInPattern { parser: self, start })
    }
}

struct RegexInPattern<'r, 'p> {
    parser: &'r mut PatternParser<'p>,
    /// The offset in the file at which the regex begins.
    start: usize,
}

impl regex::Host for RegexInPattern<'_, '_> {
    fn locate(&self, range: Range<usize>) -> Span {
        Span::new(self.start + range.start, self.start + range.end)
    }

    /// A definition is in flex's syntax wherever it is used. The regex's `i` and `s` reach into it,
    /// as those of a flex group do.
    fn definition(&mut self, name: &str, flags: regex::Flags, span: Span) -> Parsed {
        let regex::Flags { case_insensitive, dot_matches_newline, .. } = flags;
        let inner = GroupFlags { case_insensitive, dot_matches_newline, skips_blanks: false };
        let outer = std::mem::replace(&mut self.parser.flags, inner);
        let pattern = self.parser.grouped_definition(name, span);
        self.parser.flags = outer;
        pattern
    }
}
