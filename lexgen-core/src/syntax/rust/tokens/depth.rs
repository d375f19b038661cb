//! Applies the one check of depth to tokens that the compiler has handed over.

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::code;
use proc_macro2::TokenStream;

/// Refuses code that nests so deeply that syn would run out of stack.
pub fn check_depth(code: &TokenStream, span: Span) -> Result<(), Diagnostic> {
    code::check_depth(&code::rust_tokens(&code.to_string()), span)
}
