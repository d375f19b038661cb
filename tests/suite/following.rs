//! The tools follow actions through the file's own macros and functions, and say where they cannot.

use crate::support::Built;
use crate::support::tools::{Folder, is_installed};
use lexgen_core::internal::spec::ModeChange::{self, Begin, Pop, Push};
use serde_json::Value;
use std::fmt::Write;

const A: usize = 1;
const B: usize = 2;

const UNKNOWN: &str = "may change the mode in an unknown way";

/// A file in C with one rule for `a`, and with a rule for `b` in each mode.
fn c_file(before: &str, action: &str, after: &str) -> String {
    format!("%{{\n#include <x.h>\n{before}\n%}}\n%x A B\n%%\na {action}\n<*>b ;\n%%\n{after}\n")
}

fn rust_file(action: &str, after: &str) -> String {
    format!("%x A B\n%%\na {action}\n<*>b ;\n%%\n{after}\n")
}

fn changes(file: &str) -> Vec<ModeChange> {
    Built::new(file).loaded.spec.effects(0).mode_changes.clone()
}

/// What `run` writes to standard error for an input that passes the rule for `a`.
fn notes(file: &str, format: &str) -> String {
    let folder = Folder::with(&[("a.l", file)]);
    folder.lexgen_on(&format!("run a.l --format {format}"), "ab").exits(0).stderr
}

#[test]
fn macros_are_expanded_as_c_does() {
    let cases: &[(&str, &str, &[ModeChange])] = &[
        ("#define FIRST A", "BEGIN FIRST;", &[Begin(A)]),
        ("#define GO(s) BEGIN((s))\n#define START() GO(B)", "START();", &[Begin(B)]),
        ("#define GO(s) yy_push_state(s)\n#define ALIAS GO", "ALIAS(A);", &[Push(A)]),
        (
            "#define SWAP(s) do { \\\n yy_pop_state(); yy_push_state(s); } while (0)",
            "SWAP(A);",
            &[Pop, Push(A)],
        ),
        ("#define ID(x) x", "ID(ID(BEGIN(A)));", &[Begin(A)]),
        ("#define ALL(...) __VA_ARGS__", "ALL(f(1, 2), BEGIN(B));", &[Begin(B)]),
        ("#define TO_X A\n#define GO(s) BEGIN(TO_ ## s)", "GO(X);", &[Begin(A)]),
        ("#define SAY(x) puts(#x)", "SAY(BEGIN(A));", &[]),
        ("#define DROP(x)", "DROP(BEGIN(A));", &[]),
        ("#define f(x) f(x); BEGIN(A)", "f(1);", &[Begin(A)]),
        ("#define S A\n#undef S\n#define S B", "BEGIN(S);", &[Begin(B)]),
        ("#define CHECK if (x) return 1", "{ CHECK; BEGIN(A); }", &[]),
        ("#define ONCE(s) do { if (x) break; BEGIN(s); } while (0)", "ONCE(A);", &[]),
        (
            "#ifdef D\n#define GO(s) { log(); BEGIN(s); }\n#else\n#define GO(s) BEGIN(s)\n#endif",
            "GO(A);",
            &[Begin(A)],
        ),
        ("#ifdef D\n#define S A\n#else\n#define S B\n#endif", "BEGIN(S);", &[]),
        ("#define YY_USER_ACTION BEGIN(B);", "yy_push_state(A);", &[Begin(B), Push(A)]),
        ("", "{\n#define LOCAL BEGIN(B)\n LOCAL; }", &[Begin(B)]),
    ];
    for (before, action, expected) in cases {
        assert_eq!(changes(&c_file(before, action, "")), *expected, "{before}");
    }
    // A macro of the last section comes too late for the actions.
    assert_eq!(changes(&c_file("", "LATE;", "#define LATE BEGIN(A)")), []);
}

#[test]
fn functions_are_followed_with_their_arguments() {
    let c: &[(&str, &str, &[ModeChange])] = &[
        ("go(x, B);", "void go(char *text, int s) { BEGIN(s); }", &[Begin(B)]),
        (
            "outer(A);",
            "void inner(int t) { yy_push_state(t); } void outer(int s) { inner(s); }",
            &[Push(A)],
        ),
        (
            "go(leave(), A);",
            "int leave() { yy_pop_state(); return 0; } void go(int x, int s) { BEGIN s; }",
            &[Pop, Begin(A)],
        ),
        ("{ maybe(); BEGIN(B); }", "void maybe(void) { if (x) return; BEGIN(A); }", &[Begin(B)]),
        ("go(A);", "void go(int s) { if (x) s = B; BEGIN(s); }", &[]),
        ("{ x && go(); }", "int go(void) { BEGIN(A); }", &[]),
        ("switch (x) { case 1: go(); }", "void go(void) { BEGIN(A); }", &[]),
    ];
    for (action, after, expected) in c {
        assert_eq!(changes(&c_file("", action, after)), *expected, "{after}");
    }
    let rust: &[(&str, &str, &[ModeChange])] = &[
        ("go(B, lex)", "fn go(to: LexerMode, l: &mut Lexer) { l.push(to) }", &[Push(B)]),
        (
            "lex.swap(A)",
            "impl Lexer<'_> { fn swap(&mut self, to: LexerMode) { self.pop(); go(self, to) } }\nfn go(l: &mut Lexer, to: LexerMode) { l.push(to) }",
            &[Pop, Push(A)],
        ),
        (
            "{ let t = go(lex); lex.pop(); }",
            "fn go(l: &mut Lexer) -> u8 { l.begin(A); return 1; }",
            &[Begin(A), Pop],
        ),
        ("go(lex, A)", "fn go(l: &mut Lexer, to: LexerMode) { let to = f(to); l.begin(to) }", &[]),
        ("for _ in x { go(lex) }", "fn go(l: &mut Lexer) { l.begin(A) }", &[]),
        ("{ let f = || go(lex); }", "fn go(l: &mut Lexer) { l.begin(A) }", &[]),
    ];
    for (action, after, expected) in rust {
        assert_eq!(changes(&rust_file(action, after)), *expected, "{after}");
    }
}

#[test]
fn the_functions_around_a_macro_are_followed() {
    let file = r#"
        lexer! {
            struct L<'src>;
            '"' => |lex| open(lex),
            mode Text { 'a' => skip, '"' => |lex| lex.pop(), eof => skip, }
        }
        fn open(lex: &mut L<'_>) { lex.push(LMode::Text) }
    "#;
    let folder = Folder::with(&[("a.rs", file)]);
    let split = folder.lexgen_on("run a.rs", "\"a\"").quietly();
    assert_eq!(split.matches("in Text").count(), 2, "{split}");
    folder.lexgen("check a.rs").quietly();
}

#[test]
fn run_says_where_a_change_is_unknown() {
    let doubling = |form: &dyn Fn(usize) -> String| (0..80).map(form).collect::<String>();
    let macros = doubling(&|n| format!("#define M{n} M{0} M{0}\n", n + 1));
    let arguments = format!("{}x{};", "TWICE(".repeat(50), ")".repeat(50));
    let nested = format!("{}x{};", "ID(".repeat(5000), ")".repeat(5000));
    let variants = doubling(&|n| format!("#if X\n#define V{n} 1\n#else\n#define V{n} 2\n#endif\n"));
    let functions = doubling(&|n| format!("void f{n}() {{ f{0}(); f{0}(); }}\n", n + 1));
    let chain = (0..5000)
        .map(|n| format!("void f{n}() {{ f{}(); }}\n", n + 1))
        .collect::<Vec<_>>()
        .concat();
    for file in [
        c_file("", "BEGIN(saved);", ""),
        c_file("", "FROM_A_HEADER;", ""),
        c_file("", "from_a_header(A);", ""),
        c_file("", "f();", "void f(void) { FROM_A_HEADER(1); }"),
        c_file("", "later(f);", "void f(void) { BEGIN(A); }"),
        c_file("", "f();", "void f(void) { yy_push_state(A); if (x) f(); }"),
        c_file("#define YY_USER_INIT BEGIN(A)", ";", ""),
        c_file(&macros, "M0;", ""),
        c_file("#define TWICE(x) x x", &arguments, ""),
        c_file("#define ID(x) x", &nested, ""),
        c_file(&variants, &doubling(&|n| format!("x += V{n}; ")), ""),
        c_file("", "f0();", &(functions + "void f80() { yy_push_state(A); }")),
        c_file("", "f0();", &(chain + "void f5000() { BEGIN(A); }")),
        rust_file("elsewhere(lex)", ""),
        rust_file("f(lex)", "fn f(l: &mut Lexer) { elsewhere(l) }"),
        rust_file("f(lex)", "fn f(l: &mut impl Modes) { l.enter() }"),
        rust_file("go!(lex)", "macro_rules! go { ($l:ident) => { $l.begin(A) } }"),
    ] {
        assert!(notes(&file, "tsv").contains(UNKNOWN), "{}", &file[..file.len().min(300)]);
    }
    for file in [
        c_file("#define P Q\n#define Q P", "x = P;", ""),
        c_file("", "{ from_a_header(x); f(); }", "void f(void) { if (x) f(); else exit(1); }"),
        rust_file("f(lex)", "fn f(l: &Lexer) { println!(\"{:?}\", l.span()) }"),
    ] {
        assert_eq!(notes(&file, "text"), "", "{file}");
    }
    let sometimes = c_file("", "f();", "void f(void) { if (x) BEGIN(A); }");
    assert!(notes(&sometimes, "text").contains("may change the mode or move the cursor"));
}

#[test]
fn every_command_says_where_a_change_is_unknown() {
    let folder = Folder::with(&[("a.l", &rust_file("elsewhere(lex)", ""))]);
    for flags in ["", "--format json", "--trace"] {
        folder.lexgen_on(&format!("run a.l {flags}"), "ab").exits(0).says(&["line 3 a", UNKNOWN]);
    }
    for command in ["check a.l", "sample a.l --cover", "sample a.l --matches 9"] {
        folder.lexgen(command).exits(0).says(&["in an unknown way", "(line 3)"]);
    }
    folder.lexgen("show a.l --stage pda").exits(0).says(&["unknown"]);
    folder.lexgen_on("run a.l --fixed-mode INITIAL", "ab").quietly();
}

#[test]
fn the_lints_about_modes_see_through_helpers() {
    let check = |file: &str| Folder::with(&[("a.l", file)]).lexgen("check a.l -A unmatched-input");
    let pop = "#define POP() yy_pop_state()";
    check(&c_file(pop, "POP();", "")).says(&["[empty-stack]", "example: \"a\""]);
    check(&c_file("", "f(A);", "void f(int s) { BEGIN(s); }"))
        .says(&["no rule leaves the mode `A`", "enters the mode `B`"]);
    // A function that is given a mode in one place may leave it in another.
    let foreign =
        c_file("", "go(A);", "").replace("<*>b ;", "<A>b go(saved);\nc go(B);\n<B>d go(0);");
    assert!(!check(&foreign).exits(0).stderr.contains("warning"));
    // The parser may call a function that no action does.
    let for_parser = "void f(void) { BEGIN(A); } void g(void) { BEGIN(B); }";
    check(&c_file("", "{ f(); return 1; }", for_parser).replace("<*>b ;", "<*>b return 2;"))
        .quietly();
}

#[test]
fn a_pop_may_lead_to_a_mode_that_only_the_parser_enters() {
    let spec = "%x A B C\n%%\n<INITIAL,A>a lex.push(B);\n<B>b lex.begin(C);\n<C>c lex.pop();\n";
    let shown = Folder::with(&[("a.l", spec)]).lexgen("show a.l --stage pda").quietly();
    assert!(shown.contains("pop -> INITIAL or A\n"), "{shown}");
}

#[test]
fn a_callback_of_logos_changes_no_mode() {
    let file =
        r#"#[derive(Logos)] enum T { #[regex("[a-z]+", |lex| lex.slice().len())] A(usize) }"#;
    let shown = Folder::with(&[("a.rs", file)]).lexgen("show a.rs --stage pda --format json");
    assert_eq!(shown.quietly().parse::<Value>().unwrap()["transitions"], Value::Array(Vec::new()));
}

#[test]
fn a_rule_of_every_mode_has_one_arrow_in_a_crowded_picture() {
    let modes = (0..40).map(|n| format!(" M{n}")).collect::<Vec<_>>().concat();
    let spec = format!("%x{modes}\n%%\n<*>a lex.begin(M0);\n<*>b lex.begin(M1);\n<*>c f(lex);\n");
    let dot = Folder::with(&[("a.l", &spec)]).lexgen("show a.l --stage pda --format dot").quietly();
    // There is one arrow for the start, and one for each rule that is known.
    assert_eq!(dot.matches(" -> ").count(), 3, "{dot}");
    assert_eq!(dot.matches("(41 modes)").count(), 2);
    assert_eq!(dot.matches("(1 unknown)").count(), 41);
}

#[test]
fn a_wrong_guess_at_a_helper_changes_no_token() {
    // Each call means the closure, and not the function that lexgen takes it for.
    let spec = r#"%option token="u8"
%x A
%%
a    { let enter = |_: &mut Lexer<'_>| (); enter(lex); 1 }
b    2
<A>b 3
%%
#[allow(dead_code)]
fn enter(lex: &mut Lexer<'_>) { lex.begin(LexerMode::A); }
fn main() {
    let input = b"ab".repeat(5000);
    assert!(Lexer::new(&input).map(Result::unwrap).eq([1, 2].repeat(5000)));
}
"#;
    assert_eq!(changes(spec), [Begin(A)]);
    let folder = Folder::with(&[("a.l", spec)]);
    folder.lexgen("a.l -w --engine table").exits(0);
    folder.rustc("a.rs").exits(0);
    folder.run("./a", &[], "").exits(0);
}

const SCANNER: &str = r#"%option main stack nodefault
%{
#define YY_USER_ACTION printf("%d\n", (int) yyleng);
#define AT printf("%d ", __LINE__)
#define MODE_OF_STRING STR
#define ENTER(kind) do { open_mode(MODE_OF_ ## kind, __LINE__); } while (0)
#define LEAVE() if (1) { yy_pop_state(); } else (void) 0
#ifdef TRACE
#define GO(mode) { puts(#mode); BEGIN(mode); }
#else
#define GO(mode) BEGIN mode
#endif
static void open_mode(int mode, int line);
static int swap_to_code(void);
%}
%x STR NOTE CODE LINE
%%
<INITIAL,CODE>\"     { AT; ENTER(STRING); }
<INITIAL,CODE>[a-z]+ { AT; }
<INITIAL,CODE>" "    { AT; }
<*>"(*"              { AT; open_mode(NOTE, 0); }
"@"                  { AT; GO(LINE); }
<LINE>[^\n(]+        { AT; }
<LINE>\n             { AT; GO(0); }
<NOTE>"*)"           { AT; LEAVE(); }
<NOTE>[a-z" ]        { AT; }
<STR>[a-z ]+         { AT; }
<STR>\"              { AT; LEAVE(); }
<STR>"{"             { AT; (void) swap_to_code(); }
<CODE>"}"            { AT; LEAVE(); }
%%
static void open_mode(int mode, int line) { (void) line; yy_push_state(mode); }
static int swap_to_code(void) { LEAVE(); open_mode(CODE, 0); return 0; }
"#;

#[test]
fn flex_changes_modes_through_macros_and_helpers_as_run_does() {
    if !is_installed("flex") || !is_installed("cc") {
        return;
    }
    let folder = Folder::with(&[("a.l", SCANNER)]);
    folder.run("flex", &["-w", "a.l"], "").exits(0);
    folder.run("cc", &["lex.yy.c"], "").exits(0);
    for flags in ["--cover", "--matches 2000"] {
        let input = folder.lexgen(&format!("sample a.l {flags}")).quietly();
        let mut ours = String::new();
        let mut lines = std::collections::BTreeSet::new();
        for row in folder.lexgen_on("run a.l --format tsv", &input).quietly().lines() {
            let numbers: Vec<usize> =
                row.split('\t').take(3).map(|it| it.parse().unwrap()).collect();
            write!(ours, "{}\n{} ", numbers[2] - numbers[1], numbers[0]).unwrap();
            lines.insert(numbers[0]);
        }
        assert_eq!(folder.run("./a.out", &[], &input).quietly(), ours, "{input:?}");
        assert_eq!(lines.len(), 13, "{input:?}");
    }
}
