//! Keeps what `macro_rules!` passes in as one piece together.
//!
//! A fragment comes in an invisible group, which the compiler ignores in a macro's output. So
//! `$e * 2` with `1 + 2` needs real parentheses.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use syn::{Expr, Type};

/// The code with parentheses around each fragment that its neighbours would otherwise split.
pub fn parenthesized(code: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = code.into_iter().collect();
    let mut result = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else {
            result.push(tree.clone());
            continue;
        };
        let inner = parenthesized(group.stream());
        let before = trees[..index].last();
        let after = trees.get(index + 1);
        if group.delimiter() == Delimiter::None && would_split(&inner, before, after) {
            // The parentheses count as the macro's own, so they are not linted where needless.
            let mut wrapped = Group::new(Delimiter::Parenthesis, inner);
            wrapped.set_span(wrapped.span().located_at(group.span()));
            result.push(wrapped.into());
        } else if has_fragment(group.stream()) {
            let mut rebuilt = Group::new(group.delimiter(), inner);
            rebuilt.set_span(group.span());
            result.push(rebuilt.into());
        } else {
            // A rebuilt group would lose the separate places of its two brackets.
            result.push(tree.clone());
        }
    }
    result.into_iter().collect()
}

fn has_fragment(code: TokenStream) -> bool {
    code.into_iter().any(|tree| match tree {
        TokenTree::Group(group) => {
            group.delimiter() == Delimiter::None || has_fragment(group.stream())
        }
        _ => false,
    })
}

fn is_operator(tree: Option<&TokenTree>) -> bool {
    match tree {
        Some(TokenTree::Punct(sign)) => !matches!(sign.as_char(), ',' | ';' | '#'),
        Some(TokenTree::Ident(word)) => word == "as" || word == "mut",
        _ => false,
    }
}

/// Whether the token is the `.` of a field or a method, and no part of `..`.
fn is_lone_dot(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(dot) if dot.as_char() == '.' && dot.spacing() == Spacing::Alone)
}

/// Whether the tokens on either side would bind to just a part of the fragment.
fn would_split(
    fragment: &TokenStream,
    before: Option<&TokenTree>,
    after: Option<&TokenTree>,
) -> bool {
    let is_before_group = matches!(after, Some(TokenTree::Group(_)));
    match syn::parse2::<Expr>(fragment.clone()) {
        // A negative number may be the end of a range in a pattern, where parentheses are wrong.
        Ok(Expr::Unary(unary)) if matches!(*unary.expr, Expr::Lit(_)) => {
            after.is_some_and(is_lone_dot)
        }
        Ok(
            Expr::Assign(_)
            | Expr::Binary(_)
            | Expr::Break(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::Field(_)
            | Expr::Range(_)
            | Expr::RawAddr(_)
            | Expr::Reference(_)
            | Expr::Return(_)
            | Expr::Struct(_)
            | Expr::Unary(_),
        ) => is_operator(before) || is_operator(after) || is_before_group,
        // These would end a statement that they begin.
        Ok(Expr::Block(_) | Expr::If(_) | Expr::Loop(_) | Expr::Match(_) | Expr::Unsafe(_)) => {
            is_operator(after)
        }
        Ok(_) => false,
        // Among types, only one such as `dyn A + B` can be split, by a `&` before it.
        Err(_) => match syn::parse2::<Type>(fragment.clone()) {
            Ok(Type::TraitObject(object)) => object.bounds.len() > 1 && before.is_some(),
            _ => false,
        },
    }
}

/// The tokens without the invisible groups around them, for lists that hold no code.
pub fn flattened(list: TokenStream) -> TokenStream {
    let open = |tree: TokenTree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            flattened(group.stream())
        }
        other => other.into(),
    };
    list.into_iter().map(open).collect()
}
