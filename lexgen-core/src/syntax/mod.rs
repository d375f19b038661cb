//! The front ends, and what they share.

mod code;
mod effects;
#[cfg(feature = "build")]
pub mod lex;
#[cfg(feature = "tools")]
pub mod lone_regex;
#[cfg(feature = "macro")]
pub mod macros;
pub mod mistakes;
mod regex;
mod regex_text;
mod validate;
