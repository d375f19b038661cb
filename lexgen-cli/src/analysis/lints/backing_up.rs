//! Finds rules that make the lexer read on and then give that up.
//!
//! The lexer backs up if it stops in a state that accepts nothing. The rules to blame are those
//! whose NFA states make up that state of the subset automaton.

use super::Subject;
use lexgen_core::internal::analysis::witness::Witnesses;
use lexgen_core::internal::automata::dfa::State;
use lexgen_core::internal::diagnostic::{Diagnostic, Example};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::RuleId;

/// These lints take long, so they run only if the lint levels ask for them.
pub(super) fn findings(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let lints = &subject.spec.options.lints;
    let mut findings = Vec::new();
    if lints.is_enabled(Lint::BackingUp) {
        findings.extend(any_distance(subject));
    }
    if lints.is_enabled(Lint::UnboundedBackingUp) {
        findings.extend(unbounded_distance(subject));
    }
    findings
}

fn any_distance(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let Subject { spec, automaton, symbols } = subject;
    let message = "this rule makes the lexer back up, when it begins to match and then fails";
    let help = "this costs only time; a rule for the unfinished text avoids it";

    // One character alone is consumed in any case, if only as an error.
    let witnesses = Witnesses::of_subsets(automaton, symbols, 2);
    let mut findings = Vec::new();
    let mut is_reported = vec![false; spec.rules.len()];
    for witness in witnesses.shortest_first() {
        if !automaton.subsets.dfa.labels(witness.state).is_empty() {
            continue;
        }
        for rule in unfinished_rules(subject, witness.state) {
            if !is_reported[rule] {
                is_reported[rule] = true;
                let finding = Diagnostic::lint(Lint::BackingUp, spec.rules[rule].span, message);
                findings.push(finding.example(witnesses.example(spec, witness)).help(help));
            }
        }
    }
    findings
}

/// The distance has no bound if a run can go round a cycle of states without a certain match.
fn unbounded_distance(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let Subject { spec, automaton, symbols } = subject;
    let message = "this rule can make the lexer back up over any length of input";
    let help = "lexing stays linear, but a stream must hold all that text; \
        a rule for the unfinished text avoids it";

    let dfa = &automaton.subsets.dfa;
    let endless_states = automaton.endless_states(dfa);
    let is_endless = |state: State| endless_states[state as usize];
    let witnesses = Witnesses::of_subsets(automaton, symbols, 1);
    let mut findings = Vec::new();
    let mut is_reported = vec![false; spec.rules.len()];
    for witness in witnesses.shortest_first() {
        let state = witness.state;
        if !is_endless(state) || unfinished_rules(subject, state).all(|rule| is_reported[rule]) {
            continue;
        }
        // The state may only lead to a cycle, and then a later one will be on it.
        let onward = Witnesses::from_state(dfa, symbols, state, is_endless);
        let Some(cycle) = onward.of_state(state) else { continue };
        let example = Example { repeated: onward.input(cycle), ..witnesses.example(spec, witness) };
        for rule in unfinished_rules(subject, state) {
            if !is_reported[rule] {
                is_reported[rule] = true;
                let span = spec.rules[rule].span;
                let finding = Diagnostic::lint(Lint::UnboundedBackingUp, span, message);
                findings.push(finding.example(example.clone()).help(help));
            }
        }
    }
    findings
}

/// Gives the rules that may still match in a state of the subset automaton, some more than once.
fn unfinished_rules(subject: &Subject<'_>, state: State) -> impl Iterator<Item = RuleId> {
    let Subject { spec, automaton, .. } = subject;
    let members = automaton.subsets.sets.get(state).iter();
    // The NFA states that belong to no rule have an owner beyond the last one.
    members
        .map(|&member| automaton.nfa.owners[member as usize] as RuleId)
        .filter(|&owner| owner < spec.rules.len())
}
