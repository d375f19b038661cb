//! Finds out which modes are entered and which are left, by following every run from the start.

use super::Subject;
use crate::analysis::budget::Task;
use crate::analysis::inputs::{CharacterPda, Event, Follow, Precision};
use crate::analysis::modes::ModeGraph;
use lexgen_core::internal::spec::{Method, ModeId};
use std::collections::BTreeSet;

pub(super) struct ModeUse {
    /// Some input enters each of these modes.
    pub entered: BTreeSet<ModeId>,
    /// Some input leaves each of these, or stops the lexer in it.
    pub left: BTreeSet<ModeId>,
}

impl ModeUse {
    /// Gives `None` unless lexgen can see every mode change, and follow them within its limit.
    pub fn of(subject: &Subject<'_>, graph: &ModeGraph<'_>) -> Option<ModeUse> {
        let spec = subject.spec;
        let outside = graph.outside_use();
        let is_set_outside = !outside.mentioned_modes.is_empty() || outside.changes_mode;
        let has_unknown_change = graph.behaviours.iter().any(|behaviour| behaviour.is_unknown);
        if spec.modes.len() == 1 || is_set_outside || has_unknown_change {
            return None;
        }

        // Without the texts, any rule counts as able to follow any other. That can only add runs.
        let characters = complete_automaton(subject, graph);
        let reachable = match &characters {
            Some(characters) => characters.automaton.reachable(Task::PushdownSearch).ok()?,
            None => graph.automaton().reachable(Task::PushdownSearch).ok()?,
        };

        let mut entered = reachable.modes.clone();
        for &mode in &reachable.modes {
            if let Some(action) = spec.modes[mode].end_action {
                entered.extend(&graph.behaviours[action].named_modes);
            }
        }

        // A change at the end of the input comes too late to count as leaving.
        let mut left = BTreeSet::new();
        for (changes, to) in reachable.transitions {
            let is_at_end = characters.as_ref().is_some_and(|characters| {
                matches!(characters.events[changes.read as usize], Event::End(_))
            });
            if changes.origin != to && !is_at_end {
                left.insert(changes.origin);
            }
        }
        for (mode, rules) in graph.winners.iter().enumerate() {
            if rules.iter().any(|&rule| spec.effects(rule).reaches(Method::Terminate)) {
                left.insert(mode);
            }
        }
        Some(ModeUse { entered, left })
    }
}

/// Gives the automaton over characters, if it has a run for everything that the lexer can do.
fn complete_automaton<'c>(
    subject: &Subject<'_>,
    graph: &'c ModeGraph<'c>,
) -> Option<CharacterPda<'c>> {
    // Texts can be followed only if no action moves the cursor.
    if graph.behaviours.iter().any(|behaviour| behaviour.may_interfere) {
        return None;
    }
    CharacterPda::new(graph, subject.automaton, Follow::Choices, Precision::Exact)
        .filter(|characters| characters.is_complete)
}
