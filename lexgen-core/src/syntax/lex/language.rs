//! Tells a file with C actions from one with Rust actions, sound or not.
//!
//! The code need not parse in either language, so this works on rough tokens. A file is C if it has
//! a line for the preprocessor, or if it is not valid Rust and shows no sign of being meant as Rust.

use super::Reading;
use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::spec::Spec;
use crate::syntax::code::c::FlexName;
use crate::syntax::code::{self, Kind, Language, Token, rust};
use std::collections::HashSet;

/// Where a file that was read as Rust shows that it is C.
pub(super) fn c_evidence(source: &Source, as_rust: &Reading) -> Option<Span> {
    let tokens = all_code(source, as_rust);
    if let Some(directive) = directive(&tokens) {
        return Some(directive);
    }
    if as_rust.declared.has_rust_option {
        return None;
    }
    // A `%top` block ends at a brace, which each language finds in its own way.
    let faulty_top = as_rust.diagnostics.iter().find(|error| error.message.contains("%top"));
    let fault = as_rust.faulty_code.or(faulty_top.map(|error| error.span))?;
    let tokens_at = |span: Span| code::code_tokens(&source.text, span, Language::Rust);
    let unclosed = unclosed_action(source, &as_rust.spec, fault).map(tokens_at).unwrap_or_default();
    if looks_like_rust(&tokens) || looks_like_rust(&unclosed) { None } else { Some(fault) }
}

/// Whether a file shows that it is written for lexgen. One that only has actions such as
/// `return NUMBER;` is valid Rust, and yet does not.
pub(super) fn is_meant_as_rust(source: &Source, as_rust: &Reading) -> bool {
    c_evidence(source, as_rust).is_none()
        && (as_rust.declared.has_rust_option || looks_like_rust(&all_code(source, as_rust)))
}

fn all_code<'s>(source: &'s Source, as_rust: &Reading) -> Vec<Token<'s>> {
    let mut spans = as_rust.declared.code_stretches(source);
    spans.extend(as_rust.spec.actions.iter().map(|action| action.span));
    let tokens_at = |span: Span| code::code_tokens(&source.text, span, Language::Rust);
    spans.into_iter().flat_map(tokens_at).collect()
}

/// An action that is never closed is the last in the spec, and has an empty span there. This gives
/// its code through the line of the fault.
fn unclosed_action(source: &Source, spec: &Spec, fault: Span) -> Option<Span> {
    let action = spec.actions.last()?.span;
    if action.start != action.end || fault.start < action.start {
        return None;
    }
    let rest_of_line = source.text[fault.start..].lines().next()?;
    Some(Span::new(action.start, fault.start + rest_of_line.len()))
}

fn looks_like_rust(tokens: &[Token<'_>]) -> bool {
    tokens.windows(3).any(|triple| match [triple[0].text, triple[1].text, triple[2].text] {
        ["lex", ".", _] | ["let", "mut", _] | ["let", _, "="] | ["fn", _, "("] => true,
        [name, "!", "("] => rust::is_standard_macro(name),
        _ => false,
    })
}

/// The start of the first line for the C preprocessor.
pub(super) fn directive(tokens: &[Token<'_>]) -> Option<Span> {
    let is_directive = |pair: &&[Token<'_>]| {
        pair[0].text == "#"
            && matches!(pair[1].text, "include" | "define" | "if" | "ifdef" | "ifndef")
    };
    tokens.windows(2).find(is_directive).map(|pair| pair[0].span.to(pair[1].span))
}

/// The names that code seems to declare or import, whether or not it parses.
pub(super) fn defined_names<'t>(code: &[Token<'t>]) -> HashSet<&'t str> {
    let defines = |word| matches!(word, "let" | "mut" | "fn" | "const" | "static" | "::");
    code.windows(2).filter(|pair| defines(pair[0].text)).map(|pair| pair[1].text).collect()
}

/// Finds the syntax of `lexer!` or of flex in what should be a Rust action. `defined` has the names
/// that the code outside the actions declares.
pub(super) fn other_syntax(
    action: &[Token<'_>],
    defined: &HashSet<&str>,
    spec: &Spec,
) -> Option<Diagnostic> {
    macro_syntax(action).or_else(|| c_name(action, defined, spec))
}

fn macro_syntax(action: &[Token<'_>]) -> Option<Diagnostic> {
    let opening: Vec<&str> = action.iter().take(2).map(|token| token.text).collect();
    let sign = match opening[..] {
        ["=", ">"] | ["skip"] | ["skip", ";" | ","] => &action[0],
        _ => action.last().filter(|last| last.text == ",")?,
    };
    let error = Diagnostic::error(sign.span, "this is the syntax of `lexer!`, not of a `.l` file");
    let help =
        "put the action right after the pattern, with no `=>` and no comma; `;` skips the match";
    Some(error.help(help))
}

/// Finds a name from flex or from C's library that the user has not defined.
fn c_name(action: &[Token<'_>], defined: &HashSet<&str>, spec: &Spec) -> Option<Diagnostic> {
    let defined_in_action = defined_names(action);
    for (index, token) in action.iter().enumerate().filter(|(_, it)| it.kind == Kind::Word) {
        let name = token.text;
        let before = action[..index].last().map_or("", |token| token.text);
        let after = action.get(index + 1).map_or("", |token| token.text);
        let Some(counterpart) = rust_counterpart(before, name, after) else { continue };
        let is_users = before == "."
            || spec.mode_named(name).is_some()
            || defined.contains(name)
            || defined_in_action.contains(name);
        if !is_users {
            let message = format!("`{name}` is C, and actions are Rust");
            let help = format!("write `{counterpart}`; docs/from-flex.md lists every counterpart");
            return Some(Diagnostic::error(token.span, message).help(help));
        }
    }
    None
}

/// How Rust spells the name of C that stands between these two tokens.
fn rust_counterpart(before: &str, name: &str, after: &str) -> Option<&'static str> {
    let is_value = before == "return" || matches!(after, "" | "}" | ")" | ",");
    match name {
        "printf" | "fprintf" | "putchar" | "puts" if after == "(" => Some("print!(…)"),
        // These may as well be the names of tokens.
        "BEGIN" | "ECHO" | "REJECT" if is_value => None,
        _ => FlexName::find(name).map(|flex_name| flex_name.in_rust),
    }
}
