//! The front ends, and what they share.

pub mod code;
#[cfg(feature = "build")]
pub mod lex;
#[cfg(feature = "logos")]
pub mod logos;
#[cfg(feature = "macro")]
pub mod macros;
pub mod mistakes;
pub mod regex;
mod regex_text;
/// Reading Rust's tokens.
#[cfg(feature = "macro")]
pub mod rust {
    pub mod conditions;
    pub mod fragments;
    pub mod places;
    pub mod tokens;
}
mod validate;
