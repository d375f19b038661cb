//! A quick proof that two modes lex alike: their automata move in step, and accept the same
//! matches in the same ways. Where that fails they may still be alike, which takes a full search.

use super::pairing::Keys;
use crate::analysis::budget::WorkBudget;
use lexgen_core::internal::analysis::search::ShortestPaths;
use lexgen_core::internal::automata::dfa::State;
use lexgen_core::internal::compile::{Automaton, BEFORES, Entry};
use lexgen_core::internal::runtime::grammar::Cut;
use lexgen_core::internal::spec::ModeId;
use std::collections::BTreeSet;

pub fn in_lockstep(
    [old, new]: [&Automaton; 2],
    keys: [Keys<'_>; 2],
    modes: [ModeId; 2],
    budget: &WorkBudget,
) -> bool {
    let class_pairs: BTreeSet<[usize; 2]> = (0..=u8::MAX)
        .map(|byte| [old.dfa.classes.class(byte), new.dfa.classes.class(byte)])
        .collect();
    let class_pairs = Vec::from_iter(class_pairs);

    let mut pairs = ShortestPaths::<[State; 2], ()>::default();
    for before in BEFORES {
        pairs.add_start([
            old.start_of(Entry { mode: modes[0], before }),
            new.start_of(Entry { mode: modes[1], before }),
        ]);
    }
    while let Some((path, [old_state, new_state])) = pairs.visit_next() {
        if budget.charge(1).is_err() {
            return false;
        }

        // The two states must list branches that correspond, in the same order.
        if old.dfa.labels(old_state).len() != new.dfa.labels(new_state).len() {
            return false;
        }
        for (ours, theirs) in old.candidates(old_state).zip(new.candidates(new_state)) {
            if keys[0].rules[ours.rule] != keys[1].rules[theirs.rule]
                || ours.condition != theirs.condition
                || ours.may_reject != theirs.may_reject
            {
                return false;
            }
            match (ours.cut, theirs.cut) {
                // The automata that find the cut must move in step too.
                (Cut::Search(old_head, old_context), Cut::Search(new_head, new_context)) => {
                    for [old_start, new_start] in [[old_head, new_head], [old_context, new_context]]
                    {
                        let old_helper = old.dfa.starts[old_start as usize];
                        let new_helper = new.dfa.starts[new_start as usize];
                        pairs.extend(path, (), [old_helper, new_helper]);
                    }
                }
                _ if ours.cut != theirs.cut => return false,
                _ => {}
            }
        }

        // So must each pair of states that one more byte leads to.
        let old_row = old.dfa.row(old_state);
        let new_row = new.dfa.row(new_state);
        for &[old_class, new_class] in &class_pairs {
            pairs.extend(path, (), [old_row[old_class], new_row[new_class]]);
        }
    }
    true
}
