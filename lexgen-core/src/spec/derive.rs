//! What a derive needs beside the rules, to implement its trait for the user's enum.

use crate::diagnostic::Span;
use proc_macro2::{Ident, TokenStream};

pub struct Derive {
    /// The path of the crate that has the trait and the scanning code.
    pub library: TokenStream,
    /// The input's lifetime, which is among the `parameters`.
    pub lifetime: TokenStream,
    /// The generic parameters of the `impl`, with commas between them and no angle brackets.
    pub parameters: TokenStream,
    pub where_clause: TokenStream,
    /// This callback makes the error for unmatched input.
    pub error_callback: Option<TokenStream>,
}

/// The token that a rule gives. The action's body, if any, is then a callback for its field.
#[derive(Clone)]
pub struct Variant {
    pub name: Ident,
    pub span: Span,
    pub has_field: bool,
}
