//! Generated code is quiet wherever it is put, and the user's text stays text in it.

use crate::support::IS_SLOW;
use crate::support::tools::{Folder, is_installed};
use std::fmt::Write;
use std::io::{BufRead, BufReader};

const SPEC: &str = r#"token="Token" state="u32"
%x TEXT type a-b
%%
[a-z]+      { lex.state += 1; Token::Word }
[0-9]+      return Token::Number(lex.text().len());
"'"/[a-z]*x lex.push(TEXT);
^" "+       ;
<TEXT>{
    "'"     lex.pop();
    .       if lex.state > 3 { return lex.error("late"); }
    <<EOF>> unreachable!()
}
"#;

/// The user's own items, with the names that generated code might trip over.
const NEIGHBOURS: &str = "
/// Ours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    /// A word.
    Word,
    /// A number's length.
    Number(usize),
}
#[allow(dead_code)] struct Result; #[allow(dead_code)] struct Option; #[allow(dead_code)] struct Error;
#[allow(dead_code)] struct Some; #[allow(dead_code)] struct None; #[allow(dead_code)] struct Ok; #[allow(dead_code)] struct Err;
#[allow(dead_code)] trait Iterator {} #[allow(dead_code)] struct Clone; #[allow(dead_code)] struct Default;
mod core {} mod alloc {}
";

fn lint(options: &[&str], crate_attributes: &str, editions: &[&str]) {
    let folder = Folder::with(&[]);
    let mut library = format!("//! A user's crate.\n{crate_attributes}\n{NEIGHBOURS}");
    for (index, options) in options.iter().enumerate() {
        let name = format!("L{index}");
        // The last has a module to itself, and the others share the crate's root.
        let import = if index == 0 { "%top{\n//! Docs.\nuse crate::Token;\n}\n" } else { "" };
        folder.write(
            &format!("l{index}.l"),
            format!("{import}%option lexer=\"{name}\" {options} {SPEC}"),
        );
        folder.lexgen(&format!("l{index}.l")).quietly();
        if index == 0 {
            writeln!(library, "pub mod l0;")
        } else {
            writeln!(library, "include!(\"l{index}.rs\");")
        }
        .unwrap();
    }
    folder.write("lib.rs", library);
    for edition in editions {
        let flags = "--crate-type lib --emit metadata -D warnings -W clippy::pedantic -W missing_docs -W missing_debug_implementations";
        folder
            .run(
                "clippy-driver",
                &format!("--edition {edition} {flags} lib.rs").split(' ').collect::<Vec<_>>(),
                "",
            )
            .quietly();
    }
}

#[test]
fn no_warnings_in_any_edition_beside_any_names() {
    if is_installed("clippy-driver") {
        let options = [
            "unicode stream incremental emit",
            "engine=direct echo reject debug",
            "simd parallel",
            "engine=compact stream pre-action=\"lex.state += 1;\"",
        ];
        let editions = ["2015", "2024", "2018", "2021"];
        lint(&options, "#![deny(unsafe_code)]", if IS_SLOW { &editions } else { &editions[..1] });
    }
}

#[test]
fn safe_and_without_std() {
    if is_installed("clippy-driver") {
        let options = [
            "safe unicode feed bulk",
            "safe engine=direct incremental",
            "safe engine=compact no-alloc",
        ];
        let editions: &[&str] = if IS_SLOW { &["2018", "2024"] } else { &["2024"] };
        lint(&options, "#![no_std]\n#![forbid(unsafe_code)]", editions);
    }
}

#[test]
fn without_an_allocator_a_final_artifact_links() {
    let root = "#![no_std]\npub enum Token { Word, Number(usize) }\ninclude!(\"lexer.rs\");
        #[panic_handler] fn halt(_: &core::panic::PanicInfo) -> ! { loop {} }
        #[no_mangle] pub fn count(text: &[u8]) -> usize { Lexer::new(text).count() }";
    let folder =
        Folder::with(&[("lexer.l", &format!("%option no-alloc {SPEC}")), ("lib.rs", root)]);
    folder.lexgen("lexer.l").quietly();
    folder.rustc("--edition 2021 --crate-type staticlib -C panic=abort lib.rs").quietly();
    folder.write("lexer.l", "%option no-alloc token=u8\n%%\na+/a{1,70}b 1\n");
    folder.lexgen("lexer.l").exits(1).says(&["lexer.l:3:1", "without an allocator"]);
}

#[test]
fn the_macro_is_as_quiet() {
    let lexer = |name: &str, options: &str| {
        format!(
            "lexgen_macro::lexer! {{ #[lexer({options})] pub struct {name}<'src>; type Token = Token; \
            \"a\" => Token::Word, r\"b+\" => |lex| Token::Number(lex.text().len()), \" \" => |lex| lex.begin(Initial), }}\n"
        )
    };
    let lints =
        "#![no_std]\n#![forbid(unsafe_code)]\n#![deny(warnings, missing_docs, clippy::pedantic)]";
    let library = format!(
        "//! A user's crate.\n{lints}\n{NEIGHBOURS}{}{}",
        lexer("One", "feed, incremental"),
        lexer("Two", "engine = \"direct\", safe")
    );
    if !is_installed("clippy-driver") {
        return;
    }
    let folder = Folder::with(&[("lib.rs", &library)]);
    let editions: &[u32] = if IS_SLOW { &[2018, 2024] } else { &[2018] };
    for edition in editions {
        let flags = format!("--edition {edition} --crate-type lib --emit metadata lib.rs");
        folder.compile_with_lexgen("clippy-driver", &flags).exits(0);
    }
}

#[test]
fn a_spec_gives_the_same_bytes_from_any_folder() {
    let spec = crate::support::tools::sample("calc.l");
    let folder = Folder::with(&[("calc.l", &spec), ("deep/er/calc.l", &spec)]);
    for engine in ["table", "direct", "compact"] {
        let [first, second] = ["calc.l", "deep/er/calc.l"]
            .map(|path| folder.lexgen(&format!("-t {path} --engine {engine}")).quietly());
        assert!(first == second && first.starts_with("// @generated"));
        assert!(first.contains("// calc.l:23: \"+\"                             { Token::Plus }"));
    }
}

#[test]
fn text_from_the_spec_cannot_break_out() {
    let spec = "%option main\n%%\n\"*/\\\"\r\u{202E}$Name\" print!(\"$Name\"); // \"\n(?x: a\n b) print!(\"1\n#if x\");\n";
    let name = if cfg!(unix) { "a\n*/ \" fn.l" } else { "a.l" }.replace('/', "");
    let folder = Folder::with(&[(&name, spec)]);
    folder.run(crate::support::tools::LEXGEN, &[&name, "-o", "out.rs"], "").quietly();
    folder.rustc("out.rs").quietly();
    assert_eq!(folder.run("./out", &[], "*/\"\r\u{202E}$Name-ab").quietly(), "$Name-1\n#if x");
}

#[test]
fn variables_before_the_first_rule_last_through_a_filter() {
    let spec = "%%\n  let mut count = 0;\n. count += 1;\n<<EOF>> print!(\"{}\", count);\n";
    let folder = Folder::with(&[
        ("f.l", &format!("%option main\n{spec}")),
        ("s.l", &format!("%option stream\n{spec}")),
    ]);
    folder.lexgen("f.l").quietly();
    folder.rustc("f.rs").quietly();
    assert_eq!(folder.run("./f", &[], "x".repeat(200_000)).quietly(), "200000");
    folder.lexgen("s.l").exits(1).says(&["keep its variables in the state"]);
}

#[test]
fn a_filter_copies_traces_and_streams() {
    let spec = "%option main state=u8\n%%\n\n[0-9]+ lex.state += 1; print!(\"<{}>\", lex.state);\n\"#\" while lex.next_char().is_some_and(|it| it != b'#') {}\n! println!();\n";
    let folder = Folder::with(&[("f.l", spec)]);
    let build = |flags: &str| {
        folder.lexgen(&format!("{flags} f.l")).quietly();
        folder.rustc("f.rs").quietly();
    };
    build("-s -d");
    let ran = folder
        .run("./f", &[], "7\nx")
        .exits(1)
        .says(&["--accepting rule at line 4 (\"7\")", "2:1: unexpected character 'x'"]);
    assert_eq!(ran.stdout, "<1>");
    build("");
    assert_eq!(
        folder.run("./f", &[], format!("a 12 b#{}#3", "9".repeat(200_000))).quietly(),
        "a <1> b<2>"
    );

    // A line is answered while the input is still open, and a closed pipe ends it quietly.
    for flood in ["x\n", "!\n"] {
        let mut child = folder.command("./f", &[]).spawn().unwrap();
        let (mut input, mut line) = (child.stdin.take().unwrap(), String::new());
        std::io::Write::write_all(&mut input, b"x5\n").unwrap();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        assert_eq!(line, "x<1>\n");
        while std::io::Write::write_all(&mut input, flood.repeat(1000).as_bytes()).is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
    }
}

/// Every lint of the compiler's that is off by default, but for those that are not about safe code.
fn optional_lints() -> String {
    let help = Folder::with(&[]).rustc("-W help").stdout;
    let lints = help.lines().filter_map(|line| {
        let mut words = line.split_whitespace();
        words.next().filter(|_| words.next() == Some("allow"))
    });
    let lints = lints.filter(|lint| {
        !["unused-crate-dependencies", "unsafe-code", "linker-messages"].contains(lint)
    });
    format!(
        "#![allow(unknown_lints)]\n#![deny(warnings, {})]",
        lints.collect::<Vec<_>>().join(",").replace('-', "_")
    )
}

const FORBIDDEN: &str = "missing_docs, missing_debug_implementations, unsafe_code, unused_must_use, \
    unused_imports, unused_variables, unused_mut, non_snake_case, non_camel_case_types, \
    non_upper_case_globals, rust_2018_idioms, trivial_casts, trivial_numeric_casts";

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: checks sixteen large lexers")]
fn under_forbidden_and_optional_lints_and_without_a_prelude() {
    let options = [
        "stream incremental emit echo reject",
        "engine=direct safe debug",
        "parallel",
        "engine=compact no-alloc",
    ];
    let folder = Folder::with(&[]);
    let (mut files, mut macros) = (String::new(), String::new());
    for (index, options) in options.iter().enumerate() {
        let rules =
            "%x M\n%%\na 1\nb+ { lex.push(M); lex.text().len() }\n<M>c/d lex.pop();\n\" \"+ ;\n";
        folder.write(
            &format!("src/l{index}.l"),
            format!("%option lexer=L{index} token=usize {options}\n{rules}"),
        );
        folder.lexgen(&format!("src/l{index}.l")).quietly();
        writeln!(files, "::core::include!(\"l{index}.rs\");").unwrap();
        let options = options
            .replace(' ', ",")
            .replace('-', "_")
            .replace("direct", "\"direct\"")
            .replace("compact", "\"compact\"");
        writeln!(
            macros,
            "::lexgen_macro::lexer! {{ #[lexer({options})] pub struct L{index}<'src>; type Token = usize; \"a\" => (1), \
            r\"b+\" => |lex| {{ lex.push(Inner); lex.text().len() }}, mode Inner {{ \"c\" => |lex| ::core::panic!(), }} }}"
        )
        .unwrap();
    }
    // A file's own code counts as the user's, so it must allow that some goes unused.
    for (code, more) in
        [(files, ""), (macros, ", unused, unreachable_pub, unused_qualifications, unused_results")]
    {
        for attributes in [
            format!("#![forbid({FORBIDDEN}{more})]\n#![deny(warnings)]\n#![no_implicit_prelude]"),
            optional_lints(),
        ] {
            folder.write("src/lib.rs", format!("//! A crate.\n{attributes}\n{code}"));
            let flags = "--edition 2021 --crate-type lib --emit metadata src/lib.rs";
            folder.rustc_with_lexgen(flags).exits(0);
        }
    }
}
