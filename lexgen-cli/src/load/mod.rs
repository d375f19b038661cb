//! Loads the kinds of spec that only a command reads: a Rust file, and a lone regex.

pub mod lone_regex;
mod rust_file;

use lexgen_core::internal::diagnostic::{Diagnostic, Span};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::spec::Spec;
use lexgen_core::internal::syntax::lex::{OutputOptions, Overrides};
use lexgen_core::internal::syntax::rust::conditions::{Conditions, without_blanks};
use lexgen_core::internal::syntax::rust::places::Places;
use lexgen_core::internal::syntax::{logos, macros};
use rust_file::{Found, find_lexers};

/// Gives tokens that were read from a file their places in it.
struct InFile<'s>(&'s Source);

impl Places for InFile<'_> {
    fn place(&mut self, token: proc_macro2::Span, _: &str) -> Span {
        let range = token.byte_range();
        Span::new(range.start, range.end)
    }

    fn line(&self, span: Span) -> usize {
        self.0.line_of(span.start)
    }
}

/// One for each `lexer!` and each enum that derives `Logos` in a Rust file, or one that holds
/// only an error.
pub fn from_rust(name: &str, saved: &[u8], overrides: &Overrides) -> Vec<Loaded> {
    let blank = || Loaded {
        source: Source::decode(name, saved).0,
        spec: Spec::default(),
        output_options: OutputOptions::default(),
        diagnostics: Vec::new(),
        assumed: Vec::new(),
    };
    let (source, undecodable) = Source::decode(name, saved);
    let known = overrides.cfg.iter().map(|option| (without_blanks(option), true)).collect();
    let mut conditions = Conditions { known, asked: Vec::new() };
    let load = |found| {
        let (mut loaded, places) = (blank(), &mut InFile(&source));
        let (spec, diagnostics) = match found {
            Found::Macro(input) => {
                macros::parse(input, places, &mut conditions, overrides.case_insensitive)
            }
            Found::Enum(input) => logos::parse(conditions.strip_variants(input), places),
        };
        loaded.spec = spec;
        overrides.apply_to(&mut loaded.spec.options);
        loaded.report(diagnostics);
        loaded
    };
    let mut lexers: Vec<Loaded> = match undecodable.map_or_else(|| find_lexers(&source), Err) {
        Ok(found) => found.into_iter().map(load).collect(),
        Err(error) => vec![Loaded { diagnostics: vec![error], ..blank() }],
    };
    lexers.retain(|loaded| !loaded.spec.name.is_empty() || loaded.has_errors());
    if lexers.is_empty() {
        let error = Diagnostic::error(Span::default(), "each lexer in this file is configured out");
        lexers.push(Loaded {
            diagnostics: vec![error.help("set an option with `--cfg`")],
            ..blank()
        });
    }
    let assume = |asked: &(String, _)| (asked.0.clone(), conditions.value(&asked.0).is_some());
    for loaded in &mut lexers {
        loaded.assumed = conditions.asked.iter().map(assume).collect();
    }
    lexers
}

/// A lexer with one rule, in the `regex` crate's syntax.
pub fn from_regex(regex: &str, overrides: &Overrides) -> Loaded {
    let source = Source::decode("<pattern>", regex.as_bytes()).0;
    let (spec, error) = lone_regex::parse(&source.text, true, overrides);
    Loaded {
        source,
        spec,
        output_options: OutputOptions::default(),
        diagnostics: Vec::from_iter(error),
        assumed: Vec::new(),
    }
}
