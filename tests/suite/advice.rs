//! A finding's advice is safe to follow, and findings about actions are quiet on sound ones.

use crate::support::tools::Folder;

fn check(name: &str, spec: &str) -> String {
    Folder::with(&[(name, spec)]).lexgen(&format!("check {name}")).exits(0).stderr
}

#[track_caller]
fn expect(lint: &str, cases: &[(String, bool)]) {
    for (spec, is_found) in cases {
        let report = check(if spec.starts_with("lexer!") { "a.rs" } else { "a.l" }, spec);
        assert_eq!(report.contains(&format!("[{lint}]")), *is_found, "{spec}\n{report}");
    }
}

#[test]
fn a_dead_rule_is_moved_up_only_where_that_kills_no_other() {
    for (rules, advice) in [
        ("[a-z]+ ;\nif ;\n", "move it above the rule on line 2"),
        ("if ;\nif ;\n", "above the rule on line 2, it would take all"),
        ("a ;\n[0-9] ;\nb ;\n[ab] ;\n", "above the rule on line 2, it would take all"),
        ("[a-z]+ ;\nif|[a-z]+|0 ;\n", "give the word a rule of its own"),
    ] {
        let report = check("a.l", &format!("%%\n{rules}"));
        assert!(report.contains(advice), "{report}");
    }
}

#[test]
fn no_rewrite_of_a_greedy_pattern_loses_its_escapes() {
    let report = check("a.l", "%%\n\"[\"(\\\\.|.)+\"]\" ;\n");
    assert!(report.contains("[greedy-delimiter]") && !report.contains("write `"), "{report}");
}

#[test]
fn a_call_that_can_enter_a_mode_can_leave_it() {
    let spec = |enter| format!("%{{\n#include \"a.h\"\n%}}\n%x S\n%%\na {enter};\n<S>b leave();\n");
    expect("endless-mode", &[(spec("enter(S)"), false), (spec("BEGIN(S)"), true)]);
}

#[test]
fn an_end_action_that_closes_one_block_is_found() {
    let spec = |action| {
        format!("%option token=T state=S\n%x A\n%%\n<A><<EOF>> T::End\n<INITIAL><<EOF>> {action}\n")
    };
    expect(
        "eof-runs-once",
        &[
            (spec("if lex.state.pop().is_some() { return T::Dedent; }"), true),
            (spec("if lex.state > 0 { lex.state -= 1; T::Close } else { None }"), true),
            (spec("lex.pop(); T::Close"), true),
            (spec("lex.begin(A); T::Newline"), true),
            (spec("while lex.state.pop().is_some() { lex.emit(T::Dedent); }"), false),
            (spec("lex.pop(); lex.error(\"unclosed\")"), false),
            (spec("T::Count(lex.state)"), false),
        ],
    );
}

#[test]
fn a_held_token_is_found_and_another_types_method_is_not() {
    let spec = |action, code| format!("%option feed token=u8\n%%\na {action}\n%%\n{code}\n");
    let unrelated = "fn f(lex: &mut Lexer) -> u8 { lex.state.advance(); g(Text) } fn g(t: Text) -> u8 { t.rest() }";
    expect(
        "held-token",
        &[
            (spec("lex.advance(1); 1", ""), true),
            (spec("let this = &*lex; this.rest().len()", ""), true),
            (
                spec(
                    "f(lex)",
                    "fn f(l: &mut Lexer) -> u8 { g(l) } fn g(x: &Lexer) -> u8 { x.rest()[0] }",
                ),
                true,
            ),
            (spec("lex.f()", "impl Lexer<'_> { fn f(&mut self) { self.next_char(); } }"), true),
            (spec("if lex.rest().is_empty() && lex.wait_for_input() { return; } 1", ""), false),
            (spec("f(lex)", unrelated), false),
            (spec("lex.peek(); 1", ""), false),
            (spec("lex.advance(1); 1", "").replace("feed", ""), false),
        ],
    );
}

#[test]
fn a_flag_that_stops_at_a_definition_is_found_where_it_matters() {
    let spec = |definition, flags| {
        format!(
            "lexer! {{ struct L<'src>; let a = r\"{definition}\"; let b = a; r\"(?{flags}){{b}}!\" => skip, }}"
        )
    };
    expect(
        "stopped-flag",
        &[
            (spec(".", "s"), true),
            (spec("a+", "U"), true),
            (spec(r"\w", "-u"), true),
            (spec("(?s:.)", "s"), false),
            (spec("[a-z]", "sU-u"), false),
            (spec(".", "i"), false),
        ],
    );
}

#[test]
fn a_dead_catch_all_is_not_moved_up() {
    let report = check("a.l", "%%\n\"+\"|\"++\" ;\n[^+\\n]+ ;\n. ;\n");
    assert!(report.contains("remove it: the other rules leave this catch-all"), "{report}");
}

#[test]
fn an_escaped_backslash_in_quotes_is_no_regex_to_flex() {
    let report = check("a.l", "%%\n\"\\\\[\" ;\n\"\\\\.\" ;\n");
    assert!(!report.contains("misquoted"), "{report}");
}
