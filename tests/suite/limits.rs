//! A spec past a limit is refused, within a gibibyte and naming its rule; one below it works.

#![cfg(unix)]

use crate::support::tools::{Folder, LEXGEN, Ran};
use std::fmt::Write;

fn capped(name: &str, spec: &str, words: &str, input: &str) -> Ran {
    let command = format!("ulimit -v 1048576; exec \"$0\" {words} {name}");
    Folder::with(&[(name, spec)]).run("sh", &["-c", &command, LEXGEN], input)
}

/// Sixty definitions, each twice the one before, on lines 2 to 61.
fn doubling(line: impl Fn(usize) -> String) -> String {
    (1..=60).fold(String::new(), |text, level| text + &line(level) + "\n")
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs into each limit")]
fn hostile_patterns_are_refused() {
    for pattern in [
        "[ab]*a[ab]{40}".to_owned(),
        "((a{1000}){1000}){1000}".to_owned(),
        "((\"\"{9999}){9999}){9999}".to_owned(),
        "a{99999999999999999999}".to_owned(),
        "(a?){200000}".to_owned(),
        "{!}([ab]*a[ab]{40})".to_owned(),
        "(?r:[ab]*a[ab]{40}c*?d)".to_owned(),
        format!("{}a{}", "(".repeat(200_000), ")".repeat(200_000)),
        format!("(?r:{}a{})", "(".repeat(200_000), ")".repeat(200_000)),
        format!("a{}", "*".repeat(200_000)),
        format!("{}a", "{!}".repeat(200_000)),
        format!("a {}{}", "{".repeat(200_000), "}".repeat(200_000)),
        format!("a {}lex.pop()", "-".repeat(200_000)),
    ] {
        let ran =
            capped("a.l", &format!("%option safe\n%%\n[a-z]+ ;\n{pattern} ;\n. ;\n"), "build", "")
                .exits(1)
                .says(&["a.l:4:"]);
        assert!(ran.stderr.len() < 2000, "{pattern:.100}");
    }
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs into each limit")]
fn hostile_definitions_are_refused() {
    let lex = doubling(|level| format!("D{level} {{D{0}}}{{D{0}}}", level - 1));
    for options in ["", "-l"] {
        capped("a.l", &format!("D0 a\n{lex}%%\nb ;\n{{D60}} ;\n"), &format!("build {options}"), "")
            .exits(1)
            .says(&["a.l:64:1"]);
    }
    let rust = doubling(|level| format!("let d{level} = r\"{{d{0}}}{{d{0}}}\";", level - 1));
    capped(
        "a.rs",
        &format!("lexer! {{ struct A<'src>; let d0 = \"a\";\n{rust}d60 => skip, }}"),
        "check",
        "",
    )
    .exits(1)
    .says(&["a.rs:62:1"]);
    capped("a.l", "A x{B}\nB {A}$\n%%\n{A} ;\n", "build", "")
        .exits(1)
        .says(&["`A` is defined in terms of itself", "4 | {A} ;"]);
    let mut chain = String::new();
    (1..20_000).for_each(|level| writeln!(chain, "D{level} {{D{}}}", level - 1).unwrap());
    capped("a.l", &format!("D0 a\n{chain}%%\n{{D19999}} ;\n"), "build", "")
        .exits(1)
        .says(&["a.l:20002:1", "levels deep"]);
}

#[test]
fn large_specs_below_the_limits_work() {
    let run = |spec: &str, input: &str| capped("a.l", spec, "run --format tsv", input).quietly();
    assert!(
        run("%%\n(\"x\"|\"yz\"){1,6000} ;\n", &"xyz".repeat(3001))
            .ends_with("xyz\n2\t9000\t9003\txyz\n")
    );
    assert_eq!(
        run(&format!("%%\n{}a{} ;\n", "(".repeat(900), ")+".repeat(900)), "aa"),
        "2\t0\t2\taa\n"
    );
    let wide = "%%\n[ab]*a[ab]{17} ;\n";
    capped("a.l", wide, "build", "")
        .exits(1)
        .says(&["more than 250000 DFA states", "max-states=500000"]);
    capped("a.l", &format!("%option max-states=500000\n{wide}"), "build", "").quietly();
}
