//! The state of the parser for one rule's pattern.
//!
//! Its methods are spread over several files: `pattern` has the grammar, `class` has characters and
//! classes, `definitions` expands `{name}`, and `embedded` reads the `regex` crate's syntax.

use super::Reading;
use super::expansion::Expansion;
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::source::Source;
use crate::spec::Pattern;
use std::collections::HashMap;

pub type Parsed<T = Pattern> = Result<T, Diagnostic>;

/// The flags `i`, `s` and `x`, which a group such as `(?i:…)` sets.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct GroupFlags {
    pub case_insensitive: bool,
    pub dot_matches_newline: bool,
    pub skips_blanks: bool,
}

/// What the rules of one file share about the definitions that they have expanded.
#[derive(Default)]
pub struct ExpandedDefinitions {
    /// The pattern for each definition's index and the flags around it. Only a definition that was
    /// read as one whole group is here, since only that reads the same wherever it stands.
    pub groups: HashMap<(usize, GroupFlags), Pattern>,
    /// The number of bytes that have been spliced in so far.
    pub byte_count: usize,
}

pub struct PatternParser<'p> {
    pub source: &'p Source,
    pub input: Expansion<'p>,
    pub flags: GroupFlags,
    pub(super) reading: &'p mut Reading,
    pub expanded: &'p mut ExpandedDefinitions,
    /// The span of the rule's first character.
    pub start: Span,
    /// The `/` that begins trailing context has been read.
    pub in_context: bool,
    /// The number of open groups.
    pub depth: usize,
}

impl<'p> PatternParser<'p> {
    pub(super) fn new(
        source: &'p Source,
        at: usize,
        reading: &'p mut Reading,
        expanded: &'p mut ExpandedDefinitions,
    ) -> Self {
        let case_insensitive = reading.spec.options.case_insensitive;
        let flags = GroupFlags { case_insensitive, ..GroupFlags::default() };
        let input = Expansion::new(source, at);
        let start = input.here();
        PatternParser {
            source,
            input,
            flags,
            reading,
            expanded,
            start,
            in_context: false,
            depth: 0,
        }
    }

    pub fn is_unicode(&self) -> bool {
        self.reading.spec.text
    }

    /// In POSIX's dialect, `(?` begins nothing special, and a count repeats more than one atom.
    pub fn is_posix(&self) -> bool {
        self.reading.declared.posix_compat || self.reading.declared.lex_compat
    }

    /// The span of the rule's own text, as far as it has been read.
    pub fn rule_so_far(&self) -> Span {
        Span::new(self.start.start, self.input.at)
    }

    /// Warns of something that means what it does in flex, but probably not what the user meant.
    pub fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        let warning = Diagnostic::lint(Lint::FlexSurprise, span, message);
        self.reading.diagnostics.push(warning.help(help));
    }
}
