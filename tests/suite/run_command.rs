//! `lexgen run`.

use crate::support::tools::{Folder, LEXGEN, sample};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};

fn calculator() -> Folder {
    Folder::with(&[("calc.l", &sample("calc.l")), ("calc.rs", &sample("calc_macro.rs"))])
}

#[test]
fn modes_are_followed_unless_fixed() {
    let folder = calculator();
    let tsv =
        |words: &str| folder.lexgen_on(&format!("run --format tsv {words}"), "é/*\\*/\t€").stdout;
    assert_eq!(
        tsv("calc.l"),
        "25\t0\t2\té\n28\t2\t4\t/*\n32\t4\t5\t\\\\\n31\t5\t7\t*/\n20\t7\t8\t\\t\n0\t8\t11\t€\n"
    );
    let lines = |words| {
        tsv(words)
            .lines()
            .map(|line| line.split('\t').next().unwrap().to_owned())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(lines("calc.rs"), "26 29 34 33 21 0");
    assert_eq!(lines("calc.l --fixed-mode COMMENT"), "32 28 32 31 32 32");
    folder
        .lexgen("run calc.l --fixed-mode Nope")
        .exits(2)
        .says(&["its modes are INITIAL, COMMENT"]);
}

#[test]
fn a_conditional_change_is_not_followed() {
    let folder = Folder::with(&[(
        "a.l",
        "%x B\n%%\na if lex.rest().is_empty() { lex.begin(B) }\nb { if x { return; } lex.begin(B); }\n<B>. ;\n",
    )]);
    assert_eq!(
        folder.lexgen_on("run a.l --format tsv", "aba").quietly(),
        "3\t0\t1\ta\n4\t1\t2\tb\n3\t2\t3\ta\n"
    );
}

#[test]
fn json_is_one_array_for_all_inputs() {
    let folder = calculator();
    folder.write("in", "\n?");
    let items: Value =
        folder.lexgen_on("run calc.l - in --format json", "1").exits(1).stdout.parse().unwrap();
    assert_eq!(
        items[2],
        json!({"file": "in", "rule_line": 0, "mode": "INITIAL", "start": 1, "end": 2, "line": 2, "column": 1, "text": "?"})
    );
    assert_eq!(folder.lexgen("run calc.l --format json").quietly(), "[]\n");
    folder.lexgen("run calc.l none").exits(2).says(&["cannot read none"]);
}

#[test]
fn text_input_must_be_utf8_and_may_have_a_mark() {
    let folder = calculator();
    let ran = folder.lexgen_on("run calc.l --format tsv", "\u{FEFF}1").exits(0);
    assert_eq!(ran.says(&["byte-order mark", "%option skip-bom"]).stdout, "26\t3\t4\t1\n");
    folder.write("skips.l", "%option unicode skip-bom\n%%\n1 ;\n");
    assert_eq!(folder.lexgen_on("run skips.l --format tsv", "\u{FEFF}1").quietly(), "3\t3\t4\t1\n");
    folder.lexgen_on("run calc.l", b"gr\xF6\xDFe").exits(1).says(&["byte offset 2", "Latin-1"]);
    folder.lexgen_on("run calc.l", b"\xFF\xFEa\0b\0").exits(1).says(&["byte offset 0", "UTF-16LE"]);
}

#[test]
fn a_file_with_several_lexers_needs_a_name() {
    let file = "lexer! { struct A<'src>; \"a\" => skip, }\nmod m { lexgen_macro::lexer! { struct B<'src>; \"b\" => skip, } }";
    let folder = Folder::with(&[("two.rs", file), ("none.rs", "fn main() {}")]);
    folder.lexgen("run two.rs").exits(2).says(&["A, B", "--lexer"]);
    assert_eq!(
        folder.lexgen_on("run two.rs --lexer B --format tsv", "b").quietly(),
        "2\t0\t1\tb\n"
    );
    folder.lexgen("run none.rs").exits(1).says(&["holds no `lexer!`"]);
}

#[test]
fn it_streams_and_ends_quietly_on_a_closed_pipe() {
    let folder = calculator();
    let mut child = folder.command(LEXGEN, &["run", "calc.l", "--format", "tsv"]).spawn().unwrap();
    let (mut input, mut line) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"+").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "23\t0\t1\t+\n");
    while input.write_all(&[b'+'; 1000]).is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_trace_shows_steps_back_ups_and_reasons() {
    let folder = calculator();
    folder.lexgen_on("run calc.l --trace", "let 1..").exits(0).says(&[
        "matches line 21, line 25",
        "\"let\" goes to line 21 \"let\": the longest match, and it comes before line 25",
        "back up over \".\"\n  \"1\" goes to line 26",
    ]);
    folder
        .lexgen_on("run calc.l --trace=nfa", "?")
        .exits(1)
        .says(&["from states {0, ", "no rule matches"]);
}

#[test]
fn a_missing_input_is_reported_and_the_others_are_split() {
    let folder = Folder::with(&[("a.l", "%%\n. ;\n"), ("one", "x"), ("two", "y")]);
    for flags in ["", "--trace"] {
        let ran = folder.lexgen(&format!("run a.l one none two nothing {flags}")).exits(2);
        assert!(!ran.stdout.contains("none") && !ran.stdout.contains("nothing"), "{}", ran.stdout);
        ran.says(&["two:\n", "\"y\"", "error: cannot read none", "error: cannot read nothing"]);
    }
    let matches: Value = folder.lexgen("run a.l none two --format json").stdout.parse().unwrap();
    assert_eq!(matches[0]["file"], "two");
}

#[test]
fn tsv_names_the_inputs_only_when_asked() {
    let folder = Folder::with(&[("a.l", "%%\n. ;\n"), ("one", "x"), ("two", "y")]);
    let tsv =
        |flags: &str| folder.lexgen(&format!("run a.l one two --format tsv {flags}")).quietly();
    assert_eq!(tsv(""), "2\t0\t1\tx\n2\t0\t1\ty\n");
    assert_eq!(tsv("--with-filename"), "one\t2\t0\t1\tx\ntwo\t2\t0\t1\ty\n");
}

#[test]
fn a_rust_file_is_known_in_any_case_and_must_be_utf8() {
    let folder = Folder::with(&[("S.RS", "lexer! { struct L<'src>; \"é\" => skip, }")]);
    assert_eq!(folder.lexgen_on("run S.RS --format tsv", "é").quietly(), "1\t0\t2\té\n");
    folder.lexgen("build S.RS").exits(2).says(&["is Rust"]);
    folder.write("latin.rs", b"\nlexer! { struct L<'src>; \"\xE9\" => skip, }");
    folder.lexgen_on("run latin.rs", "?").exits(1).says(&["latin.rs:2:27", "Latin-1"]);
}
