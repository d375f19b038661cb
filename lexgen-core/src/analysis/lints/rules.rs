//! Finds rules that can never win.
//!
//! The minimal DFA lists only the branches that can win, so such a rule is in none of its states.
//! If the subset automaton has it, other rules beat it, and otherwise it matches nothing at all.

use super::conflicts::{Conflicts, reached_label_lists, winner_label};
use super::keywords;
use crate::analysis::alphabet;
use crate::analysis::witness::Witnesses;
use crate::compile::{Automaton, Entry};
use crate::diagnostic::Diagnostic;
use crate::lint::Lint;
use crate::spec::{Branch, RuleId, Spec};
use std::cell::LazyCell;

const MAX_LABELS: usize = 5;

pub fn findings(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    // A rule without branches is the one for unmatched input, which is in no state.
    let mut can_win: Vec<bool> = spec.rules.iter().map(|rule| rule.branches.is_empty()).collect();
    for labels in reached_label_lists(automaton, &automaton.dfa) {
        for outcome in automaton.outcomes_of(labels) {
            can_win[outcome.rule] = true;
        }
    }

    // Most specs have nothing to report, and should not pay for the advice or the examples.
    let conflicts = LazyCell::new(|| Conflicts::new(spec, automaton));
    let mut findings = Vec::new();
    let mut dead_rules = Vec::new();
    for (rule, can_win) in can_win.into_iter().enumerate() {
        if !can_win {
            dead_rules.push(rule);
        } else if let Some(finding) = keywords::dead_keyword(spec, automaton, rule, &|| &conflicts)
        {
            findings.push(finding);
        }
    }
    if dead_rules.is_empty() {
        return findings;
    }

    // Find a shortest text that each rule matches.
    let dfa = &automaton.subsets.dfa;
    let symbols = alphabet::symbols(&[dfa], spec.text);
    let witnesses = Witnesses::of_subsets(automaton, &symbols, 1);
    let mut shortest = vec![None; spec.rules.len()];
    for witness in witnesses.shortest_first() {
        for outcome in automaton.outcomes_of(dfa.labels(witness.state)) {
            shortest[outcome.rule].get_or_insert(witness);
        }
    }
    for rule in dead_rules {
        findings.push(match shortest[rule] {
            Some(witness) => beaten_rule(spec, automaton, rule, &conflicts)
                .example(witnesses.example(spec, witness)),
            None => empty_rule(spec, rule),
        });
    }
    findings
}

fn beaten_rule(
    spec: &Spec,
    automaton: &Automaton,
    rule: RuleId,
    conflicts: &Conflicts<'_>,
) -> Diagnostic {
    let kind = match spec.rules[rule].priority {
        Some(_) => "a rule of higher priority",
        None => "an earlier rule",
    };
    let message = format!("this rule can never win: {kind} matches each text that it does");
    let mut finding = Diagnostic::lint(Lint::DeadRule, spec.rules[rule].span, message);
    let winners = conflicts.first_rules(rule);
    for &winner in winners.iter().take(MAX_LABELS) {
        finding = finding.label(spec.rules[winner].span, winner_label(spec, rule));
    }

    // A catch-all is meant to lose. Further up it would take text from the rules that it follows.
    if is_catch_all(spec, automaton, rule) {
        return finding.help("remove it: the other rules leave this catch-all nothing to match");
    }

    // The help suggests a move only if that would leave every other rule alive.
    let first_winner = winners[0];
    let killed = conflicts.killed_by_moving(rule, first_winner);
    // A rule has the line 0 if its front end does not know the line.
    let name = |rule: RuleId, otherwise: &str| match spec.rules[rule].line {
        0 => otherwise.to_owned(),
        line => format!("the rule on line {line}"),
    };
    finding.help(match (spec.rules[first_winner].priority, killed) {
        (Some(_), Some(_)) => "remove it, or change its pattern".to_owned(),
        (Some(priority), None) => format!("give it a `priority` over {priority}, or remove it"),
        (None, Some(killed)) => format!(
            "remove it, or change its pattern: above {}, it would take all that that one matches",
            name(killed, "the rule that beats it")
        ),
        (None, None) => {
            format!("move it above {}, or remove it", name(first_winner, "the rules that beat it"))
        }
    })
}

/// Tells whether a rule matches nearly any one character, as `.` and `[^"]` do.
fn is_catch_all(spec: &Spec, automaton: &Automaton, rule: RuleId) -> bool {
    const MAX_EXCEPTIONS: usize = 10;
    let dfa = &automaton.subsets.dfa;
    let start = automaton.start_in(dfa, Entry::input_start(spec.rules[rule].modes[0]));
    let is_exception = |&byte: &u8| {
        let mut outcomes = automaton.outcomes_of(dfa.labels(dfa.step(start, byte)));
        !outcomes.any(|outcome| outcome.rule == rule)
    };
    (b' '..=b'~').filter(is_exception).count() <= MAX_EXCEPTIONS
}

fn empty_rule(spec: &Spec, rule: RuleId) -> Diagnostic {
    let rule = &spec.rules[rule];
    let matching_empty = rule.branches.iter().map(Branch::whole).find(|whole| whole.may_be_empty);
    let (message, help) = match matching_empty {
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
