//! Finds the modes from which `lexgen run` can come to pop what was on the stack when it entered.
//!
//! A mode returns if one of its actions pops more than it has pushed, or if the action leaves the
//! lexer in a mode that returns, above saved modes that all return too. That is applied until it
//! finds no more.

use super::over_matches::ModeGraph;
use lexgen_core::internal::spec::{ModeChange, ModeId};
use std::collections::BTreeSet;

/// Tells for each mode whether it returns.
pub fn returning_modes(graph: &ModeGraph<'_>) -> Vec<bool> {
    // Each way for a mode to return is a set of modes that all must.
    let mut ways: BTreeSet<(ModeId, BTreeSet<ModeId>)> = BTreeSet::new();
    for (mode, rules) in graph.winners.iter().enumerate() {
        for &rule in rules {
            ways.insert((mode, modes_to_leave(mode, &graph.spec.effects(rule).mode_changes)));
        }
    }
    let mut waiting_for = vec![Vec::new(); graph.winners.len()];
    let mut pending = Vec::new();
    for way @ (mode, needed) in &ways {
        if needed.is_empty() {
            pending.push(*mode);
        }
        for &other in needed {
            waiting_for[other].push(way);
        }
    }

    let mut returns = vec![false; graph.winners.len()];
    while let Some(found) = pending.pop() {
        if returns[found] {
            continue;
        }
        returns[found] = true;
        for (mode, needed) in &waiting_for[found] {
            if needed.iter().all(|&other| returns[other]) {
                pending.push(*mode);
            }
        }
    }
    returns
}

/// Gives the mode after these changes and those that they save, or none if they pop further.
fn modes_to_leave(mut mode: ModeId, changes: &[ModeChange]) -> BTreeSet<ModeId> {
    let mut saved = Vec::new();
    for &change in changes {
        match change {
            ModeChange::Begin(next) => mode = next,
            ModeChange::Push(next) => {
                saved.push(mode);
                mode = next;
            }
            ModeChange::Pop => match saved.pop() {
                Some(top) => mode = top,
                None => return BTreeSet::new(),
            },
        }
    }
    saved.into_iter().chain([mode]).collect()
}
