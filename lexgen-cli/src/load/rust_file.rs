//! Parses each `lexer!` in a Rust file, and each enum that derives `Logos`.

use super::find_lexers::{MacroInput, find_lexers};
use super::{Assumption, SpecFile};
use lexgen_core::internal::diagnostic::{Diagnostic, Span};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::spec::Spec;
use lexgen_core::internal::syntax::code::rust::follow_helpers_in;
use lexgen_core::internal::syntax::lex::Overrides;
use lexgen_core::internal::syntax::rust::conditions::{CfgOptions, without_blanks};
use lexgen_core::internal::syntax::rust::places::Places;
use lexgen_core::internal::syntax::{logos, macros};

pub fn parse(name: &str, saved: &[u8], overrides: &Overrides) -> SpecFile {
    let mut conditions = CfgOptions::default();
    for option in &overrides.cfg {
        conditions.known.push((without_blanks(option), true));
    }

    let (source, encoding_error) = Source::decode(name, saved);
    let parsed = match encoding_error.or_else(|| first_undecodable(&source)) {
        Some(error) => Err(error),
        None => parse_lexers(&source, overrides, &mut conditions),
    };
    let lexers = match parsed {
        Ok(lexers) => lexers,
        Err(error) => vec![Loaded::new(source, Spec::default(), vec![error])],
    };

    let mut assumptions = Vec::new();
    for (option, _) in &conditions.asked {
        let is_set = conditions.value(option) == Some(true);
        assumptions.push(Assumption { option: option.clone(), is_set });
    }
    SpecFile { name: name.to_owned(), lexers, assumptions, is_rust: true }
}

/// A `.l` file may match any bytes, but the compiler takes only UTF-8.
fn first_undecodable(source: &Source) -> Option<Diagnostic> {
    let at = std::str::from_utf8(source.bytes()).err()?.valid_up_to();
    let error = Diagnostic::error(Span::new(at, at + 1), "this byte is not UTF-8, as Rust must be");
    Some(error.help("the file may be in Latin-1: save it as UTF-8"))
}

/// Returns at least one lexer, or else an error about the file as a whole.
fn parse_lexers(
    source: &Source,
    overrides: &Overrides,
    conditions: &mut CfgOptions,
) -> Result<Vec<Loaded>, Diagnostic> {
    let places = &mut PlacesInFile(source);
    let mut lexers = Vec::new();
    for input in find_lexers(source)? {
        let (mut spec, diagnostics) = match input {
            MacroInput::Lexer(tokens) => {
                let (mut spec, diagnostics) =
                    macros::parse(tokens, places, conditions, overrides.case_insensitive);
                follow_helpers_in(&source.text, &mut spec);
                (spec, diagnostics)
            }
            MacroInput::Derive(tokens) => logos::parse(conditions.strip_variants(tokens), places),
        };
        overrides.apply_to(&mut spec.options);
        let loaded = Loaded::new(source.clone(), spec, diagnostics);
        let is_configured_out = loaded.spec.name.is_empty() && !loaded.has_errors();
        if !is_configured_out {
            lexers.push(loaded);
        }
    }
    if lexers.is_empty() {
        let error = Diagnostic::error(Span::default(), "each lexer in this file is configured out");
        return Err(error.help("set an option with `--cfg`"));
    }
    Ok(lexers)
}

/// Gives tokens that were read from a file their places in it.
struct PlacesInFile<'s>(&'s Source);

impl Places for PlacesInFile<'_> {
    fn place(&mut self, token: proc_macro2::Span, _: &str) -> Span {
        let range = token.byte_range();
        Span::new(range.start, range.end)
    }

    fn line(&self, span: Span) -> usize {
        self.0.line_of(span.start)
    }
}
