//! Modes, and the rules that lead from one to another, as a table or as JSON.

use super::rules::describe_rule;
use super::{join, json_line};
use crate::analysis::modes::{ModeGraph, Transition};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{ModeChange, ModeId, Spec};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::fmt::Write;

/// The transitions must be sorted by the mode that they leave.
pub fn table(loaded: &Loaded, modes: &BTreeSet<ModeId>, transitions: &[Transition<'_>]) -> String {
    let mut text = format!("{} modes\n", modes.len());
    for &mode in modes {
        _ = writeln!(text, "mode {}", loaded.spec.modes[mode].name);
        let first = transitions.partition_point(|transition| transition.from < mode);
        let end = transitions.partition_point(|transition| transition.from <= mode);
        for transition in &transitions[first..end] {
            let rule = describe_rule(loaded, transition.rule);
            let sometimes = if transition.is_choice { " (sometimes)" } else { "" };
            let changes = describe_changes(&loaded.spec, transition);
            _ = writeln!(text, "    {rule:<30} {changes}{sometimes}");
        }
    }
    text
}

/// Returns a description such as `pop, begin STR` or `pop -> INITIAL or COMMENT`.
fn describe_changes(spec: &Spec, transition: &Transition<'_>) -> String {
    let Some(changes) = transition.changes else { return "unknown".to_owned() };
    let name = |mode: ModeId| &spec.modes[mode].name;
    let describe = |change: &ModeChange| match *change {
        ModeChange::Begin(mode) => format!("begin {}", name(mode)),
        ModeChange::Push(mode) => format!("push {}", name(mode)),
        ModeChange::Pop => "pop".to_owned(),
    };
    let mut text = join(changes.iter().map(describe), ", ");
    // A final pop does not say where it leads.
    if changes.last() == Some(&ModeChange::Pop) && !transition.to.is_empty() {
        _ = write!(text, " -> {}", join(transition.to.iter().copied().map(name), " or "));
    }
    text
}

pub fn json(
    spec: &Spec,
    graph: &ModeGraph<'_>,
    modes: &BTreeSet<ModeId>,
    transitions: &[Transition<'_>],
) -> String {
    let mode_json = |&mode: &ModeId| {
        let rule_lines = graph.winners[mode].iter().map(|&rule| spec.rules[rule].line);
        json!({ "name": spec.modes[mode].name, "rule_lines": rule_lines.collect::<Value>() })
    };
    let transitions = transitions.iter().map(|transition| transition_json(spec, transition));
    let object = json!({
        "start": spec.modes[0].name,
        "modes": modes.iter().map(mode_json).collect::<Value>(),
        "transitions": transitions.collect::<Value>(),
    });
    json_line(&object) + "\n"
}

fn transition_json(spec: &Spec, transition: &Transition<'_>) -> Value {
    let name = |mode: ModeId| spec.modes[mode].name.as_str();
    let change_json = |change: &ModeChange| match *change {
        ModeChange::Begin(mode) => json!({ "kind": "begin", "mode": name(mode) }),
        ModeChange::Push(mode) => json!({ "kind": "push", "mode": name(mode) }),
        ModeChange::Pop => json!({ "kind": "pop" }),
    };
    let changes = transition.changes.unwrap_or_default();
    json!({
        "from": name(transition.from),
        "rule_line": spec.rules[transition.rule].line,
        "changes": changes.iter().map(change_json).collect::<Value>(),
        "to": transition.to.iter().copied().map(name).collect::<Value>(),
        "sometimes": transition.is_choice,
        "unknown": transition.changes.is_none(),
    })
}
