//! The one copy of lexgen's scanning code that all derived lexers share.

// The storage serves more kinds of lexer than this crate has.
#![allow(dead_code, missing_docs, unused_imports)]

pub use ::core;

pub mod prelude {
    pub use core::prelude::rust_2021::*;
    pub use core::{self, debug_assert, matches};
}

#[cfg(all(feature = "std", not(feature = "forbid_unsafe")))]
lexgen_macro::scanning_code!(heap simd);
#[cfg(all(feature = "std", feature = "forbid_unsafe"))]
lexgen_macro::scanning_code!(heap);
#[cfg(all(not(feature = "std"), not(feature = "forbid_unsafe")))]
lexgen_macro::scanning_code!(simd);
#[cfg(all(not(feature = "std"), feature = "forbid_unsafe"))]
lexgen_macro::scanning_code!();

#[cfg(feature = "forbid_unsafe")]
pub use engines::{batch_portable as batches, runs_portable as runs};
#[cfg(not(feature = "forbid_unsafe"))]
pub use simd::{batches, runs};

#[cfg(feature = "std")]
extern crate alloc;
#[cfg(feature = "std")]
pub use {engines::blocks::Table as Engine, storage::heap as store};
// A block would have to lie within the lexer.
#[cfg(not(feature = "std"))]
pub use {engines::engine::Serial as Engine, storage::inline as store};

pub type Scanner = scanner::plain::Plain<Engine>;
