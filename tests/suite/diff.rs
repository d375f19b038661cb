//! `lexgen diff`.

use crate::support::model::{Action, Lexer, Regex, Rule};
use crate::support::oracle::all_strings;
use crate::support::random::{Features, Generator};
use crate::support::tools::{Folder, sample};
use crate::support::{Built, scaled, seeds};
use lexgen_cli::analysis::comparison::{Correspondence, Difference, Side, diff};

/// A small change, which often changes nothing.
fn mutate(generator: &mut Generator<'_>, lexer: &Lexer) -> Lexer {
    let mut changed = lexer.clone();
    let rule = &mut changed.rules[generator.rng.usize(..lexer.rules.len())];
    match generator.rng.u32(..6) {
        0 => rule.head = Regex::Choice(vec![rule.head.clone(), generator.regex(2)]),
        1 => rule.head = rule.head.clone().repeat(1, None),
        2 => rule.context = Some(generator.regex(1).repeat(0, None)),
        3 => rule.ending = generator.rule().ending,
        4 => rule.at_line_start ^= true,
        _ => changed.rules.push(Rule { action: Action::Token, ..generator.rule() }),
    }
    changed
}

#[test]
fn it_agrees_with_brute_force() {
    let strings = all_strings(&['a', 'b', '\n', '\r', 'c', '!'], 4);
    let mut verdicts = [0, 0];
    for (seed, mut rng) in seeds(300) {
        let mut generator = Generator::new(
            &mut rng,
            Features { context: true, endings: true, tiny_alphabet: true, ..Features::default() },
        );
        let mut old = generator.lexer();
        old.rules.iter_mut().for_each(|rule| rule.modes = vec![0]);
        let lexers = [mutate(&mut generator, &old), old];
        let built = lexers.each_ref().map(|lexer| Built::new(&lexer.to_lex("")));
        let differ = |input: &[char], at_line_start| {
            let [old, new] = lexers.each_ref().map(|it| {
                it.candidates(0, at_line_start, input, 0).first().map(|it| (it.rule, it.head_end))
            });
            old != new
        };
        let shortest =
            strings.iter().find(|input| differ(input, true) || differ(input, false)).map(Vec::len);
        let context = format!("seed {seed}\n{}{}", lexers[0].to_lex(""), lexers[1].to_lex(""));
        let found = diff(
            built.each_ref().map(|it| Side { spec: &it.loaded.spec, automaton: &it.automaton }),
            Correspondence::Order,
        );
        verdicts[found.len()] += 1;
        if let [Difference::Input { example, .. }] = &found[..] {
            let input = lexers[0].decode(&example.input);
            assert!(
                differ(&input, example.at_line_start)
                    && input.len() <= shortest.unwrap_or(usize::MAX),
                "{example:?}, {context}"
            );
        } else {
            assert!(found.is_empty() && shortest.is_none(), "{context}");
        }
    }
    assert!(verdicts.iter().all(|&count| count > scaled(50)), "{verdicts:?}");
}

fn compare(old: &str, new: &str, flags: &str) -> crate::support::tools::Ran {
    Folder::with(&[("old.l", old), ("new.l", new)]).lexgen(&format!("diff old.l new.l {flags}"))
}

#[test]
fn rules_correspond_by_action_or_by_order() {
    compare("%%\nif|do { A }\n[a-z]+ B\n", "%%\ndo A\nif return A; // same\n[a-z][a-z]* B\n", "")
        .exits(0)
        .says(&["the same matches"]);
    compare("%%\na/b A\na A\n", "%%\na A\n", "").exits(0);
    compare("%%\nif A\n[a-z]+ B\n", "%%\n[a-z]+ B\nif A\n", "").exits(1).says(&[
        "on \"if\"",
        "old.l: \"if\" goes to line 2 if, which runs `A`",
        "new.l: \"if\" goes to line 2 [a-z]+",
    ]);
    let (c, rust) =
        ("%x S\n%%\na BEGIN(S);\n<S>b ECHO;\n", "%x T\n%%\na lex.begin(T);\n<T>b lex.echo();\n");
    compare(c, rust, "").exits(1).says(&["only old.l has the mode S"]);
    compare(c, rust, "--by order").exits(0);
    compare(c, &rust.replace("b lex", "b+ lex"), "--by order").exits(1).says(&["\"bb\" in mode S"]);
    compare("%%\n<<EOF>> A\n", "%%\n", "").exits(1).says(&["the end of the input goes to line 2"]);
    compare("%%\n. A\n", "%option unicode\n%%\n. A\n", "").exits(1).says(&["on \"é\""]);
}

#[test]
fn the_two_sample_calculators_lex_alike() {
    Folder::with(&[("calc.l", &sample("calc.l")), ("calc.rs", &sample("calc_macro.rs"))])
        .lexgen("diff calc.l calc.rs")
        .exits(0);
}

#[test]
fn a_difference_behind_a_rejection_is_shown() {
    let spec = |word| format!("%%\n[a-z]+ REJECT;\n{word} return 1;\n");
    let ran =
        Folder::with(&[("a.l", &spec("ab")), ("b.l", &spec("ac"))]).lexgen("diff a.l b.l").exits(1);
    for verdict in ["if rejected, to line 3 ab", "if rejected, to no other rule"] {
        assert!(ran.stdout.contains(verdict), "{}", ran.stdout);
    }
}

#[test]
fn actions_that_differ_are_never_called_equal() {
    let modes = "%x a A\n%%\n<a>x 1\n<A>x 2\n";
    for (old, new) in [
        ("lex.begin(a);", "lex.begin(A);"),
        ("Token::a", "Token::A"),
        ("lex.begin(a); f()", "lex.begin(a); f();"),
        ("return i++ + j;", "return i + ++j;"),
    ] {
        compare(&format!("{modes}y {old}\n"), &format!("{modes}y {new}\n"), "").exits(1);
    }
    compare("%x a\n%%\ny lex.begin(a);\n", "%x A\n%%\ny lex.begin(A);\n", "").exits(0);
}

#[test]
fn anchors_with_flags_differ_from_plain_ones() {
    let plain = "%%\n(?r:^a$) A\n";
    for (flagged, example) in [
        ("(?-m:^)a$", "after a line feed"),
        ("(?R:^)a$", "after a carriage return"),
        ("^a(?-m:$)", "\"a\\n\""),
        ("^a(?R:$)", "\"a\\r\""),
    ] {
        let sides = ["goes to line 2", "no rule matches", example];
        compare(plain, &format!("%%\n(?r:{flagged}) A\n"), "").exits(1).says(&sides);
    }
}
