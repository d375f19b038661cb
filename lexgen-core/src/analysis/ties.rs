//! Finds rules of one priority that match the same text, where nothing says which should win.

use super::alphabet;
use super::winner::{self, Neighbour};
use super::witness::Witnesses;
use crate::automata::nfa::Label;
use crate::compile::Automaton;
use crate::diagnostic::Diagnostic;
use crate::escape::quoted;
use crate::spec::{Rule, RuleId, Spec};
use std::collections::HashSet;

const MAX_REPORTED: usize = 20;

/// Gives one error for each pair of rules.
pub fn errors(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    // Only the subset automaton still lists the rules that lose. Most have no tie, and need no search.
    let dfa = &automaton.subsets.dfa;
    if dfa.label_lists.iter().all(|labels| tie(spec, automaton, labels).is_none()) {
        return Vec::new();
    }
    let symbols = alphabet::symbols(&[dfa], spec.text);
    let witnesses = Witnesses::of_subsets(automaton, &symbols, 1);
    let mut errors = Vec::new();
    let mut reported = HashSet::new();
    for witness in witnesses.shortest_first() {
        let Some(pair) = tie(spec, automaton, dfa.labels(witness.state)) else { continue };
        if reported.insert(pair) {
            errors.push(describe(spec, pair, &witnesses.input(witness)));
        }
        if errors.len() == MAX_REPORTED {
            break;
        }
    }
    errors
}

/// Finds a place where the two best rules of a state have the same priority. A tie under a rule of
/// higher priority decides nothing.
fn tie(spec: &Spec, automaton: &Automaton, labels: &[Label]) -> Option<[RuleId; 2]> {
    if labels.len() < 2 {
        return None;
    }
    // Only the derive has priorities, and its conditions look at nothing but the next byte.
    let last = Neighbour::Other;
    Neighbour::ALL.into_iter().find_map(|next| {
        let mut rules =
            winner::matching(automaton, labels, last, next).map(|(_, outcome)| outcome.rule);
        let first = rules.next()?;
        let second = rules.find(|&rule| rule != first)?;
        (spec.rules[first].priority? == spec.rules[second].priority?).then_some([first, second])
    })
}

fn describe(spec: &Spec, pair: [RuleId; 2], input: &[u8]) -> Diagnostic {
    let [first, second] = pair.map(|rule| &spec.rules[rule]);
    let name = |rule: &Rule| match &spec.actions[rule.action].variant {
        Some(variant) => format!("`{}`", variant.name),
        None => "a `skip`".to_owned(),
    };
    let priority = first.priority.unwrap_or_default();
    let message = format!(
        "{} and {} both match {}, with the priority {priority}",
        name(second),
        name(first),
        quoted(input)
    );
    let higher = priority.saturating_add(1);
    Diagnostic::error(second.span, message)
        .label(first.span, "the other pattern")
        .help(format!("add `priority = {higher}` to the one that should win"))
}
