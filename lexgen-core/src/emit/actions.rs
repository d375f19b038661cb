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
    let call = template.fill_inline("$rt::actions::value::act(__lex,");
    let mut arm = |pattern: &str, action: &Action, depth: usize| {
        let indent = "    ".repeat(depth);
        let origin = splice.origin(action).map(|line| format!("{indent}// {line}\n"));
        format!(
            "{}{indent}{pattern} => {call} {}),\n",
            origin.unwrap_or_default(),
            closure(action, splice)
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
            simple += &arm(&pattern, &spec.actions[id], 3);
        } else {
            others += &arm(&pattern, &spec.actions[id], 4);
        }
    }
    if let Some(action) = &spec.pre_action {
        others += &arm(&template.fill_inline("$rt::grammar::PRE_ACTION"), action, 4);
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
    template.set("simple_arms", simple.trim_end());
    template.set("other_arms", others.trim_end());
    template.set("action_lines", lines.join(", "));
    template.set("locals", spec.code.locals.trim_end());
}

fn closure(action: &Action, splice: &mut dyn Splice) -> String {
    let binding = action.binding.as_ref().map_or("lex".to_owned(), |name| splice.tokens(name));
    let is_wildcard = action.binding.as_ref().is_some_and(|name| name.to_string() == "_");
    // This keeps a lexer that the action does not use from being an unused variable.
    let mention = if is_wildcard { String::new() } else { format!(" let _ = &{binding};") };
    let body =
        if action.effects.is_empty() { " __step(()) ".to_owned() } else { splice.action(action) };
    format!("|{binding}| {{{mention}{body}}}")
}
