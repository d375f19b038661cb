//! Checks the file's code and puts it into the spec.

use super::c_functions::CFunctions;
use super::functions::Functions;
use super::{Reading, captures, language, printing};
use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::spec::{Action, UserCode};
use crate::syntax::code::{self, Language, Token};
use crate::syntax::effects::Reader;
use crate::syntax::mistakes;
use proc_macro2::TokenStream;
use std::collections::HashSet;
use syn::parse::Parser;

/// Stretches of the file, read as one piece of code.
struct Joined<'j> {
    spans: &'j [Span],
    text: String,
}

impl<'j> Joined<'j> {
    fn new(source: &Source, spans: &'j [Span]) -> Self {
        let lines = spans.iter().map(|span| source.text[span.range()].trim_end_matches('\n'));
        Joined { spans, text: lines.flat_map(|line| [line, "\n"]).collect() }
    }

    fn tokens(&self, source: &Source, language: Language) -> Vec<Token<'_>> {
        let mut tokens = code::code_tokens(&self.text, Span::new(0, self.text.len()), language);
        let mut pieces = self.pieces(source).peekable();
        for token in &mut tokens {
            while pieces.next_if(|piece| piece.0.end <= token.span.start).is_some() {}
            if let Some(&(piece, start)) = pieces.peek() {
                let at = start + token.span.start - piece.start;
                token.span = Span::new(at, at + token.text.len().min(piece.end - token.span.start));
            }
        }
        tokens
    }

    /// Each stretch's place in the joined text, and its start in the file.
    fn pieces(&self, source: &Source) -> impl Iterator<Item = (Span, usize)> {
        self.spans.iter().scan(0, |end, span| {
            let start = *end;
            *end += source.text[span.range()].trim_end_matches('\n').len() + 1;
            Some((Span::new(start, *end), span.start))
        })
    }

    /// Parses the code as Rust statements, which may be items too.
    fn parse(&self, source: &Source, tokens: &[Token<'_>]) -> Result<(), Diagnostic> {
        let Some(last) = tokens.last() else { return Ok(()) };
        code::check_depth(tokens, tokens[0].span)?;
        if let Some(token) =
            tokens.iter().find(|token| token.span.range().any(|at| source.is_undecodable(at)))
        {
            return Err(Diagnostic::error(token.span, "this code holds a byte that is not UTF-8")
                .help("the file may be in Latin-1: save it as UTF-8"));
        }
        let statements = |input: syn::parse::ParseStream<'_>| {
            syn::Attribute::parse_inner(input)?;
            syn::Block::parse_within(input)
        };
        let checked = self.text.parse::<TokenStream>().map_err(syn::Error::from);
        checked.and_then(|stream| statements.parse2(stream).map(drop)).map_err(|error| {
            let range = error.span().byte_range();
            let message = error.to_string().replace(
                "cannot parse string into token stream",
                "unbalanced brackets or a malformed literal",
            );
            let piece = self.pieces(source).find(|piece| range.start < piece.0.end);
            let span = piece.filter(|_| !message.starts_with("unexpected end")).map_or(
                last.span,
                |(piece, start)| {
                    Span::new(
                        start + range.start - piece.start,
                        start + range.end.min(piece.end - 1) - piece.start,
                    )
                },
            );
            Diagnostic::error(span, format!("this is not valid Rust: {message}"))
        })
    }
}

struct Checker<'c> {
    source: &'c Source,
    reading: &'c mut Reading,
    reader: Reader,
}

pub(super) fn attach(source: &Source, reading: &mut Reading) {
    let declared = &reading.declared;
    let sections = [
        [&declared.top[..], &declared.before].concat(),
        declared.locals.clone(),
        declared.after.clone(),
    ];
    let [before, locals, after] = sections.each_ref().map(|spans| Joined::new(source, spans));
    let reader = Reader::new(reading.language, &reading.spec.modes);
    let mut checker = Checker { source, reading, reader };

    let (mut helpers, mut has_locals) = (Vec::new(), false);
    for (section, help) in [
        (&before, "before the `%%` line, `%{ %}` blocks and indented lines are code"),
        (
            &locals,
            "indented lines before the first rule are code, so begin that rule in the first column",
        ),
        (&after, "everything after the second `%%` line is code"),
    ] {
        let tokens = section.tokens(source, checker.reading.language);
        checker.parse(section, &tokens, help);
        has_locals |= std::ptr::eq(section, &raw const locals) && !tokens.is_empty();
        helpers.extend(tokens);
    }
    let (effects, defined) = (checker.reader.helpers(&helpers), language::defined_names(&helpers));
    let functions = Functions::read(&helpers, &checker.reading.spec.name, &checker.reader);
    let c_functions = (checker.reading.language == Language::C)
        .then(|| CFunctions::read(&helpers, &locals.tokens(source, Language::C), &source.text));

    let (mut actions, mut pre_action) =
        (std::mem::take(&mut checker.reading.spec.actions), checker.reading.spec.pre_action.take());
    for action in actions.iter_mut().chain(&mut pre_action) {
        checker.complete(action, &defined, &functions);
        if let Some(functions) = &c_functions {
            functions.complete(
                &mut action.effects,
                &code::code_tokens(&source.text, action.span, Language::C),
            );
        }
        // Local variables and macros are state that no mention of `lex` gives away.
        action.effects.uses_helpers |= has_locals && !action.effects.is_empty();
        action.effects.is_simple_value &= !has_locals;
    }
    let declared = &reading.declared;
    reading.spec.code = UserCode {
        top: declared.top.clone(),
        before: declared.before.clone(),
        rules_start: reading.spec.code.rules_start,
        locals: if has_locals { declared.locals.clone() } else { Vec::new() },
        after: declared.after.first().copied().unwrap_or_default(),
        defeats_buffering: false,
        effects,
    };
    (reading.spec.actions, reading.spec.pre_action) = (actions, pre_action);
    if reading.language == Language::Rust && reading.faulty_code.is_none() {
        if reading.spec.options.main {
            printing::find_bypasses(source, &mut reading.spec, &helpers);
        }
        captures::bind(source, reading, &defined);
        let spec = &reading.spec;
        let actions =
            spec.actions.iter().map(|it| code::code_tokens(&source.text, it.span, Language::Rust));
        let mut code = actions.chain([helpers.clone()]).filter(|_| !spec.text);
        reading
            .diagnostics
            .extend(code.find_map(|code| mistakes::text_as_str(&code, &helpers, &spec.name)));
    }
}

impl Checker<'_> {
    fn parse(&mut self, code: &Joined<'_>, tokens: &[Token<'_>], help: &str) {
        // One fault settles the language of a file that does not declare it, and C has many.
        let is_settled = self.reading.faulty_code.is_some()
            && !self.reading.declared.has_rust_option
            && tokens.len() > 200;
        if self.reading.language == Language::C || is_settled {
            return;
        }
        if let Err(error) = code.parse(self.source, tokens) {
            self.reading.report_faulty_code(if error.help.is_some() {
                error
            } else {
                error.help(help)
            });
        }
    }

    fn complete(
        &mut self,
        action: &mut Action,
        helpers: &HashSet<&str>,
        functions: &Functions<'_>,
    ) {
        let spans = [action.span];
        let code = Joined::new(self.source, &spans);
        let tokens = code.tokens(self.source, self.reading.language);
        action.effects = self.reader.action(&tokens, "lex");
        if action.effects.is_opaque() {
            action.effects.helpers_methods = functions.methods_reached_from(&tokens);
        }
        self.source.text[action.span.range()].trim_end().clone_into(&mut action.text);
        action.line = self.source.line_of(action.span.start);
        if self.reading.language == Language::C {
            return;
        }
        if let Some(error) = language::foreign_habit(&tokens, helpers, &self.reading.spec) {
            return self.reading.report_faulty_code(error);
        }
        self.parse(
            &code,
            &tokens,
            "an action is Rust, and a pattern ends at its first blank that is not quoted",
        );
        // The search takes time in proportion to the depth.
        if code::check_depth(&tokens, action.span).is_ok() {
            let token_type = self.reading.spec.token_type.as_ref();
            self.reading.diagnostics.extend(mistakes::dropped_token(&tokens, token_type));
            self.reading
                .diagnostics
                .extend(mistakes::mode_as_variable(&tokens, &self.reading.spec.modes));
            let is_foreign =
                |it: &Diagnostic| !helpers.contains(&self.source.text[it.span.range()]);
            self.reading
                .diagnostics
                .extend(mistakes::logos_method(&tokens, "lex").filter(is_foreign));
        }
    }
}
