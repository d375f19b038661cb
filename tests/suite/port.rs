//! `lexgen port`: what it translates, what it leaves to the user, and what it says.

use crate::support::tools::{Folder, Ran};
use std::fmt::Write;

fn port(spec: impl AsRef<[u8]>) -> Ran {
    Folder::with(&[]).lexgen_on("port -", spec).exits(0)
}

const PROLOGUE: &str = "%x A match
%{
#define LIMIT 2
enum { FIRST, SECOND };
static int COUNT;
%}
%%
";

/// Ports one rule for each case, and returns their lines of the draft without the pattern.
fn port_actions(pattern: &str, actions: &[&str]) -> Vec<String> {
    let mut spec = PROLOGUE.to_owned();
    for action in actions {
        writeln!(spec, "{pattern} {action}").unwrap();
    }
    let draft = port(spec).stdout;
    let separator = format!("\n{pattern} ");
    draft.trim_end().split(&separator).skip(1).map(str::to_owned).collect()
}

#[test]
fn the_guides_table_is_translated() {
    let cases = [
        ("return ELSE_IF;", "Token::ElseIf"),
        ("{ return(yy::token::tIDENT); }", "{ Token::TIdent }"),
        ("return SECOND;", "Token::Second"),
        ("return LIMIT;", "Token::Limit"),
        ("return '\\'';", "Token::Char(b'\\'')"),
        ("return '\\033';", "Token::Char(b'\\x1b')"),
        ("return 0x101;", "Token::Code(257)"),
        (
            "return (unsigned char) yytext[yyleng - 1];",
            "Token::Char(lex.text()[lex.text().len() - 1])",
        ),
        ("return 0;", "lex.terminate()"),
        ("return '\\0';", "lex.terminate()"),
        ("yyterminate();", "lex.terminate()"),
        ("BEGIN 0;", "lex.begin(INITIAL);"),
        ("BEGIN(match);", "lex.begin(r#match);"),
        ("yy_push_state(A, yyscanner);", "lex.push(A);"),
        ("yy_pop_state(); break; return X;", "lex.pop();"),
        ("{ ECHO; REJECT; }", "{ lex.echo(); lex.reject() }"),
        ("yyless(LIMIT); yymore();", "{ lex.less(2); lex.more(); }"),
        ("unput(yytext[yyleng-1]);", "lex.less(lex.text().len() - 1);"),
        ("if (yyleng > 4) yyless(5);", "{ if lex.text().len() > 4 { lex.less(5); } }"),
        (
            "if (!(YY_START == A || *yytext != 'a')) return X;",
            "{ if lex.mode() != A && lex.text()[0] == b'a' { return Token::X; } }",
        ),
        ("return YY_START ? X : Y;", "{ if lex.mode() != INITIAL { Token::X } else { Token::Y } }"),
        ("{ /* why */ return X; } // and so", "{ Token::X } /* why */ // and so"),
        ("{ /* nothing */ }", "{ /* nothing */ }"),
        ("%{ return X; %}", "Token::X"),
    ];
    let ported = port_actions("[a-z]{2,}", &cases.map(|(c, _)| c));
    assert_eq!(ported, cases.map(|(_, rust)| rust));
}

#[test]
fn what_could_differ_is_left_to_the_user() {
    let cases = [
        ("return COUNT;", "uses `COUNT`"),
        ("return lastToken;", "uses `lastToken`"),
        ("return FIRST;", "whose value 0"),
        ("return EOF;", "negative"),
        ("return A;", "returns a mode"),
        ("return;", "returns no value"),
        ("return yytext[2];", "past an end"),
        ("yyless(3);", "past an end"),
        ("yyless(yyleng - 3);", "past an end"),
        ("yyless(1); return yytext[1];", "past an end"),
        ("if (yyleng > 4 || YY_START) yyless(5);", "past an end"),
        ("if (yytext[0] > 'a') ECHO;", "no exact counterpart"),
        ("if (yytext[0] == 233) ECHO;", "no exact counterpart"),
        ("if (!yyleng == 1) ECHO;", "no exact counterpart"),
        ("if (YY_AT_BOL()) ECHO;", "`YY_AT_BOL`"),
        ("yytext[1] = 0;", "changes `yytext`"),
        ("BEGIN(saved);", "uses `saved`"),
        ("BEGIN(A + 1);", "no exact counterpart"),
        ("BEGIN YY_START ? A : 0;", "no exact counterpart"),
        ("BEGIN(3);", "does not name"),
        ("unput('a');", "other text"),
        ("yymore(); REJECT;", "`yymore` before `REJECT`"),
        ("while (0) ECHO;", "has a loop"),
        ("do { break; } while (0); ECHO;", "jumps out"),
        ("switch (YY_START) { case A: ECHO; default: ECHO; }", "falls into"),
        ("return X; again: ECHO;", "label"),
        ("{\n#ifdef X\nECHO;\n#endif\n}", "preprocessor"),
    ];
    let ported = port_actions("[a-z]{2,}", &cases.map(|(c, _)| c));
    assert_eq!(ported.len(), cases.len());
    for (rust, (c, obstacle)) in ported.iter().zip(cases) {
        let todo = rust.split_once("todo!(").map_or("", |(_, todo)| todo);
        assert!(todo.contains(obstacle), "{c} became {rust}");
    }
}

#[test]
fn macros_are_expanded_unless_a_build_could_change_them() {
    let spec = "%x S
%{
#define ENTER(mode) do { BEGIN(mode); yymore(); } while (0)
#define TOKEN(name) { ENTER(S); return SQL_##name; }
#define PLUS '+'
#define SELF SELF
#ifdef DEBUG
#define TRACE ECHO
#else
#define TRACE
#endif
#define yyterminate() return END
%}
%%
a TOKEN(SELECT)
b return PLUS;
c TRACE;
d yyterminate();
e return SELF;
";
    port(spec).says(&[
        "\na { lex.begin(S); lex.more(); Token::SqlSelect }\n",
        "\nb Token::Char(b'+')\n",
        "\nc todo!(\"this action uses the macro `TRACE`\")",
        "\nd todo!(\"this action uses the macro `yyterminate`\")",
        "\ne todo!(\"this action uses the macro `SELF`\")",
    ]);
}

#[test]
fn a_returned_byte_that_may_be_zero_ends_the_input() {
    let rust =
        "{ if lex.text()[0] == b'\\x00' { return lex.terminate(); } Token::Char(lex.text()[0]) }";
    assert_eq!(port_actions(".", &["return yytext[0];"]), [rust]);
}

#[test]
fn an_unfinished_action_keeps_its_c_its_token_and_its_mode_change() {
    let spec = "%x S\n%%\na ;\nb {\n    count++;\n    if (count) BEGIN(0);\n    BEGIN(S);\n    return B;\n}\n";
    let ran = port(spec);
    let action = "b {
    // count++;
    // if (count) BEGIN(0);
    // BEGIN(S);
    // return B;
    // The port may need `lex.begin(INITIAL)`.
    todo!(\"this action uses `count`\");
    lex.begin(S);
    Token::B
}
";
    assert!(ran.stdout.ends_with(action), "{}", ran.stdout);
    let line = 1 + ran.stdout.lines().position(|line| line == "b {").unwrap();
    assert!(ran.stderr.ends_with(&format!(
        "1 of 2 actions are done. In the draft, each of the others has a `todo!`:\n  uses `count`: line {line}\n"
    )));
}

#[test]
fn names_that_collide_get_variants_of_their_own() {
    let actions = ["return A_B;", "return AB_;", "return a_B;", "return SELF;", "return _1_A;"];
    let ported = port_actions("x", &[&actions[..], &["return CHAR;", "return 'c';"]].concat());
    let variants = ["AB", "Ab", "AB2", "Self2", "T1A", "Char", "Byte(b'c')"];
    assert_eq!(ported, variants.map(|variant| format!("Token::{variant}")));
}

/// Each of these holds something that Rust would read otherwise than flex does.
const AWKWARD_FILES: &[&[u8]] = &[
    b"/* caf\xe9 /* */\n%top{\nchar *s = \"*/\"; }\n%{ int x; %}\n /** doc\n  */\n int y;\nE \\\xe9|[\xe8]\n\
      %option noyywrap prefix=\"p\" caseless\n%x Token lex a-b\n%%\n  /* a /* b */\n\
      {E}\xe7 { f('\xe9', \"*/\"); /* /* */ return '\xe9'; }\nq { /// no doc\n return Q; /* \xe2\x80\xae */ }\n\
      <lex> stray(); /* /* */\nr BEGIN(Token); /** x */\ns %{ g(\n); %} h();\nt |\n<<EOF>> ECHO;\n\
      <a-b><<UNMATCHED>> BEGIN(lex);\n%{\n#if 0 /* ' */\n%}\nu\n%%\n/*! x */ #![x]\nint z = '\"';",
    b"%{\r\n#define YY_USER_ACTION if (done) return 0;\r\n%}\r\n%%\r\na return f();\r\nb |\r\n",
    b"%top{ // c }\n /* Do not\n  #include this. */\n%{\n#define GIVE_UP REJECT\n%}\n%%\nab { if (f()) REJECT; }\nac GIVE_UP;\n\
      ad break; REJECT;\nae f();\n[a-z]+ ECHO;\n%%\nint main(void) { return yylex(); }\n",
];

#[test]
fn awkward_files_give_drafts_that_build_and_keep_their_patterns() {
    let folder = Folder::with(&[]);
    let mut modules = String::new();
    for (index, contents) in AWKWARD_FILES.iter().enumerate() {
        folder.write("c.l", contents);
        folder.lexgen(&format!("port c.l -o draft{index}.l")).exits(0);
        folder.lexgen(&format!("diff --by order c.l draft{index}.l")).quietly();
        folder.lexgen(&format!("build -w draft{index}.l")).quietly();
        writeln!(modules, "pub mod draft{index};").unwrap();
    }
    folder.write("lib.rs", modules);
    folder.rustc("--edition 2021 --crate-type lib --emit metadata lib.rs").quietly();

    let draft = folder.read("draft0.l");
    assert!(
        draft.starts_with("/* café /* */\n") && draft.contains("\n%option caseless\n"),
        "{draft}"
    );
    assert!(!draft.contains("b'?'"), "{draft}");
    assert!(folder.read("draft1.l").contains("pre-action=\"todo!()\" // Here, `YY_USER_ACTION`"));
    assert!(folder.read("draft2.l").contains("%option main\n"));
}

#[test]
fn an_end_action_that_another_would_follow_is_left_to_the_user() {
    let rules = "%x S\n%%\n<S><<EOF>> { BEGIN(INITIAL); return UNCLOSED; }\n";
    port(rules).says(&["1 of 1 actions"]);
    port(format!("{rules}<<EOF>> yyterminate();\n")).says(&["2 of 2 actions"]);
    port(format!("{rules}<<EOF>> return END;\n")).says(&["1 of 2 actions", "another `<<EOF>>`"]);
}

#[test]
fn it_warns_where_flex_differs() {
    let cases = [
        ("%%\na+/ab+ ;\n", "cut this match too late"),
        ("%%\nx |\na+/ab ;\n", "cut this match too late"),
        ("%%\n[^a]{+}[b] ;\n", "drops the negation"),
        ("%%\na*/b ;\n", "loops for ever"),
        ("%%\na return A;\n", "flex copies it to the output, and the draft gives an error"),
        ("%option nodefault\n%%\na ;\n", "flex exits"),
        ("%%\n<<EOF>> return END;\n", "runs it once"),
        ("%%\na f(yylineno);\n", "line at a token's end"),
        ("%x S\n%%\na yyless(0); BEGIN(S);\n<S>^a ;\n", "decides `^`"),
        ("%%\na yymore(); REJECT;\n", "outlasts `REJECT`"),
        ("%%\na input();\n", "waits here"),
        ("%%\n  int depth = 0;\na ;\n", "the code before the first rule"),
        ("%{\n#define YY_INPUT(a, b, c) f(a, b, c)\n%}\n%%\n", "through `YY_INPUT`"),
        ("%%\n%%\nint yywrap(void) { return next_file(); }\n", "more input"),
    ];
    for (spec, warning) in cases {
        port(spec).says(&["warning: ", warning]);
    }
    let harmless =
        "%%\na+/b+ ;\na+/ab ;\n.|\\n return A;\n%%\nint input;\nint yywrap() { return 1; }\n";
    assert_eq!(port(harmless).stderr, "3 of 3 actions are done.\n");
}

#[test]
fn the_draft_needs_none_of_the_flags() {
    let folder = Folder::with(&[("c.l", "%%\nab{2} return A;\n")]);
    folder.lexgen("port -i -X c.l -o draft.l").exits(0);
    assert!(folder.read("draft.l").starts_with("%option caseless posix-compat token=\"Token\"\n"));
}

#[test]
fn it_writes_only_where_it_is_told_to() {
    let spec = "%%\na return A;\n";
    let folder = Folder::with(&[("c.l", spec), ("bad.l", "%%\n(a ;\n"), ("old.l", "mine")]);
    folder.lexgen("port c.l").exits(0).says(&["Token::A"]);
    folder.lexgen("port c.l -o ./c.l").exits(2).says(&["the spec itself"]);
    folder.lexgen("port bad.l -o old.l").exits(1).says(&["error"]);
    assert_eq!([folder.read("c.l"), folder.read("old.l")], [spec, "mine"]);
    assert_eq!(folder.path(".").read_dir().unwrap().count(), 3);

    folder.lexgen("port c.l -o old.l").exits(0);
    folder.lexgen("port old.l").exits(2).says(&["has Rust actions"]);
    folder.lexgen("diff c.l old.l").exits(1).says(&["pass `--by order`"]);
}

#[test]
fn huge_actions_are_left_to_the_user() {
    let count = 20_000;
    let actions = [
        format!("{}ECHO;{}", "{".repeat(count), "}".repeat(count)),
        format!("return {}A{};", "(".repeat(count), ")".repeat(count)),
        format!("{} ECHO;", "if (YY_START) ECHO; else ".repeat(150)),
        format!("if ({}yyleng) ECHO;", "!".repeat(count)),
    ];
    for rust in port_actions("x", &actions.each_ref().map(String::as_str)) {
        assert!(rust.contains("todo!"));
    }
}

#[test]
fn the_guide_shows_what_the_command_writes() {
    let guide = include_str!("../../docs/from-flex.md");
    let block = |language| guide.split(language).nth(1).unwrap().split("```").next().unwrap();
    let ran = port(block("```flex\n"));
    assert_eq!(ran.stdout, block("```lex\n"));
    assert!(guide.contains(&ran.stderr.replace("the draft", "port.l")), "{}", ran.stderr);
}
