//! `#[cfg]` in the macro, as the compiler and as the commands see it.

use crate::support::tools::Folder;
use lexgen_macro::lexer as renamed;

renamed! {
    #[cfg(not(test))]
    struct Switched<'src>;
}

renamed! {
    #[cfg(test)]
    #[cfg_attr(all(test, not(miri)), lexer(case_insensitive), doc = "Caseless in tests.")]
    #[cfg_attr(miri, lexer(nonsense))]
    struct Switched<'src>;
    #[cfg(test)]
    type Token = u8;
    #[cfg(not(test))]
    type Token = Missing;

    #[cfg(not(test))]
    "ab" => missing(),
    #[cfg(any(miri, test))]
    "a" => |lex| { lex.begin(After); 1 },
    #[cfg(not(test))]
    mode After { "b" => 2, }
    #[cfg(test)]
    mode After {
        #[cfg(miri)]
        "b" => 3,
        "b" => 4,
    }
}

#[test]
fn what_is_configured_out_takes_no_part() {
    assert_eq!(Switched::new("Ab").flatten().collect::<Vec<_>>(), [1, 4]);
}

#[test]
fn the_commands_take_options_and_say_what_they_assumed() {
    let lexer = "lexer! { #[cfg(not(off))] struct A<'src>; type Token = u8; let two = \"ab\";\n\
        #[cfg(all(unix, feature = \"long\"))] two => 1,\nr\"[ab]\" => 2, }";
    let derived =
        "#[derive(Logos)] enum T {\n#[cfg(x)] #[token(\"ab\")] A,\n#[regex(\"[ab]\")] B }";
    let folder = Folder::with(&[
        ("a.rs", lexer),
        ("b.rs", derived),
        ("c.rs", &lexer.replace("not(", "no(")),
    ]);
    let lines = |words: &str, note: &str| {
        let ran =
            folder.lexgen_on(&format!("run --format tsv {words}"), "ab").exits(0).says(&[note]);
        ran.stdout.lines().map(|line| &line[..1]).collect::<String>()
    };
    assert_eq!(lines("a.rs --cfg unix", "`unix` is set, `feature=\"long\"` is unset"), "33");
    assert_eq!(lines("a.rs --cfg unix --cfg feature=\"long\"", "`off` is unset"), "2");
    assert_eq!([lines("b.rs", "`x` is unset"), lines("b.rs --cfg x", "`x` is set")], ["33", "2"]);
    folder.lexgen("check a.rs --deny-warnings").exits(0);
    folder.lexgen("check a.rs --cfg off").exits(1).says(&["configured out"]);
    folder.lexgen("check c.rs").exits(1).says(&["malformed"]);
}
