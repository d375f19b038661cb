//! Decides whether two lexers give the same matches, for `lexgen diff`.
//!
//! `pairing` says which modes and rules correspond. For each pair of modes `lockstep` tries a quick
//! proof, and otherwise `product` searches for a difference, with a `tracker` for each lexer.

mod diff;
mod lockstep;
mod pairing;
mod product;
mod tracker;
mod variants;

pub use diff::{Difference, Side, diff};
pub use pairing::Correspondence;
