//! Numbers a spec's actions, and tells the tables what those may do.

use crate::runtime::grammar::{SKIP, STOP, UTMOST_PATIENCE};
use crate::spec::{ActionId, Spec};
use crate::tables::Wiring;

/// The actions that have code to run, in the order of their numbers: simple values first.
pub struct Numbered {
    pub actions: Vec<ActionId>,
    pub simple_count: usize,
}

pub fn wire(spec: &Spec) -> (Wiring, Numbered) {
    let options = &spec.options;
    let sees_every_match = spec.pre_action.is_some() || options.debug;
    let effects = |action: &ActionId| &spec.actions[*action].effects;
    let mut actions: Vec<ActionId> =
        (0..spec.actions.len()).filter(|it| sees_every_match || !effects(it).is_empty()).collect();
    actions.sort_by_key(|action| !effects(action).is_simple_value);
    let simple_count = actions.partition_point(|action| effects(action).is_simple_value);
    let mut numbers = vec![SKIP; spec.actions.len()];
    for (number, &action) in (0..).zip(&actions) {
        numbers[action] = number;
    }

    let pre_action_is_inert =
        spec.pre_action.as_ref().is_none_or(|action| action.effects.is_inert());
    let wiring = Wiring {
        engine: options.engine,
        streams: spec.streams(),
        rule_actions: spec.rules.iter().map(|rule| numbers[rule.action]).collect(),
        inert_rules: spec
            .rules
            .iter()
            .map(|rule| pre_action_is_inert && effects(&rule.action).is_inert())
            .collect(),
        end_actions: spec
            .modes
            .iter()
            .map(|mode| mode.end_action.map_or(STOP, |action| numbers[action]))
            .collect(),
        patience: patience(spec),
    };
    (wiring, Numbered { actions, simple_count })
}

/// Without state of the user's, a lexer that has tried each mode twice at one place is stuck.
fn patience(spec: &Spec) -> usize {
    let may_count_down = |rule: usize| {
        let effects = spec.effects(rule);
        let has_empty_head =
            spec.rules[rule].branches.iter().any(|it| it.context.is_some() && it.head.may_be_empty);
        effects.may_change_state()
            && (has_empty_head || effects.uses_helpers || effects.calls("less"))
    };
    let is_stateful = spec.pre_action.is_some() || (0..spec.rules.len()).any(may_count_down);
    if is_stateful { UTMOST_PATIENCE } else { 2 * spec.modes.len() }
}
