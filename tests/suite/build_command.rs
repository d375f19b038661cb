//! `lexgen build`: its flags, and its care for files.

use crate::support::tools::{Folder, LEXGEN, is_installed};

const SPEC: &str = "%%\nab{2} ;\n";

#[test]
fn check_finds_missing_and_stale_output() {
    let folder = Folder::with(&[("a.l", SPEC)]);
    folder.lexgen("build --check a.l").exits(1).says(&["a.rs is missing"]);
    folder.lexgen("a.l").quietly();
    folder.lexgen("build --check a.l").quietly();
    folder.write("a.l", "%%\nx ;\n");
    let old = folder.read("a.rs");
    folder.lexgen("build --check a.l").exits(1).says(&["a.rs is out of date"]);
    assert!(folder.read("a.rs") == old);
}

#[test]
fn a_hand_written_file_is_replaced_only_when_named() {
    let folder = Folder::with(&[("a.l", SPEC), ("a.rs", "// mine")]);
    folder.lexgen("a.l").exits(2).says(&["not marked @generated", "-o a.rs"]);
    folder.lexgen("a.l -o ./a.l").exits(2).says(&["the spec itself"]);
    assert_eq!((folder.read("a.rs").as_str(), folder.read("a.l").as_str()), ("// mine", SPEC));
    folder.lexgen("a.l -oa.rs").quietly();
    assert!(folder.read("a.rs").starts_with("// @generated"));
}

#[test]
fn flexs_flags_do_what_they_do_there() {
    let folder = Folder::with(&[
        ("a.l", SPEC),
        ("dead.l", "%%\na ;\na ;\n"),
        ("named.l", "%option outfile=\"x.rs\"\n%%\n"),
    ]);
    let output = |flags: &str| folder.lexgen(&format!("-t {flags} a.l")).quietly();
    for (flags, like) in [
        ("-8 -B -L", ""),
        ("-Cf", ""),
        ("-f", ""),
        ("-C", "--engine compact"),
        ("-Cem", "--engine compact"),
    ] {
        assert!(output(flags) == output(like), "{flags}");
    }
    assert!(output("--engine compact") != output(""));
    for (flags, input) in [("-i", "ABB"), ("-X", "abab"), ("-l", "abab")] {
        folder.lexgen_on("run a.l", input).exits(1);
        folder.lexgen_on(&format!("run a.l {flags}"), input).quietly();
    }
    folder.lexgen("-v a.l").exits(0).says(&["4  minimal DFA states"]);
    folder.lexgen("dead.l").exits(0).says(&["dead-rule"]);
    folder.lexgen("-w dead.l").quietly();
    folder.lexgen_on("", SPEC).quietly();
    folder.lexgen("named.l").quietly();
    assert!(
        folder.lexgen_on("-t", SPEC).quietly() == folder.read("lex.yy.rs")
            && folder.path("x.rs").exists()
    );
}

#[test]
fn help_completions_and_usage_errors() {
    let folder = Folder::with(&[("a.l", SPEC), ("a.rs", "")]);
    folder.lexgen("--help").exits(0).says(&["Examples:"]);
    folder.lexgen("completions bash").exits(0).says(&["--fixed-mode"]);
    for (words, advice) in [
        ("chekc a.l", "'check'"),
        ("a.rs", "takes a .l file"),
        ("-Cx a.l", "not `x`"),
        ("check -A ded-rule a.l", "`dead-rule`"),
    ] {
        folder.lexgen(words).exits(2).says(&[advice]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_failure_is_one_line_and_leaves_the_old_output_whole() {
    let folder = Folder::with(&[("a.l", SPEC)]);
    folder.lexgen("a.l").quietly();
    let old = folder.read("a.rs");
    folder.write("a.l", "%%\nx ;\n");
    // A limit on file sizes acts as a full disk if its signal is ignored, and else kills.
    let limited = |prelude: &str| {
        folder.run("sh", &["-c", &format!("{prelude} ulimit -f 8; exec \"$0\" a.l"), LEXGEN], "")
    };
    for (ran, line) in [
        (folder.lexgen("none.l"), "error: cannot read none.l: "),
        (folder.lexgen("a.l -o /sys/a.rs"), "error: cannot write /sys/a.rs: "),
        (folder.lexgen("a.l -o /dev/full"), "error: cannot write /dev/full: No space"),
        (limited("trap '' XFSZ;"), "error: cannot write a.rs: "),
    ] {
        assert!(ran.stderr.starts_with(line) && ran.stderr.lines().count() == 1, "{}", ran.stderr);
        ran.exits(2);
    }
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
    assert_eq!(limited("").status, None);
    folder.write("a.l", "%%\n( ;\n");
    folder.lexgen("a.l").exits(1);
    assert!(folder.read("a.rs") == old);
}

#[test]
fn flags_may_be_long_cut_short_joined_repeated_and_taken_back() {
    let folder = Folder::with(&[
        ("a.l", "%%\nab{2} ;\nabbcd ;\nx[a-z]*y ;\n"),
        ("dead.l", "%%\na ;\na ;\n"),
    ]);
    let output = |flags: &str| folder.lexgen(&format!("-t {flags} a.l")).quietly();
    for (flags, like) in [
        ("-t -t -i -i --case-ins", "-i"),
        ("-8iCem", "-i --engine compact"),
        ("-cnR+ -P zz -Pzz --prefix zz --yyclass=Z --noyywrap --ecs --hex --nounistd", ""),
        ("--debug --nodebug --main --nomain -s --default", ""),
        ("--nodebug -d --fast -F", "-d"),
    ] {
        assert!(output(flags) == output(like), "{flags}");
    }
    assert!(output("--main").contains("fn main()") && !output("").contains("fn main()"));
    assert!(output("--reject") != output(""));
    folder.lexgen("-o x.rs --outfile=y.rs a.l").quietly();
    assert!(folder.path("y.rs").exists() && !folder.path("x.rs").exists());
    folder.lexgen("-w --warn dead.l").exits(0).says(&["dead-rule"]);
    folder.lexgen("-w --warn dead-rule dead.l").exits(0).says(&["dead-rule"]);
    folder.lexgen("-b a.l").exits(0).says(&["[backing-up]"]);
    folder.lexgen("--perf-report a.l").exits(0).says(&["[unbounded-backing-up]"]);
    folder.lexgen("-?").exits(0).says(&["--outp"]);
    folder.lexgen("-t -V").exits(0).says(&["lexgen 0."]);
    for (flag, advice) in [
        ("-T", "lexgen show"),
        ("-Sx.skl", "%top"),
        ("--header-file=a.h", "`mod`"),
        ("--tables-file", "--format json"),
        ("--backup-file=b", "`-b`"),
        ("-DDEBUG=1", "--cfg"),
        ("--ecs=1", "takes no value"),
    ] {
        folder.lexgen(&format!("{flag} a.l")).exits(2).says(&[advice]);
    }
}

#[test]
fn each_flag_in_flexs_help_is_known() {
    if is_installed("flex") {
        let folder = Folder::with(&[("a.l", SPEC)]);
        let help = folder.run("flex", &["--help"], "").stdout;
        let flags = help.split([' ', ',', '\n', ')', '[']).filter(|word| word.starts_with('-'));
        let flags: Vec<&str> = flags.filter(|it| it.len() > 1 && *it != "--noFUNCTION").collect();
        assert!(flags.len() > 60);
        for flag in flags {
            let ran = folder.lexgen(&format!("{flag} a.l a.l"));
            assert!(!ran.stderr.contains("unexpected argument"), "{flag}: {}", ran.stderr);
        }
    }
}

#[test]
fn several_files_are_read_as_one() {
    let (head, rules) = ("%option main\nD [0-9]\n%%\n", "{D}+ print!(\"n\");\n");
    let folder = Folder::with(&[("head.l", head), ("rules.l", rules), ("bad.l", "x ;\n( ;\n")]);
    folder.lexgen("head.l rules.l").quietly();
    assert!(folder.read("head.rs").contains("// rules.l:1: {D}+"));
    folder.rustc("head.rs").quietly();
    assert_eq!(folder.run("./head", &[], "a12b").quietly(), "anb");
    folder.lexgen("head.l rules.l bad.l").exits(1).says(&["bad.l:2:1"]);
    folder.lexgen("head.l rules.l -o rules.l").exits(2).says(&["the spec itself"]);
}

#[test]
fn makes_own_rule_for_lex_works() {
    if is_installed("make") {
        let folder = Folder::with(&[("a.l", SPEC)]);
        folder.run("make", &[&format!("LEX={LEXGEN}"), "LFLAGS=-t", "a.c"], "").exits(0);
        assert!(folder.read("a.c") == folder.lexgen("-t a.l").quietly());
    }
}

#[test]
fn with_both_a_file_and_standard_output_both_are_written() {
    let folder = Folder::with(&[("a.l", SPEC)]);
    let printed = folder.lexgen("-t -o out.rs a.l").quietly();
    assert!(printed.contains("@generated") && printed == folder.read("out.rs"));
    assert!(folder.lexgen("-t -o - a.l").quietly() == printed);
}
