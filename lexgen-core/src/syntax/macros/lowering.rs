//! Turns the rules as they were written into the rules of the spec.

use super::action::{self, CaptureParameter};
use super::inheritance::Inheritance;
use super::items::{self, WrittenRule};
use super::pattern::Definitions;
use crate::diagnostic::Diagnostic;
use crate::spec::captures::{self, Capture, Captures, Presence};
use crate::spec::{self, Action, Branch, ModeId, Pattern, Rule, Spec};
use crate::syntax::rust::places::Places;
use std::cmp::Reverse;

pub struct Lowering<'l> {
    pub spec: &'l mut Spec,
    pub inheritance: &'l Inheritance,
    pub places: &'l dyn Places,
    pub diagnostics: &'l mut Vec<Diagnostic>,
}

impl Lowering<'_> {
    /// Adds the rules that have a pattern.
    pub fn add_rules(&mut self, written: &[WrittenRule], definitions: &mut Definitions) {
        let mut sound = Vec::new();
        for rule in written {
            let action = &mut self.spec.actions[rule.action];
            match branches(rule, definitions, action) {
                Ok(branches) => sound.push((rule, branches)),
                Err(error) => {
                    self.diagnostics.push(error);
                    // The action goes too, or the compiler would complain of its missing captures.
                    if !rule.parameters.is_empty() {
                        *action = Action::default();
                    }
                }
            }
        }

        // A mode's own rules come before those that it inherits.
        sound.sort_by_cached_key(|(rule, _)| Reverse(self.inheritance.lineage(rule.mode).count()));
        for (rule, branches) in sound {
            self.add(rule, self.inheritance.heirs(rule.mode), branches);
        }
    }

    /// Gives each mode its own rule for unmatched input, or else that of its nearest ancestor.
    pub fn add_unmatched_rules(&mut self, written: &[WrittenRule]) {
        let own_rule = |mode: ModeId| written.iter().position(|rule| rule.mode == mode);
        let all_modes = 0..self.spec.modes.len();
        let rule_of_mode: Vec<Option<usize>> = all_modes
            .clone()
            .map(|mode| self.inheritance.lineage(mode).find_map(own_rule))
            .collect();

        for (index, rule) in written.iter().enumerate() {
            let is_second = rule_of_mode[rule.mode] != Some(index);
            if let Err(error) = items::once(is_second, rule.span, "mode") {
                self.diagnostics.push(error);
            }
            if let Some(parameter) = rule.parameters.first() {
                self.diagnostics.push(action::without_pattern(parameter));
            }
            let modes: Vec<ModeId> =
                all_modes.clone().filter(|&mode| rule_of_mode[mode] == Some(index)).collect();
            for &mode in &modes {
                self.spec.modes[mode].unmatched_rule = Some(self.spec.rules.len());
            }
            self.add(rule, modes, Vec::new());
        }
    }

    fn add(&mut self, rule: &WrittenRule, modes: Vec<ModeId>, branches: Vec<Branch>) {
        self.spec.rules.push(Rule {
            span: rule.span,
            line: self.places.line(rule.span),
            modes,
            branches,
            action: rule.action,
            priority: None,
        });
    }
}

/// Gives the rule's branches, and gives its action the captures that it asks for.
fn branches(
    rule: &WrittenRule,
    definitions: &mut Definitions,
    action: &mut Action,
) -> Result<Vec<Branch>, Diagnostic> {
    let head = definitions.pattern(&rule.head)?;
    let context = rule.context.as_ref().map(|context| definitions.pattern(context)).transpose()?;
    let branches = spec::branches(&head, context.as_ref(), rule.span)?;
    let list = requested_captures(&rule.parameters, &head, context.as_ref())?;
    let captures = Captures { list, head };
    captures.check_intersections(rule.span)?;
    action.set_captures(captures);
    Ok(branches)
}

fn requested_captures(
    parameters: &[CaptureParameter],
    head: &Pattern,
    context: Option<&Pattern>,
) -> Result<Vec<Capture>, Diagnostic> {
    let mut list: Vec<Capture> = Vec::new();
    for CaptureParameter { name, span, binding } in parameters {
        let presence = captures::presence(head, context, name, *span)?;
        if presence == Presence::Never {
            if name.starts_with('_') {
                continue;
            }
            let error = Diagnostic::error(*span, format!("this rule has no group `{name}`"));
            let known = captures::groups(head).into_iter().map(|group| group.name.as_str());
            return Err(error.suggest(name, known, format!("write `(?<{name}>…)` in its regex")));
        }
        if list.iter().any(|capture| capture.name == *name) {
            let error = Diagnostic::error(*span, format!("`{name}` is asked for twice"));
            return Err(error.help("remove one"));
        }
        let is_optional = presence == Presence::Sometimes;
        list.push(Capture { name: name.clone(), binding: binding.clone(), is_optional });
    }
    Ok(list)
}
