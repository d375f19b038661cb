//! `lexgen build`: its flags, and its care for files.

use crate::support::tools::{Folder, LEXGEN};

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
