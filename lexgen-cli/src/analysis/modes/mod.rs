//! A lexer's modes and their stack, as a pushdown automaton.

mod automaton;
mod behaviour;
mod flow;
mod over_matches;
mod pop_targets;
mod returning;

pub(crate) use automaton::{Builder, ModeAutomaton, State};
pub use behaviour::{Behaviour, Trust};
pub use over_matches::{ModeGraph, Transition};
pub(crate) use returning::returning_modes;
