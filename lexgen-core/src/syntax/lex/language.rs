//! Tells a file with C actions from one with Rust actions, sound or not.

use super::Reading;
use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::spec::Spec;
use crate::syntax::code::{self, Kind, Language, Token};
use crate::syntax::effects::FLEX_NAMES;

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
    let directive = words
        .windows(2)
        .position(|pair| matches!(pair, ["#", "include" | "define" | "if" | "ifdef" | "ifndef"]));
    if let Some(index) = directive {
        return Some(tokens[index].span.to(tokens[index + 1].span));
    }
    if declared.has_rust_option {
        return None;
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

/// The macro's syntax in a Rust action, or flex's C interface where the user has not defined it.
pub(super) fn foreign_habit(
    action: &[Token<'_>],
    helpers: &[Token<'_>],
    spec: &Spec,
) -> Option<Diagnostic> {
    let text = |index: Option<usize>| {
        index.and_then(|index| action.get(index)).map_or("", |token| token.text)
    };
    if let Some(first) = action
        .first()
        .filter(|_| matches!([0, 1].map(Some).map(text), ["=", ">"] | ["skip", "" | ";" | ","]))
    {
        return Some(Diagnostic::error(first.span, "this is the syntax of `lexer!`, not of a `.l` file")
            .help("put the action right after the pattern, with no `=>` and no comma; `;` skips the match"));
    }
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
            let defines = |pair: &[Token<'_>]| {
                pair[1].text == token.text
                    && matches!(pair[0].text, "let" | "mut" | "fn" | "const" | "static" | "::")
            };
            let is_users = before == "."
                || spec.mode_named(token.text).is_some()
                || action.windows(2).chain(helpers.windows(2)).any(defines);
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
