//! What `lexgen run` says about the encoding of its input. `head` is always the input's beginning.

use crate::{files, terminal};
use lexgen_core::internal::source::Encoding;
use std::path::Path;

/// If the input looks like UTF-16 or UTF-32, returns the offset of the first byte that shows it.
/// Without a byte-order mark, such an input can be valid UTF-8 that is full of NULs.
pub fn find_wide_encoding(head: &[u8]) -> Option<usize> {
    if Encoding::guess(head) == Encoding::Latin1 {
        return None;
    }
    head.iter().position(|&byte| byte == 0 || byte >= 0xFE)
}

/// Says that a text lexer's input is not UTF-8.
pub fn report_not_utf8(path: &Path, offset: usize, head: &[u8]) {
    let name = files::display_name(path);
    let encoding = Encoding::guess(head);
    terminal::say(&format!(
        "error: {name} is not UTF-8 at byte offset {offset}; \
        it is likely {encoding}, so convert it first\n"
    ));
}

/// If the input has a byte-order mark, says that the built lexer would not pass over it.
pub fn report_bom(path: &Path, head: &[u8]) {
    if head.starts_with("\u{FEFF}".as_bytes()) {
        terminal::say(&format!(
            "note: {} begins with a byte-order mark, which `run` passes over; \
            the built lexer does so only with the option `skip_bom` (`%option skip-bom`)\n",
            files::display_name(path)
        ));
    }
}
