//! Determinizes a pattern with lazy repeats, so that its longest match is the one that a
//! backtracking matcher would find.
//!
//! A state is a list of NFA states in order of preference. Once one of them accepts, those
//! after it can never be chosen, and are dropped.

use super::dfa::{Dfa, Numbering};
use super::limits::{Budget, Overflow};
use super::nfa::{Closure, Nfa, NfaState, Node};

pub fn determinize(nfa: &Nfa, budget: &Budget<'_>) -> Result<Dfa, Overflow> {
    let mut dfa = Dfa::recognizer(nfa.classes().0);
    let mut closure = Closure::new(nfa);
    let accepts = |state: &NfaState| matches!(nfa.nodes[*state as usize], Node::Accept(_));
    let mut close = |seeds: &[NfaState]| {
        closure.compute(nfa, seeds);
        budget.spend(8 * (std::mem::take(&mut closure.work) + 1))?;
        let kept =
            closure.states.iter().position(accepts).map_or(closure.states.len(), |at| at + 1);
        Ok(closure.states[..kept].to_vec())
    };
    let mut lists = Numbering::beginning_with([Vec::new()]);
    dfa.starts.push(lists.number(close(&nfa.starts)?));
    let mut members = 0;
    while let Some(list) = lists.values.get(dfa.state_count()).cloned() {
        dfa.accepts.push(u32::from(list.last().is_some_and(accepts)));
        for &byte in &dfa.classes.representatives {
            budget.spend(list.len() as u64)?;
            let known = lists.values.len();
            let target = lists.number(close(&nfa.targets(&list, byte))?);
            // Each list is held twice, once as a key.
            members += lists.values.get(known).map_or(0, |list| 2 * list.len());
            dfa.moves.push(target);
        }
        budget.check_dfa(lists.values.len(), dfa.classes.count(), members)?;
    }
    Ok(dfa)
}
