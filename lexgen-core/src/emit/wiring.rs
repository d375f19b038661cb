//! Numbers a spec's actions, and tells the tables what those may do.

use crate::runtime::grammar::{MAX_EMPTY_MATCHES, SKIP, STOP};
use crate::spec::{Action, ActionId, Method, Mode, Spec};
use crate::tables::Wiring;

/// The actions that have code to run.
pub struct Numbered {
    /// An action's number is its index here. Constants come first, then the other simple values,
    /// and then the rest, so that one comparison tells an action's kind.
    pub actions: Vec<ActionId>,
    pub simple_count: usize,
}

pub fn wire(spec: &Spec) -> (Wiring, Numbered) {
    // A pre-action and a trace must see even the matches that are skipped.
    let sees_every_match = spec.pre_action.is_some() || spec.options.debug;
    let numbered = number_actions(spec, sees_every_match);
    let mut numbers = vec![SKIP; spec.actions.len()];
    for (number, &id) in (0..).zip(&numbered.actions) {
        numbers[id] = number;
    }

    let end_action = |mode: &Mode| mode.end_action.map_or(STOP, |id| numbers[id]);
    let constant_count = numbered.actions.partition_point(|&id| is_constant(&spec.actions[id]));
    let wiring = Wiring {
        engine: spec.options.engine,
        streams: spec.streams(),
        rule_actions: spec.rules.iter().map(|rule| numbers[rule.action]).collect(),
        inert_rules: inert_rules(spec),
        end_actions: spec.modes.iter().map(end_action).collect(),
        max_empty_matches: max_empty_matches(spec),
        simple_count: if sees_every_match { 0 } else { numbered.simple_count as u16 },
        constant_count: constant_count as u16,
        lookahead: lookahead(spec, &numbered),
    };
    (wiring, numbered)
}

fn number_actions(spec: &Spec, sees_every_match: bool) -> Numbered {
    let is_simple = |id: ActionId| spec.actions[id].effects.is_simple_value;
    let mut actions: Vec<ActionId> = (0..spec.actions.len()).collect();
    if !sees_every_match {
        actions.retain(|&id| !spec.actions[id].effects.is_empty());
    }
    actions.sort_by_key(|&id| (!is_constant(&spec.actions[id]), !is_simple(id)));
    let simple_count = actions.partition_point(|&id| is_simple(id));
    Numbered { actions, simple_count }
}

/// Tells whether the action gives a simple value that holds none of the text.
fn is_constant(action: &Action) -> bool {
    let has_field = action.variant.as_ref().is_some_and(|variant| variant.has_field);
    action.effects.is_simple_value && !has_field && !action.effects.calls(Method::Text)
}

/// Tells for each rule whether both its action and the pre-action are inert.
fn inert_rules(spec: &Spec) -> Vec<bool> {
    let is_inert = |action: &Action| action.effects.is_inert();
    let pre_action_is_inert = spec.pre_action.as_ref().is_none_or(is_inert);
    let actions = spec.rules.iter().map(|rule| &spec.actions[rule.action]);
    actions.map(|action| pre_action_is_inert && is_inert(action)).collect()
}

/// Tells a stream how far each action may look ahead. The last entry is for unmatched input.
fn lookahead(spec: &Spec, numbered: &Numbered) -> Vec<u8> {
    if !spec.streams() {
        return Vec::new();
    }
    let echoes = spec.echoes();
    let actions = numbered.actions.iter().copied().map(Some).chain([None]);
    actions.map(|action| spec.lookahead(action, echoes) as u8).collect()
}

/// Where actions depend on nothing but the mode, a lexer that has tried each mode twice at one
/// place is stuck.
fn max_empty_matches(spec: &Spec) -> usize {
    let may_count_down = |rule: usize| {
        let effects = spec.effects(rule);
        let has_empty_head = spec.rules[rule]
            .branches
            .iter()
            .any(|branch| branch.context.is_some() && branch.head.may_be_empty);
        effects.may_vary() && (has_empty_head || effects.is_opaque() || effects.calls(Method::Less))
    };
    let is_stateful = spec.pre_action.is_some() || (0..spec.rules.len()).any(may_count_down);
    if is_stateful { MAX_EMPTY_MATCHES } else { 2 * spec.modes.len() }
}
