//! The one copy of lexgen's scanning code that all derived lexers share.

// The storage serves more kinds of lexer than this crate has.
#![allow(dead_code, missing_docs, unused_imports)]

pub use ::core;

pub mod prelude {
    pub use core::prelude::rust_2021::*;
    pub use core::{self, debug_assert, matches};
}

#[cfg(feature = "std")]
extern crate alloc;
#[cfg(feature = "std")]
lexgen_macro::scanning_code!(heap);
#[cfg(feature = "std")]
use storage::heap as store;

#[cfg(not(feature = "std"))]
lexgen_macro::scanning_code!(inline);
#[cfg(not(feature = "std"))]
use storage::inline as store;

pub use engines::runs_portable as runs;

pub type Engine = engines::blocks::Table;
pub type Scanner = scanner::plain::Plain<Engine>;
