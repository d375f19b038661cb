//! An automaton in forms for people, for `lexgen show`, `lexgen run --trace` and the playground.

mod characters;
mod elimination;
mod picture;
mod simplified_regex;
mod sizes;
mod texts_won;
mod trace;

pub use elimination::regex_of;
pub use picture::{ModeStarts, Picture, Stage};
pub use sizes::Sizes;
pub use texts_won::TextsWon;
pub use trace::{Trace, TraceStep};
