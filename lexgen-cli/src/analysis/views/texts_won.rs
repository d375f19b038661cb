//! The texts on which each rule wins, once earlier rules have taken their share.
//!
//! The minimal DFA already says where a rule can win. Its texts are those that lead to such a
//! state, so their automaton is the part of the DFA that leads there, minimized again.

use super::picture::{Picture, explore_dfa};
use lexgen_core::internal::automata::dfa::{DEAD, Dfa, State};
use lexgen_core::internal::automata::{graph, hopcroft};
use lexgen_core::internal::compile::{Automaton, Entry};
use lexgen_core::internal::spec::{Anchor, ModeId, RuleId, Spec};

/// This knows the way back from each state, so that a rule costs only the states that lead to it.
pub struct TextsWon<'t> {
    spec: &'t Spec,
    automaton: &'t Automaton,
    predecessors: Vec<Vec<usize>>,
    /// For each rule, this lists the states in which it can win, each once.
    winning_states: Vec<Vec<usize>>,
}

impl<'t> TextsWon<'t> {
    pub fn new(spec: &'t Spec, automaton: &'t Automaton) -> Self {
        let dfa = &automaton.dfa;
        let predecessors = graph::predecessors(dfa.state_count(), |state| dfa.successors(state));
        let mut winning_states = vec![Vec::new(); spec.rules.len()];
        for state in 0..dfa.state_count() {
            for outcome in automaton.candidates(state as State) {
                let states = &mut winning_states[outcome.rule];
                if states.last() != Some(&state) {
                    states.push(state);
                }
            }
        }
        TextsWon { spec, automaton, predecessors, winning_states }
    }

    /// Returns the smallest automaton for the texts that a rule wins, trailing context included.
    pub fn picture(&self, rule: RuleId, mode: ModeId) -> Picture {
        let dfa = hopcroft::minimize(&self.recognizer(rule, mode));
        let rules_of_labels = |labels: &[u32]| vec![rule; labels.len()];
        explore_dfa(&dfa, self.spec.text, &[mode], |_| dfa.starts[0], rules_of_labels).picture
    }

    fn recognizer(&self, rule: RuleId, mode: ModeId) -> Dfa {
        // Number the dead state, then the winning states, and then all that lead to those.
        let winning = &self.winning_states[rule];
        let first_states = std::iter::once(DEAD as usize).chain(winning.iter().copied());
        let kept =
            graph::breadth_first(first_states, |state| self.predecessors[state].iter().copied());

        // Copy those states. A move to any other one can never lead to a win, and so is dead.
        let whole = &self.automaton.dfa;
        let mut dfa = Dfa::recognizer(whole.classes.clone());
        let mut copy = |state: State, is_accepting: bool| {
            for &target in whole.row(state) {
                dfa.moves.push(kept.get(&(target as usize)).unwrap_or(DEAD));
            }
            dfa.accepts.push(is_accepting.into());
        };
        for (number, &state) in kept.values.iter().enumerate().skip(1) {
            copy(state as State, number <= winning.len());
        }

        // The start is a state of its own, since the empty string is never a match.
        let branches = &self.spec.rules[rule].branches;
        let is_anchored = branches.iter().any(|branch| branch.anchor != Anchor::None);
        copy(self.automaton.start_of(Entry::in_line(mode, is_anchored)), false);
        dfa.starts = vec![kept.values.len() as State];
        dfa
    }
}
