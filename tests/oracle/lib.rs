//! What the tests measure lexgen against: random lexers with brute-force oracles, and an allocator
//! that counts.
//!
//! This is a crate of its own for two reasons. It cannot share code with lexgen, and it is built
//! with optimization, which would double the time to build the suite's many lexers.

pub mod heap;
pub mod languages;
pub mod model;
pub mod oracle;
pub mod random;
pub mod scripts;

/// A match is its rule's line, or 0 for an error, and then its start and its end.
pub type Match = (usize, usize, usize);
