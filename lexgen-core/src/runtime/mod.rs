//! The scanning code. It runs here for `lexgen run`, and is copied file by file into every
//! generated lexer. So it may use only `core`, `alloc`, the names of the generated prelude and what
//! every edition accepts, and it reaches other folders through `crate::runtime::`.

pub extern crate alloc;
pub extern crate std;

pub mod error;
pub mod grammar;

/// Running the user's code, and what its value means.
pub mod actions {
    pub mod driver;
    pub mod emitted;
    pub mod optional_traits;
    pub mod output;
    pub mod trace;
    pub mod value;
}

/// The fast ways to find a plain match.
pub mod engines {
    pub mod block_size;
    pub mod blocks;
    pub mod engine;
    pub mod lanes;
    pub mod queue;
    pub mod runs_portable;
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    pub mod runs_sse2;
    pub mod serial;
    pub mod textbook;
}

/// The ways in, other than one whole slice.
pub mod input {
    pub mod buffer;
    pub mod entries;
    pub mod feed;
    pub mod history;
    pub mod lookahead;
    pub mod reader;
    pub mod window;
}

/// The general matcher, which decides whatever an engine cannot.
pub mod matcher {
    pub mod context;
    pub mod failures;
    pub mod longest;
    pub mod search;
}

/// A lexer's place in its input, and the ways to change it.
pub mod scanner {
    pub mod checkpoint;
    pub mod control;
    pub mod cursor;
    pub mod lines;
    pub mod mode_stack;
    pub mod plain;
    pub mod progress;
    pub mod scan;
    pub mod tracked;
    pub mod tracking;
}

/// Two sets of the same items: with an allocator, and without.
pub mod storage {
    pub mod heap;
    pub mod inline;
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub use engines::runs_portable as runs;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use engines::runs_sse2 as runs;
use storage::heap as store;

#[cfg(test)]
mod tests;
