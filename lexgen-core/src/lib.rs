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

#![cfg_attr(not(feature = "tools"), warn(missing_docs))]
// A front door that is built alone leaves parts of the shared pipeline unused.
#![cfg_attr(not(feature = "tools"), allow(dead_code, unused_imports))]
#![allow(clippy::needless_doctest_main)]

mod analysis;
mod automata;
#[cfg(feature = "build")]
mod build_script;
mod compile;
mod diagnostic;
mod division;
mod emit;
mod escape;
#[cfg(feature = "macro")]
mod expand;
#[cfg(feature = "tools")]
mod interpret;
mod lint;
mod lint_levels;
#[cfg(feature = "build")]
mod load;
#[cfg(feature = "build")]
mod output_file;
#[cfg(feature = "tools")]
mod pushdown;
// The macro needs only its text.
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

/// What the macro and the CLI of the same version need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "macro")]
    pub use crate::expand::expand;

    #[cfg(feature = "logos")]
    pub use crate::{emit::shared_copy, expand::derive};

    #[cfg(feature = "tools")]
    pub use crate::{
        analysis::{
            comparison::*,
            inputs::{Cover, Miss, NoSample, Sampler, common_prefix, cover},
            lints::{backing_up_findings, check, check_all},
            modes::{ModeGraph, Transition},
            ranges::Ranges,
            views::*,
        },
        compile::{Automaton, compile},
        diagnostic::{Diagnostic, Example, Severity, Span},
        escape::{is_hidden, one_line, quoted, reversible},
        interpret::{Interpreter, Item, Modes, Session},
        lint::{LINTS, Level, Lint},
        lint_levels::lints_named,
        load::{Loaded, with_deep_stack},
        output_file::{is_generated, write_whole},
        source::{Source, likely_encoding},
        spec::{Action, Anchor, ModeChange, ModeId, RuleId, Spec},
        syntax::lex::{OutputOptions, Overrides},
    };

    #[cfg(feature = "tools")]
    pub mod pushdown {
        pub use crate::pushdown::*;
    }

    /// The scanning code, for tests that drive it without a compiler.
    #[cfg(feature = "tools")]
    pub mod runtime {
        pub use crate::runtime::*;
    }
}
