//! From rules to a minimal DFA: Thompson's construction, the subset construction, Hopcroft's
//! minimization.

mod assertions;
pub mod byte_set;
pub mod dfa;
mod fragment;
pub mod graph;
pub mod hopcroft;
pub mod limits;
pub mod nfa;
mod preference;
mod product;
pub mod subset;
pub mod tagged;
pub mod thompson;
pub mod utf8;

#[cfg(test)]
mod tests;
