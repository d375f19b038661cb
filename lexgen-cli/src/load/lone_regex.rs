//! A spec of one regex, for looking at a pattern without writing a file.

use lexgen_core::internal::diagnostic::{Diagnostic, Span};
use lexgen_core::internal::spec::{self, Action, Mode, Pattern, Rule, Spec};
use lexgen_core::internal::syntax::lex::Overrides;
use lexgen_core::internal::syntax::regex::{self, Flags, Host};
use std::ops::Range;

/// The surroundings of a regex that is its whole source, and so has no definitions.
struct NoDefinitions;

impl Host for NoDefinitions {
    fn locate(&self, range: Range<usize>) -> Span {
        Span::new(range.start, range.end)
    }

    fn definition(&mut self, name: &str, _: Flags, span: Span) -> Result<Pattern, Diagnostic> {
        Err(Diagnostic::error(span, format!("`{name}` is not defined"))
            .help("write `\\{` for a brace"))
    }
}

/// If the regex has a mistake, the spec has no rule and comes with the error.
pub fn parse(text: &str, is_for_text: bool, overrides: &Overrides) -> (Spec, Option<Diagnostic>) {
    let span = Span::new(0, text.len());
    let mut spec = Spec {
        text: is_for_text,
        modes: vec![Mode::new("start", span)],
        actions: vec![Action::default()],
        ..Spec::default()
    };
    overrides.apply_to(&mut spec.options);
    let flags = Flags {
        text: is_for_text,
        unicode: is_for_text,
        case_insensitive: spec.options.case_insensitive,
        ..Flags::default()
    };
    let branches = regex::parse(text, flags, &mut NoDefinitions)
        .and_then(|pattern| spec::branches(&pattern, None, span));
    match branches {
        Ok(branches) => {
            let rule = Rule { span, line: 1, modes: vec![0], branches, action: 0, priority: None };
            spec.rules.push(rule);
            (spec, None)
        }
        Err(error) => (spec, Some(error)),
    }
}
