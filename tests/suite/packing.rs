//! The tables that a generated file holds packed come out as they went in.

use crate::support::tools::Folder;
use std::fmt::Write;

/// With a rule for each byte, each has a class of its own, so the table of classes holds every value.
/// Each rule also takes a pair, which fills the other tables with stretches to copy.
#[test]
fn every_byte_value_is_unpacked() {
    let mut spec = String::from("%option token=u8 engine=compact\n%%\n");
    for byte in 0..=u8::MAX {
        writeln!(spec, "\\x{byte:02x}{{1,2}} {byte}").unwrap();
    }
    spec += "%%
fn main() {
    let input: Vec<u8> = (0..=255).flat_map(|byte| vec![byte; 3]).collect();
    print!(\"{:?}\", Lexer::new(&input).flatten().collect::<Vec<_>>());
}
";
    let folder = Folder::with(&[("a.l", &spec)]);
    folder.lexgen("a.l").quietly();
    assert!(folder.read("a.rs").contains("static CLASSES: [u8; 256] = unpack::unpack("));
    folder.rustc("a.rs").quietly();
    let expected: Vec<u8> = (0..=u8::MAX).flat_map(|byte| [byte; 2]).collect();
    assert_eq!(folder.run("./a", &[], "").quietly(), format!("{expected:?}"));
}
