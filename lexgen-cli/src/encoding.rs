//! What `lexgen run` says about the encoding of its input.

use crate::{specs, terminal};
use lexgen_core::internal::source::Encoding;
use std::path::Path;

/// Says that a text lexer's input is not UTF-8. `head` is the input's beginning.
pub fn report_encoding(path: &Path, offset: usize, head: &[u8]) {
    let (name, encoding) = (specs::display_name(path), Encoding::guess(head));
    terminal::say(&format!(
        "error: {name} is not UTF-8 at byte offset {offset}; it is likely {encoding}, so convert it first\n"
    ));
}

/// Says that the built lexer would treat a byte-order mark otherwise, if the input has one.
pub fn report_bom(path: &Path, head: &[u8]) {
    if head.starts_with("\u{FEFF}".as_bytes()) {
        terminal::say(&format!(
            "note: {} begins with a byte-order mark, which `run` passes over; \
            the built lexer does so only with the option `skip_bom` (`%option skip-bom`)\n",
            specs::display_name(path)
        ));
    }
}
