//! Turns the contents of a file into the lexers that it holds. Nothing here reads a file or prints.
//!
//! `lexgen-core` parses a `.l` file. This module adds the kinds of spec that only a command reads,
//! which are a Rust file and a lone regex. Each lexer is a `Loaded`, which core then compiles and
//! lints.

mod choice;
mod find_lexers;
pub mod lone_regex;
mod rust_file;

use crate::files;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::syntax::lex::Overrides;
use std::path::Path;

pub struct SpecFile {
    pub name: String,
    /// There is always at least one. If the file holds none, it has only an error.
    pub lexers: Vec<Loaded>,
    pub assumptions: Vec<Assumption>,
    is_rust: bool,
}

/// An option that a `cfg` in a Rust file asks about, and the answer that it was given.
pub struct Assumption {
    pub option: String,
    pub is_set: bool,
}

impl SpecFile {
    /// The path names the file and tells its kind, and `saved` is its contents.
    pub fn parse(path: &Path, saved: &[u8], overrides: &Overrides) -> SpecFile {
        let name = files::display_name(path);
        if files::is_rust(path) {
            return rust_file::parse(&name, saved, overrides);
        }
        let lexers = vec![Loaded::from_lex(&name, saved, overrides)];
        SpecFile { name, lexers, assumptions: Vec::new(), is_rust: false }
    }
}

/// Returns a lexer whose one rule is a regex in the `regex` crate's syntax.
pub fn from_regex(regex: &str, overrides: &Overrides) -> Loaded {
    let (source, _) = Source::decode("<pattern>", regex.as_bytes());
    let (spec, error) = lone_regex::parse(&source.text, true, overrides);
    Loaded::new(source, spec, error.into_iter().collect())
}
