//! Random specs that are mostly about their modes.

use super::model::{Action, Lexer, MODES, Regex};
use super::random::{Features, Generator};
use fastrand::Rng;
use lexgen_core::internal::spec::ModeChange;
use std::fmt::Write;

/// This pairs a rule's modes with each sequence of changes that its action can make.
pub type Choices = (Vec<usize>, Vec<Vec<ModeChange>>);

/// Makes a spec in which each rule matches a letter of its own, and has an action with branches.
pub fn with_choices(rng: &mut Rng) -> (String, Vec<Choices>) {
    let mut spec = String::from("%option nodefault\n%x B C\n%%\n");
    let mut rules = Vec::new();
    for letter in ['a', 'b', 'c', 'd'] {
        let modes = rng.choice([&[0][..], &[1], &[0, 1], &[1, 2], &[0, 1, 2]]).unwrap().to_vec();
        let change = |rng: &mut Rng| {
            let mode = rng.usize(..3);
            rng.choice([ModeChange::Begin(mode), ModeChange::Push(mode), ModeChange::Pop]).unwrap()
        };
        let choices: Vec<Vec<ModeChange>> = (0..rng.usize(1..=2))
            .map(|_| (0..rng.usize(..=2)).map(|_| change(rng)).collect())
            .collect();
        let spell = |change: &ModeChange| match *change {
            ModeChange::Begin(mode) => format!("lex.begin({}); ", MODES[mode]),
            ModeChange::Push(mode) => format!("lex.push({}); ", MODES[mode]),
            ModeChange::Pop => "lex.pop(); ".to_owned(),
        };
        let code: Vec<String> =
            choices.iter().map(|list| list.iter().map(spell).collect()).collect();
        let action = match (&code[..], rng.u32(..3)) {
            ([one, other], 0) => format!("if X {{ {one}}} else {{ {other}}}"),
            ([one, other], 1) => format!("match X {{ true => {{ {one}}} _ => {{ {other}}} }}"),
            ([one, other], _) => format!("if X {{ {one}return; }} {other}"),
            _ => code[0].clone(),
        };
        let names: Vec<&str> = modes.iter().map(|&mode| MODES[mode]).collect();
        writeln!(spec, "<{}>{letter} {{ {action} }}", names.join(",")).unwrap();
        rules.push((modes, choices));
    }
    (spec, rules)
}

/// Makes short patterns over three characters, with every kind of context and many mode changes.
pub fn with_short_patterns(rng: &mut Rng) -> Lexer {
    let features = Features {
        modes: true,
        context: rng.bool(),
        endings: rng.u32(..4) == 0,
        tiny_alphabet: true,
        ..Features::default()
    };
    let mut generator = Generator::new(rng, features);
    let mut lexer = generator.lexer();
    lexer.rules.insert(0, generator.rule());
    for rule in &mut lexer.rules {
        // A plain rule for all modes may be the one that matches any character, so it stays.
        if rule.modes.len() == MODES.len() && rule.action == Action::Token {
            continue;
        }
        let first = generator.regex(0);
        let optional = generator.regex(1).repeat(0, Some(1));
        rule.head = Regex::Concat(vec![first, optional]);
        let mode = generator.rng.usize(..3);
        let actions =
            [Action::Token, Action::Begin(mode), Action::Push(mode), Action::Push(1), Action::Pop];
        rule.action = generator.rng.choice(actions).unwrap();
    }
    lexer
}
