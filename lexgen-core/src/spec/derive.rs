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
    /// The source's type, if it is neither `str` nor `[u8]`. The rules then match its bytes.
    pub custom_source: Option<TokenStream>,
    /// Each action has one of these, at the same index.
    pub attributes: Vec<Attribute>,
}

/// What the advice on ties needs to know of a rule's attribute.
pub struct Attribute {
    /// The pattern as it is written, with its quotes.
    pub pattern: String,
    /// The priority that logos 0.13 and earlier gave the rule.
    pub priority_until_0_13: usize,
}

/// The token that a rule gives. The action's body, if any, is then a callback for its field.
#[derive(Clone)]
pub struct Variant {
    pub name: Ident,
    pub span: Span,
    pub has_field: bool,
    /// The field's type is written as a reference.
    pub borrows: bool,
}
