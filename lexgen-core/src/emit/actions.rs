//! Writes the `match` arms that run the actions.

use super::template::Template;
use super::wiring::Numbered;
use super::{Splice, captures};
use crate::spec::{Action, ActionId, Spec};
use std::fmt::Write;

pub(super) fn describe(
    spec: &Spec,
    numbered: &Numbered,
    splice: &mut dyn Splice,
    template: &mut Template,
) {
    let call = template.fill_inline("$rt::actions::value::act(__lex,");
    let module = template.fill_inline("$rt");
    let mut arm = |pattern: &str, id: ActionId, action: &Action, depth: usize| {
        let indent = "    ".repeat(depth);
        let origin = splice.origin(action).map(|line| format!("{indent}// {line}\n"));
        format!(
            "{}{indent}{pattern} => {call} {}),\n",
            origin.unwrap_or_default(),
            closure(id, action, &module, splice)
        )
    };
    let (mut simple, mut others) = (String::new(), String::new());
    // In the spec's order, which is then that of the compiler's errors.
    let mut actions: Vec<(usize, usize)> = numbered.actions.iter().copied().zip(0..).collect();
    actions.sort_unstable();
    let last_simple = actions.iter().rfind(|it| it.1 < numbered.simple_count).map(|it| it.0);
    for &(id, number) in &actions {
        // With a last arm for any number, the compiler can turn simple values into a table.
        let pattern = if Some(id) == last_simple { "_".to_owned() } else { number.to_string() };
        if number < numbered.simple_count {
            simple += &arm(&pattern, id, &spec.actions[id], 3);
        } else {
            others += &arm(&pattern, id, &spec.actions[id], 4);
        }
    }
    if let Some(action) = &spec.pre_action {
        others += &arm(&template.fill_inline("$rt::grammar::PRE_ACTION"), 0, action, 4);
    }
    if spec.is_filter() {
        let copy = "                __code if __code == $rt::grammar::UNMATCHED => { __lex.echo(); $Ok($None) }";
        _ = writeln!(others, "{}", template.fill_inline(copy));
    }
    if simple.is_empty() {
        simple = template.fill("            _ => $Ok($None),");
    }
    let lines: Vec<String> =
        numbered.actions.iter().map(|&id| spec.actions[id].line.to_string()).collect();
    let dividing = actions.iter().filter(|it| spec.actions[it.0].captures.is_some());
    let assertions =
        dividing.map(|(id, number)| format!("{number} => {module}::DIVIDER{id}.assertions,"));
    template.set("assertion_arms", assertions.collect::<Vec<_>>().join(" "));
    template.set("simple_arms", simple.trim_end());
    template.set("other_arms", others.trim_end());
    template.set("action_lines", lines.join(", "));
    template.set("locals", spec.code.locals.trim_end());
}

fn closure(id: ActionId, action: &Action, module: &str, splice: &mut dyn Splice) -> String {
    let binding = match &action.binding {
        None => "lex".to_owned(),
        Some(name) if name.to_string() == "_" => "__lex".to_owned(),
        Some(name) => splice.tokens(name),
    };
    let captures =
        action.captures.as_ref().map(|it| captures::bindings(it, id, (&binding, module), splice));
    let body = if action.effects.is_empty() {
        format!(" {module}::Ok({module}::None) ")
    } else {
        splice.action(action)
    };
    // The `let` keeps a lexer that the action does not use from being an unused variable.
    format!("|{binding}| {{ let _ = &{binding};{}{body}}}", captures.unwrap_or_default())
}
