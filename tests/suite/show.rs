//! `lexgen show`: every view is of the same language.

use crate::support::oracle::all_strings;
use crate::support::random::{Features, Generator};
use crate::support::tools::{Folder, is_installed, sample};
use crate::support::{Built, seeds};
use lexgen_cli::analysis::views::{Picture, Stage, TextsWon, regex_of};
use serde_json::{Value, json};

#[test]
fn textbook_state_counts() {
    let folder = Folder::with(&[("a.l", "%%\n(a|b)*abb ;\n")]);
    for (words, count) in
        [("a.l", 4), ("-e (a|b)*abb", 4), ("-e (a|b)*a(a|b){9}", 1024), ("-e \\p{L}+", 2)]
    {
        let shown: Value =
            folder.lexgen(&format!("show --format json {words}")).quietly().parse().unwrap();
        assert_eq!(shown["states"].as_array().unwrap().len(), count, "{words}");
    }
}

#[test]
fn edges_are_merged_characters_and_states_name_their_rule() {
    let folder = Folder::with(&[("calc.l", &sample("calc.l"))]);
    let shown: Value =
        folder.lexgen("show --format json -e [a-cé-ë]|[d語]").quietly().parse().unwrap();
    assert_eq!(
        shown["states"][0]["edges"],
        json!([{"on": "[a-dé-ë語]", "ranges": [[97, 100], [233, 235], [35486, 35486]], "to": 1}])
    );
    assert_eq!(shown["states"][1]["accepts"], json!([1]));
    folder
        .lexgen("show calc.l --rule 24")
        .exits(0)
        .says(&["3 states\n", "state 2  accepts line 24 \"..\""]);
    folder
        .lexgen("show calc.l --mode COMMENT --stage dfa")
        .exits(0)
        .says(&["state 0  starts COMMENT, NFA {"]);
    folder.lexgen("show calc.l --stage nfa").exits(0).says(&["ε"]);
    folder.lexgen("show calc.l --rule 3").exits(2).says(&["the nearest is line 20"]);
    folder.lexgen("show calc.l --stats").exits(0).says(&[
        "minimal DFA states",
        "bytes of tables with `compact`",
        "alone:\n",
        "line 25",
    ]);
    folder.lexgen("show --format dot -e (a|b)*a(a|b){9}").exits(2).says(&["1024 states", "--rule"]);
    for stage in ["nfa", "dfa", "min"].into_iter().filter(|_| is_installed("dot")) {
        let drawing = folder.lexgen(&format!("show calc.l --format dot --stage {stage}")).quietly();
        folder.run("dot", &["-Tsvg"], drawing).exits(0).says(&["line 21 &quot;let&quot;"]);
    }
}

#[test]
fn a_rule_is_shown_without_what_earlier_ones_take() {
    let folder = Folder::with(&[("a.l", "%%\na ;\n[ab]c* ;\n")]);
    assert_eq!(folder.lexgen("show a.l --format regex").quietly(), "2\ta\n3\t(b|ac)c*\n");
    assert_eq!(
        folder.lexgen("show a.l --format grammar --rule 3").quietly(),
        "# line 3 [ab]c*\nS0 -> a S1 | b S2\nS1 -> c S2\nS2 -> c S2 | ε\n"
    );
    folder.lexgen("show --format regex -e (a|b)*a(a|b){9}").exits(1).says(&["too large"]);
}

#[test]
fn a_printed_regex_parsed_again_matches_where_its_rule_wins() {
    for (seed, mut rng) in seeds(200) {
        let mut generator = Generator::new(
            &mut rng,
            Features { tiny_alphabet: seed % 2 == 0, set_operations: true, ..Features::default() },
        );
        let lexer = generator.lexer();
        let (built, rule) =
            (Built::new(&lexer.to_lex("")), generator.rng.usize(..lexer.rules.len()));
        let Some(printed) =
            regex_of(&TextsWon::new(&built.loaded.spec, &built.automaton).picture(rule, 0))
        else {
            continue;
        };
        let theirs = regex::bytes::RegexBuilder::new(&format!("^(?:{printed})$"))
            .unicode(lexer.text)
            .build()
            .unwrap();
        let ours = Built::new(&format!(
            "%option {}\n%%\n{printed} ;\n",
            if lexer.text { "unicode" } else { "" }
        ));
        let samples: Vec<Vec<char>> = (0..50).map(|_| generator.input(&lexer, 1)).collect();
        for input in all_strings(generator.alphabet(), if seed % 2 == 0 { 5 } else { 2 })
            .iter()
            .chain(&samples)
        {
            let wins = lexer
                .candidates(0, true, input, 0)
                .first()
                .is_some_and(|it| (it.rule, it.end) == (rule, input.len()));
            let (bytes, dfa) = (lexer.encode(input), &ours.automaton.dfa);
            let verdicts =
                [theirs.is_match(&bytes), !dfa.labels(dfa.walk(dfa.starts[0], &bytes)).is_empty()];
            assert_eq!(verdicts, [wins; 2], "seed {seed}: {printed} on {input:?}");
        }
    }
}

#[test]
fn the_nfa_and_both_dfas_accept_as_the_oracle_does() {
    for (seed, mut rng) in seeds(200) {
        let mut generator = Generator::new(
            &mut rng,
            Features { context: true, set_operations: true, ..Features::default() },
        );
        let lexer = generator.lexer();
        let built = Built::new(&lexer.to_lex(""));
        for stage in [Stage::Nfa, Stage::Dfa, Stage::Minimal] {
            let picture = Picture::new(&built.loaded.spec, &built.automaton, stage, &[0]);
            for at_line_start in [true, false].repeat(5) {
                let input = generator.input(&lexer, 6);
                let candidates = lexer.candidates(0, at_line_start, &input, 0);
                let steps =
                    picture.trace(&built.automaton, 0, at_line_start, &lexer.encode(&input)).steps;
                for length in 1..=input.len() {
                    let states = steps.get(length - 1).into_iter().flat_map(|step| &step.states);
                    let winner = states.flat_map(|&state| &picture.states[state].accepts).min();
                    assert_eq!(
                        winner,
                        candidates.iter().find(|it| it.end == length).map(|it| &it.rule),
                        "seed {seed}, {stage:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn svg_is_well_formed_and_keeps_text_as_text() {
    let folder = Folder::with(&[("a.l", "%%\n\"<b>&\x01\" ;\n(a|b)*abb ;\n")]);
    for stage in ["nfa", "dfa", "min"] {
        let show = |format| {
            folder.lexgen(&format!("show a.l --stage {stage} --format {format}")).quietly()
        };
        let (svg, json) = (show("svg"), show("json").parse::<serde_json::Value>().unwrap());
        let states = json["states"].as_array().unwrap();
        let edges = states
            .iter()
            .flat_map(|it| ["edges", "epsilon"].map(|key| it[key].as_array().unwrap().len()));
        assert_eq!(svg.matches("data-state=").count(), states.len());
        assert_eq!(svg.matches("data-from=").count(), edges.sum::<usize>());
        assert!(!svg.contains("NaN"));
        if is_installed("python3") {
            let script = "import sys, xml.etree.ElementTree as x; print(*x.parse(sys.stdin).getroot().itertext())";
            folder.run("python3", &["-c", script], svg).exits(0).says(&["2: \"<b>&"]);
        }
    }
}

#[test]
fn graphs_with_many_paths_are_laid_out() {
    let folder = Folder::with(&[]);
    for (stage, pattern) in
        [("min", "(a|b)*a(a|b){6}"), ("nfa", "(ab|cd){30}"), ("min", "(ab|cd){40}")]
    {
        let words = format!("show --stage {stage} --format svg --force -e {pattern}");
        assert!(folder.lexgen(&words).quietly().ends_with("</svg>\n"));
    }
}

#[test]
fn a_graph_whose_first_layout_fails_is_drawn() {
    let spec = r#"%x A B
%%
<A,B>\r 1
<A,B>((\n\n)*)?(?r:(?R)$) 1
<A>.c([^a]|a)$ 1
<A>" "(?r:(?R)$) 1
((([ab])*)+|((" ")?)*) 1
<A>(?r:(?R)^)(\n|[ab])[^a](([ab])*|\r)$ 1
. 1
((.|(.)+))+ 1
"#;
    let folder = Folder::with(&[("a.l", &format!("%option token=u8\n{spec}"))]);
    assert!(folder.lexgen("show a.l --stage dfa --format svg").quietly().ends_with("</svg>\n"));
}
