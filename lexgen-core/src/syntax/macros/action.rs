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
pub struct CaptureParameter {
    pub name: String,
    pub span: Span,
    /// The parameter as it was written, with any `mut` and any type.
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

pub fn without_pattern(parameter: &CaptureParameter) -> Diagnostic {
    Diagnostic::error(parameter.span, "this rule has no pattern, and so no group to capture")
        .help("remove the parameter")
}

/// Reads from `=>` through the comma, and gives the closure's parameters after the lexer too.
pub fn with_parameters(
    tokens: &mut Tokens<'_>,
) -> Result<(Action, Vec<CaptureParameter>), Diagnostic> {
    // The arrow is two tokens.
    tokens.take_code(2);
    let line = tokens.places.line(tokens.last);
    let ClosureHead { lexer, parameters } = closure_head(tokens);
    let action = Action { line, binding: lexer, ..body(tokens)? };
    Ok((action, parameters))
}

#[derive(Default)]
struct ClosureHead {
    /// The name of the first parameter.
    lexer: Option<TokenStream>,
    parameters: Vec<CaptureParameter>,
}

/// Reads `|lex, name|`, which an action need not have.
fn closure_head(tokens: &mut Tokens<'_>) -> ClosureHead {
    let mut head = ClosureHead::default();
    tokens.open_fragment(&["|", "move"]);
    tokens.eat_word("move");
    if !tokens.eat('|') {
        return head;
    }
    let mut is_first = true;
    while tokens.count_until('|') > 0 {
        let length = parameter_length(&tokens.rest()[..tokens.count_until('|')]);
        let is_mut = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "mut");
        let name = tokens.rest()[..length].iter().find(|tree| !is_mut(tree)).cloned();
        let (binding, span) = tokens.take_code(length);
        match name {
            Some(name @ TokenTree::Ident(_)) if is_first => head.lexer = Some(name.into()),
            Some(name) if !is_first => {
                let name = name.to_string().replace("r#", "");
                head.parameters.push(CaptureParameter { name, span, binding });
            }
            _ => {}
        }
        tokens.eat(',');
        is_first = false;
    }
    tokens.eat('|');
    head
}

/// A parameter runs to the first comma that is outside a type's angle brackets.
fn parameter_length(trees: &[TokenTree]) -> usize {
    let mut depth = 0;
    for (index, tree) in trees.iter().enumerate() {
        if is_punct(tree, '<') {
            depth += 1;
        } else if is_punct(tree, '>') {
            depth -= 1;
        } else if is_punct(tree, ',') && depth <= 0 {
            return index;
        }
    }
    trees.len()
}

/// Reads the action's expression and its comma.
fn body(tokens: &mut Tokens<'_>) -> Result<Action, Diagnostic> {
    if tokens.sees_word("skip") && tokens.count_until(',') == 1 {
        tokens.skip_past(',');
        return Ok(Action { span: tokens.last, ..Action::default() });
    }
    let ends = possible_ends(tokens.rest());
    if let Some(length) = length_without_comma(tokens.rest(), ends.first().copied()) {
        let (_, span) = tokens.take_code(length);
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
        return Ok(Action { span, body, parsed, ..Action::default() });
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
    let mut places =
        (1..end.unwrap_or(trees.len())).take_while(|&at| !begins_with_arrow(&trees[at..]));
    places.find(|&at| is_punct(&trees[at], ';') || begins_with_mode(&trees[at..]))
}

/// In `mode as u8` and in `for mode in modes`, the word is a variable.
fn begins_with_mode(trees: &[TokenTree]) -> bool {
    let [TokenTree::Ident(word), TokenTree::Ident(next), ..] = trees else { return false };
    word == "mode" && next != "as" && next != "in"
}

/// An action may end after a block that stands alone, or else at any comma before the next `=>`.
fn possible_ends(trees: &[TokenTree]) -> Vec<usize> {
    // Each end costs a parse.
    const MAX_ENDS: usize = 32;
    if let [TokenTree::Group(block), rest @ ..] = trees {
        let continues = rest.first().is_some_and(|next| is_punct(next, '.') || is_punct(next, '?'));
        if block.delimiter() == Delimiter::Brace && !continues {
            return vec![1];
        }
    }
    let before_arrow = (0..=trees.len()).take_while(|&at| !begins_with_arrow(&trees[at..]));
    let is_end = |&at: &usize| trees.get(at).is_none_or(|tree| is_punct(tree, ','));
    before_arrow.filter(is_end).take(MAX_ENDS).collect()
}
