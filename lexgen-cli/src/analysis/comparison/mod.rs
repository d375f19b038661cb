//! Whether two lexers give the same matches: `lexgen diff`.

mod diff;
mod lockstep;
mod variants;
mod verdict;

pub use diff::{Correspondence, Difference, Side, diff};
