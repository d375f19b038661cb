//! Keeps what `macro_rules!` passes in as one piece together.
//!
//! A fragment comes in an invisible group, which the compiler ignores in a macro's output. So
//! `$e * 2` with `1 + 2` needs real parentheses.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use syn::{Expr, Type};

/// The code with parentheses around each fragment that its neighbours would otherwise split.
pub fn parenthesized(code: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = code.into_iter().collect();
    let rewrite = |(index, tree): (usize, &TokenTree)| {
        let TokenTree::Group(group) = tree else { return tree.clone() };
        let inner = parenthesized(group.stream());
        let before = index.checked_sub(1).map(|before| &trees[before]);
        if group.delimiter() == Delimiter::None && would_split(&inner, before, trees.get(index + 1))
        {
            let mut wrapped = Group::new(Delimiter::Parenthesis, inner);
            // As the macro's own, they are not linted where they turn out to be needless.
            wrapped.set_span(wrapped.span().located_at(group.span()));
            return wrapped.into();
        }
        if !has_fragment(group.stream()) {
            return tree.clone();
        }
        let mut rebuilt = Group::new(group.delimiter(), inner);
        rebuilt.set_span(group.span());
        rebuilt.into()
    };
    trees.iter().enumerate().map(rewrite).collect()
}

fn has_fragment(code: TokenStream) -> bool {
    code.into_iter().any(|tree| {
        matches!(tree, TokenTree::Group(it) if it.delimiter() == Delimiter::None || has_fragment(it.stream()))
    })
}

fn is_operator(tree: Option<&TokenTree>) -> bool {
    match tree {
        Some(TokenTree::Punct(sign)) => !matches!(sign.as_char(), ',' | ';' | '#'),
        Some(TokenTree::Ident(word)) => word == "as" || word == "mut",
        _ => false,
    }
}

fn would_split(
    fragment: &TokenStream,
    before: Option<&TokenTree>,
    after: Option<&TokenTree>,
) -> bool {
    let is_before_group = matches!(after, Some(TokenTree::Group(_)));
    match syn::parse2::<Expr>(fragment.clone()) {
        // A negative number may be the end of a range in a pattern, where parentheses are wrong.
        Ok(Expr::Unary(unary)) if matches!(*unary.expr, Expr::Lit(_)) => {
            matches!(after, Some(TokenTree::Punct(dot)) if dot.as_char() == '.' && dot.spacing() == Spacing::Alone)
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
