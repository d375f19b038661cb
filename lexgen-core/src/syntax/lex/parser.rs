//! What the readers of a pattern's parts share: the input, the flags and the definitions read.

use super::Reading;
use super::expansion::Expansion;
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::source::Source;
use crate::spec::Pattern;
use std::collections::HashMap;

pub type Parsed<T = Pattern> = Result<T, Diagnostic>;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Flags {
    pub case_insensitive: bool,
    pub dot_matches_newline: bool,
    pub skips_blanks: bool,
}

/// What lasts from one rule to the next.
#[derive(Default)]
pub struct Memory {
    /// Definitions that were read as one group, which reads the same wherever it stands.
    pub groups: HashMap<(usize, Flags), Pattern>,
    pub expanded: usize,
}

pub struct Parser<'p> {
    pub source: &'p Source,
    pub input: Expansion<'p>,
    pub flags: Flags,
    pub(super) reading: &'p mut Reading,
    pub memory: &'p mut Memory,
    /// The rule's first character.
    pub start: Span,
    pub in_context: bool,
    pub depth: usize,
}

impl<'p> Parser<'p> {
    pub(super) fn new(
        source: &'p Source,
        at: usize,
        reading: &'p mut Reading,
        memory: &'p mut Memory,
    ) -> Self {
        let flags =
            Flags { case_insensitive: reading.spec.options.case_insensitive, ..Flags::default() };
        let input = Expansion::new(source, at);
        Parser {
            source,
            start: input.here(),
            input,
            flags,
            reading,
            memory,
            depth: 0,
            in_context: false,
        }
    }

    pub fn is_unicode(&self) -> bool {
        self.reading.spec.text
    }

    pub fn is_posix(&self) -> bool {
        self.reading.declared.posix_compat || self.reading.declared.lex_compat
    }

    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.reading
            .diagnostics
            .push(Diagnostic::lint(Lint::FlexSurprise, span, message).help(help));
    }
}
