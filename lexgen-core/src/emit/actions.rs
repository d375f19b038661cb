//! Writes the `match` arms that run the actions.
//!
//! In a file, each action stands on its own line of the spec, as a method that its arm calls. If the
//! actions share local variables, they stay arms, and the whole function stands there.

use super::features::Feature;
use super::template::{Template, flattened};
use super::wiring::Numbered;
use super::{Splice, captures};
use crate::spec::{Action, ActionId, Spec};

/// The code around the placed actions.
#[derive(Default)]
pub(super) struct Frame {
    /// Before any local variables, after them, and after the last action.
    pub opening: String,
    pub middle: String,
    pub closing: String,
    /// What precedes each action, or with `None` the pre-action, and what follows any.
    pub heads: Vec<(Option<ActionId>, String)>,
    pub tail: &'static str,
    /// The name of the private module.
    pub module: String,
}

struct Writer<'w> {
    spec: &'w Spec,
    splice: &'w mut dyn Splice,
    template: &'w Template,
    frame: Frame,
}

pub(super) fn describe(
    spec: &Spec,
    numbered: &Numbered,
    splice: &mut dyn Splice,
    template: &mut Template,
) -> Frame {
    let module = template.fill_inline("$rt");
    let frame = Frame { module: module.clone(), ..Frame::default() };
    let mut writer = Writer { spec, splice, template, frame };
    let (mut simple, mut others) = (String::new(), String::new());
    let end = if spec.code.locals.is_empty() { "\n" } else { " " };
    let add = |arms: &mut String, arm: &str| {
        arms.extend([if end == " " { "" } else { "            " }, arm, end]);
    };
    // In the spec's order, which is then that of the compiler's errors.
    let mut actions: Vec<(usize, usize)> = numbered.actions.iter().copied().zip(0..).collect();
    actions.sort_unstable();
    let last_simple = actions.iter().rfind(|it| it.1 < numbered.simple_count).map(|it| it.0);
    for &(id, number) in &actions {
        // With a last arm for any number, the compiler can turn simple values into a table.
        let pattern = if Some(id) == last_simple { "_".to_owned() } else { number.to_string() };
        let is_simple = number < numbered.simple_count;
        let arm = writer.arm(&pattern, Some(id), &spec.actions[id], is_simple);
        add(if is_simple { &mut simple } else { &mut others }, &arm);
    }
    if let Some(action) = &spec.pre_action {
        add(
            &mut others,
            &writer.arm(&format!("{module}::grammar::PRE_ACTION"), None, action, false),
        );
    }
    let mut frame = writer.frame;
    if spec.is_filter() {
        let extend = if template.features.has(Feature::CopiesRuns) {
            "__lex.scanner.extend_unmatched(__lex.$bytes); "
        } else {
            ""
        };
        let copy = format!(
            "__code if __code == $rt::grammar::UNMATCHED => {{ {extend}__lex.echo(); $Ok($None) }}"
        );
        add(&mut others, &template.fill_inline(&copy));
    }
    if simple.is_empty() {
        simple = template.fill("            _ => $Ok($None),");
    }
    let lines: Vec<String> =
        numbered.actions.iter().map(|&id| spec.actions[id].line.to_string()).collect();
    let capturing = actions.iter().filter(|it| spec.actions[it.0].captures.is_some());
    let assertions =
        capturing.map(|(id, number)| format!("{number} => {module}::CAPTURES{id}.assertions,"));
    template.set("assertion_arms", assertions.collect::<Vec<_>>().join(" "));
    template.set("simple_arms", simple.trim_end());
    template.set("other_arms", others.trim_end());
    template.set("action_lines", lines.join(", "));
    complete(&mut frame, !spec.code.locals.is_empty(), template);
    frame
}

fn complete(frame: &mut Frame, has_locals: bool, template: &mut Template) {
    let (head, rest) =
        include_str!("templates/scan.rs.in").split_once("// LOCALS\n").unwrap_or_default();
    let (middle, tail) = rest.split_once("// ARMS\n").unwrap_or_default();
    let mut parts = [head, middle, tail].map(|part| template.fill(part));
    if has_locals {
        // The last two may have to share a line with the spec's second `%%`.
        let arms = template.fill("$other_arms");
        template.set("other_arms", "ARMS");
        let [middle, tail] = [middle, tail].map(|part| flattened(&template.fill(part)));
        [parts[1], parts[2]] = [middle, tail.replacen("ARMS", arms.trim(), 1)];
    }
    let [head, middle, tail] = parts;
    let owner = "impl$parameters $Lexer$where {";
    if has_locals {
        frame.opening = template.fill(&format!("$generated\n$action_attributes\n{owner}")) + &head;
        (frame.middle, frame.closing, frame.tail) = (middle, tail + "}", "}),");
        template.set("scan", "");
    } else {
        let scope = "$generated\n$action_attributes\nconst _: () = {\n$action_scope";
        frame.opening = template.fill(&format!("{scope}\n{owner}"));
        (frame.closing, frame.tail) = ("} };".to_owned(), "}");
        template.set("scan", [head, middle, tail].concat().trim_end());
    }
}

impl Writer<'_> {
    /// Is empty for an arm that is placed.
    fn arm(
        &mut self,
        pattern: &str,
        id: Option<ActionId>,
        action: &Action,
        is_simple: bool,
    ) -> String {
        let module = self.frame.module.clone();
        let binding = match &action.binding {
            None => "lex".to_owned(),
            Some(name) if name.to_string() == "_" => "__lex".to_owned(),
            Some(name) => self.splice.tokens(name),
        };
        if action.effects.is_empty() {
            return format!("{pattern} => {module}::Ok({module}::None),");
        }
        // The `let` keeps a lexer that the action does not use from being an unused variable.
        let mut start = format!("{{ let _ = &{binding};");
        if let (Some(captures), Some(id)) = (&action.captures, id) {
            start += &captures::bindings(captures, id, (&binding, &module), self.splice);
        }
        let closure =
            format!("{pattern} => {module}::actions::value::act(__lex, |{binding}| {start}");
        if !self.splice.is_placed(id) {
            return format!("{closure}{}}}),", self.splice.action(action));
        }
        if !self.spec.code.locals.is_empty() {
            self.frame.heads.push((id, closure));
            return String::new();
        }
        let name = id.map_or("__pre_action".to_owned(), |id| format!("__action{id}"));
        let (parameter, argument) = match action.captures {
            Some(_) => (", __matched: $rt::matcher::captures::Matched", ", __matched"),
            None => ("", ""),
        };
        let (inline, lexer) =
            if is_simple { ("(always)", "$rt::driver::Text<$src, $Input>") } else { ("", "Self") };
        let signature =
            format!("#[inline{inline}] fn {name}(lex: &mut {lexer}{parameter}) -> $Step");
        self.frame.heads.push((id, format!("{} {start}", self.template.fill_inline(&signature))));
        format!("{pattern} => Self::{name}(__lex{argument}),")
    }
}
