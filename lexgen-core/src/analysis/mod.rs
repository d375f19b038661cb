//! What the automaton proves about a lexer. Every front door reports on rules that cannot
//! win; the rest serves the CLI.

mod alphabet;
#[cfg(feature = "tools")]
pub mod comparison;
#[cfg(feature = "tools")]
pub mod inputs;
pub mod lints;
#[cfg(feature = "tools")]
pub mod modes;
#[cfg(feature = "tools")]
pub mod ranges;
#[cfg(feature = "logos")]
pub mod ties;
#[cfg(feature = "tools")]
pub mod views;
mod witness;
