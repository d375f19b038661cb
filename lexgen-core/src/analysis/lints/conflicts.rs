//! Says which rules beat a rule, and what would come of moving it above them.
//!
//! A conflict is a set of branches that all match some text: a list of labels in the subset
//! automaton. The minimal automaton has forgotten the losers.

use crate::analysis::winner;
use crate::automata::dfa::Dfa;
use crate::automata::nfa::Label;
use crate::compile::Automaton;
use crate::spec::{RuleId, Spec};
use std::collections::BTreeMap;

/// Gives the lists of labels that some input of at least one byte leads to, in either DFA.
pub fn reached_label_lists<'d>(automaton: &Automaton, dfa: &'d Dfa) -> Vec<&'d [Label]> {
    let mut is_list_reached = vec![false; dfa.label_lists.len()];
    for (&list, is_reached) in dfa.accepts.iter().zip(automaton.reached_states(dfa)) {
        is_list_reached[list as usize] |= is_reached;
    }
    let mut lists = Vec::new();
    for (labels, is_reached) in dfa.label_lists.iter().zip(is_list_reached) {
        if is_reached {
            lists.push(labels.as_slice());
        }
    }
    lists
}

pub struct Conflicts<'a> {
    automaton: &'a Automaton,
    /// Each rule has the conflicts that it is in, and the number of them that it can win.
    of_rule: Vec<Vec<&'a [Label]>>,
    win_counts: Vec<usize>,
}

impl<'a> Conflicts<'a> {
    pub fn new(spec: &Spec, automaton: &'a Automaton) -> Self {
        let mut of_rule = vec![Vec::new(); spec.rules.len()];
        let mut win_counts = vec![0; spec.rules.len()];
        for labels in reached_label_lists(automaton, &automaton.subsets.dfa) {
            for rule in winner::rules_of(automaton, labels) {
                of_rule[rule].push(labels);
            }
            for rule in winner::rules_that_can_win(automaton, labels) {
                win_counts[rule] += 1;
            }
        }
        Conflicts { automaton, of_rule, win_counts }
    }

    /// Lists the rules that come first where this one matches, in the order of the rules.
    pub fn first_rules(&self, rule: RuleId) -> Vec<RuleId> {
        let first_rule = |labels: &&[Label]| winner::rules_of(self.automaton, labels)[0];
        let mut firsts: Vec<RuleId> = self.of_rule[rule].iter().map(first_rule).collect();
        firsts.sort_unstable();
        firsts.dedup();
        firsts
    }

    /// Finds a rule that could no longer win if `rule` stood just before `target`.
    pub fn killed_by_moving(&self, rule: RuleId, target: RuleId) -> Option<RuleId> {
        let position_after_move = |&label: &Label| {
            let owner = self.automaton.outcomes[label as usize].rule;
            if owner == rule { (target, 0) } else { (owner, 1) }
        };
        // Only the conflicts that the moved rule is in can change. Count each rule's losses in them.
        let mut loss_counts = BTreeMap::new();
        for &labels in &self.of_rule[rule] {
            let mut moved = labels.to_vec();
            moved.sort_by_key(position_after_move);
            let new_winners = winner::rules_that_can_win(self.automaton, &moved);
            for old_winner in winner::rules_that_can_win(self.automaton, labels) {
                if !new_winners.contains(&old_winner) {
                    *loss_counts.entry(old_winner).or_insert(0) += 1;
                }
            }
        }
        let (killed, _) =
            loss_counts.into_iter().find(|&(loser, count)| count == self.win_counts[loser])?;
        Some(killed)
    }
}

/// Gives the label that a finding puts on a rule that beats `loser`.
pub fn winner_label(spec: &Spec, loser: RuleId) -> &'static str {
    match spec.rules[loser].priority {
        Some(_) => "this rule of higher priority wins",
        None => "this earlier rule wins",
    }
}
