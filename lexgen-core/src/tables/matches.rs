//! The tables that tell what has been matched when a scan stops.
//!
//! A fast engine needs only a state's verdict, which is the action to run. The general matcher
//! reads the state's list of candidates, and each candidate's branch.

use super::{Array, Wiring};
use crate::automata::dfa::{DEAD, Dfa};
use crate::compile::{Automaton, Entry, Outcome};
use crate::runtime::grammar::{BAIL, BRANCH_FIELDS, Condition, Cut, UNFINISHED, UNMATCHED};
use crate::spec::{ModeId, Spec};

/// Only this many modes get a row in `Tables::one_byte_actions`.
const MAX_ONE_BYTE_MODES: usize = 8;
/// In `Tables::one_byte_actions`, the byte must be scanned like any other.
const NO_ACTION: u8 = u8::MAX;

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

/// Builds `Tables::verdicts`. A table's engine cannot back up, so it bails where nothing matches.
pub fn verdict_array(verdicts: &[u16]) -> Array {
    let or_bail = |&verdict: &u16| if verdict == UNFINISHED { BAIL } else { verdict };
    let verdicts: Vec<u16> = verdicts.iter().map(or_bail).collect();
    Array::of_actions(&verdicts)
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

/// Builds `Tables::one_byte_actions`, which is empty if no byte is a token by itself.
pub fn one_byte_actions(automaton: &Automaton, wiring: &Wiring) -> Vec<u8> {
    let mut actions = Vec::new();
    for mode in 0..automaton.mode_count.min(MAX_ONE_BYTE_MODES) {
        for byte in 0..=u8::MAX {
            actions.push(one_byte_action(automaton, wiring, mode, byte).unwrap_or(NO_ACTION));
        }
    }
    if actions.iter().all(|&action| action == NO_ACTION) {
        actions.clear();
    }
    actions
}

/// The action of the token that this byte alone is, whatever stands before and after it.
fn one_byte_action(automaton: &Automaton, wiring: &Wiring, mode: ModeId, byte: u8) -> Option<u8> {
    if !byte.is_ascii() {
        return None;
    }
    // This asks the strict DFA. In the relaxed one, the state after any character would go on.
    let dfa = &automaton.dfa;
    let state_from = |entry| dfa.step(automaton.start_of(entry), byte);
    let state = state_from(Entry::within_line(mode));
    let depends_on_entry = automaton.entries.of_mode(mode).any(|entry| state_from(entry) != state);
    let can_go_on = dfa.row(state).iter().any(|&next| next != DEAD);
    if depends_on_entry || can_go_on {
        return None;
    }
    u8::try_from(verdict(automaton.candidates(state).next(), wiring)).ok()
}
