//! Numbers a spec's actions, and tells the tables what those may do.

use crate::runtime::grammar::{MAX_EMPTY_MATCHES, SKIP, STOP};
use crate::spec::{ActionId, Method, Spec};
use crate::tables::Wiring;

/// The actions that have code to run, in the order of their numbers: first the simple values, and
/// last those that change the mode.
pub struct Numbered {
    pub actions: Vec<ActionId>,
    pub simple_count: usize,
}

pub fn wire(spec: &Spec) -> (Wiring, Numbered) {
    let options = &spec.options;
    let sees_every_match = spec.pre_action.is_some() || options.debug;
    let effects = |action: &ActionId| &spec.actions[*action].effects;
    let is_constant = |action: &ActionId| {
        let has_field = spec.actions[*action].variant.as_ref().is_some_and(|it| it.has_field);
        effects(action).is_simple_value && !has_field && !effects(action).calls(Method::Text)
    };
    let mut actions: Vec<ActionId> =
        (0..spec.actions.len()).filter(|it| sees_every_match || !effects(it).is_empty()).collect();
    actions.sort_by_key(|action| (!is_constant(action), !effects(action).is_simple_value));
    let simple_count = actions.partition_point(|action| effects(action).is_simple_value);
    let mut numbers = vec![SKIP; spec.actions.len()];
    for (number, &action) in (0..).zip(&actions) {
        numbers[action] = number;
    }

    let pre_action_is_inert =
        spec.pre_action.as_ref().is_none_or(|action| action.effects.is_inert());
    let (streams, echoes) = (spec.streams(), spec.echoes());
    let lookahead = actions.iter().copied().map(Some).chain([None]).filter(|_| streams);
    let wiring = Wiring {
        engine: options.engine,
        streams,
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
        max_empty_matches: max_empty_matches(spec),
        simple_count: if sees_every_match { 0 } else { simple_count as u16 },
        constant_count: actions.partition_point(is_constant) as u16,
        lookahead: lookahead.map(|action| spec.lookahead(action, echoes) as u8).collect(),
    };
    (wiring, Numbered { actions, simple_count })
}

/// Where actions depend on nothing but the mode, a lexer that has tried each mode twice at one
/// place is stuck.
fn max_empty_matches(spec: &Spec) -> usize {
    let may_count_down = |rule: usize| {
        let effects = spec.effects(rule);
        let has_empty_head =
            spec.rules[rule].branches.iter().any(|it| it.context.is_some() && it.head.may_be_empty);
        effects.may_vary() && (has_empty_head || effects.is_opaque() || effects.calls(Method::Less))
    };
    let is_stateful = spec.pre_action.is_some() || (0..spec.rules.len()).any(may_count_down);
    if is_stateful { MAX_EMPTY_MATCHES } else { 2 * spec.modes.len() }
}
