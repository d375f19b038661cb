//! Whole inputs, from the start of a lexer's run: for examples, and for `lexgen sample`.

mod characters;
mod cover;
mod cuts;
mod explore;
mod obligations;
mod random;
mod whole;

pub(crate) use characters::{CHARACTER, Characters};
pub use cover::{Cover, Miss, cover};
pub(crate) use explore::{Event, Follow};
pub(crate) use obligations::Precision;
pub use random::{NoSample, Sampler};
pub use whole::{add_whole_inputs, common_prefix};
