//! What the commands find out about a lexer from its automaton.

mod budget;
pub mod comparison;
mod head_search;
pub mod inputs;
pub mod lints;
pub mod modes;
pub mod ranges;
pub mod views;
