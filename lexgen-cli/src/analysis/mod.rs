//! What the commands find out about a lexer from its automaton.

pub mod comparison;
pub mod inputs;
pub mod lints;
pub mod modes;
pub mod ranges;
pub mod views;
