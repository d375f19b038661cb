//! The context-free constructions keep the language, as judged by brute force on short words.

use crate::support::{Built, all_seeds, random_modes, seeds};
use fastrand::Rng;
use lexgen_cli::analysis::modes::ModeGraph;
use lexgen_cli::pushdown::{
    Grammar, Lengths, Move, OneState, Operation, Pda, Symbol, TooLarge, chomsky_form,
    greibach_form, random_word, to_grammar, without_empty, without_units, without_useless,
};
use lexgen_core::internal::spec::ModeChange;
use std::collections::BTreeSet;

type Words = BTreeSet<Vec<u32>>;
const LONGEST: usize = 5;

/// For each variable, by applying all productions until nothing is new.
fn derived(grammar: &Grammar, longest: usize) -> Vec<Words> {
    let mut known = vec![Words::new(); grammar.names.len()];
    loop {
        let before = known.clone();
        for (head, bodies) in grammar.productions.iter().enumerate() {
            for body in bodies {
                let words = body.iter().fold(Words::from([vec![]]), |starts, symbol| {
                    let ends = match *symbol {
                        Symbol::Terminal(terminal) => &Words::from([vec![terminal]]),
                        Symbol::Variable(variable) => &known[variable],
                    };
                    let pairs =
                        starts.iter().flat_map(|start| ends.iter().map(move |end| (start, end)));
                    pairs
                        .filter(|(a, b)| a.len() + b.len() <= longest)
                        .map(|(a, b)| [&a[..], b].concat())
                        .collect()
                });
                known[head].extend(words);
            }
        }
        if known == before {
            return known;
        }
    }
}

fn language(grammar: &Grammar) -> Words {
    derived(grammar, LONGEST).swap_remove(grammar.start)
}

fn all_words(terminals: u32, longest: usize) -> Vec<Vec<u32>> {
    let of_length = |length| {
        (0..terminals.pow(length))
            .map(move |code| (0..length).map(|at| code / terminals.pow(at) % terminals).collect())
    };
    (0..=longest as u32).flat_map(of_length).collect()
}

fn cyk(grammar: &Grammar, word: &[u32]) -> bool {
    let mut table = BTreeSet::new();
    for length in 1..=word.len() {
        for (from, part) in word.windows(length).enumerate() {
            for (head, bodies) in grammar.productions.iter().enumerate() {
                let derives = |body: &Vec<Symbol>| match body[..] {
                    [Symbol::Terminal(terminal)] => part == [terminal],
                    [Symbol::Variable(left), Symbol::Variable(right)] => (1..length).any(|cut| {
                        table.contains(&(left, from, cut))
                            && table.contains(&(right, from + cut, length - cut))
                    }),
                    _ => false,
                };
                if bodies.iter().any(derives) {
                    table.insert((head, from, length));
                }
            }
        }
    }
    table.contains(&(grammar.start, 0, word.len()))
        || word.is_empty() && grammar.productions[grammar.start].contains(&vec![])
}

fn one_state_accepts(automaton: &OneState, word: &[u32]) -> bool {
    let mut stacks = BTreeSet::from([vec![automaton.start]]);
    for (at, read) in word.iter().enumerate() {
        let moves = stacks.iter().filter_map(|it| it.split_first()).flat_map(|(&top, rest)| {
            automaton.moves[top]
                .iter()
                .filter(|it| it.0 == *read)
                .map(move |it| [&it.1[..], rest].concat())
        });
        stacks = moves.filter(|stack| stack.len() < word.len() - at).collect();
    }
    stacks.contains(&vec![]) || word.is_empty() && automaton.accepts_empty
}

/// Silent moves must not push, so that the stacks are finitely many.
fn pda_accepts(pda: &Pda, word: &[u32]) -> bool {
    let (mut pending, mut seen) = (vec![(0, 0, Vec::new())], BTreeSet::new());
    while let Some((state, at, stack)) = pending.pop() {
        for step in pda.moves[state]
            .iter()
            .filter(|it| it.read.is_none_or(|read| word.get(at) == Some(&read)))
        {
            let mut next = stack.clone();
            let is_possible = match step.operation {
                Operation::Keep => true,
                Operation::Empty => stack.is_empty(),
                Operation::Pop(symbol) => next.pop() == Some(symbol),
                Operation::Push(symbol) => {
                    next.push(symbol);
                    true
                }
            };
            let next = (step.to as usize, at + usize::from(step.read.is_some()), next);
            pending.extend((is_possible && seen.insert(next.clone())).then_some(next));
        }
        if at == word.len() && stack.is_empty() && pda.accepting[state] {
            return true;
        }
    }
    false
}

fn random_grammar(rng: &mut Rng) -> Grammar {
    let count = rng.usize(1..=4);
    let symbol = |rng: &mut Rng| {
        if rng.bool() {
            Symbol::Terminal(rng.u32(..2))
        } else {
            Symbol::Variable(rng.usize(..count))
        }
    };
    let mut bodies = || {
        (0..rng.usize(1..=3)).map(|_| (0..rng.usize(..=3)).map(|_| symbol(rng)).collect()).collect()
    };
    Grammar {
        start: 0,
        names: vec![String::new(); count],
        productions: (0..count).map(|_| bodies()).collect(),
    }
}

/// Checks each body but the start's empty one, which no body may then lead back to.
fn has_shape(grammar: &Grammar, holds: impl Fn(&[Symbol]) -> bool) -> bool {
    let is_start_used = grammar
        .productions
        .iter()
        .flatten()
        .flatten()
        .any(|&it| it == Symbol::Variable(grammar.start));
    grammar.productions.iter().enumerate().all(|(head, bodies)| {
        bodies.iter().all(|body| {
            if body.is_empty() { head == grammar.start && !is_start_used } else { holds(body) }
        })
    })
}

/// Checks both normal forms and the automaton with one state against the expected words.
fn check_normal_forms(
    grammar: &Grammar,
    words: &[Vec<u32>],
    accepts: impl Fn(&[u32]) -> bool,
    context: &str,
) -> Result<OneState, TooLarge> {
    let (chomsky, greibach) = (chomsky_form(grammar)?, greibach_form(grammar)?);
    assert!(
        has_shape(&chomsky, |it| matches!(
            it,
            [Symbol::Terminal(_)] | [Symbol::Variable(_), Symbol::Variable(_)]
        )),
        "{context}"
    );
    assert!(
        has_shape(&greibach, |it| it[0].variable().is_none()
            && it[1..].iter().all(|it| it.variable().is_some())),
        "{context}"
    );
    let automaton = OneState::new(&greibach);
    for word in words {
        assert_eq!(
            [cyk(&chomsky, word), one_state_accepts(&automaton, word)],
            [accepts(word); 2],
            "{word:?} in {context}"
        );
    }
    Ok(automaton)
}

#[test]
fn each_transformation_keeps_the_language() {
    let (words, mut refused, mut rich) = (all_words(2, LONGEST), 0, 0);
    for (seed, mut rng) in all_seeds(400) {
        let grammar = random_grammar(&mut rng);
        let (expected, context) = (language(&grammar), format!("seed {seed}: {grammar:?}"));
        let (useful, filled, direct) = (
            without_useless(&grammar),
            without_empty(&grammar).unwrap(),
            without_units(&grammar).unwrap(),
        );
        assert!([&useful, &filled, &direct].iter().all(|it| language(it) == expected), "{context}");
        assert!(has_shape(&filled, |_| true), "{context}");
        assert!(
            direct.productions.iter().flatten().all(|it| !matches!(it[..], [Symbol::Variable(_)])),
            "{context}"
        );
        let is_used = |variable| {
            useful
                .productions
                .iter()
                .flatten()
                .flatten()
                .any(|&it| it == Symbol::Variable(variable))
        };
        assert!(
            (1..useful.names.len()).all(|it| is_used(it) && !useful.productions[it].is_empty()),
            "{context}"
        );
        refused += usize::from(
            check_normal_forms(&grammar, &words, |it| expected.contains(it), &context).is_err(),
        );
        rich += usize::from(expected.len() > 3);
    }
    assert!(rich > 100 && 20 * refused < rich, "{rich} {refused}");
}

#[test]
fn an_automaton_and_its_grammar_agree() {
    let words = all_words(2, LONGEST);
    for (seed, mut rng) in seeds(300) {
        let count = rng.u32(1..=3);
        let step = |rng: &mut Rng| {
            let symbol = rng.u32(..2);
            let operation = rng
                .choice([
                    Operation::Keep,
                    Operation::Push(symbol),
                    Operation::Pop(symbol),
                    Operation::Pop(0),
                    Operation::Empty,
                ])
                .unwrap();
            let read =
                (matches!(operation, Operation::Push(_)) || rng.u32(..5) > 0).then(|| rng.u32(..2));
            Move { read, operation, to: rng.u32(..count) }
        };
        let moves =
            (0..count).map(|_| (0..rng.usize(1..=5)).map(|_| step(&mut rng)).collect()).collect();
        let pda = Pda { moves, accepting: (0..count).map(|_| rng.u32(..3) > 0).collect() };
        let (grammar, context) =
            (to_grammar(&pda, &|_| String::new()).unwrap(), format!("seed {seed}: {pda:?}"));
        let expected: Words = words.iter().filter(|it| pda_accepts(&pda, it)).cloned().collect();
        assert_eq!(language(&grammar), expected, "{context}");
        assert_eq!(
            language(&to_grammar(&pda.joined(), &|_| String::new()).unwrap()),
            expected,
            "{context}"
        );
        _ = check_normal_forms(&grammar, &words, |it| expected.contains(it), &context);
    }
}

#[test]
fn a_specs_grammar_has_the_matches_that_leave_the_stack_empty() {
    for (seed, mut rng) in seeds(60) {
        let (spec, rules) = random_modes::with_choices(&mut rng);
        let built = Built::new(&spec);
        let grammar = ModeGraph::new(&built.loaded.spec, &built.automaton).grammar().unwrap();
        let after = |(mut mode, mut stack): (usize, Vec<usize>), changes: &Vec<ModeChange>| {
            for change in changes {
                match *change {
                    ModeChange::Begin(next) => mode = next,
                    ModeChange::Push(next) => stack.push(std::mem::replace(&mut mode, next)),
                    ModeChange::Pop => mode = stack.pop()?,
                }
            }
            Some((mode, stack))
        };
        let accepts = |word: &[u32]| {
            let ends = word.iter().fold(vec![(0, Vec::new())], |places, &rule| {
                let (modes, choices) = &rules[rule as usize];
                let active = places.iter().filter(|place| modes.contains(&place.0));
                active
                    .flat_map(|place| choices.iter().filter_map(|it| after(place.clone(), it)))
                    .collect()
            });
            ends.iter().any(|end| end.1.is_empty())
        };
        check_normal_forms(
            &grammar,
            &all_words(rules.len() as u32, 4),
            accepts,
            &format!("seed {seed}\n{spec}"),
        )
        .unwrap();
    }
}

#[test]
fn lengths_are_exact_far_beyond_the_table() {
    const FAR: usize = 70;
    for (seed, mut rng) in seeds(150) {
        let grammar = random_grammar(&mut rng);
        let Ok(automaton) = greibach_form(&grammar).map(|it| OneState::new(&it)) else { continue };
        let Ok(lengths) = Lengths::new(&automaton, usize::MAX) else { continue };
        let mut unary = grammar.clone();
        unary
            .productions
            .iter_mut()
            .flatten()
            .flatten()
            .filter(|it| it.variable().is_none())
            .for_each(|it| *it = Symbol::Terminal(0));
        let (expected, chomsky) =
            (derived(&unary, FAR).swap_remove(0), chomsky_form(&grammar).unwrap());
        for length in 0..=FAR {
            assert_eq!(
                lengths.has_word(length),
                expected.contains(&vec![0; length]),
                "seed {seed}: {length}"
            );
            if lengths.has_word(length) {
                let word: Vec<u32> = random_word(&automaton, &lengths, length, seed).collect();
                assert!(
                    word.len() == length && (length > 9 || cyk(&chomsky, &word)),
                    "seed {seed}: {word:?}"
                );
            }
        }
    }
}

#[test]
fn a_grammar_that_would_double_forty_times_is_refused() {
    let level =
        |at: usize| (0..2).map(|it| vec![Symbol::Variable(at + 1), Symbol::Terminal(it)]).collect();
    let productions = (0..40).map(level).chain([vec![vec![Symbol::Terminal(0)]]]).collect();
    let grammar = Grammar { start: 0, names: vec![String::new(); 41], productions };
    assert!(greibach_form(&grammar).is_err() && chomsky_form(&grammar).is_ok());
}
