//! A newcomer's usual mistakes: each gets a message with its fix, and sound code gets none.

use crate::support::tools::{Folder, Ran};

fn check_macro(items: &str) -> Ran {
    let file = format!("lexer! {{ struct A<'src>; type Token = T;\n{items} }}");
    Folder::with(&[("a.rs", &file)]).lexgen("check a.rs")
}

fn build_rules(rules: &str) -> Ran {
    Folder::with(&[("a.l", &format!("%option token=T\n%%\n{rules}\nz T::Z\n"))]).lexgen("a.l")
}

#[test]
fn the_macros_habits_are_explained_in_a_file() {
    for (rule, place, advice) in [
        ("a => 1,", "3:3", "no `=>`"),
        ("a skip", "3:3", "`;` skips"),
        ("a |lex| 1", "3:3", "remove `|lex|`"),
        ("a T::A,", "3:7", "no comma"),
        ("<EOF> T::A", "3:2", "write `<<EOF>>`"),
    ] {
        build_rules(rule).exits(1).says(&[&format!("a.l:{place}"), advice]);
    }
}

#[test]
fn other_habits_are_explained_in_the_macro() {
    for (items, advice) in [
        ("_ => T::A,", "an error item already"),
        (r#"#[token("+")] Plus, "a" => T::A,"#, "docs/from-logos.md"),
        (r#"r"(?&d)+" => T::A,"#, "write `{name}`"),
        (r#"r"[(){}[]]" => T::A,"#, "within a class too"),
        ("'a'..='z' => T::A,", "a range goes inside a regex"),
        (r#""a" if true => T::A,"#, "no guard"),
        (r#""a" => { skip }"#, "write `=> skip,`"),
        (r#""a" => T::A(self.text()),"#, "the lexer is `lex`"),
        (r#""a" => T::A; "b" => T::B,"#, "a.rs:2:12"),
        (r#""a" => T::A mode B { "b" => T::B, }"#, "expected `,` after the rule's action"),
    ] {
        let ran = check_macro(items).exits(1).says(&[advice]);
        assert_eq!(ran.stderr.matches("error: ").count(), 1, "{}", ran.stderr);
    }
    check_macro(r#""a" => |_| skip, "b" => for mode in x { f(mode) },"#).quietly();
}

#[test]
fn a_token_that_is_thrown_away_is_an_error() {
    for action in ["{ T::A; }", "{ if c { T::N(f({ 1 })?); } T::B }", "{ f(); T::P { x: 1 }; }"] {
        build_rules(&format!("a {action}")).exits(1).says(&["throws this token away"]);
        check_macro(&format!("'a' => {action},")).exits(1).says(&["throws this token away"]);
    }
    for action in ["{ T::A.log(); }", "{ return T::A; }", "{ f([T::A; 2]); }", "{ T::log(1); }"] {
        build_rules(&format!("a {action}")).quietly();
        check_macro(&format!("'a' => {action},")).quietly();
    }
}

#[test]
fn a_missing_token_type_is_named_when_building() {
    for action in ["T::A", "{ return T::N(lex.text().len()); }", "1"] {
        let folder = Folder::with(&[("a.l", &format!("%%\na {action}\n"))]);
        folder.lexgen("a.l").exits(1).says(&["a.l:2:3", "`%option token="]);
        folder.lexgen_on("run a.l", "a").quietly();
    }
    Folder::with(&[("a.l", "%%\na Log::write(lex.text())\nb None\n")]).lexgen("a.l").quietly();
}

#[test]
fn a_regex_in_quotes_and_text_without_them_are_warned_of() {
    for text in [r"[a-z]+", r"[ \t]+", "[0-9]", "//.*", r"#[^\n]", r"\\d+", r"\\d*"] {
        check_macro(&format!("\"{text}\" => T::A,")).exits(0).says(&["[misquoted]"]);
        check_macro(&format!("let a = \"{text}\"; a => T::A,")).exits(0).says(&["[misquoted]"]);
        build_rules(&format!("\"{text}\" T::A")).exits(0).says(&["[misquoted]"]);
    }
    check_macro(r#"let d = r"\d"; "{d}+" => T::A,"#).exits(0).says(&["[misquoted]"]);
    check_macro(r#"r"/*" => T::A,"#).exits(0).says(&["any number of slashes"]);
    check_macro(r#"r"[A-Z]+" => T::A,"#).quietly();
    build_rules("//.* ;").exits(0).says(&["begins a comment"]);
    for text in ["[-]", "]+", "[]", "[*]", "[+]", ".*", "->*", r"\\s", "{d}", "<![CDATA["] {
        check_macro(&format!("\"{text}\" => T::A,")).quietly();
        build_rules(&format!("\"{text}\" T::A")).quietly();
    }
}

#[test]
fn a_keyword_among_alternatives_is_lost_to_an_earlier_rule_for_names() {
    let finding = ["[dead-keyword]", "can never win on \"or\""];
    check_macro(r#"r"[a-z]+" => T::A, "==" | "or" => T::B,"#).exits(0).says(&finding);
    build_rules("[a-y][a-y]* T::A\n==|or T::B").exits(0).says(&finding);
    build_rules("==|or T::B\n[a-y]+ T::A").quietly();
    build_rules("or T::A\nand|or T::B\n\\n+ ;\ny|\\n ;").quietly();
}

#[test]
fn run_says_where_an_action_might_have_led_elsewhere() {
    let spec = "%x B\n%%\na ;\nb if f() { lex.begin(B) }\n<B>. lex.begin(INITIAL);\n";
    let folder = Folder::with(&[("a.l", spec)]);
    folder.lexgen_on("run a.l", "aba").exits(0).says(&["note: the action of line 4 b may change"]);
    folder.lexgen_on("run a.l", "aa").quietly();
    folder.lexgen_on("run a.l --format tsv", "aba").quietly();
}

#[test]
fn helpers_and_anchors_are_not_taken_for_slips() {
    let mode = "mode S { r\"(?s).\" => |lex| lex.pop(), eof => T::B, }";
    let notes = check_macro(&format!("'a' => |lex| enter(lex), {mode}")).exits(0).stderr;
    assert!(notes.starts_with("note: some actions") && notes.lines().count() == 1, "{notes}");
    check_macro(&format!("'a' => T::A, {mode}")).says(&["[unused-mode]"]);
    check_macro(r#"r"^---.*---$" => T::A,"#).quietly();
    check_macro(r#"r"^---.*---" => T::A,"#).says(&["[greedy-delimiter]"]);
}

#[test]
fn more_mistakes_are_named_with_their_fix() {
    for (items, status, advice) in [
        (r#"concat!("a", "b") => T::A,"#, 1, "cannot see another macro's output"),
        ("DIGITS => T::A,", 1, "cannot see a constant's value"),
        ("self::DIGITS => T::A,", 1, "cannot see a constant's value"),
        ("'a' => |l| T::A(l.slice()),", 0, "write `l.text()`"),
        ("'a' => lex.bump(1),", 0, "write `lex.advance(n)`"),
        ("'a' => f(lex.remainder()),", 0, "write `lex.rest()`"),
        ("'a' => { let Initial = 1; },", 1, "`Initial` is a mode"),
        (r#""true|false" => T::A,"#, 0, "[misquoted]"),
        (r#""[+-]" => T::A,"#, 0, "[misquoted]"),
        (r#""(?i:select)" => T::A,"#, 0, "[misquoted]"),
    ] {
        check_macro(items).exits(status).says(&[advice]);
    }
    for text in ["||", "|>", "[|", "|]", "[[", "[...]", "c++", "defined?", "(*)", "(?)", r"\\["] {
        check_macro(&format!("\"{text}\" => T::A,")).quietly();
    }
    check_macro("'a' => { if let Initial = lex.mode() { f() } },").quietly();
    build_rules("a T::N(lex.text().parse()?)").exits(0).says(&["add `%option unicode`"]);
    build_rules("a T::N(lex.text().len())").quietly();
}

#[test]
fn an_overlap_in_a_derive_is_explained_by_priorities() {
    let file = r#"#[derive(Logos)] enum T {
        #[regex("[+-]?[0-9]+", priority = 1)] Number,
        #[regex("[a-z0-9_-]+", priority = 2)] Word,
    }"#;
    let folder = Folder::with(&[("a.rs", file)]);
    folder.lexgen("check a.rs").says(&["only their priorities decide", "raise its priority"]);
}

#[test]
fn overlaps_and_idle_parts_of_a_pattern_are_found() {
    let rules = |patterns: &[&str]| {
        let rules = patterns.iter().enumerate().map(|(at, it)| format!("r\"{it}\" => T::A{at},"));
        check_macro(&rules.collect::<String>())
    };
    for (patterns, lint, example) in [
        (&["[a-z0-9_-]+", "[+-]?[0-9]+"][..], "[overlap]", "0"),
        (&["[a-z]+", "[0-9a-f]+"], "[overlap]", "a"),
        (&[r"//[^\n]*?(\n)?"], "[idle-lazy-repeat]", "//a"),
        (&["x+?"], "[idle-lazy-repeat]", "xx"),
        (&["(<|<=)(!.*?>)?"], "[dead-alternative]", "<="),
    ] {
        rules(patterns).exits(0).says(&[lint, &format!("example: \"{example}\"")]);
    }
    for patterns in [
        &["[+-]?[0-9]+", "[a-z0-9_-]+"][..],
        &["if", "[a-z]+", "."],
        &["[0-9]+", r"[0-9]+(\.[0-9]+)?"],
        &[r"/\*.*?\*/", "(<=|<)(!.*?>)?"],
    ] {
        rules(patterns).quietly();
    }
    let folder = Folder::with(&[("a.l", "%%\nif|else|if ;\n")]);
    folder.lexgen("check a.l").quietly();
    folder.lexgen("check a.l -W advice").says(&["alternative for \"if\" is never chosen"]);
}
