//! Finds the lexers in a Rust file.

use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::syntax::code::{self, Language};
use proc_macro2::TokenStream;

/// The input of each `lexer!` in a Rust file.
pub fn find_invocations(source: &Source) -> Result<Vec<TokenStream>, Diagnostic> {
    use proc_macro2::TokenTree::{Group, Ident, Punct};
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
    let (mut found, mut pending) = (Vec::new(), vec![file]);
    while let Some(stream) = pending.pop() {
        let trees: Vec<_> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let Group(group) = tree else { continue };
            match &trees[..index] {
                [.., Ident(name), Punct(bang)] if name == "lexer" && bang.as_char() == '!' => {
                    found.push(group.clone());
                }
                _ => pending.push(group.stream()),
            }
        }
    }
    found.sort_by_key(|group| group.span().byte_range().start);
    if found.is_empty() {
        return Err(Diagnostic::error(Span::default(), "this file holds no `lexer!`")
            .help("give a `.l` file, or the `.rs` file with the macro"));
    }
    Ok(found.iter().map(proc_macro2::Group::stream).collect())
}
