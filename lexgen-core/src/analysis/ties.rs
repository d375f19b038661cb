//! Rules of one priority that match the same text, where nothing says which should win.

use super::alphabet;
use super::witness::{Paths, entries};
use crate::automata::nfa::Label;
use crate::compile::{Automaton, Outcome};
use crate::diagnostic::Diagnostic;
use crate::escape::quoted;
use crate::runtime::grammar::{Condition, Next};
use crate::spec::{RuleId, Spec};
use std::collections::HashSet;

const MAX_REPORTED: usize = 20;

/// One error for each pair of rules. A tie under a rule of higher priority decides nothing.
pub fn errors(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let dfa = &automaton.subsets.dfa;
    let tie = |labels: &[Label]| {
        Next::ALL.into_iter().find_map(|next| {
            let holds = |it: &&Outcome| {
                [Condition::Always, Condition::Before(next)].contains(&it.condition)
            };
            let mut rules = automaton.outcomes_of(labels).filter(holds).map(|it| it.rule);
            let first = rules.next()?;
            let second = rules.find(|&rule| rule != first)?;
            (spec.rules[first].priority? == spec.rules[second].priority?).then_some([first, second])
        })
    };
    if dfa.label_lists.iter().all(|labels| tie(labels).is_none()) {
        return Vec::new();
    }
    let symbols = alphabet::symbols(&[dfa], spec.text);
    let paths = Paths::new(dfa, &symbols, entries(0..spec.modes.len()), 1);
    let mut reported = HashSet::new();
    let error = |(path, state)| {
        let pair = tie(dfa.labels(state)).filter(|&pair| reported.insert(pair))?;
        Some(describe(spec, pair, &paths.input(path)))
    };
    paths.states().filter_map(error).take(MAX_REPORTED).collect()
}

fn describe(spec: &Spec, pair: [RuleId; 2], input: &[u8]) -> Diagnostic {
    let [first, second] = pair.map(|rule| &spec.rules[rule]);
    let [other, own] = [first, second].map(|rule| match &spec.actions[rule.action].variant {
        Some(variant) => format!("`{}`", variant.name),
        None => "a `skip`".to_owned(),
    });
    let priority = first.priority.unwrap_or_default();
    let message =
        format!("{own} and {other} both match {}, with the priority {priority}", quoted(input));
    let higher = priority.saturating_add(1);
    Diagnostic::error(second.span, message)
        .label(first.span, "the other pattern")
        .help(format!("add `priority = {higher}` to the one that should win"))
}
