//! Finds whole inputs, from the start of a lexer's run: for examples, and for `lexgen sample`.
//!
//! Texts cannot simply be joined, since `a` and then `b` may lex as the one token `ab`. So
//! `explore` builds a pushdown automaton over `characters` whose every run is split as the lexer
//! would split it. Its states know where a token can end (`token_ends`), and what earlier tokens
//! need of the text after them (`goal`, `obligations`). `whole`, `cover` and `random` search it.

mod characters;
mod cover;
mod explore;
mod goal;
mod members;
mod obligations;
mod random;
mod texts;
mod token_ends;
mod tokens;
mod tour;
mod whole;

pub(crate) use characters::{CHARACTER_COST, CharacterPda, Event, Follow};
pub use cover::{Cover, Miss, ModeCovers, cover, cover_each_mode};
pub(crate) use obligations::Precision;
pub use random::{NoSample, Sampler};
pub use whole::{add_whole_inputs, common_prefix};
