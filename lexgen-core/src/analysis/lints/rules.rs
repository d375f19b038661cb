//! Rules that can never win.

use super::keywords;
use crate::analysis::alphabet;
use crate::analysis::witness::{Paths, entries};
use crate::automata::dfa::Dfa;
use crate::compile::Automaton;
use crate::diagnostic::Diagnostic;
use crate::lint::Lint;
use crate::spec::{RuleId, Spec};
use std::collections::BTreeSet;

const MOST_LABELS: usize = 5;

pub fn findings(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let mut can_win = vec![false; spec.rules.len()];
    for labels in label_lists(automaton, &automaton.dfa) {
        automaton.outcomes_of(labels).for_each(|outcome| can_win[outcome.rule] = true);
    }
    let live = (0..spec.rules.len()).filter(|&rule| can_win[rule]);
    let mut findings: Vec<Diagnostic> =
        live.filter_map(|rule| keywords::dead_keyword(spec, automaton, rule)).collect();
    if !can_win.contains(&false) {
        return findings;
    }

    // Only the subset automaton still knows the losers.
    let dfa = &automaton.subsets.dfa;
    let mut winners = vec![BTreeSet::new(); spec.rules.len()];
    for labels in label_lists(automaton, dfa) {
        let rules: Vec<RuleId> =
            automaton.outcomes_of(labels).map(|outcome| outcome.rule).collect();
        for &loser in rules.iter().filter(|&&rule| !can_win[rule]) {
            winners[loser].insert(rules[0]);
        }
    }
    let symbols = alphabet::symbols(&[dfa], spec.text);
    let paths = Paths::new(dfa, &symbols, entries(0..spec.modes.len()), 1);
    let mut shortest = vec![None; spec.rules.len()];
    for (path, state) in paths.states() {
        automaton
            .outcomes_of(dfa.labels(state))
            .for_each(|outcome| _ = shortest[outcome.rule].get_or_insert(path));
    }
    let finding = |rule: RuleId| match shortest[rule] {
        Some(path) => dead_rule(spec, rule, &winners[rule]).example(paths.example(spec, path)),
        None => empty_rule(spec, rule),
    };
    findings.extend((0..spec.rules.len()).filter(|&rule| !can_win[rule]).map(finding));
    findings
}

/// The lists of labels that some input of at least one byte leads to.
fn label_lists<'d>(automaton: &Automaton, dfa: &'d Dfa) -> impl Iterator<Item = &'d Vec<u32>> {
    let mut is_reached = vec![false; dfa.label_lists.len()];
    for (&list, reached) in dfa.accepts.iter().zip(automaton.reached_states(dfa)) {
        is_reached[list as usize] |= reached;
    }
    dfa.label_lists.iter().zip(is_reached).filter(|list| list.1).map(|list| list.0)
}

fn dead_rule(spec: &Spec, rule: RuleId, winners: &BTreeSet<RuleId>) -> Diagnostic {
    let message = "this rule can never win: an earlier rule matches each text that it does";
    let mut finding = Diagnostic::lint(Lint::DeadRule, spec.rules[rule].span, message);
    for &winner in winners.iter().take(MOST_LABELS) {
        finding = finding.label(spec.rules[winner].span, "this earlier rule wins");
    }
    finding.help(match winners.first().map(|&first| spec.rules[first].line) {
        None | Some(0) => "move it above the rules that beat it, or remove it".to_owned(),
        Some(line) => format!("move it above the rule on line {line}, or remove it"),
    })
}

fn empty_rule(spec: &Spec, rule: RuleId) -> Diagnostic {
    let rule = &spec.rules[rule];
    let (message, help) =
        match rule.branches.iter().map(crate::spec::Branch::whole).find(|it| it.may_be_empty) {
            Some(whole) if whole.has_lazy_repeat => (
                "this rule prefers the empty string, which never counts as a match",
                "end the lazy repeat with the text that stops it",
            ),
            Some(_) => (
                "this rule matches only the empty string, which never counts as a match",
                "escape signs such as `|` and `^` to match them, or use an end-of-input rule",
            ),
            None => ("this rule matches nothing", "look for an empty class or set operation in it"),
        };
    Diagnostic::lint(Lint::EmptyRule, rule.span, message).help(help)
}
