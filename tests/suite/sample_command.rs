//! `lexgen sample`: the oracle and flex split each sample as was intended.

use crate::support::model::{Action, FIRST_LINE, Lexer};
use crate::support::oracle::all_strings;
use crate::support::tools::{Folder, is_installed, repository, sample};
use crate::support::{Built, random_modes, scaled, seeds};
use lexgen_cli::analysis::inputs::{Miss, NoSample, Sampler, cover};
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
            match Sampler::new(&built.loaded.spec, &built.automaton, None, count, seed) {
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
        "others:\n  line 3 a\n  line 5 x\n",
        "(line 10)",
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
