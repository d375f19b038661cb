//! A generated file keeps the user's code on its own lines, and holds only what the lexer needs.

use crate::support::tools::{Folder, is_installed, repository};
use std::collections::BTreeSet;

/// Each `oops` is a name that rustc will not find.
const MISTAKES: &str = r#"%top{
const A: u8 = oops1;
}
%option token=u8 pre-action="oops2;"
%{
fn helper() -> u8 {
    oops3
}
%}
    const B: u8 = oops4;
%x M

%%
LOCALS
a oops5
b           { oops6 }
c           |
(?x: d
     e)     {
    let text = "two
lines"; oops7(text);
    oops8
}

<M>{
    (?<g>f)g    return oops9(g);
    <<EOF>>     { oops10; }
}
h { oops11 } // A comment.
%%

fn after() { oops12 }
"#;

#[test]
fn errors_are_at_the_specs_own_lines_and_columns() {
    for (locals, options) in [("", "-L"), ("  let local = oops13;\n", "-L"), ("", "--main")] {
        let spec = MISTAKES.replace("LOCALS", locals);
        let folder = Folder::with(&[("m.l", &spec)]);
        folder.lexgen(&format!("{options} m.l")).quietly();
        let errors = folder.rustc("--crate-type lib --emit metadata --error-format short m.rs");
        let place = |line: &str| {
            let mut numbers = line.split(':').skip(1).map(|it| it.parse::<usize>().unwrap());
            (numbers.next().unwrap(), numbers.next().unwrap())
        };
        let found: BTreeSet<_> = errors
            .stderr
            .lines()
            .filter(|it| it.contains("`oops") && !it.contains("oops2"))
            .map(place)
            .collect();
        let expected =
            spec.lines().zip(1..).filter_map(|(text, line)| Some((line, text.find("oops")? + 1)));
        let expected: BTreeSet<_> = expected.filter(|place| place.0 != 4).collect();
        assert_eq!(found, expected, "{locals} {options}");
        // The pre-action shares its line with wiring, and must follow any local variables.
        assert_eq!(errors.stderr.contains("m.rs:4:"), locals.is_empty());
    }
}

#[test]
fn a_panic_names_the_actions_line() {
    let spec = "%option main\n%%\n\na     print!(\"A\");\nb     {\n    None::<u8>.unwrap();\n}\n";
    let folder = Folder::with(&[("p.l", spec)]);
    folder.lexgen("p.l").quietly();
    folder.rustc("p.rs").quietly();
    assert_eq!(folder.run("./p", &[], "xab").exits(101).says(&["p.rs:6:16"]).stdout, "xA");
}

#[test]
fn the_output_is_small_and_rustfmt_keeps_its_lines() {
    let spec = std::fs::read_to_string(repository().join("examples/c/src/c11.l")).unwrap();
    let folder = Folder::with(&[("c11.l", &spec)]);
    folder.lexgen("c11.l").quietly();
    let output = folder.read("c11.rs");
    assert!(output.len() < 250_000, "{}", output.len());
    for unused in ["mod captures", "mod history", "mod parallel", "mod buffered", "mod simd"] {
        assert!(!output.contains(unused), "{unused}");
    }
    if is_installed("rustfmt") {
        folder.run("rustfmt", &["--check", "c11.rs"], "").quietly();
    }
}
