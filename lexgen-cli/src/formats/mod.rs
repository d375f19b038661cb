//! Puts what the analyses find into words, tables and JSON. Nothing here prints.

pub mod conclusion;
pub mod diagnostics;
pub mod grammar;
pub mod modes;
pub mod rules;
pub mod sizes;
pub mod states;

use lexgen_core::internal::escape::is_hidden;
use std::fmt::Write;

/// Writes JSON on one line, and also escapes the hidden characters that JSON itself allows.
pub fn json_line(value: &serde_json::Value) -> String {
    let json = value.to_string();
    if !json.contains(is_hidden) {
        return json;
    }
    let mut escaped = String::new();
    for character in json.chars() {
        if is_hidden(character) {
            _ = write!(escaped, "\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

/// Writes the items with a separator between each two.
pub fn join(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}
