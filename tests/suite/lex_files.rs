//! Reading `.l` files: what is accepted beyond flex, what is warned of, and how faults are told.

use crate::support::Built;
use crate::support::tools::{Folder, sample};

fn rule_lines(spec: &str) -> Vec<usize> {
    Built::new(spec).loaded.spec.rules.iter().map(|rule| rule.line).collect()
}

#[test]
fn rust_actions_end_where_rust_says() {
    for action in [
        "{ f::<'x>(); 'outer: loop { break 'outer; } }",
        "{ f(r\"\\\", r#\"\"}\"#, '}', '\\'', b'{'); }",
        "{ /* /* */ { */ }",
        "{ // {\n }",
        "f(); // don't {",
        "f(1,\n2)",
        "{ f(\"x\n}\"); }",
        "if a {\n b } else {\n c }",
    ] {
        let spec = format!("%option token=\"T\"\n%%\na {action}\nb ;");
        assert_eq!(rule_lines(&spec), [3, 4 + action.matches('\n').count()], "{action}");
    }
}

#[test]
fn what_flex_refuses_but_is_plain_is_accepted() {
    let spec = "// note\n%x A, B /* two */\n%option prefix=p caseless // why\nD [a ] /* a blank */\nE b$ // end\n%%\n/* first */\n{D}{0,} ;\n// more\n<A, B>{E} ;\nc(d|) ;";
    assert_eq!(Built::new(spec).split("INITIAL", b"A cCd"), [(8, 0, 2), (11, 2, 3), (11, 3, 5)]);
    assert_eq!(Built::new(spec).split("B", b"b\n"), [(10, 0, 1), (0, 1, 2)]);
}

#[test]
fn flexs_surprises_are_kept_and_warned_of() {
    for (spec, warning) in [
        ("%%\n\\d ;\n", "`\\d` is just the letter `d`"),
        ("%%\n\".*?\" ;\n.*? ;\n", "not lazy"),
        ("%%\nif\\b ;\n", "`\\b` is a backspace"),
        ("%%\n[äö] ;\n", "splits its characters"),
        ("%%\n[:digit:] ;\n", "write `[[:digit:]]`"),
        ("%x A\n%%\n<A> a ;\nb ;\n", "what follows the start conditions here is ignored"),
        ("%%\na | b ;\nc ;\n", "what follows the `|` is ignored"),
        ("%%\na\n{\n  f();\n}\n", "opens a scope"),
        ("%%\n(?i:[X-c]) ;\n", "keeps its letters' case"),
        ("%x A\n%%\n<<EOF>> ;\n<A><<EOF>> ;\n", "`A` already has an `<<EOF>>` rule"),
    ] {
        Folder::with(&[("a.l", &spec.replace("f();", "f;"))])
            .lexgen("check a.l")
            .exits(0)
            .says(&["warning[flex-surprise]", warning]);
    }
}

#[test]
fn every_error_is_told_in_one_run_with_its_place_and_a_fix() {
    let spec = "%option token=\"Token\" casless\n%x STR\nDIGIT [0-9]\nBAD [z-a]\n%%\n{DIGT}+ {\n  1\n}\n<STRR>a ;\n\"open ;\nx{BAD} ;\n(a ;\nb { let = 1; }\nc Token::C;\nd yyless(1);\n";
    let ran = Folder::with(&[("a.l", spec)]).lexgen("a.l").exits(1).says(&[
        "a.l:1:23",
        "did you mean `caseless`?",
        "a.l:4:6",
        "in a definition that this rule uses",
        "a.l:6:1",
        "did you mean `DIGIT`?",
        "a.l:9:2",
        "did you mean `STR`?",
        "a.l:10:1",
        "no closing quote",
        "a.l:12:1",
        "no closing `)`",
        "a.l:13:9",
        "not valid Rust",
        "a.l:14:11",
        "throws this token away",
        "a.l:15:3",
        "write `lex.less(n)`",
    ]);
    assert_eq!(
        (ran.stderr.matches("error: ").count(), ran.stderr.matches("= help: ").count()),
        (9, 9),
        "{}",
        ran.stderr
    );
}

#[test]
fn c_actions_run_and_check_but_do_not_build() {
    for code in ["%{\n#include <stdio.h>\n%}\n", "\n\n\n"] {
        let spec = format!(
            "{code}%x S\n%%\n' {{ char c = '}}'; BEGIN(S); }}\n<S>[a-z]+ ECHO;\n<S>' BEGIN 0;\n"
        );
        let folder = Folder::with(&[("c.l", &spec)]);
        let ran =
            folder.lexgen("c.l").exits(1).says(&["this file's code is C", "docs/from-flex.md"]);
        assert!(ran.stderr.matches("error").count() == 1 && !folder.path("c.rs").exists());
        folder.lexgen("check c.l").quietly();
        assert_eq!(
            folder.lexgen_on("run c.l --format tsv", "'ab'").quietly(),
            "6\t0\t1\t'\n7\t1\t3\tab\n8\t3\t4\t'\n"
        );
    }
}

#[test]
fn a_spec_reads_the_same_however_it_was_saved() {
    let spec = sample("calc.l").replace("isn't a token", "isn't a token, café");
    let utf16 = |unit: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{spec}").encode_utf16().flat_map(unit).collect::<Vec<u8>>()
    };
    let folder = Folder::with(&[("calc.l", &spec)]);
    let clean = folder.lexgen("-t calc.l").quietly();
    for saved in [
        format!("\u{FEFF}{spec}").into_bytes(),
        spec.replace('\n', "\r\n").into_bytes(),
        spec.replace('\n', "\r").into_bytes(),
        utf16(u16::to_le_bytes, "\u{FEFF}"),
        utf16(u16::to_be_bytes, "\u{FEFF}"),
        utf16(u16::to_le_bytes, ""),
        spec.chars().map(|character| character as u8).collect(),
    ] {
        folder.write("calc.l", saved);
        assert!(folder.lexgen("-t calc.l").quietly().replace("caf?", "café") == clean);
    }
    for (saved, cause) in [
        (&b"%option unicode\n%%\n\xE9 ;\n"[..], "Latin-1"),
        (b"%option main\n%%\na print!(\"\xE9\");\n", "Latin-1"),
        (b"\xFF\xFE\0\0%\0\0\0", "UTF-32"),
    ] {
        folder.write("calc.l", saved);
        folder.lexgen("calc.l").exits(1).says(&[cause]);
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::with(&[("a.l", "%%\n\x1b[2J\u{9B}( ;\n"), ("b.l", "%%\n\x1b|. ;\n")]);
    let outputs = [folder.lexgen("check a.l").stderr, folder.lexgen("show b.l").stdout];
    let runs = ["text", "tsv", "json"]
        .map(|format| folder.lexgen_on(&format!("run b.l --format {format}"), "\x1b\x7f\r").stdout);
    for text in outputs.iter().chain(&runs) {
        assert!(
            !text.is_empty() && !text.contains(|it: char| it.is_control() && !"\n\t".contains(it)),
            "{text:?}"
        );
    }
}
