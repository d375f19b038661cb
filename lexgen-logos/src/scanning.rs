//! The one copy of lexgen's scanning code that all derived lexers share.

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
pub use engines::runs_portable as runs;
#[cfg(not(feature = "forbid_unsafe"))]
pub use simd::runs;

#[cfg(feature = "std")]
extern crate alloc;
#[cfg(feature = "std")]
use storage::heap as store;
#[cfg(not(feature = "std"))]
use storage::inline as store;

/// Only failed runs are stored here. They lie within the lexer, which many parsers clone to peek.
#[cfg(not(feature = "std"))]
const INLINE_CAPACITY: usize = 4;

pub type Scanner = scanner::plain::PlainScanner;
