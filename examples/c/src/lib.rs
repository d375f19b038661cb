//! A lexer for C11. `c11.rs` is generated from `c11.l` and committed, so this crate has no
//! dependencies at all.

mod c11;

pub use c11::{C11, C11Error, Token};
