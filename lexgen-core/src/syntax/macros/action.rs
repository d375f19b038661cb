//! A rule's action in the macro: where it ends, and whether it is Rust.

use crate::diagnostic::{Diagnostic, Span};
use crate::spec::Action;
use crate::syntax::code::{self, Token};
use crate::syntax::rust::fragments::parenthesized;
use crate::syntax::rust::tokens::{Tokens, begins_with_arrow, is_punct};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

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
    let mut first_error = None;
    for &end in &ends {
        let code: TokenStream = tokens.rest()[..end].iter().cloned().collect();
        let text = code.to_string();
        let rough = code::rust_tokens(&text);
        let depth = code::check_depth(&rough, tokens.last);
        let error = match depth.map(|()| syn::parse2::<syn::Expr>(parenthesized(code))) {
            Ok(Ok(_)) => {
                let (body, span) = tokens.take_code(end);
                tokens.eat(',');
                if let Some(help) = misused_word(&rough) {
                    return Err(
                        Diagnostic::error(span, "an action cannot use this name").help(help)
                    );
                }
                return Ok(Action {
                    span,
                    line,
                    binding,
                    body: parenthesized(body),
                    ..Action::default()
                });
            }
            Ok(Err(error)) => Ok(error),
            Err(too_deep) => Err(too_deep),
        };
        first_error.get_or_insert(error);
    }
    let length = ends.first().copied().unwrap_or_else(|| tokens.count_until(','));
    let span = tokens.take_code(length).1;
    tokens.eat(',');
    Err(match first_error {
        Some(Ok(error)) => tokens
            .rust_error(&error, span)
            .help("an action is one expression and a comma; put statements in braces"),
        Some(Err(too_deep)) => too_deep,
        None => missing_comma(span),
    })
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

/// Advice on a word that the compiler would only be puzzled by.
fn misused_word(body: &[Token<'_>]) -> Option<&'static str> {
    let words: Vec<&str> = body.iter().map(|token| token.text).collect();
    if matches!(words[..], ["{", "skip", "}"] | ["logos", "::", "Skip"]) {
        return Some("write `=> skip,` to drop every match, or give `()` to drop this one");
    }
    // A method that the action defines has a `self` of its own.
    let uses_self = words.windows(2).any(|pair| pair == ["self", "."]) && !words.contains(&"fn");
    uses_self.then_some("the lexer is `lex`, and not `self`")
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
