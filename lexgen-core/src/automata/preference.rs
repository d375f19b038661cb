//! Determinizes a pattern with lazy repeats, so that its longest match is the one that a
//! backtracking matcher would find.
//!
//! This is the subset construction with lists in place of sets. A state is a list of NFA states in
//! order of preference. Once one of them accepts, those after it can never be chosen, and are
//! dropped. `a.*?b` thus has no move after its first `b`.

use super::closure::Closure;
use super::dfa::{Dfa, Numbering};
use super::limits::{Budget, Overflow};
use super::nfa::{Nfa, NfaState};

pub fn determinize(nfa: &Nfa, budget: &Budget<'_>) -> Result<Dfa, Overflow> {
    // Takes the closure of some states, up to the first that accepts.
    let mut closure = Closure::new(nfa);
    let mut close = |seeds: &[NfaState]| {
        closure.compute(nfa, seeds);
        budget.spend(8 * (closure.take_work() + 1))?;
        let states = &closure.states;
        let accepting = states.iter().position(|&state| nfa.is_accepting(state));
        Ok(states[..accepting.map_or(states.len(), |index| index + 1)].to_vec())
    };

    // The empty list is the dead state.
    let mut dfa = Dfa::recognizer(nfa.classes());
    let mut lists = Numbering::beginning_with([Vec::new()]);
    dfa.starts.push(lists.number(close(&nfa.starts)?));

    // Give each list its row. That numbers new lists, which get theirs in turn.
    let mut members = 0;
    while let Some(list) = lists.values.get(dfa.state_count()).cloned() {
        let accepts = list.last().is_some_and(|&last| nfa.is_accepting(last));
        dfa.accepts.push(u32::from(accepts));
        for &byte in &dfa.classes.representatives {
            budget.spend(list.len() as u64)?;
            let known_count = lists.values.len();
            dfa.moves.push(lists.number(close(&nfa.targets(&list, byte))?));
            if let Some(new_list) = lists.values.get(known_count) {
                // Each list is held twice, once as a key.
                members += 2 * new_list.len();
            }
        }
        budget.check_dfa(lists.values.len(), dfa.classes.count(), members)?;
    }
    Ok(dfa)
}
