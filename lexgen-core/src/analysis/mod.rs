//! What every build proves about a lexer from its automaton, such as that a rule can never win.
//!
//! The commands' analyses build on the same parts. `alphabet` chooses the characters to try,
//! `winner` says which rule wins between two of them, and `search` finds a shortest example.

pub mod alphabet;
pub mod lints;
pub mod search;
#[cfg(feature = "logos")]
pub mod ties;
pub mod winner;
pub mod witness;
