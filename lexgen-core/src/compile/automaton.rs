//! A compiled lexer's automata, and what their labels and starts mean.

use super::{Entries, Entry};
use crate::automata::dfa::{Dfa, State};
use crate::automata::graph;
use crate::automata::nfa::{Label, Nfa};
use crate::automata::subset::Subsets;
use crate::capture_plan::CapturePlan;
use crate::runtime::grammar::{Condition, Cut};
use crate::spec::{ActionId, RuleId};

/// The result of every pass is kept, since the analyses look at them all.
///
/// The NFA and both DFAs have the same list of starts: first the entries', and then those of the
/// helpers, which are the patterns that the scanner runs to check or to cut a match.
pub struct Automaton {
    /// What each label stands for. The helpers accept with the label after the last of these.
    pub outcomes: Vec<Outcome>,
    /// The index of the start of the helper for one word character, if a rule needs that.
    pub word_start: Option<usize>,
    pub mode_count: usize,
    /// This gives the index of each entry's start.
    pub entries: Entries,
    pub nfa: Nfa,
    /// The DFA before minimization, whose states list every label that matches.
    pub subsets: Subsets,
    /// The minimal DFA, whose states list only the labels that can win.
    pub dfa: Dfa,
    pub capture_plans: Vec<(ActionId, CapturePlan)>,
}

/// What a match of one branch means.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub rule: RuleId,
    /// The match counts only if this holds for what follows it.
    pub condition: Condition,
    /// Where the token ends. `Cut::Search` holds the indices of two helpers' starts.
    pub cut: Cut,
    /// The rule's action may give the match to the next best rule.
    pub may_reject: bool,
}

/// Drops each label that an earlier one beats whenever both match.
pub fn contenders(labels: &[Label], outcomes: &[Outcome]) -> Vec<Label> {
    let mut contenders = Vec::new();
    // Under each of these conditions, an earlier label wins for good.
    let mut taken = Vec::new();
    for &label in labels {
        // A helper's label has no outcome, and no rival.
        if let Some(outcome) = outcomes.get(label as usize) {
            if taken.contains(&Condition::Always) || taken.contains(&outcome.condition) {
                continue;
            }
            if !outcome.may_reject {
                taken.push(outcome.condition);
            }
        }
        contenders.push(label);
    }
    contenders
}

impl Automaton {
    /// The entry's start state in the minimal DFA.
    pub fn start_of(&self, entry: Entry) -> State {
        self.start_in(&self.dfa, entry)
    }

    /// The entry's start state in either DFA, or in one that was made from them.
    pub fn start_in(&self, dfa: &Dfa, entry: Entry) -> State {
        dfa.starts[self.entries.index(entry)]
    }

    /// This is short for `start_of` with `Entry::in_line`.
    /// Whether the start state in `dfa` can depend on what stands before a match.
    pub fn has_line_anchors(&self, dfa: &Dfa) -> bool {
        let differs = |entry: Entry| {
            self.start_in(dfa, entry) != self.start_in(dfa, Entry::within_line(entry.mode))
        };
        self.entries.has_special_anchors() || self.entries.all().any(differs)
    }

    /// What may be matched in a state of the minimal DFA, best first.
    pub fn candidates(&self, state: State) -> impl Iterator<Item = &Outcome> {
        self.outcomes_of(self.dfa.labels(state))
    }

    pub fn outcomes_of(&self, labels: &[Label]) -> impl Iterator<Item = &Outcome> {
        labels.iter().filter_map(|&label| self.outcomes.get(label as usize))
    }

    /// Marks the states of either DFA that some input leads to in some mode.
    pub fn reached_states(&self, dfa: &Dfa) -> Vec<bool> {
        dfa.reached_from(&dfa.starts[..self.entries.count()])
    }

    /// Marks the states of either DFA from which a run can go on for ever without a certain match.
    pub fn endless_states(&self, dfa: &Dfa) -> Vec<bool> {
        let mut is_unsettled = self.reached_states(dfa);
        for state in dfa.states() {
            if self.is_settled(dfa.labels(state)) {
                is_unsettled[state as usize] = false;
            }
        }
        graph::endless(is_unsettled, |state| dfa.successors(state))
    }

    /// Whether some rule has matched for certain in a state with these labels.
    pub fn is_settled(&self, labels: &[Label]) -> bool {
        self.outcomes_of(labels).any(|outcome| outcome.condition == Condition::Always)
    }
}
