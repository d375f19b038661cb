//! The scanning code. It runs here for `lexgen run`, and its files are copied as they are into
//! every generated lexer. So they may use only the names of the generated prelude and what every
//! edition accepts. Each import begins with `super`, even one from `core`, because the module may
//! stand anywhere in a user's crate, and edition 2015 reads any other path from the crate's root.

pub extern crate alloc;
pub extern crate core;
pub extern crate std;

mod hints_kept;

pub mod capture_table;
pub mod error;
pub mod grammar;
pub mod keyword_table;
pub mod unpack;

/// Running the user's code, and what its value means.
pub mod actions {
    pub mod buffered;
    pub mod driver;
    pub mod emitted;
    pub mod optional_traits;
    pub mod output;
    pub mod trace;
    pub mod value;
}

/// All the items of an input at once, on one thread or on several.
pub mod bulk {
    pub mod batch;
    pub mod collector;
    pub mod guess;
    pub mod parallel;
    pub mod point;
    pub mod tokens;
}

/// The fast ways to find a plain match.
pub mod engines {
    pub mod boundaries;
    pub mod engine;
    pub mod keywords;
    pub mod runs_portable;
    pub mod textbook;
}

pub mod simd;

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
    pub mod captures;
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
    pub mod filter;
    pub mod lines;
    pub mod matched;
    pub mod mode_stack;
    pub mod next;
    pub mod plain;
    pub mod progress;
    pub mod scan;
    pub mod sync_cell;
    pub mod tracked;
    pub mod tracking;
}

/// Two sets of the same items: with an allocator, and without.
pub mod storage {
    pub mod heap;
    pub mod inline;
}

use grammar::INLINE_CAPACITY;
use simd::runs;
use storage::heap as store;
