//! Keeps deeply nested tokens away from syn, which parses by recursion.

use super::is_punct;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::code;
use proc_macro2::{TokenStream, TokenTree};

/// Refuses code that nests so deeply that syn would run out of stack.
pub fn check_depth(code: &TokenStream, span: Span) -> Result<(), Diagnostic> {
    const MAX_TYPE_DEPTH: usize = 1000;
    code::check_depth(&code::rust_tokens(&code.to_string()), span)?;
    // That check is made for expressions. It starts afresh at each comma, so it misses the nesting
    // of `A<B, A<B, …>>`, and a level of a type takes more stack than it allows for.
    if type_depth(code.clone()) > MAX_TYPE_DEPTH {
        let error = Diagnostic::error(span, "this type nests too deeply");
        return Err(error.help("give its parts names, with `type`"));
    }
    Ok(())
}

/// An upper bound on how deeply types nest in the code. A level begins at each bracket, `<`, `&`,
/// `*` and `->`.
fn type_depth(code: TokenStream) -> usize {
    let trees: Vec<TokenTree> = code.into_iter().collect();
    let mut rest = &trees[..];
    // The depth just inside each open `<` is kept, since a comma goes back to that.
    let mut open_lists = Vec::new();
    let mut depth = 0;
    let mut deepest = 0;
    while let [tree, after @ ..] = rest {
        if begins_with_shift(rest) {
            rest = &rest[3..];
            continue;
        }
        rest = after;
        match tree {
            TokenTree::Group(group) => {
                deepest = deepest.max(depth + 1 + type_depth(group.stream()));
            }
            TokenTree::Punct(sign) => match sign.as_char() {
                '&' | '*' => depth += 1,
                '-' if after.first().is_some_and(|next| is_punct(next, '>')) => {
                    depth += 1;
                    rest = &after[1..];
                }
                '<' => {
                    depth += 1;
                    open_lists.push(depth);
                }
                '>' => depth = open_lists.pop().unwrap_or(depth),
                ',' | ';' => depth = open_lists.last().copied().unwrap_or(0),
                _ => {}
            },
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// Whether `1 <<` or `<< 1` comes first. Each of an enum's discriminants may have such a shift,
/// whose signs are never closed.
fn begins_with_shift(trees: &[TokenTree]) -> bool {
    match trees {
        [TokenTree::Literal(_), first, second, ..] | [first, second, TokenTree::Literal(_), ..] => {
            is_punct(first, '<') && is_punct(second, '<')
        }
        _ => false,
    }
}
