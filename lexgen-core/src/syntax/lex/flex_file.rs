//! Reads a file as flex does, for a command that rewrites it.

use super::{Overrides, Reading, language};
use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::spec::Spec;
use crate::syntax::code::Language;

pub struct FlexFile {
    pub spec: Spec,
    pub layout: Layout,
    pub diagnostics: Vec<Diagnostic>,
}

/// What the parser sees in a file, and a lexer has no use for.
#[derive(Default)]
pub struct Layout {
    /// The stretches of code outside the actions, in order, even those that are only comments.
    pub code: Vec<Span>,
    /// The text that flex copies to a place where it never runs.
    pub ignored_code: Vec<Span>,
    /// The options that concern only flex's C, with their values.
    pub options_for_c: Vec<Span>,
    /// Each `{+}` beside a negated class, whose negation flex drops.
    pub unions_with_negation: Vec<Span>,
    /// `yytext` is an array, and not a pointer.
    pub has_text_array: bool,
    pub is_lex_compatible: bool,
}

impl FlexFile {
    /// Takes the code for C, even where it is valid Rust too. It returns `None` for a file that is
    /// plainly written for lexgen.
    pub fn parse(source: &Source, overrides: &Overrides) -> Option<FlexFile> {
        if language::is_meant_as_rust(source, &Reading::of(source, overrides, Language::Rust)) {
            return None;
        }
        let Reading { mut spec, declared, mut layout, diagnostics, .. } =
            Reading::of(source, overrides, Language::C);
        spec.c_evidence = Some(Span::default());
        layout.code = declared.code_stretches(source);
        layout.is_lex_compatible = declared.lex_compat;
        layout.has_text_array |= declared.lex_compat;
        Some(FlexFile { spec, layout, diagnostics })
    }
}
