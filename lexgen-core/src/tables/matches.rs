//! The tables that tell what has been matched when a scan stops.
//!
//! A fast engine needs only a state's verdict, which is the action to run. The general matcher
//! reads the state's list of candidates, and each candidate's branch.

use super::{Array, Wiring};
use crate::automata::dfa::Dfa;
use crate::compile::{Automaton, Outcome};
use crate::runtime::grammar::{BAIL, BRANCH_FIELDS, Condition, Cut, UNFINISHED, UNMATCHED};
use crate::spec::Spec;

pub fn looks_ahead(outcome: &Outcome) -> bool {
    outcome.condition != Condition::Always || !matches!(outcome.cut, Cut::None)
}

/// Gives each state an action's number, `SKIP`, `BAIL`, or `UNFINISHED` if it accepts nothing.
pub fn verdicts(automaton: &Automaton, dfa: &Dfa, wiring: &Wiring) -> Vec<u16> {
    let best = |state| automaton.outcomes_of(dfa.labels(state)).next();
    dfa.states().map(|state| verdict(best(state), wiring)).collect()
}

fn verdict(best: Option<&Outcome>, wiring: &Wiring) -> u16 {
    match best {
        None => UNFINISHED,
        // A match with context or a condition is left to the general matcher.
        Some(best) if looks_ahead(best) => BAIL,
        Some(best) => wiring.rule_actions[best.rule],
    }
}

/// Builds `Tables::accepts` and `Tables::candidates`.
pub fn candidate_lists(dfa: &Dfa) -> (Array, Array) {
    let mut offsets = Vec::new();
    let mut candidates = Vec::new();
    for labels in &dfa.label_lists {
        offsets.push(candidates.len() as u32);
        candidates.extend(labels.iter().map(|label| label + 1));
        candidates.push(0);
    }
    let accepts: Vec<u32> = dfa.accepts.iter().map(|&list| offsets[list as usize]).collect();
    (Array::of(&accepts), Array::of(&candidates))
}

/// Builds `Tables::branches`.
pub fn branches(automaton: &Automaton, dfa: &Dfa, wiring: &Wiring) -> Array {
    let fields = automaton.outcomes.iter().flat_map(|outcome| branch_fields(outcome, dfa, wiring));
    Array::of(&fields.collect::<Vec<_>>())
}

/// The fields are in the order in which `Tables::branch` reads them.
fn branch_fields(outcome: &Outcome, dfa: &Dfa, wiring: &Wiring) -> [u32; BRANCH_FIELDS] {
    let action = wiring.rule_actions[outcome.rule];
    let is_inert = wiring.inert_rules[outcome.rule];
    let condition = match outcome.condition {
        Condition::Always => 0,
        Condition::LineEnd => 1,
        Condition::WordBoundary => 2,
        Condition::AsciiWordBoundary => 3,
        Condition::AnyLineEnd => 4,
        Condition::InputEnd => 5,
        Condition::Before(next) => 6 + next as u32,
    };
    let (cut_kind, first, second) = match outcome.cut {
        Cut::None => (0, 0, 0),
        Cut::HeadLength(length) => (1, length as u32, 0),
        Cut::TailLength(length) => (2, length as u32, 0),
        Cut::Search(head, tail) => (3, dfa.starts[head as usize], dfa.starts[tail as usize]),
    };
    [outcome.rule as u32, action.into(), is_inert.into(), condition, cut_kind, first, second]
}

/// Builds `Tables::unmatched_actions`, which is empty if no mode has a rule for unmatched input.
pub fn unmatched_actions(spec: &Spec, wiring: &Wiring) -> Array {
    let mut actions = Vec::new();
    if spec.modes.iter().any(|mode| mode.unmatched_rule.is_some()) {
        for mode in &spec.modes {
            actions.push(mode.unmatched_rule.map_or(UNMATCHED, |rule| wiring.rule_actions[rule]));
        }
    }
    Array::of_actions(&actions)
}
