//! `lexgen sample`: the oracle and flex split each sample as was intended.

use crate::support::model::{Action, FIRST_LINE, Lexer};
use crate::support::oracle::all_strings;
use crate::support::tools::{Folder, is_installed, repository, sample};
use crate::support::{Built, random_modes, scaled, seeds};
use lexgen_cli::analysis::inputs::{Miss, NoSample, Sampler, cover, cover_each_mode};
use lexgen_cli::interpret::Modes;
use serde_json::Value;
use std::collections::BTreeSet;

fn rules_won(lexer: &Lexer, input: &[char]) -> Vec<Option<usize>> {
    lexer.lex(input, true).iter().map(|it| it.0.checked_sub(FIRST_LINE)).collect()
}

fn is_balanced(lexer: &Lexer, rules: &[Option<usize>]) -> bool {
    let change = |rule: &usize| match lexer.rules[*rule].action {
        Action::Push(_) => 1,
        Action::Pop => -1,
        _ => 0,
    };
    !rules.contains(&None) && rules.iter().flatten().map(change).sum::<i32>() == 0
}

#[test]
fn samples_of_random_specs_agree_with_brute_force() {
    let strings = all_strings(&['a', 'b', '\n', 'c'], 4);
    let (mut made, mut impossible, mut missed) = (0, 0, 0);
    for (seed, mut rng) in seeds(250) {
        let lexer = random_modes::with_short_patterns(&mut rng);
        let spec = lexer.to_lex("");
        let (built, context) = (Built::new(&spec), format!("seed {seed}\n{spec}"));
        let runs: Vec<Vec<Option<usize>>> =
            strings.iter().map(|it| rules_won(&lexer, it)).collect();
        for count in [0, 1, 2, 3, 41] {
            match Sampler::new(&built.loaded.spec, &built.automaton, None, count) {
                Ok(sampler) => {
                    let (rules, texts): (Vec<usize>, Vec<Vec<u8>>) = sampler.matches(seed).unzip();
                    let input = lexer.decode(&texts.concat());
                    let found: Vec<_> =
                        lexer.lex(&input, true).iter().map(|it| (it.0, it.2 - it.1)).collect();
                    let intended: Vec<_> = rules
                        .iter()
                        .zip(&texts)
                        .map(|it| (it.0 + FIRST_LINE, it.1.len()))
                        .collect();
                    assert_eq!(found, intended, "{input:?} {context}");
                    assert!(
                        rules.len() == count && is_balanced(&lexer, &rules_won(&lexer, &input)),
                        "{context}"
                    );
                    made += usize::from(count == 41);
                }
                Err(reason) => {
                    assert!(
                        !runs.iter().any(|it| it.len() == count && is_balanced(&lexer, it)),
                        "{count} {reason:?} {context}"
                    );
                    impossible += usize::from(reason == NoSample::Impossible);
                }
            }
        }
        let cover = cover(&built.loaded.spec, &built.automaton, None);
        let won: BTreeSet<usize> =
            rules_won(&lexer, &lexer.decode(&cover.input)).into_iter().flatten().collect();
        assert!(
            (0..lexer.rules.len())
                .all(|rule| won.contains(&rule) != cover.missed.iter().any(|it| it.0 == rule)),
            "{context}"
        );
        let winnable: BTreeSet<usize> = runs.iter().flatten().flatten().copied().collect();
        assert!(
            cover.missed.iter().all(|it| it.1 == Miss::Excluded || !winnable.contains(&it.0)),
            "{:?} {context}",
            cover.missed
        );
        missed += usize::from(
            runs.iter().any(|run| run.iter().flatten().collect::<BTreeSet<_>>().len() > won.len()),
        );
    }
    assert!(
        made > scaled(60) && impossible > scaled(60) && 30 * missed < made,
        "{made} {impossible} {missed}"
    );
}

#[test]
fn the_examples_are_covered_and_sampled() {
    let folder = Folder::with(&[("calc.l", &sample("calc.l"))]);
    let read = |path: &str| std::fs::read(repository().join("examples").join(path)).unwrap();
    folder.write("c11.l", read("c/src/c11.l"));
    folder.write("json.rs", read("json/src/lib.rs"));
    for spec in ["calc.l", "c11.l", "json.rs"] {
        folder.lexgen(&format!("sample {spec} --cover")).quietly();
        let random =
            |seed| folder.lexgen(&format!("sample {spec} --matches 20000 --seed {seed}")).quietly();
        let input = random(1);
        assert!(input == random(1) && input != random(2) && input.len() < 200_000);
        let split = folder.lexgen_on(&format!("run {spec} --format tsv"), &input).quietly();
        assert_eq!(split.lines().count(), 20_000);
        assert!(split.lines().map(|it| it.split('\t').next()).collect::<BTreeSet<_>>().len() > 8);
    }
}

#[test]
fn what_cannot_be_made_is_named() {
    let folder = Folder::with(&[
        ("run.l", "%%\na+ ;\n"),
        ("pairs.l", "%x N\n%%\n<*>\"(\" lex.push(N);\n<N>\")\" lex.pop();\n"),
        (
            "ends.l",
            "%x A B C\n%%\na lex.begin(A);\nb lex.begin(B);\n<A>x ;\n<B>y ;\n<B>z ;\n<B>z ;\n<C>w ;\nc if X { lex.begin(C) }\n",
        ),
    ]);
    assert_eq!(folder.lexgen("sample run.l --matches 0").quietly(), "");
    folder.lexgen("sample run.l --matches 2").exits(1).says(&["none exists"]);
    folder.lexgen("sample pairs.l --matches 1000001").exits(1).says(&["none exists"]);
    assert_eq!(
        folder.lexgen("sample pairs.l --matches 1000000").quietly().matches('(').count(),
        500_000
    );
    folder.lexgen("sample ends.l --cover").exits(0).says(&[
        "never win:\n  line 8 z\n",
        "one mode:\n  line 9 w\n",
        // After `c`, the built lexer might be in a mode in which none of the others can win.
        "others:\n  line 3 a\n  line 5 x\n  line 10 c\n",
        "\ncovered 3 of 8 rules; 1 can never win; 1 not reached; 3 in need of another input;",
    ]);
    assert_eq!(folder.lexgen("sample ends.l --cover --fixed-mode C").quietly(), "w");
    folder.lexgen("sample run.l").exits(2).says(&["--cover"]);
}

#[test]
fn flex_splits_samples_as_run_does() {
    const RULES: [(&str, &str); 12] = [
        ("if|else", ""),
        ("^\"#\"[a-z]+", "BEGIN(LINE);"),
        ("[a-z]+/\" \"*\"(\"", ""),
        ("[a-z]+", ""),
        ("[0-9]+(\".\"[0-9]+)?", ""),
        ("\".\"|\"...\"|\"(\"|\"/\"", ""),
        ("[ \\n]+", ""),
        ("<*>\"/*\"", "yy_push_state(NOTE);"),
        ("<NOTE>\"*/\"", "yy_pop_state();"),
        ("<LINE>\\\\$", ""),
        ("<NOTE,LINE>.", ""),
        ("<LINE>\\n", "BEGIN(INITIAL);"),
    ];
    if !is_installed("flex") || !is_installed("cc") {
        return;
    }
    let rule = |(line, (pattern, action)): (usize, (&str, &str))| {
        format!("{pattern} {{ printf(\"{line} %d\\n\", yyleng); {action} }}\n")
    };
    let rules: String = (4..).zip(RULES).map(rule).collect();
    let folder = Folder::with(&[(
        "a.l",
        &format!("%option main stack nodefault\n%x NOTE LINE\n%%\n{rules}"),
    )]);
    folder.run("flex", &["-w", "a.l"], "").exits(0);
    folder.run("cc", &["lex.yy.c"], "").exits(0);
    for flags in ["--cover", "--matches 3000"] {
        let input = folder.lexgen(&format!("sample a.l {flags}")).quietly();
        let describe = |row: &str| {
            let [line, start, end] =
                [0, 1, 2].map(|at| row.split('\t').nth(at).unwrap().parse::<usize>().unwrap());
            format!("{line} {}\n", end - start)
        };
        let ours: String = folder
            .lexgen_on("run a.l --format tsv", &input)
            .quietly()
            .lines()
            .map(describe)
            .collect();
        assert_eq!(folder.run("./a.out", &[], &input).quietly(), ours, "{input:?}");
        assert_eq!(
            ours.lines().map(|it| it.split(' ').next()).collect::<BTreeSet<_>>().len(),
            12,
            "{input:?}"
        );
    }
}

#[test]
fn uncertain_rules_come_last() {
    let spec = "%x A\n%%\nd if x { lex.begin(A) }\nu elsewhere(lex);\nc ;\n<A>e ;\nf ;\n";
    let ran = Folder::with(&[("a.l", spec)]).lexgen("sample a.l --cover").exits(0);
    assert!(["cfud", "fcud"].contains(&ran.stdout.as_str()), "{}", ran.stdout);
    ran.says(&["(line 3, 4)", "covered 4 of 5 rules, the first 3 for certain; 1 not reached;"]);

    // One certain rule that ends the input is not worth three that are uncertain.
    let spec = "%x END\n%%\nz lex.begin(END);\na lex.less(1);\nb lex.less(1);\nc lex.less(1);\n";
    let ran = Folder::with(&[("a.l", spec)]).lexgen("sample a.l --cover");
    assert!(ran.stdout.ends_with('z'), "{}", ran.stdout);
    ran.says(&["covered 4 of 4 rules"]);
}

#[test]
fn many_missed_rules_are_only_counted() {
    let rules = (0..300).map(|number| format!("<A>w{number} ;\n")).collect::<Vec<_>>().concat();
    let folder = Folder::with(&[("a.l", &format!("%x A\n%%\na ;\n{rules}"))]);
    assert_eq!(
        folder.lexgen("sample a.l --cover").exits(0).stderr,
        "covered 1 of 301 rules; 300 not reached; --each-mode DIR writes inputs for those too\n"
    );
}

#[test]
fn the_inputs_for_each_mode_cover_every_rule_that_can_win() {
    let strings = all_strings(&['a', 'b', '\n', 'c'], 4);
    for (seed, mut rng) in seeds(150) {
        let lexer = random_modes::with_short_patterns(&mut rng);
        let spec = lexer.to_lex("");
        let built = Built::new(&spec);
        let covers = cover_each_mode(&built.loaded.spec, &built.automaton);
        for (mode, inputs) in covers.inputs.iter().enumerate() {
            let interpreter = built.interpreter(Modes::Fixed(mode), false);
            let rules = |input: &[u8]| interpreter.scan(input).into_iter().filter_map(|it| it.rule);
            let won: BTreeSet<usize> = inputs.iter().flat_map(|input| rules(input)).collect();
            for string in &strings {
                let text = String::from_iter(string);
                assert!(
                    rules(text.as_bytes()).all(|rule| won.contains(&rule)),
                    "{text:?} in {mode}, seed {seed}\n{spec}"
                );
            }
        }
    }
}

#[test]
fn each_mode_gets_its_files_and_no_file_is_replaced() {
    // Each rule of `Rest` takes all that is left, so each needs an input of its own.
    let spec = "%x Rest REST\n%%\na ;\n<Rest>x(?s:.)* ;\n<Rest>y(?s:.)* ;\n<REST>z ;\n<REST>z ;\n";
    let folder = Folder::with(&[("a.l", spec)]);
    let command = "sample a.l --cover --each-mode out/modes";
    folder.lexgen(command).exits(0).says(&["covered 4 of 5 rules in 4 files; 1 can never win\n"]);
    let read = |name: &str| folder.read(&format!("out/modes/{name}.txt"));
    assert_eq!([read("INITIAL"), read("REST.3")], ["a", "z"]);
    assert_eq!(BTreeSet::from([read("Rest"), read("Rest.2")]), ["x".into(), "y".into()].into());
    folder.lexgen(command).exits(2).says(&["out/modes is not empty"]);
    folder.lexgen("sample a.l --matches 1 --each-mode other").exits(2);
}

#[test]
fn random_texts_vary_and_have_the_edges_of_their_classes() {
    let spec =
        "%option unicode\n%%\n[c-x]+ ;\n[2-7]{1,3} ;\n[α-ω] ;\n\\\"([^\"\\\\]|\\\\n)*\\\" ;\n";
    let folder = Folder::with(&[("a.l", spec)]);
    let input = folder.lexgen("sample a.l --matches 2000").quietly();
    let split: Value = folder.lexgen_on("run a.l --format json", &input).quietly().parse().unwrap();
    assert_eq!(split.as_array().unwrap().len(), 2000);
    let texts = |line: usize| {
        let matches = split.as_array().unwrap().iter().filter(move |it| it["rule_line"] == line);
        matches.map(|it| it["text"].as_str().unwrap())
    };
    let characters = |line| texts(line).flat_map(str::chars).collect::<BTreeSet<char>>();
    let lengths = |line| texts(line).map(str::len).collect::<BTreeSet<usize>>();
    assert_eq!(characters(3), ('c'..='x').collect());
    assert_eq!(characters(4), ('2'..='7').collect());
    assert_eq!(lengths(4), [1, 2, 3].into());
    assert!(characters(5).is_superset(&['α', 'ω'].into()));
    assert!(characters(6).is_superset(&['!', '#', '[', ']', '\\'].into()));
    assert!(lengths(3).len() > 6 && lengths(6).len() > 6);
}
