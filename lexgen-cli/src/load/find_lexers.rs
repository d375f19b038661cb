//! Finds the lexers in a Rust file.

use lexgen_core::internal::diagnostic::{Diagnostic, Span};
use lexgen_core::internal::source::Source;
use lexgen_core::internal::syntax::code::{self, Language};
use proc_macro2::TokenTree::{Group, Ident, Punct};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Parsing recurses once for each bracket.
const MAX_NESTING: isize = 250;

/// What the compiler would give to a macro.
pub enum MacroInput {
    Lexer(TokenStream),
    Derive(TokenStream),
}

/// Returns the input of each `lexer!` and each `derive(Logos)`, in the order of the file.
pub fn find_lexers(source: &Source) -> Result<Vec<MacroInput>, Diagnostic> {
    let mut found = Vec::new();
    // Each stream that is yet to be searched comes with whether it is within `macro_rules!`.
    let mut pending = vec![(tokenize(source)?, false)];
    while let Some((stream, is_template)) = pending.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            let Group(group) = tree else { continue };
            let offset = group.span().byte_range().start;
            // The tokens before a group tell what it is.
            match &trees[..index] {
                [.., Ident(name), Punct(bang)] if name == "lexer" && bang.as_char() == '!' => {
                    found.push((offset, MacroInput::Lexer(group.stream())));
                }
                [.., Ident(name), Punct(_), Ident(_)] if name == "macro_rules" => {
                    pending.push((group.stream(), true));
                }
                [.., Punct(hash)] if hash.as_char() == '#' && derives_logos(group.stream()) => {
                    // An enum with metavariables is known only once its macro is expanded.
                    let item = item_around(&trees, index);
                    if !(is_template && has_metavariable(item.clone())) {
                        found.push((offset, MacroInput::Derive(item)));
                    }
                }
                _ => pending.push((group.stream(), is_template)),
            }
        }
    }
    if found.is_empty() {
        let message = "this file holds no `lexer!`, and no enum that derives `Logos`";
        return Err(Diagnostic::error(Span::default(), message)
            .help("give a `.l` file, or the `.rs` file with the macro, written out"));
    }
    found.sort_by_key(|&(offset, _)| offset);
    Ok(found.into_iter().map(|(_, input)| input).collect())
}

fn tokenize(source: &Source) -> Result<TokenStream, Diagnostic> {
    let mut depth = 0;
    for token in code::tokens(&source.text, 0, Language::Rust) {
        depth += token.nesting();
        if depth > MAX_NESTING {
            return Err(Diagnostic::error(token.span, "this file nests too deeply")
                .help("flatten its brackets"));
        }
    }
    source.text.parse().map_err(|error: proc_macro2::LexError| {
        let at = error.span().byte_range().start;
        Diagnostic::error(Span::new(at, at + 1), "this is not valid Rust")
            .help("look for an unbalanced bracket or quote")
    })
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

/// Returns the item that has an attribute's brackets at `index`, with all its attributes.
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
    let end = match trees[index..].iter().position(is_end) {
        Some(distance) => index + distance + 1,
        None => trees.len(),
    };
    trees[start..end].iter().cloned().collect()
}

fn has_metavariable(code: TokenStream) -> bool {
    code.into_iter().any(|tree| match tree {
        Group(group) => has_metavariable(group.stream()),
        Punct(sign) => sign.as_char() == '$',
        _ => false,
    })
}
