//! Finds the `<<EOF>>` actions whose translation would not be the whole story.
//!
//! Unless such an action ends the scan, flex then runs the one for the mode that it has left behind.
//! lexgen runs only the first. That makes no difference if the later ones only change modes, as when
//! an unclosed comment is popped. Otherwise the user must decide what comes last.

use super::action::Ported;
use super::steps::{self, Outcome, Step, StepKind};
use lexgen_core::internal::spec::{ActionId, Method, ModeId, Spec};
use std::collections::BTreeSet;

pub fn leave_chains_to_user(spec: &Spec, actions: &mut [Ported]) {
    let end_actions: BTreeSet<ActionId> =
        spec.modes.iter().filter_map(|mode| mode.end_action).collect();

    // An action matters if it is not known, does more than change modes, or leads to one that matters.
    let mut mattering: BTreeSet<ActionId> =
        end_actions.iter().copied().filter(|&id| has_result(&actions[id])).collect();
    let mut chained = BTreeSet::new();
    loop {
        let leads_on = |&id: &ActionId| {
            !chained.contains(&id) && leads_to_any(spec, &actions[id].steps, &mattering)
        };
        let found: Vec<ActionId> = end_actions.iter().copied().filter(leads_on).collect();
        if found.is_empty() {
            break;
        }
        mattering.extend(&found);
        chained.extend(found);
    }

    for id in chained {
        let obstacle = "is followed by another `<<EOF>>` action in flex, and not here";
        actions[id].obstacle.get_or_insert_with(|| obstacle.to_owned());
    }
}

fn has_result(action: &Ported) -> bool {
    action.obstacle.is_some() || action.all_steps().any(|step| step.kind.gives_token())
}

/// Tells whether the steps may go on in a mode whose end action is among `targets`.
fn leads_to_any(spec: &Spec, steps: &[Step], targets: &BTreeSet<ActionId>) -> bool {
    if always_terminates(steps) {
        return false;
    }
    let is_target =
        |mode: ModeId| spec.modes[mode].end_action.is_some_and(|id| targets.contains(&id));
    steps::all_within(steps).any(|step| match step.kind {
        StepKind::Call { mode: Some(mode), .. } => is_target(mode),
        StepKind::Call { method: Method::Begin | Method::Push | Method::Pop, .. } => {
            !targets.is_empty()
        }
        _ => false,
    })
}

pub fn always_terminates(steps: &[Step]) -> bool {
    let goes_on = |step: &Step| matches!(&step.kind, StepKind::Return(outcome) if *outcome != Outcome::Terminate);
    steps::always_return(steps) && !steps::all_within(steps).any(goes_on)
}
