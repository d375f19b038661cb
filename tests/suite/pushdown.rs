//! What `check`, `diff` and `show` prove about modes and their stack.

use crate::support::model::{Action, FIRST_LINE, Lexer, MODES};
use crate::support::oracle::all_strings;
use crate::support::tools::{Folder, is_installed, sample};
use crate::support::{Built, random_modes, scaled, seeds};
use lexgen_cli::analysis::lints::check_all;
use lexgen_core::internal::lint::Lint;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// One match as the oracle sees it.
struct Step {
    rule: Option<usize>,
    start: usize,
    /// The mode before it and after it.
    modes: [usize; 2],
    pops_empty: bool,
}

fn steps(lexer: &Lexer, input: &[char]) -> Vec<Step> {
    let (mut mode, mut stack) = (0, Vec::new());
    let step = |(line, start, _): (usize, usize, usize)| {
        let (rule, before) = (line.checked_sub(FIRST_LINE), mode);
        let action = rule.map(|rule| lexer.rules[rule].action);
        let pops_empty = action == Some(Action::Pop) && stack.is_empty();
        match action {
            Some(Action::Begin(next)) => mode = next,
            Some(Action::Push(next)) => stack.push(std::mem::replace(&mut mode, next)),
            Some(Action::Pop) => mode = stack.pop().unwrap_or(mode),
            _ => {}
        }
        Step { rule, start, modes: [before, mode], pops_empty }
    };
    lexer.lex(input, false).into_iter().map(step).collect()
}

#[test]
fn findings_about_modes_agree_with_brute_force() {
    let (strings, mut counts) = (all_strings(&['a', 'b', '\n', 'c'], 4), BTreeMap::new());
    for (seed, mut rng) in seeds(300) {
        let lexer = random_modes::with_short_patterns(&mut rng);
        let spec = lexer.to_lex("warn=advice");
        let (built, context) = (Built::new(&spec), format!("seed {seed}\n{spec}"));
        let (mut faults, mut entered, mut left) =
            (BTreeMap::new(), BTreeSet::from([0]), BTreeSet::new());
        let runs: Vec<Vec<Step>> = strings.iter().map(|input| steps(&lexer, input)).collect();
        for (input, run) in strings.iter().zip(&runs) {
            if let Some(fault) = run.iter().find(|it| it.pops_empty) {
                faults.entry(fault.rule.unwrap()).or_insert(input.len());
            }
            entered.extend(run.iter().map(|it| it.modes[1]));
            left.extend(run.iter().filter(|it| it.modes[0] != it.modes[1]).map(|it| it.modes[0]));
        }
        let (mut unused, mut endless) = (BTreeSet::new(), BTreeSet::new());
        for finding in check_all(&built.loaded.spec, &built.automaton) {
            let named =
                MODES.iter().position(|name| finding.message.contains(&format!("`{name}`")));
            *counts.entry(finding.lint.unwrap().name()).or_insert(0) += 1;
            unused.extend(named.filter(|_| finding.lint == Some(Lint::UnusedMode)));
            endless.extend(named.filter(|_| finding.lint == Some(Lint::EndlessMode)));
            let Some(example) = finding.example else { continue };
            let mode = MODES.iter().position(|&name| name == example.mode).unwrap();
            let arrives = |prefix: &[u8]| {
                let run = steps(&lexer, &lexer.decode(&[prefix, &example.input].concat()));
                run.iter().any(|it| (it.start, it.modes[0]) == (prefix.len(), mode))
            };
            if finding.lint == Some(Lint::EmptyStack) {
                let (input, rule) = (
                    lexer.decode(&example.input),
                    built.loaded.source.line_of(finding.span.start) - FIRST_LINE,
                );
                assert_eq!(
                    steps(&lexer, &input).iter().find(|it| it.pops_empty).and_then(|it| it.rule),
                    Some(rule),
                    "{context}"
                );
                assert!(
                    faults.remove(&rule).is_none_or(|shortest| shortest == input.len()),
                    "{input:?} {context}"
                );
            } else if let Some(prefix) = &example.prefix {
                assert!(arrives(prefix), "{example:?} {context}");
                *counts.entry("prefix").or_insert(0) += usize::from(!prefix.is_empty());
            } else if example.repeated.is_empty() {
                let fits = |it: &&Vec<char>| {
                    it.len() < 4 && it.last().is_none_or(|&it| it == '\n') == example.at_line_start
                };
                assert!(
                    !strings.iter().filter(fits).any(|it| arrives(&lexer.encode(it))),
                    "{example:?} {context}"
                );
            }
        }
        assert!(
            faults.is_empty() && unused.is_disjoint(&entered) && endless.is_disjoint(&left),
            "{faults:?} {context}"
        );
        // What four characters do not enter or leave nearly always cannot be.
        let unflagged = (1..3).filter(|it| {
            if entered.contains(it) {
                !left.contains(it) && !endless.contains(it)
            } else {
                !unused.contains(it)
            }
        });
        *counts.entry("unflagged").or_insert(0) += unflagged.count();
    }
    for name in ["empty-stack", "unused-mode", "endless-mode", "prefix"] {
        assert!(counts[name] > scaled(30), "{counts:?}");
    }
    assert!(8 * counts["unflagged"] < counts["unused-mode"] + counts["endless-mode"], "{counts:?}");
}

/// Each finding of the three lints, as its name and its whole input.
fn findings(rules: &str) -> Vec<String> {
    let folder = Folder::with(&[("a.l", &format!("%x A B\n%%\n{rules}\n"))]);
    let printed = folder
        .lexgen("check a.l --message-format json -A all -W empty-stack,unused-mode,endless-mode")
        .stdout;
    let describe = |it: Value| {
        format!(
            "{} {}",
            it["lint"].as_str().unwrap(),
            it["example"]["whole_input"].as_str().unwrap_or("-")
        )
    };
    printed.lines().map(|line| describe(line.parse().unwrap())).collect()
}

#[test]
fn findings_by_example() {
    let pair = "a lex.push(A);\n<A>b lex.begin(B);\n<B>c lex.pop();";
    for (rules, expected) in [
        (pair.to_owned(), &[][..]),
        (format!("{pair}\nxy lex.begin(B);"), &["empty-stack xyc"]),
        // Names run together unless something stands between them.
        (
            format!("{pair}\nx+ lex.begin(B);\n<B>x lex.pop();\n<B>\" \" ;"),
            &["empty-stack xc", "empty-stack x x"],
        ),
        (format!("{pair}\n<B>d {{ lex.pop(); lex.pop(); }}"), &["empty-stack abd"]),
        (format!("{pair}\nd/ef {{ lex.pop(); lex.less(0); }}"), &["empty-stack def"]),
        (format!("{pair}\n<<EOF>> lex.pop();"), &["empty-stack "]),
        // Nothing is certain about these.
        (format!("{pair}\nd if lex.top().is_some() {{ lex.pop(); }}"), &[]),
        (format!("{pair}\nx {{ lex.begin(B); helper(lex); }}"), &[]),
        (format!("{pair}\nx {{ lex.begin(B); lex.next_char(); }}"), &[]),
        (
            "a lex.begin(A);\n<A>b lex.pop();".to_owned(),
            &["endless-mode a", "unused-mode -", "empty-stack ab"],
        ),
        (
            "a lex.push(A);\n<A>. ;\n<A>b lex.pop();\nc if lex.mode() == B {}".to_owned(),
            &["endless-mode a", "unused-mode -"],
        ),
        ("a lex.push(A);\n<A>b lex.begin(lex.state);\n<B>c ;".to_owned(), &["unused-mode -"]),
    ] {
        assert_eq!(findings(&rules), expected, "{rules}");
    }
}

#[test]
fn each_way_through_an_action_is_a_choice() {
    let c = "%{\n#include <stdio.h>\n#define LEAVE do { \\\n yy_pop_state(); } while (0)\nstatic int plain(int x) { return x; }\nstatic void go(void) { BEGIN(A); }\n%}\n";
    for (head, action, expected) in [
        ("", "{ lex.pop(); lex.begin(A); }", "pop begin A"),
        (
            "",
            "if x { lex.push(A) } else if y { lex.push(B) } else { lex.pop() }",
            "push A?|push B?|pop?",
        ),
        ("", "{ if let P { a } = x { lex.pop(); } lex.begin(B); }", "begin B?|pop begin B?"),
        (
            "",
            "match x { 1 if y => lex.begin(A), 2 | 3 => { lex.pop() } _ => lex.begin(A) }",
            "begin A?|pop?",
        ),
        ("", "{ f()?; lex.push(A); }", "push A?"),
        ("", "{ let Some(x) = y else { return; }; lex.push(A); }", "push A?"),
        ("", "while x { lex.pop(); }", "pop?|unknown"),
        ("", "lex.begin(saved)", "unknown"),
        ("", "{ lex.begin(A); helper(lex); }", "begin A|unknown"),
        (
            c,
            "{ if (x) BEGIN A; else if (y) { BEGIN(B); } else BEGIN(A); return plain(1); }",
            "begin A?|begin B?",
        ),
        (c, "{ switch (x) { case 1: BEGIN(A); break; default: ; } }", "begin A?"),
        (c, "{ printf(\"x\"); plain(1); }", ""),
        (c, "{ LEAVE; }", "pop"),
        (c, "{ go(); }", "begin A"),
        (c, "{ FROM_A_HEADER(1); }", "unknown"),
    ] {
        let folder = Folder::with(&[("a.l", &format!("{head}%x A B\n%%\na {action}\n"))]);
        let shown: Value =
            folder.lexgen("show a.l --stage pda --format json").quietly().parse().unwrap();
        let describe = |it: &Value| {
            let words = it["changes"]
                .as_array()
                .unwrap()
                .iter()
                .flat_map(|it| [it["kind"].as_str(), it["mode"].as_str()]);
            let words = words.flatten().chain((it["unknown"] == true).then_some("unknown"));
            words.collect::<Vec<_>>().join(" ") + if it["sometimes"] == true { "?" } else { "" }
        };
        let found: Vec<String> =
            shown["transitions"].as_array().unwrap().iter().map(describe).collect();
        assert_eq!(found.join("|"), expected, "{action}");
    }
}

#[test]
fn the_modes_are_shown_in_each_format() {
    let folder = Folder::with(&[
        ("calc.l", &sample("calc.l")),
        ("a.l", "%x N\n%%\n<*>\"(\" lex.push(N);\n<N>\")\" lex.pop();\n"),
    ]);
    let show = |flags: &str| folder.lexgen(&format!("show --stage pda {flags}"));
    show("calc.l").exits(0).says(&["mode COMMENT", "push COMMENT", "pop -> INITIAL or COMMENT"]);
    show("calc.l --format svg").exits(0).says(&["<svg", ">31: \"*/\"  pop<"]);
    if is_installed("dot") {
        folder
            .run("dot", &["-Tsvg"], show("calc.l --format dot").quietly())
            .exits(0)
            .says(&["COMMENT"]);
    }
    show("a.l --format grammar").exits(0).says(&[
        "# line3 is \"(\"\n",
        "\n[INITIAL] -> ε | line3 [N,INITIAL,INITIAL] [INITIAL]\n",
        "\n[N,INITIAL,INITIAL] -> line3 [N,N,N] [N,INITIAL,INITIAL] | line4\n",
    ]);
    show("a.l --format grammar --normal-form chomsky")
        .exits(0)
        .says(&["\nS -> ε | ", "\nT1 -> line3\n"]);
    show("a.l --format grammar --normal-form greibach").exits(0).says(&["\nS -> ε | line3 "]);
    show("a.l --format regex").exits(2).says(&["--format grammar"]);
    show("a.l --normal-form chomsky").exits(2).says(&["--format grammar"]);
}

#[test]
fn examples_and_differences_come_with_whole_inputs() {
    let spec = |inner: &str| {
        format!(
            "%x S T\n%%\n\"<\" lex.push(S);\n<S>[a-z]+ lex.begin(T);\n<T>\" \" ;\n<T>{inner} 1\n<T>b lex.pop();\n"
        )
    };
    let folder = Folder::with(&[("old.l", &spec("[ab]")), ("new.l", &spec("[abc]"))]);
    folder.lexgen("check old.l").says(&["example: \"b\" in mode T", "whole input: \"<a b\""]);
    folder
        .lexgen("diff old.l new.l")
        .exits(1)
        .says(&["they differ on \"c\" in mode T", "whole input: \"<a c\""]);
    let run: Value = folder.lexgen_on("run new.l --format json", "<a c").quietly().parse().unwrap();
    assert_eq!((&run[3]["mode"], &run[3]["rule_line"]), (&json!("T"), &json!(6)));
}
