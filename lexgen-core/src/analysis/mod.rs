//! What every build proves about a lexer from its automaton, such as that a rule can never win.

pub mod alphabet;
pub mod lints;
#[cfg(feature = "logos")]
pub mod ties;
pub mod witness;
