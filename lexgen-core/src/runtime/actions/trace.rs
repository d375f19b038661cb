//! Reports each match on standard error, for the `debug` option.

use super::super::engines::engine::Scan;
use super::super::grammar::UNMATCHED;
use super::super::scanner::scan::Scanner;
use super::super::std;
use super::super::std::string::String;

/// `lines` holds the line of each action, or 0 where that is unknown.
pub fn trace<G: Scan>(scanner: &Scanner<G>, input: &[u8], action: u16, lines: &[usize]) {
    let text = String::from_utf8_lossy(&input[scanner.cursor().span()]);
    match lines.get(usize::from(action)) {
        Some(0) => std::eprintln!("--accepting {text:?} at {:?}", scanner.span()),
        Some(line) => std::eprintln!("--accepting rule at line {line} ({text:?})"),
        None if action == UNMATCHED => std::eprintln!("--accepting default rule ({text:?})"),
        None => {}
    }
}
