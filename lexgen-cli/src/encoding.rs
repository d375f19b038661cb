//! What `lexgen run` says about the encoding of its input.

use crate::{specs, terminal};
use lexgen_core::internal::likely_encoding;
use std::path::Path;

/// Says that a text lexer's input is not UTF-8. `head` is the input's beginning.
pub fn report_encoding(path: &Path, offset: usize, head: &[u8]) {
    let (name, encoding) = (specs::display_name(path), likely_encoding(head));
    terminal::say(&format!(
        "error: {name} is not UTF-8 at byte offset {offset}; it is likely {encoding}, so convert it first\n"
    ));
}
