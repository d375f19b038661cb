//! Our tokens are those of flex on the same patterns.

use example_c::C11;
use std::fmt::Write;
use std::fs;
use std::process::Command;

/// The spec with C in place of its Rust. Each action prints its own text and its span.
fn for_flex() -> String {
    let (head, rules) = include_str!("../src/c11.l").split_once("\n%%\n").unwrap();
    let mut spec =
        String::from("%option main\n%{\nlong end;\n#define YY_USER_ACTION end += yyleng;\n");
    spec += "#define SHOW(kind) printf(\"%s %ld %ld\\n\", kind, end - yyleng, end);\n%}";
    spec += head.split_once("%}").unwrap().1;
    spec += "\n%%\n";
    for rule in rules.lines() {
        match (rule.split_once("Token::"), rule.split_once("lex.error")) {
            (Some((pattern, kind)), _) => writeln!(spec, "{pattern} SHOW(\"{kind}\")"),
            (_, Some((pattern, _))) => writeln!(spec, "{pattern} SHOW(\"error\")"),
            _ => writeln!(spec, "{rule}"),
        }
        .unwrap();
    }
    spec + ".|\\n SHOW(\"error\")\n"
}

/// `C_FILES` may name more files, separated as in `PATH`.
#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs flex")]
fn system_headers_and_flex_output() {
    let folder = tempfile::tempdir().unwrap();
    let run = |program: &str, arguments: &[&str]| {
        Command::new(program).args(arguments).current_dir(&folder).status()
    };
    fs::write(folder.path().join("c11.l"), for_flex()).unwrap();
    let Ok(status) = run("flex", &["c11.l"]) else {
        assert!(std::env::var_os("LEXGEN_REQUIRE_TOOLS").is_none(), "flex is required");
        return std::io::Write::write_all(
            &mut std::io::stderr(),
            b"skipped: flex is not installed\n",
        )
        .unwrap();
    };
    assert!(status.success() && run("cc", &["lex.yy.c", "-o", "scanner"]).unwrap().success());

    let headers =
        fs::read_dir("/usr/include").into_iter().flatten().map(|entry| entry.unwrap().path());
    let given = std::env::var_os("C_FILES");
    for path in headers
        .filter(|path| path.is_file())
        .chain([folder.path().join("lex.yy.c")])
        .chain(given.iter().flat_map(std::env::split_paths))
    {
        let expected = Command::new(folder.path().join("scanner"))
            .stdin(fs::File::open(&path).unwrap())
            .output()
            .unwrap();
        let source = fs::read(&path).unwrap();
        let (mut lexer, mut ours) = (C11::new(&source), String::new());
        while let Some(item) = lexer.next() {
            let kind = item.map_or("error".to_owned(), |token| format!("{token:?}"));
            writeln!(ours, "{kind} {} {}", lexer.span().start, lexer.span().end).unwrap();
        }
        assert!(ours.as_bytes() == expected.stdout, "{}", path.display());
    }
}
