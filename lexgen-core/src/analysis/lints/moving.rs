//! What would come of moving a rule above those that beat it.

use crate::automata::dfa::Dfa;
use crate::automata::nfa::Label;
use crate::compile::{Automaton, contenders};
use crate::spec::{RuleId, Spec};
use std::collections::BTreeMap;

/// The lists of labels that some input of at least one byte leads to.
pub fn label_lists<'d>(
    automaton: &Automaton,
    dfa: &'d Dfa,
) -> impl Iterator<Item = &'d Vec<Label>> {
    let mut is_reached = vec![false; dfa.label_lists.len()];
    for (&list, reached) in dfa.accepts.iter().zip(automaton.reached_states(dfa)) {
        is_reached[list as usize] |= reached;
    }
    dfa.label_lists.iter().zip(is_reached).filter(|list| list.1).map(|list| list.0)
}

/// Each set of rules that match one text. Only the subset automaton still knows the losers.
pub struct Ties<'a> {
    automaton: &'a Automaton,
    /// For each rule, the sets that it is in, and the number of them in which it can win.
    lists: Vec<Vec<&'a [Label]>>,
    wins: Vec<usize>,
}

impl<'a> Ties<'a> {
    pub fn new(spec: &Spec, automaton: &'a Automaton) -> Self {
        let count = spec.rules.len();
        let mut ties = Ties { automaton, lists: vec![Vec::new(); count], wins: vec![0; count] };
        for labels in label_lists(automaton, &automaton.subsets.dfa) {
            ties.rules(labels).into_iter().for_each(|rule| ties.lists[rule].push(labels));
            ties.winners(labels).into_iter().for_each(|rule| ties.wins[rule] += 1);
        }
        ties
    }

    fn rules(&self, labels: &[Label]) -> Vec<RuleId> {
        let mut rules: Vec<RuleId> = self.automaton.outcomes_of(labels).map(|it| it.rule).collect();
        rules.dedup();
        rules
    }

    fn winners(&self, labels: &[Label]) -> Vec<RuleId> {
        self.rules(&contenders(labels, &self.automaton.outcomes))
    }

    /// The rules that come first where this one matches, in order.
    pub fn beating(&self, rule: RuleId) -> Vec<RuleId> {
        let mut firsts: Vec<RuleId> =
            self.lists[rule].iter().map(|labels| self.rules(labels)[0]).collect();
        firsts.sort_unstable();
        firsts.dedup();
        firsts
    }

    /// A rule that could no longer win if `rule` stood just before `target`.
    pub fn victim_of_moving(&self, rule: RuleId, target: RuleId) -> Option<RuleId> {
        let mut losses = BTreeMap::new();
        for labels in &self.lists[rule] {
            let mut moved = labels.to_vec();
            moved.sort_by_key(|&label| match self.automaton.outcomes[label as usize].rule {
                own if own == rule => (target, 0),
                other => (other, 1),
            });
            let after = self.winners(&moved);
            for loser in self.winners(labels).into_iter().filter(|it| !after.contains(it)) {
                *losses.entry(loser).or_insert(0) += 1;
            }
        }
        losses.into_iter().find(|&(loser, count)| count == self.wins[loser]).map(|(loser, _)| loser)
    }
}

/// What makes another rule beat this one, and a label for that other rule.
pub fn describe_winner(spec: &Spec, rule: RuleId) -> (&'static str, &'static str) {
    match spec.rules[rule].priority {
        Some(_) => ("a rule of higher priority", "this rule of higher priority wins"),
        None => ("an earlier rule", "this earlier rule wins"),
    }
}
