//! An automaton in forms for people: `lexgen show` and `lexgen run --trace`.

mod elimination;
mod expression;
mod picture;
mod sizes;
mod texts_won;
mod trace;

pub use elimination::regex_of;
pub use picture::{Picture, PictureState, Stage};
pub use sizes::Sizes;
pub use texts_won::TextsWon;
pub use trace::{Trace, TraceStep};
