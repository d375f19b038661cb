//! Whole programs in `tests/programs`. The first line of each says what it must print.

use crate::support::tools::{Folder, repository};
use std::fmt::Write;

/// Each program is a module of one crate, since starting `rustc` and linking cost more than a small
/// lexer does. A program with attributes for its whole crate is built alone.
#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: builds over twenty lexers")]
fn each_prints_what_its_first_line_says() {
    let folder = Folder::with(&[]);
    let mut modules = String::new();
    let mut calls = String::new();
    let mut expected = Vec::new();
    for entry in repository().join("tests/programs").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let name = path.file_stem().unwrap().to_str().unwrap().replace('-', "_");
        let (_, line) = text.lines().next().unwrap().split_once("prints: ").unwrap();
        let line = format!("{}\n", line.trim_end_matches(" */"));

        let file = format!("{name}.{}", path.extension().unwrap().to_str().unwrap());
        folder.write(&file, &text);
        if path.extension().unwrap() == "l" {
            folder.lexgen(&file).quietly();
        }
        if text.contains("#![") {
            folder.rustc_with_lexgen(&format!("--edition 2021 {name}.rs")).exits(0);
            assert_eq!(folder.run(&format!("./{name}"), &[], "").quietly(), line, "{name}");
            continue;
        }
        let code = folder.read(&format!("{name}.rs"));
        folder.write(&format!("{name}.rs"), code + "\npub fn run() { main() }\n");
        writeln!(modules, "mod {name};").unwrap();
        writeln!(calls, "if name == {name:?} {{ {name}::run(); }}").unwrap();
        expected.push((name, line));
    }
    let main = format!("fn main() {{ let name = std::env::args().nth(1).unwrap();\n{calls}}}");
    folder.write("main.rs", modules + &main);
    folder.rustc_with_lexgen("--edition 2021 main.rs").exits(0);
    for (name, line) in expected {
        assert_eq!(folder.run("./main", &[&name], "").quietly(), line, "{name}");
    }
}
