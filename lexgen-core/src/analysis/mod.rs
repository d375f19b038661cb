//! What the automaton proves about a lexer. Every front door reports on rules that cannot
//! win; the rest serves the CLI.

mod alphabet;
mod keywords;
mod rules;
mod witness;

pub use rules::rule_findings;

#[cfg(feature = "tools")]
pub mod tools;
