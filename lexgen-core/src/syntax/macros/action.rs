//! A rule's action in the macro: where it ends, and whether it is Rust.

use crate::diagnostic::{Diagnostic, Span};
use crate::spec::Action;
use crate::syntax::code::{self, rust};
use crate::syntax::rust::fragments::parenthesized;
use crate::syntax::rust::tokens::{Tokens, begins_with_arrow, is_punct};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::rc::Rc;

pub const RULE_SHAPE: &str =
    "a rule is `PATTERN => skip,`, `PATTERN => TOKEN,` or `PATTERN => |lex| EXPRESSION,`";

/// A closure's parameter after the lexer, which names a group.
pub struct Parameter {
    pub name: String,
    pub span: Span,
    /// With any `mut` and any type.
    pub binding: TokenStream,
}

/// Reads from `=>` through the comma, for a rule that has no pattern.
pub fn action(tokens: &mut Tokens<'_>) -> Result<Action, Diagnostic> {
    let (action, parameters) = with_parameters(tokens)?;
    match parameters.iter().find(|parameter| !parameter.name.starts_with('_')) {
        Some(parameter) => Err(without_pattern(parameter)),
        None => Ok(action),
    }
}

pub fn without_pattern(parameter: &Parameter) -> Diagnostic {
    Diagnostic::error(parameter.span, "this rule has no pattern, and so no group to capture")
        .help("remove the parameter")
}

pub fn with_parameters(tokens: &mut Tokens<'_>) -> Result<(Action, Vec<Parameter>), Diagnostic> {
    tokens.take_code(2);
    let line = tokens.places.line(tokens.last);
    let (mut binding, mut parameters) = (None, Vec::new());
    tokens.open_fragment(&["|", "move"]);
    tokens.eat_word("move");
    if tokens.eat('|') {
        let mut is_first = true;
        while tokens.count_until('|') > 0 {
            let length = parameter_length(&tokens.rest()[..tokens.count_until('|')]);
            let is_name = |tree: &&TokenTree| !matches!(tree, TokenTree::Ident(it) if it == "mut");
            let name = tokens.rest()[..length].iter().find(is_name).cloned();
            let (code, span) = tokens.take_code(length);
            match name {
                Some(name @ TokenTree::Ident(_)) if is_first => binding = Some(name.into()),
                Some(name) if !is_first => {
                    let name = name.to_string().replace("r#", "");
                    parameters.push(Parameter { name, span, binding: code });
                }
                _ => {}
            }
            tokens.eat(',');
            is_first = false;
        }
        tokens.eat('|');
    }
    Ok((body(tokens, line, binding)?, parameters))
}

/// Up to the first comma that is outside a type's angle brackets.
fn parameter_length(trees: &[TokenTree]) -> usize {
    let mut depth = 0;
    let is_within = |tree: &&TokenTree| {
        depth += i32::from(is_punct(tree, '<')) - i32::from(is_punct(tree, '>'));
        depth > 0 || !is_punct(tree, ',')
    };
    trees.iter().take_while(is_within).count()
}

fn body(
    tokens: &mut Tokens<'_>,
    line: usize,
    binding: Option<TokenStream>,
) -> Result<Action, Diagnostic> {
    if tokens.sees_word("skip") && tokens.count_until(',') == 1 {
        tokens.skip_past(',');
        return Ok(Action { span: tokens.last, line, ..Action::default() });
    }
    let ends = possible_ends(tokens.rest());
    if let Some(length) = length_without_comma(tokens.rest(), ends.first().copied()) {
        let span = tokens.take_code(length).1;
        let span = if tokens.eat(';') { tokens.last } else { span };
        return Err(missing_comma(span));
    }

    // A comma may also stand between generic arguments, so take the first end that parses.
    let mut first_fault = None;
    for &end in &ends {
        let code: TokenStream = tokens.rest()[..end].iter().cloned().collect();
        let mut parsed = match parse_expression(code, tokens.last) {
            Ok(parsed) => parsed,
            Err(fault) => {
                first_fault.get_or_insert(fault);
                continue;
            }
        };
        let (body, span) = tokens.take_code(end);
        tokens.eat(',');
        if let Some(help) = rust::mistakes::misused_name(&mut parsed) {
            return Err(Diagnostic::error(span, "an action cannot use this name").help(help));
        }
        let body = parenthesized(body);
        let parsed = Some(Rc::new(parsed));
        return Ok(Action { span, line, binding, body, parsed, ..Action::default() });
    }

    // Pass over the faulty action, so that the next rule can be read.
    let length = ends.first().copied().unwrap_or_else(|| tokens.count_until(','));
    let (_, span) = tokens.take_code(length);
    tokens.eat(',');
    Err(match first_fault {
        Some(Fault::Syntax(error)) => tokens
            .rust_error(&error, span)
            .help("an action is one expression and a comma; put statements in braces"),
        Some(Fault::TooDeep(error)) => error,
        None => missing_comma(span),
    })
}

/// Why some tokens are no action.
enum Fault {
    Syntax(syn::Error),
    TooDeep(Diagnostic),
}

/// Code that nests too deeply is reported at `span`.
fn parse_expression(code: TokenStream, span: Span) -> Result<syn::Expr, Fault> {
    code::check_depth(&code::rust_tokens(&code.to_string()), span).map_err(Fault::TooDeep)?;
    syn::parse2(parenthesized(code)).map_err(Fault::Syntax)
}

fn missing_comma(span: Span) -> Diagnostic {
    Diagnostic::error(span, "expected `,` after the rule's action").help(RULE_SHAPE)
}

/// The length of an action that runs into a `;` or a mode, before its first possible `end`.
fn length_without_comma(trees: &[TokenTree], end: Option<usize>) -> Option<usize> {
    (1..end.unwrap_or(trees.len())).take_while(|&at| !begins_with_arrow(&trees[at..])).find(|&at| {
        is_punct(&trees[at], ';')
            || matches!(&trees[at..], [TokenTree::Ident(word), TokenTree::Ident(next), ..]
                if word == "mode" && next != "as" && next != "in")
    })
}

/// Where an action may end: after a block that stands alone, or at a comma before the next `=>`.
fn possible_ends(trees: &[TokenTree]) -> Vec<usize> {
    const MAX_GENERIC_ARGUMENTS: usize = 32;
    if let [TokenTree::Group(block), rest @ ..] = trees {
        let continues = rest.first().is_some_and(|next| is_punct(next, '.') || is_punct(next, '?'));
        if block.delimiter() == Delimiter::Brace && !continues {
            return vec![1];
        }
    }
    let before_arrow = (0..=trees.len()).take_while(|&at| !begins_with_arrow(&trees[at..]));
    before_arrow
        .filter(|&at| trees.get(at).is_none_or(|tree| is_punct(tree, ',')))
        .take(MAX_GENERIC_ARGUMENTS)
        .collect()
}
