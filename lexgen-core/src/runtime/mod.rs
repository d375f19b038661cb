//! The scanning code. It runs here for `lexgen run` and is copied, file by file, into every
//! generated lexer, so it may use only `core`, `super::` paths and what every edition accepts.

extern crate alloc;

pub mod context;
pub mod engine;
pub mod error;
pub mod failures;
pub mod heap;
pub mod history;
pub mod inline;
pub mod lanes;
pub mod lines;
pub mod longest;
pub mod outcome;
pub mod output;
pub mod pace;
pub mod position;
pub mod queue;
pub mod reader;
pub mod runs_portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub mod runs_sse2;
pub mod scanner;
pub mod serial;
pub mod steer;
pub mod stream;
pub mod table;
pub mod tables;
pub mod textbook;
pub mod trace;

use heap as store;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub use runs_portable as runs;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub use runs_sse2 as runs;

#[cfg(test)]
mod tests;
