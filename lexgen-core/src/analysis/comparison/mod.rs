//! Whether two lexers give the same matches: `lexgen diff`.

mod diff;
mod verdict;

pub use diff::{Correspondence, Difference, Side, diff};
