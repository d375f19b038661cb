//! Writes the `match` arms that run the actions.

use super::Splice;
use super::template::Template;
use super::wiring::Numbered;
use crate::spec::{Action, Spec};
use std::fmt::Write;

pub(super) fn describe(
    spec: &Spec,
    numbered: &Numbered,

    splice: &mut dyn Splice,
    template: &mut Template,
) {
    let call = template.fill("$rt::actions::value::act(lex, ").trim_end().to_owned();
    let streams = spec.streams();
    let mut waits = vec![false; spec.actions.len()];
    for (number, rule) in spec.rules.iter().enumerate() {
        waits[rule.action] |=
            streams && spec.reads_ahead(number) && !spec.may_call(number, "wait_for_input");
    }
    let (mut simple, mut others, mut waiting, mut lines) =
        (String::new(), String::new(), Vec::new(), Vec::new());
    for (number, &id) in numbered.actions.iter().enumerate() {
        let action = &spec.actions[id];
        let (arms, depth) =
            if number < numbered.simple_count { (&mut simple, 3) } else { (&mut others, 4) };
        let indent = "    ".repeat(depth);
        if let Some(line) = splice.origin(action) {
            _ = writeln!(arms, "{indent}// {line}");
        }
        // The engine has assumed the change, so it must check even if the action leaves early.
        let prelude =
            if action.effects.mode_changes.is_empty() { "" } else { "lex.scanner.doubt_mode(); " };
        let closure = closure(action, splice);
        // With a last arm for any number, the compiler can turn simple values into a table.
        let pattern =
            if number + 1 == numbered.simple_count { "_".to_owned() } else { number.to_string() };
        _ = writeln!(arms, "{indent}{pattern} => {{ {prelude}{call} {closure}) }}");
        waiting.extend(waits[id].then(|| number.to_string()));
        lines.push(action.line.to_string());
    }
    template.switch("simple_values", numbered.simple_count > 0);
    let has_duties = ["emit", "debug", "pre_action"].iter().any(|feature| template.has(feature));
    template.switch("shortcut", numbered.simple_count > 0 && template.has("table") && !has_duties);
    template.switch("waiting_actions", !waiting.is_empty());
    template.set("simple_count", numbered.simple_count.to_string());
    template.set("simple_arms", simple.trim_end());
    template.set("other_arms", others.trim_end());
    template.set("waiting_actions", waiting.join(" | "));
    template.set("action_lines", lines.join(", "));
    template.set(
        "pre_action",
        spec.pre_action.as_ref().map(|action| closure(action, splice)).unwrap_or_default(),
    );
    template.set("locals", spec.code.locals.trim_end());
}

fn closure(action: &Action, splice: &mut dyn Splice) -> String {
    let binding = action.binding.as_ref().map_or("lex".to_owned(), |name| splice.tokens(name));
    let unused = if action.effects.members.is_empty() { "#[allow(unused_variables)] " } else { "" };
    let body =
        if action.effects.is_empty() { " __step(()) ".to_owned() } else { splice.action(action) };
    format!("|{unused}{binding}| {{{body}}}")
}
