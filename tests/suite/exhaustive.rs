//! All sets of small rules against all short strings, on every engine.

use crate::support::model::{Lexer, Regex, Rule};
use crate::support::oracle::all_strings;
use crate::support::{Built, assert_same};
use lexgen_cli::interpret::Modes;

/// Every pattern with at most `size` letters and repeat operators.
fn patterns(size: usize) -> Vec<Regex> {
    let mut by_size = vec![Vec::new(), vec![Regex::character('a'), Regex::character('b')]];
    for size in 2..=size {
        let repeats = [(0, None), (1, None), (0, Some(1))];
        let bodies = by_size[size - 1].iter().filter(|body| !matches!(body, Regex::Repeat(..)));
        let mut found: Vec<Regex> = bodies
            .flat_map(|body: &Regex| repeats.map(|(min, max)| body.clone().repeat(min, max)))
            .collect();
        for left_size in 1..size {
            for (left, right) in by_size[left_size]
                .iter()
                .flat_map(|left| by_size[size - left_size].iter().map(move |right| (left, right)))
            {
                found.push(Regex::Concat(vec![left.clone(), right.clone()]));
                found.extend(
                    (left.to_string() < right.to_string())
                        .then(|| Regex::Choice(vec![left.clone(), right.clone()])),
                );
            }
        }
        by_size.push(found);
    }
    by_size.concat()
}

/// Checks every `stride`th of these sets, beginning with `first_set`: all pairs of rules, all
/// triples of smaller ones, and all rules with trailing context before a plain one.
fn check(first_set: usize, stride: usize) {
    let (large, small) = (patterns(3), patterns(2));
    let plain = |regex: &Regex| Rule::token(regex.clone());
    let mut rule_sets = Vec::new();
    for first in &large {
        rule_sets.extend(large.iter().map(|second| vec![plain(first), plain(second)]));
        for (second, third) in
            small.iter().flat_map(|second| small.iter().map(move |third| (second, third)))
        {
            rule_sets.push(vec![plain(second), plain(third), plain(first)]);
            rule_sets
                .push(vec![Rule { context: Some(second.clone()), ..plain(first) }, plain(third)]);
        }
    }
    let strings = all_strings(&['a', 'b'], 6);
    // Joined by a letter that nothing matches, they are long enough for the fast engines.
    let inputs = [&strings[..], &[strings.join(&'c').repeat(2)]].concat();
    for rules in rule_sets.into_iter().skip(first_set).step_by(stride) {
        let lexer = Lexer { text: false, rules };
        let expected: Vec<_> = inputs.iter().map(|input| lexer.lex(input, false)).collect();
        Built::new(&lexer.to_lex("")).on_every_engine(|built, engine| {
            let interpreter = built.interpreter(Modes::Follow, true);
            for (input, expected) in inputs.iter().zip(&expected) {
                let ours = built.matches(&interpreter.scan(&lexer.encode(input)));
                assert_same(&ours, expected, &|| {
                    format!("{engine:?} on {input:?}\n{}", lexer.to_lex(""))
                });
            }
        });
    }
}

#[test]
fn a_slice() {
    check(0, 601);
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: takes minutes")]
fn the_whole() {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        for first_set in 0..threads {
            scope.spawn(move || check(first_set, threads));
        }
    });
}
