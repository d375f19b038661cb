//! From patterns to a minimal DFA. `compile` calls the three main steps in this order:
//!
//! ```text
//! patterns ── thompson ──> nfa ── subset ──> dfa ── hopcroft ──> minimal dfa
//! ```
//!
//! For some patterns Thompson's construction copies in a `fragment` that was built apart: `utf8`
//! builds one for a class of characters, `product` for a set operation, `preference` for lazy
//! repeats and `assertions` for `\b` and its like. `tagged` builds the automata that find captures.
//! All of them read bytes, and stay within the `limits`.

mod assertions;
pub mod byte_set;
mod closure;
pub mod dfa;
mod fragment;
pub mod graph;
pub mod hopcroft;
pub mod limits;
pub mod nfa;
mod numbering;
mod preference;
mod product;
pub mod subset;
pub mod tagged;
pub mod thompson;
pub mod utf8;
