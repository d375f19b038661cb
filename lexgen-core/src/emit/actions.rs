//! Writes the `match` arms that run the actions, and the method `__scan` around them.
//!
//! In a macro, each action stands in its arm. In a file, an action is placed: it stands on its own
//! line of the spec, as a method that its arm calls. If the actions share local variables, they stay
//! arms, and the whole of `__scan` is spread over the spec's lines.

use super::features::Feature;
use super::template::Template;
use super::wiring::Numbered;
use super::{Splice, captures};
use crate::spec::{Action, ActionId, Spec};

// These are the three parts of `__scan`. Local variables follow the first, and arms the second.
const SCAN_OPENING: &str = include_str!("templates/scan_opening.rs.in");
const SCAN_BEFORE_ARMS: &str = include_str!("templates/scan_before_arms.rs.in");
const SCAN_AFTER_ARMS: &str = include_str!("templates/scan_after_arms.rs.in");

const IMPL_OPENING: &str = "impl$parameters $Lexer$where {";

/// The code around the placed actions, in the order in which it stands in a file.
#[derive(Default)]
pub(super) struct Frame {
    pub opening: String,
    /// This follows the local variables, if there are any.
    pub after_locals: String,
    /// This precedes the pre-action, if that is placed.
    pub pre_action_head: Option<String>,
    /// Each placed action has a head to precede it.
    pub heads: Vec<(ActionId, String)>,
    /// This follows each placed action.
    pub tail: &'static str,
    /// Where the placed actions are arms, the other arms follow them.
    pub unplaced_arms: String,
    pub closing: String,
}

pub(super) fn describe(
    spec: &Spec,
    numbered: &Numbered,
    splice: &mut dyn Splice,
    template: &mut Template,
) -> Frame {
    // The arms follow the spec's order, which is then that of the compiler's errors.
    let mut actions: Vec<(ActionId, usize)> = numbered.actions.iter().copied().zip(0..).collect();
    actions.sort_unstable();

    let module = template.fill_inline("$rt");
    let mut writer = Writer {
        spec,
        splice,
        template,
        module: &module,
        simple_arms: Vec::new(),
        other_arms: Vec::new(),
        frame: Frame::default(),
    };
    writer.add_all(&actions, numbered.simple_count);
    let Writer { simple_arms, other_arms, mut frame, .. } = writer;

    let mut assertion_arms = Vec::new();
    for &(id, number) in &actions {
        if spec.actions[id].captures.is_some() {
            assertion_arms.push(format!("{number} => {module}::CAPTURES{id}.with_assertions(),"));
        }
    }
    let lines: Vec<String> =
        numbered.actions.iter().map(|&id| spec.actions[id].line.to_string()).collect();
    template.set("assertion_arms", assertion_arms.join(" "));
    template.set("simple_arms", indented_lines(&simple_arms).trim_end());
    template.set("action_lines", lines.join(", "));

    if spec.code.locals.is_empty() {
        frame_methods(&mut frame, &other_arms, template);
    } else {
        frame_arms(&mut frame, &other_arms, template);
    }
    frame
}

fn indented_lines(arms: &[String]) -> String {
    let mut text = String::new();
    for arm in arms {
        text.extend(["            ", arm, "\n"]);
    }
    text
}

/// The placed actions are methods in an `impl` of their own, and `__scan` stands with the API.
fn frame_methods(frame: &mut Frame, other_arms: &[String], template: &mut Template) {
    let scope = "$generated\n$action_attributes\nconst _: () = {\n$action_scope";
    frame.opening = template.fill(&format!("{scope}\n{IMPL_OPENING}"));
    frame.tail = "}";
    frame.closing = String::from("} };");

    let scan = [
        template.fill(SCAN_OPENING),
        template.fill(SCAN_BEFORE_ARMS),
        indented_lines(other_arms),
        template.fill(SCAN_AFTER_ARMS),
    ];
    template.set("scan", scan.concat().trim_end());
}

/// The placed actions are arms, so `__scan` is their frame.
fn frame_arms(frame: &mut Frame, other_arms: &[String], template: &mut Template) {
    frame.opening = template.fill(&format!("$generated\n$action_attributes\n{IMPL_OPENING}"));
    frame.opening += &template.fill(SCAN_OPENING);
    frame.after_locals = template.fill(SCAN_BEFORE_ARMS);
    frame.tail = "}),";
    frame.unplaced_arms = other_arms.join(" ");
    frame.closing = template.fill(SCAN_AFTER_ARMS) + "}";
    template.set("scan", "");
}

struct Writer<'w> {
    spec: &'w Spec,
    splice: &'w mut dyn Splice,
    template: &'w Template,
    /// The name of the private module.
    module: &'w str,
    /// These are the arms of `__simple_value`, and the others are those of `__scan`.
    simple_arms: Vec<String>,
    other_arms: Vec<String>,
    frame: Frame,
}

impl Writer<'_> {
    /// Adds an arm for each action with its number, and those that belong to no rule.
    fn add_all(&mut self, actions: &[(ActionId, usize)], simple_count: usize) {
        let last_simple = actions.iter().rposition(|&(_, number)| number < simple_count);
        for (index, &(id, number)) in actions.iter().enumerate() {
            // With a last arm for any number, the compiler can turn simple values into a table.
            let pattern =
                if Some(index) == last_simple { "_".to_owned() } else { number.to_string() };
            self.add(&pattern, Some(id), &self.spec.actions[id], number < simple_count);
        }
        if self.simple_arms.is_empty() {
            self.simple_arms.push(self.template.fill_inline("_ => $Ok($None),"));
        }
        if let Some(action) = &self.spec.pre_action {
            let pattern = self.template.fill_inline("$rt::grammar::PRE_ACTION");
            self.add(&pattern, None, action, false);
        }
        if self.spec.is_filter() {
            self.other_arms.push(self.copying_arm());
        }
    }

    /// Writes the arm with which a filter copies unmatched input.
    fn copying_arm(&self) -> String {
        let extend = if self.template.features.has(Feature::CopiesRuns) {
            "__lex.scanner.extend_unmatched(__lex.$bytes); "
        } else {
            ""
        };
        self.template.fill_inline(&format!(
            "__code if __code == $rt::grammar::UNMATCHED => {{ {extend}__lex.echo(); $Ok($None) }}"
        ))
    }

    /// Adds an action's arm, and its head if it is placed. The pre-action has no `id`.
    fn add(&mut self, pattern: &str, id: Option<ActionId>, action: &Action, is_simple: bool) {
        let module = self.module;
        if action.effects.is_empty() {
            self.add_arm(format!("{pattern} => {module}::Ok({module}::None),"), is_simple);
            return;
        }

        let lexer = match &action.binding {
            None => "lex".to_owned(),
            Some(name) if name.to_string() == "_" => "__lex".to_owned(),
            Some(name) => self.splice.tokens(name),
        };
        // The `let` keeps a lexer that the action does not use from being an unused variable.
        let mut body_start = format!("{{ let _ = &{lexer};");
        if let (Some(captures), Some(id)) = (&action.captures, id) {
            body_start += &captures::bindings(captures, id, &lexer, module, self.splice);
        }
        let arm_start =
            format!("{pattern} => {module}::actions::value::act(__lex, |{lexer}| {body_start}");

        if !self.splice.is_placed(id) {
            let body = self.splice.action(action);
            self.add_arm(format!("{arm_start}{body}}}),"), is_simple);
        } else if !self.spec.code.locals.is_empty() {
            self.add_head(id, arm_start);
        } else {
            let name = id.map_or("__pre_action".to_owned(), |id| format!("__action{id}"));
            let signature = self.signature(&name, action, is_simple);
            self.add_head(id, format!("{signature} {body_start}"));
            let arguments = if action.captures.is_some() { "__lex, __matched" } else { "__lex" };
            self.add_arm(format!("{pattern} => Self::{name}({arguments}),"), is_simple);
        }
    }

    /// Writes the signature of the method that a placed action becomes.
    fn signature(&self, name: &str, action: &Action, is_simple: bool) -> String {
        let inline = if is_simple { "#[inline(always)]" } else { "#[inline]" };
        let lexer = if is_simple { "$rt::driver::TokenText<$src, $Input>" } else { "Self" };
        let matched = match action.captures {
            Some(_) => ", __matched: $rt::matcher::captures::Matched",
            None => "",
        };
        self.template
            .fill_inline(&format!("{inline} fn {name}(lex: &mut {lexer}{matched}) -> $Step"))
    }

    fn add_arm(&mut self, arm: String, is_simple: bool) {
        if is_simple {
            self.simple_arms.push(arm);
        } else {
            self.other_arms.push(arm);
        }
    }

    fn add_head(&mut self, id: Option<ActionId>, head: String) {
        match id {
            Some(id) => self.frame.heads.push((id, head)),
            None => self.frame.pre_action_head = Some(head),
        }
    }
}
