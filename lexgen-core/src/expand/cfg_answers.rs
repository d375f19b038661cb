//! Finds out which options of `cfg` are set, which only the compiler knows.
//!
//! When the macro meets an option that it has no answer for, it expands to two calls of itself.
//! Each has one answer before its input, as in `@ "unix" true`, and a `cfg` attribute by which the
//! compiler keeps the right call.

use crate::syntax::rust::conditions::CfgOptions;
use crate::syntax::rust::tokens::is_punct;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;

pub fn ask_compiler(name: &str, option: &TokenStream, input: &TokenStream) -> TokenStream {
    let path = path_of_call().map_or(quote!(::lexgen_macro::lexer), |path| quote!(#path));
    quote! {
        #[cfg(#option)]
        #path! { @ #name true #input }
        #[cfg(not(#option))]
        #path! { @ #name false #input }
    }
}

/// Returns the path by which the macro was called, since the user may have renamed it or its crate.
fn path_of_call() -> Option<syn::Path> {
    let call = Span::call_site().source_text()?;
    let (path, _) = call.split_once('!')?;
    syn::parse_str(path).ok()
}

/// Splits the input into the answers that `ask_compiler` has put before it, and the rest.
pub fn take(input: TokenStream) -> (CfgOptions, TokenStream) {
    let trees: Vec<TokenTree> = input.into_iter().collect();
    let mut conditions = CfgOptions::default();
    let mut rest = &trees[..];
    while let [sign, TokenTree::Literal(name), TokenTree::Ident(value), later @ ..] = rest {
        if !is_punct(sign, '@') {
            break;
        }
        let syn::Lit::Str(name) = syn::Lit::new(name.clone()) else { break };
        conditions.known.push((name.value(), value == "true"));
        rest = later;
    }
    (conditions, rest.iter().cloned().collect())
}
