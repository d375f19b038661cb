//! Rules that can never win.

use super::keywords;
use super::moving::{Ties, describe_winner, label_lists};
use crate::analysis::alphabet;
use crate::analysis::witness::{Paths, entries};
use crate::compile::Automaton;
use crate::diagnostic::Diagnostic;
use crate::lint::Lint;
use crate::spec::{RuleId, Spec};
use std::cell::LazyCell;

const MAX_LABELS: usize = 5;

pub fn findings(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let mut can_win: Vec<bool> = spec.rules.iter().map(|rule| rule.branches.is_empty()).collect();
    for labels in label_lists(automaton, &automaton.dfa) {
        automaton.outcomes_of(labels).for_each(|outcome| can_win[outcome.rule] = true);
    }
    let ties = LazyCell::new(|| Ties::new(spec, automaton));
    let live = (0..spec.rules.len()).filter(|&rule| can_win[rule]);
    let mut findings: Vec<Diagnostic> =
        live.filter_map(|rule| keywords::dead_keyword(spec, automaton, rule, &|| &ties)).collect();
    if !can_win.contains(&false) {
        return findings;
    }

    let dfa = &automaton.subsets.dfa;
    let symbols = alphabet::symbols(&[dfa], spec.text);
    let paths = Paths::new(dfa, &symbols, entries(0..spec.modes.len()), 1);
    let mut shortest = vec![None; spec.rules.len()];
    for (path, state) in paths.states() {
        automaton
            .outcomes_of(dfa.labels(state))
            .for_each(|outcome| _ = shortest[outcome.rule].get_or_insert(path));
    }
    let finding = |rule: RuleId| match shortest[rule] {
        Some(path) => dead_rule(spec, rule, &ties).example(paths.example(spec, path)),
        None => empty_rule(spec, rule),
    };
    findings.extend((0..spec.rules.len()).filter(|&rule| !can_win[rule]).map(finding));
    findings
}

fn dead_rule(spec: &Spec, rule: RuleId, ties: &Ties<'_>) -> Diagnostic {
    let (kind, label) = describe_winner(spec, rule);
    let message = format!("this rule can never win: {kind} matches each text that it does");
    let mut finding = Diagnostic::lint(Lint::DeadRule, spec.rules[rule].span, message);
    let winners = ties.beating(rule);
    for &winner in winners.iter().take(MAX_LABELS) {
        finding = finding.label(spec.rules[winner].span, label);
    }
    if let Some(priority) = spec.rules[winners[0]].priority {
        return finding.help(match ties.victim_of_moving(rule, winners[0]) {
            Some(_) => "remove it, or change its pattern".to_owned(),
            None => format!("give it a `priority` over {priority}, or remove it"),
        });
    }
    let name = |rule: RuleId, otherwise: &str| match spec.rules[rule].line {
        0 => otherwise.to_owned(),
        line => format!("the rule on line {line}"),
    };
    finding.help(match ties.victim_of_moving(rule, winners[0]) {
        Some(victim) => format!(
            "remove it, or change its pattern: above {}, it would take all that that one matches",
            name(victim, "the rule that beats it")
        ),
        None => {
            format!("move it above {}, or remove it", name(winners[0], "the rules that beat it"))
        }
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
