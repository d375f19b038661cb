//! The front end for `.l` files: flex's format, with actions in Rust or in C.

mod action;
mod captures;
mod class;
mod cursor;
mod declarations;
mod definitions;
mod embedded;
mod expansion;
mod flex_file;
mod joined;
mod language;
mod options;
mod parser;
mod pattern;
mod printing;
mod rules;
mod user_code;

pub use flex_file::{FlexFile, Layout};
pub use options::{OutputOptions, Overrides};

use super::code::{self, Language};
use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::spec::Spec;
use cursor::Cursor;
use declarations::Declarations;

/// Always gives a spec: the one that the file's sound parts describe.
pub fn parse(source: &Source, overrides: &Overrides) -> (Spec, OutputOptions, Vec<Diagnostic>) {
    let mut reading = Reading::of(source, overrides, Language::Rust);
    if let Some(evidence) = language::c_evidence(source, &reading) {
        reading = Reading::of(source, overrides, Language::C);
        reading.spec.c_evidence = Some(evidence);
    }
    (reading.spec, reading.declared.output_options, reading.diagnostics)
}

/// A file read on the assumption that its code is in one language, which decides where its
/// actions end.
struct Reading {
    language: Language,
    spec: Spec,
    declared: Declarations,
    /// The patterns of each rule, as they were written.
    written: Vec<captures::RulePatterns>,
    layout: Layout,
    diagnostics: Vec<Diagnostic>,
    /// The first piece of code that is not valid in the language.
    faulty_code: Option<Span>,
}

impl Reading {
    fn of(source: &Source, overrides: &Overrides, language: Language) -> Self {
        let mut reading = Reading {
            language,
            spec: Spec::default(),
            declared: Declarations::default(),
            written: Vec::new(),
            layout: Layout::default(),
            diagnostics: Vec::new(),
            faulty_code: None,
        };
        let mut cursor = Cursor::new(source);
        declarations::parse(&mut cursor, &mut reading);

        // Most files in C show it this early, and need not be read to the end twice.
        let has_directive =
            |&span| language::directive(&code::code_tokens(&source.text, span, language)).is_some();
        let stretches = reading.declared.code_stretches(source);
        if language == Language::Rust && stretches.iter().any(has_directive) {
            return reading;
        }

        overrides.apply(&mut reading);
        rules::parse(&mut cursor, &mut reading);
        user_code::attach(source, &mut reading);
        if language == Language::Rust {
            let options = reading.declared.options_span.unwrap_or_default();
            super::validate::validate(&mut reading.spec, options, &mut reading.diagnostics);
        }
        reading
    }

    fn report_faulty_code(&mut self, diagnostic: Diagnostic) {
        self.faulty_code.get_or_insert(diagnostic.span);
        self.diagnostics.push(diagnostic);
    }
}
