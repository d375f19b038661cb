//! Tells a file with C actions from one with Rust actions, sound or not.

use super::Reading;
use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::spec::Spec;
use crate::syntax::code::{self, Kind, Language, Token};
use crate::syntax::effects::FLEX_NAMES;
use std::collections::HashSet;

/// Where a file that was read as Rust shows that it is C.
pub(super) fn c_evidence(source: &Source, as_rust: &Reading) -> Option<Span> {
    let (declared, spec) = (&as_rust.declared, &as_rust.spec);
    let sections = [&declared.top, &declared.before, &declared.locals, &declared.after];
    let spans = sections
        .into_iter()
        .flatten()
        .copied()
        .chain(spec.actions.iter().map(|action| action.span));
    let tokens: Vec<Token<'_>> =
        spans.flat_map(|span| code::code_tokens(&source.text, span, Language::Rust)).collect();
    let words: Vec<&str> = tokens.iter().map(|token| token.text).collect();
    let directive = directive(&tokens);
    if directive.is_some() || declared.has_rust_option {
        return directive;
    }
    let fault = as_rust.faulty_code.or_else(|| {
        as_rust.diagnostics.iter().find(|it| it.message.contains("%top")).map(|it| it.span)
    })?;
    let looks_like_rust = words.windows(3).any(|triple| {
        matches!(
            triple,
            ["lex", ".", _]
                | ["let", "mut", _]
                | ["let", _, "="]
                | ["fn", _, "("]
                | ["print" | "println", "!", "("]
        )
    });
    (!looks_like_rust).then_some(fault)
}

/// The first of the C preprocessor's lines.
pub(super) fn directive(tokens: &[Token<'_>]) -> Option<Span> {
    let is_directive = |pair: &&[Token<'_>]| {
        pair[0].text == "#"
            && matches!(pair[1].text, "include" | "define" | "if" | "ifdef" | "ifndef")
    };
    tokens.windows(2).find(is_directive).map(|pair| pair[0].span.to(pair[1].span))
}

/// The names that code declares or imports.
pub(super) fn defined_names<'t>(code: &[Token<'t>]) -> HashSet<&'t str> {
    let defines = |word| matches!(word, "let" | "mut" | "fn" | "const" | "static" | "::");
    code.windows(2).filter(|pair| defines(pair[0].text)).map(|pair| pair[1].text).collect()
}

/// The macro's syntax in a Rust action, or flex's C interface where the user has not defined it.
pub(super) fn foreign_habit(
    action: &[Token<'_>],
    helpers: &HashSet<&str>,
    spec: &Spec,
) -> Option<Diagnostic> {
    let text = |index: Option<usize>| {
        index.and_then(|index| action.get(index)).map_or("", |token| token.text)
    };
    let opens_as_macro =
        matches!([0, 1].map(Some).map(text), ["=", ">"] | ["skip", "" | ";" | ","]);
    let comma = action.last().filter(|last| last.text == ",");
    if let Some(sign) = action.first().filter(|_| opens_as_macro).or(comma) {
        return Some(Diagnostic::error(sign.span, "this is the syntax of `lexer!`, not of a `.l` file")
            .help("put the action right after the pattern, with no `=>` and no comma; `;` skips the match"));
    }
    let own = defined_names(action);
    action.iter().enumerate().filter(|(_, token)| token.kind == Kind::Word).find_map(
        |(index, token)| {
            let (before, after) = (text(index.checked_sub(1)), text(Some(index + 1)));
            let counterpart = match (token.text, after) {
                ("printf" | "fprintf" | "putchar" | "puts", "(") => "print!(…)",
                // These may as well be the names of tokens.
                ("BEGIN" | "ECHO" | "REJECT", _)
                    if before == "return" || matches!(after, "" | "}" | ")" | ",") =>
                {
                    return None;
                }
                (name, _) => FLEX_NAMES.iter().find(|flex| flex.0 == name)?.2,
            };
            let is_users = before == "."
                || spec.mode_named(token.text).is_some()
                || helpers.contains(token.text)
                || own.contains(token.text);
            (!is_users).then(|| {
                Diagnostic::error(
                    token.span,
                    format!("`{}` is C, and actions are Rust", token.text),
                )
                .help(format!("write `{counterpart}`; docs/from-flex.md lists every counterpart"))
            })
        },
    )
}
