//! The context-free half of the theory, as `automata` is the regular half. Nothing here knows of
//! lexers: terminals, states and stack symbols are numbers.
//!
//! ```text
//! automaton ─ grammar ─ no empty, unit or useless productions ─┬─ Chomsky form
//!                                                              └─ Greibach form ─ one state ─ random words
//! ```

mod automaton;
mod chomsky;
mod empty;
mod grammar;
mod greibach;
mod lengths;
mod one_state;
mod random_word;
mod search;
mod to_grammar;
mod unit;
mod useless;

pub use automaton::{Configuration, Move, Operation, Pda};
pub use chomsky::chomsky_form;
pub use empty::without_empty;
pub use grammar::{Grammar, MAX_SYMBOLS, Symbol, Terminal, TooLarge};
pub use greibach::greibach_form;
pub use lengths::Lengths;
pub use one_state::OneState;
pub use random_word::random_word;
pub use search::{Search, Visit};
pub use to_grammar::{Triple, to_grammar};
pub use unit::without_units;
pub use useless::without_useless;
