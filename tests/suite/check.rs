//! `lexgen check`: each finding is true, and a sound spec has none.

use crate::support::model::{FIRST_LINE, Lexer, MODES};
use crate::support::oracle::{all_strings, ends};
use crate::support::random::{Features, Generator};
use crate::support::tools::{Folder, LEXGEN, repository, sample};
use crate::support::{Built, all_seeds};
use lexgen_cli::analysis::lints::check;
use lexgen_core::internal::diagnostic::Diagnostic;
use lexgen_core::internal::lint::Lint;
use serde_json::Value;
use std::collections::BTreeMap;

/// Whether the oracle sees in the example what the finding says.
fn is_borne_out(lexer: &Lexer, finding: &Diagnostic, rule: usize) -> bool {
    let example = finding.example.as_ref().unwrap();
    let mode = MODES.iter().position(|&name| name == example.mode).unwrap();
    let candidates = |input: &[char]| lexer.candidates(mode, example.at_line_start, input, 0);
    let input = lexer.decode(&example.input);
    let is_unfinished = |input: &[char]| {
        let can_finish = |more: &Vec<char>| {
            candidates(&[input, more].concat())
                .iter()
                .any(|it| it.rule == rule && it.end > input.len())
        };
        candidates(input).iter().all(|it| it.end < input.len())
            && (1..=9)
                .any(|length| all_strings(&['a', 'b', '\n', 'c'], length).iter().any(can_finish))
    };
    match finding.lint.unwrap() {
        Lint::DeadRule | Lint::DeadKeyword => {
            candidates(&input).iter().skip(1).any(|it| (it.rule, it.end) == (rule, input.len()))
        }
        Lint::EmptyHead => {
            candidates(&input).first().is_some_and(|it| (it.rule, it.head_end) == (rule, 0))
        }
        Lint::UnmatchedInput => candidates(&input).is_empty(),
        Lint::BackingUp => input.len() > 1 && is_unfinished(&input),
        Lint::UnboundedBackingUp => {
            let pumped = [input.clone(), lexer.decode(&example.repeated).repeat(3)].concat();
            pumped.len() > input.len()
                && candidates(&pumped).iter().all(|it| it.end < input.len())
                && is_unfinished(&pumped)
        }
        // These examples enter the mode.
        _ => candidates(&input)
            .first()
            .is_some_and(|it| format!("{:?}", lexer.rules[it.rule].action).contains('(')),
    }
}

#[test]
fn findings_agree_with_brute_force() {
    let strings = all_strings(&['a', 'b', '\n', 'c'], 4);
    let mut counts = BTreeMap::new();
    for (seed, mut rng) in all_seeds(400) {
        let mut generator = Generator::new(
            &mut rng,
            Features { modes: true, context: true, tiny_alphabet: true, ..Features::default() },
        );
        let mut lexer = generator.lexer();
        // Short patterns can be finished within the search's reach.
        lexer.rules.iter_mut().for_each(|rule| rule.head = generator.regex(2));
        let spec = lexer.to_lex("warn=advice");
        let built = Built::new(&spec);
        for finding in check(&built.loaded.spec, &built.automaton) {
            let rule = built.loaded.source.line_of(finding.span.start).wrapping_sub(FIRST_LINE);
            *counts.entry(finding.lint.unwrap().name()).or_insert(0) += 1;
            assert!(
                finding.example.is_none() || is_borne_out(&lexer, &finding, rule),
                "seed {seed}: {finding:?}\n{spec}"
            );
            if matches!(finding.lint, Some(Lint::DeadRule | Lint::EmptyRule)) {
                let wins = |input: &Vec<char>| {
                    (0..6).any(|it| {
                        lexer
                            .candidates(it / 2, it % 2 == 0, input, 0)
                            .first()
                            .is_some_and(|it| it.rule == rule)
                    })
                };
                assert!(!strings.iter().any(wins), "seed {seed}: {finding:?}\n{spec}");
            }
            if let (Some(Lint::DeadRule), None, Some(example)) = (
                finding.lint,
                lexer.rules.get(rule).and_then(|it| it.context.as_ref()),
                &finding.example,
            ) {
                let matches = |input: &&Vec<char>| {
                    !input.is_empty()
                        && ends(&lexer.rules[rule].head, input, 0).contains(&input.len())
                };
                assert!(
                    strings
                        .iter()
                        .find(matches)
                        .is_none_or(|shortest| shortest.len() == example.input.len()),
                    "seed {seed}\n{spec}"
                );
            }
        }
    }
    for lint in [
        "dead-rule",
        "empty-head",
        "unmatched-input",
        "backing-up",
        "unbounded-backing-up",
        "missing-eof",
        "endless-mode",
    ] {
        assert!(counts.get(lint) > Some(&2), "{counts:?}");
    }
}

/// Each finding as `lint line example`.
fn findings(spec: &str, flags: &str) -> Vec<String> {
    let printed = Folder::with(&[("a.l", spec)])
        .lexgen(&format!("check a.l --message-format json {flags}"))
        .stdout;
    let describe = |it: Value| {
        format!(
            "{} {} {}",
            it["lint"].as_str().unwrap(),
            it["line"],
            it["example"]["input"].as_str().unwrap_or("-")
        )
    };
    printed.lines().map(|line| describe(line.parse().unwrap())).collect()
}

#[test]
fn each_lint_by_example() {
    let comment = "%option token=T\n%x C\n%%\n\"/*\" lex.begin(C);\n";
    for (spec, flags, expected) in [
        ("%%\n[a-z]+ ;\nif ;\n".to_owned(), "", &["dead-rule 3 if"][..]),
        ("%option unicode\n%%\n\\w ;\n\\p{Greek}{&}\\p{Lu} ;\n".to_owned(), "", &["dead-rule 4 Ω"]),
        ("%%\n[a-z]+ return lex.reject();\nif ;\n".to_owned(), "", &[]),
        (
            "%%\n\"\" ;\n[a]{-}[a] ;\nb*/c ;\n".to_owned(),
            "",
            &["empty-rule 2 -", "empty-rule 3 -", "empty-head 4 c"],
        ),
        (
            "A a\nB {A}\n%x S\n%%\n<S>b ;\n".to_owned(),
            "",
            &["unused-definition 1 -", "unused-definition 2 -", "unused-mode 3 -"],
        ),
        (format!("{comment}<C>.|\\n ;\n"), "", &["endless-mode 2 /*"]),
        (
            format!("{comment}<C>\"*/\" lex.begin(INITIAL);\n<C>. ;\n"),
            "",
            &["unmatched-input 2 \n", "missing-eof 2 /*"],
        ),
        (format!("{comment}<C>\\n lex.begin(INITIAL);\n<C>. ;\n"), "", &[]),
        (
            "%%\n\"/*\".*\"*/\" ;\n\\\".*\\\" ;\n\"#\".*\\n ;\n".to_owned(),
            "",
            &["greedy-delimiter 2 /**/*/", "greedy-delimiter 3 \"\"\""],
        ),
        (
            "%%\n[0-9]+ ;\n[0-9]+\".\"[0-9]+ ;\n(ab)+c ;\n".to_owned(),
            "-W advice",
            &[
                "unmatched-input 2 a",
                "backing-up 3 0.",
                "backing-up 4 ab",
                "unbounded-backing-up 4 a",
            ],
        ),
    ] {
        assert_eq!(findings(&spec, flags), expected, "{spec}");
    }
}

#[test]
fn the_remedy_for_a_greedy_pattern_works() {
    for (pattern, input, length) in
        [("\"/*\"(.|\\n)*\"*/\"", "/*\n*/ */", 5), ("\\\".+\\\"", "\"a\" \"b\"", 3)]
    {
        let report =
            Folder::with(&[("a.l", &format!("%%\n{pattern} ;\n"))]).lexgen("check a.l").stderr;
        let remedy = report.split_once("write `").unwrap().1.split('`').next().unwrap();
        assert_eq!(
            Built::new(&format!("%%\n{remedy} ;\n")).split("INITIAL", input.as_bytes())[0],
            (2, 0, length),
            "{remedy}"
        );
    }
}

#[test]
fn lints_are_allowed_and_denied_by_flag_option_and_comment() {
    let folder = Folder::with(&[
        ("a.l", "%%\n. ;\na ;\nb ; // lexgen: allow(dead-rule)\n"),
        ("denied.l", "%option deny=\"dead-rule\"\n%%\n. ;\na ;\n"),
        (
            "a.rs",
            "lexer! { struct A<'src>; r\".\" => skip,\n#[allow(dead_rule)] \"a\" => skip,\n\"b\" => skip, }",
        ),
    ]);
    for spec in ["a.l", "a.rs"] {
        let ran = folder.lexgen(&format!("check {spec}")).exits(0).says(&[
            &format!("{spec}:3:1"),
            "this earlier rule wins",
            "move it above the rule on line",
        ]);
        assert!(ran.stderr.matches("warning").count() == 1 && !ran.stderr.contains('\x1b'));
        folder.lexgen(&format!("check {spec} --deny-warnings")).exits(1);
        folder.lexgen(&format!("check {spec} -D dead-rule")).exits(1).says(&["error[dead-rule]"]);
        folder.lexgen(&format!("check {spec} -A dead-rule --deny-warnings")).quietly();
    }
    folder.lexgen("denied.l").exits(1);
    folder.lexgen("check denied.l -A all").quietly();
}

#[test]
fn sound_specs_are_quiet() {
    let folder = Folder::with(
        &["calc.l", "wc.l", "calc_macro.rs"].map(|name| (name, &*sample(name).leak())),
    );
    let examples = ["c/src/c11.l", "rust/src/rust.l", "json/src/lib.rs", "python/src/lib.rs"]
        .map(|path| repository().join("examples").join(path));
    for path in examples.iter().map(|path| path.to_str().unwrap()).chain([
        "calc.l",
        "wc.l",
        "calc_macro.rs",
    ]) {
        let ran = folder.run(LEXGEN, &["check", path], "").exits(0);
        // These two hand the lexer to code that lexgen cannot follow, and that is all that is said.
        if path.ends_with("rust.l") || path.contains("python") {
            assert!(ran.stderr.starts_with("note: some actions"), "{}", ran.stderr);
            assert_eq!(ran.stderr.lines().count(), 1, "{}", ran.stderr);
        } else {
            ran.quietly();
        }
    }
}
