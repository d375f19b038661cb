//! Finds the lexers in a Rust file.

use lexgen_core::internal::diagnostic::{Diagnostic, Span};
use lexgen_core::internal::source::Source;
use lexgen_core::internal::syntax::code::{self, Language};
use proc_macro2::TokenTree::{Group, Ident, Punct};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What the compiler would give to a macro.
pub enum Found {
    Macro(TokenStream),
    Enum(TokenStream),
}

/// In the order of the file.
pub fn find_lexers(source: &Source) -> Result<Vec<Found>, Diagnostic> {
    let mut depth = 0;
    let is_too_deep = |token: &code::Token<'_>| {
        depth += token.nesting();
        depth > 250
    };
    if let Some(token) = code::tokens(&source.text, 0, Language::Rust).find(is_too_deep) {
        return Err(Diagnostic::error(token.span, "this file nests too deeply")
            .help("flatten its brackets"));
    }
    let file: TokenStream = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let at = error.span().byte_range().start;
        Diagnostic::error(Span::new(at, at + 1), "this is not valid Rust")
            .help("look for an unbalanced bracket or quote")
    })?;
    let (mut found, mut pending) = (Vec::new(), vec![(file, false)]);
    while let Some((stream, is_template)) = pending.pop() {
        let trees: Vec<_> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let Group(group) = tree else { continue };
            let at = group.span().byte_range().start;
            match &trees[..index] {
                [.., Ident(name), Punct(bang)] if name == "lexer" && bang.as_char() == '!' => {
                    found.push((at, Found::Macro(group.stream())));
                }
                [.., Ident(name), Punct(_), Ident(_)] if name == "macro_rules" => {
                    pending.push((group.stream(), true));
                }
                [.., Punct(hash)] if hash.as_char() == '#' && derives_logos(group.stream()) => {
                    // An enum with metavariables is known only once its macro is expanded.
                    let item = item_around(&trees, index);
                    if !(is_template && has_metavariable(item.clone())) {
                        found.push((at, Found::Enum(item)));
                    }
                }
                _ => pending.push((group.stream(), is_template)),
            }
        }
    }
    found.sort_by_key(|found| found.0);
    if found.is_empty() {
        let message = "this file holds no `lexer!`, and no enum that derives `Logos`";
        return Err(Diagnostic::error(Span::default(), message)
            .help("give a `.l` file, or the `.rs` file with the macro, written out"));
    }
    Ok(found.into_iter().map(|found| found.1).collect())
}

fn derives_logos(attribute: TokenStream) -> bool {
    let trees: Vec<TokenTree> = attribute.into_iter().collect();
    trees.windows(2).any(|pair| match pair {
        [Ident(name), Group(list)] if name == "derive" => {
            list.stream().into_iter().any(|tree| matches!(tree, Ident(name) if name == "Logos"))
        }
        [Ident(name), Group(list)] => name == "cfg_attr" && derives_logos(list.stream()),
        _ => false,
    })
}

/// The item that has an attribute's brackets at `index`, with all its attributes.
fn item_around(trees: &[TokenTree], index: usize) -> TokenStream {
    let mut start = index - 1;
    while matches!(&trees[..start], [.., Punct(hash), Group(_)] if hash.as_char() == '#') {
        start -= 2;
    }
    let is_end = |tree: &TokenTree| match tree {
        Group(group) => group.delimiter() == Delimiter::Brace,
        Punct(sign) => sign.as_char() == ';',
        _ => false,
    };
    let end = trees[index..].iter().position(is_end).map_or(trees.len(), |at| index + at + 1);
    trees[start..end].iter().cloned().collect()
}

fn has_metavariable(code: TokenStream) -> bool {
    code.into_iter().any(|tree| match tree {
        Group(group) => has_metavariable(group.stream()),
        Punct(sign) => sign.as_char() == '$',
        _ => false,
    })
}
