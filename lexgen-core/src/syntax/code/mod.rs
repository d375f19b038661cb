//! Reads the user's code.
//!
//! `rust` and `c` each turn their language into a `spec::Tree`. The rough `tokens` serve where
//! nothing can be parsed yet: to find where an action ends, which language a file is in and whether
//! code nests too deeply. They also give the `canonical` spelling, by which actions are compared.

#[cfg(feature = "build")]
pub mod c;
mod canonical;
mod depth;
pub mod rust;
mod tokens;

pub use canonical::canonical;
pub use depth::check_depth;
#[cfg(feature = "build")]
pub use tokens::code_tokens;
pub use tokens::{Kind, Language, Token, closing, rust_tokens, tokens};

use crate::spec::{Mode, ModeId};
use std::collections::HashMap;

/// The modes, by the names that code has for them.
pub struct ModeNames(HashMap<String, ModeId>);

impl ModeNames {
    pub fn new(modes: &[Mode]) -> Self {
        let name = |mode: &Mode| mode.identifier().trim_start_matches("r#").to_owned();
        ModeNames(modes.iter().map(name).zip(0..).collect())
    }

    #[cfg(feature = "build")]
    fn all(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// The name must be without any `r#`.
    fn get(&self, name: &str) -> Option<ModeId> {
        self.0.get(name).copied()
    }
}
