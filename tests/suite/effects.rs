//! What lexgen reads off the user's code, in Rust and in C.

use crate::support::Built;
use crate::support::tools::Folder;
use lexgen_core::internal::spec::{Effects, Method, ModeChange};

const A: usize = 1;
const B: usize = 2;

const C_HEADER: &str = "%{\n#include <stdio.h>\n%}\n";

/// The effects of the one action of a file that has the modes `A` and `B`.
fn effects(header: &str, action: &str, helpers: &str) -> Effects {
    let built = Built::new(&format!("{header}%x A B\n%%\na {action}\n%%\n{helpers}\n"));
    built.loaded.spec.effects(0).clone()
}

#[test]
fn only_the_changes_of_every_run_are_unconditional() {
    use ModeChange::{Begin, Pop, Push};
    let rust: &[(&str, &[ModeChange])] = &[
        ("{ lex.pop(); { lex.push(A); } lex.begin(LexerMode::B) }", &[Pop, Push(A), Begin(B)]),
        ("{ let f = || { return 1; }; lex.begin(A); }", &[Begin(A)]),
        ("{ f()?; lex.begin(A); }", &[Begin(A)]),
        ("{ let f = || lex.begin(A); }", &[]),
        ("{ x && { lex.pop(); true }; }", &[]),
        ("{ #[cfg(test)] lex.begin(A); lex.push(B); }", &[Push(B)]),
        ("'l: { if x { break 'l; } lex.begin(A); }", &[]),
        ("{ check!(x => return); lex.begin(A); }", &[]),
    ];
    for (action, expected) in rust {
        assert_eq!(effects("", action, "").mode_changes, *expected, "{action}");
    }
    let c: &[(&str, &[ModeChange])] = &[
        ("{ x = y ? 1 : 2; BEGIN A; yy_push_state(B, scanner); }", &[Begin(A), Push(B)]),
        ("{ switch (x) { case 1: BEGIN(A); break; } BEGIN 0; }", &[Begin(0)]),
        ("{\n#ifdef X\n f(); BEGIN(A);\n#endif\n BEGIN(B); }", &[Begin(B)]),
        ("{ if (x) break; BEGIN(A); }", &[]),
        ("{ x || (BEGIN(A)); }", &[]),
        ("{ FOR_EACH(x) { BEGIN(A); } }", &[]),
    ];
    for (action, expected) in c {
        assert_eq!(effects(C_HEADER, action, "").mode_changes, *expected, "{action}");
    }
}

#[test]
fn methods_are_found_in_macros_and_through_helpers() {
    for (header, action, helpers) in [
        ("", "println!(\"{:?}\", lex.rest())", ""),
        ("", "{ let context = Context { lex }; context.lex.rest(); }", ""),
        ("", "own!(x => [lex.rest()])", ""),
        ("", "look!(lex)", "macro_rules! look { ($l:ident) => { $l.rest() } }"),
        ("", "f(&mut *lex)", "fn f(l: &mut Lexer) { f(l); g(l) } fn g(l: &Lexer) { l.rest(); }"),
    ] {
        assert!(effects(header, action, helpers).reaches(Method::Rest), "{action}");
    }
    let helpers = "#define INNER \\\n yyless(0)\nvoid outer(void) { if (x) INNER; }\nvoid other(void) { ECHO; }";
    let reached: Vec<Method> = effects(C_HEADER, "outer();", helpers).reached_methods().collect();
    assert_eq!(reached, [Method::Less]);
}

#[test]
fn a_mode_in_a_pattern_is_told_from_one_in_a_value() {
    for (action, expected) in [
        ("match lex.mode() { A => f(), _ => g() }", true),
        ("if matches!(lex.top(), Some(A | B) if x) { f() }", true),
        ("{ let x = 1; lex.begin(A) }", false),
    ] {
        assert_eq!(effects("", action, "").matches_on_modes, expected, "{action}");
    }
}

#[test]
fn c_that_nests_without_end_is_still_read() {
    for opening in ["if (x) ", "else ", "do ", "f(", "x { } l: "] {
        let action = opening.repeat(100_000) + "BEGIN(A);";
        assert!(effects(C_HEADER, &action, "").calls(Method::Begin), "{opening}");
    }
}

#[test]
fn a_program_buffers_only_if_nothing_else_can_write_or_exit() {
    let buffers = |options: &str, action: &str, helpers: &str| {
        let file = format!("%option main {options}\n%%\n(?r:(?<word>a)) {action}\n%%\n{helpers}\n");
        !Built::new(&file).loaded.spec.code.defeats_buffering
    };
    let counts = "use std::collections::HashMap;\n\
        #[derive(Default)] pub struct S { words: HashMap<Vec<u8>, usize> }\n\
        fn width<T: AsRef<[u8]>>(text: T) -> usize { text.as_ref().len().min(usize::MAX) }";
    for (options, action, helpers) in [
        ("", "{ lex.echo(); print!(\"{}\", word.len()); lex.begin(INITIAL); }", ""),
        ("", "for byte in lex.text() { println!(\"{}\", char::from(*byte)); }", ""),
        ("state=S", "*lex.state.words.entry(word.to_vec()).or_default() += width(word);", counts),
        ("state=\"std::cell::Cell<u8>\"", "eprintln!(\"{:?}\", std::str::from_utf8(word));", ""),
    ] {
        assert!(buffers(options, action, helpers), "{action}");
    }
    for (options, action, helpers) in [
        ("", "std::process::exit(1);", ""),
        ("", "std::print!(\"a\");", ""),
        ("", "print!(\"{}\", other::f());", ""),
        ("", "unseen();", ""),
        ("", "f();", "fn f() { println!(); }"),
        ("", "f();", "use other::f;"),
        ("", "other::f();", "use other;"),
        ("", "other::f();", "fn other() {}"),
        ("", "s::io::stdout();", "use std as s;"),
        ("", ";", "use std::{fmt, io::Write};"),
        ("", ";", "macro_rules! println { () => {} }"),
        ("", ";", "mod m {}"),
        ("", ";", "extern \"C\" { fn exit(status: i32); }"),
        ("", ";", "#[derive(other::Loud)] struct S;"),
        ("state=S", ";", "pub struct S { to: std::io::Stdout }"),
        ("state=Unseen", ";", ""),
    ] {
        assert!(!buffers(options, action, helpers), "{options} {action} {helpers}");
    }
}

#[test]
fn a_missing_quote_or_bracket_is_reported_at_the_opening_one() {
    for (action, place, what) in [
        ("println!(\"one);", "a.l:3:12", "string"),
        ("eprint!(\"one\";", "a.l:3:10", "`(`"),
        ("{ print!(\"one\"; }", "a.l:3:11", "`(`"),
        ("{\n  print!(\"one);\n  print!(\"more\");\n}", "a.l:4:10", "string"),
    ] {
        for later in ["b println!(\"two\");", "\\\" lex.echo();\nb ;"] {
            let folder =
                Folder::with(&[("a.l", &format!("%option main\n%%\na {action}\n{later}\n"))]);
            folder.lexgen("a.l").exits(1).says(&[place, &format!("this {what} is never closed")]);
        }
    }
}
