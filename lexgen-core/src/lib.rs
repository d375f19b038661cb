//! Compiles lex-style `.l` files to fast Rust lexers, from a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), lexgen_core::Error> {
//!     lexgen_core::build("src/calc.l")
//! }
//! ```
//!
//! The crate then takes the lexer in with `include!(concat!(env!("OUT_DIR"), "/calc.rs"));`.
//! The generated code depends on no crate.

#![allow(clippy::needless_doctest_main)]

mod analysis;
mod automata;
#[cfg(feature = "build")]
#[warn(missing_docs)]
mod build_script;
mod capture_plan;
mod compile;
mod diagnostic;
mod emit;
mod escape;
#[cfg(feature = "macro")]
mod expand;
#[doc(hidden)]
pub mod internal;
mod lint;
mod lint_levels;
mod load;
#[cfg(feature = "build")]
mod output_file;
// Only the interpreter runs the scanning code. The other front doors need just its tables and text.
#[cfg(feature = "tools")]
mod runtime;
#[cfg(not(feature = "tools"))]
mod runtime {
    pub mod capture_table;
    pub mod grammar;
    pub mod keyword_table;
}
#[cfg(feature = "build")]
mod source;
mod spec;
mod syntax;
mod tables;

#[cfg(feature = "build")]
pub use build_script::{Builder, Error, build};
pub use spec::Engine;
