//! Binds the named groups that a `.l` file's actions mention.

use super::Reading;
use super::user_code::ParsedAction;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::captures::{self, Capture, Captures, Presence};
use crate::spec::{Group, Pattern, RuleId, Spec};
use crate::syntax::code::rust::variables;
use proc_macro2::TokenStream;
use std::collections::HashSet;

/// A rule's patterns before they are split into branches.
pub struct RulePatterns {
    pub head: Pattern,
    pub context: Option<Pattern>,
}

impl RulePatterns {
    fn groups(&self) -> impl Iterator<Item = &Group> {
        std::iter::once(&self.head).chain(&self.context).flat_map(captures::groups)
    }
}

/// `defined` has the names that the file's own code declares.
pub(super) fn bind(reading: &mut Reading, actions: &mut [ParsedAction], defined: &HashSet<&str>) {
    let Reading { spec, written, diagnostics, .. } = reading;
    let all_rules: Vec<RuleId> = (0..spec.rules.len()).collect();
    let shares_action = |&a: &RuleId, &b: &RuleId| spec.rules[a].action == spec.rules[b].action;
    let rules_by_action: Vec<&[RuleId]> = all_rules.chunk_by(shares_action).collect();

    for rules in rules_by_action {
        // Find the groups whose names the action uses.
        let action = spec.rules[rules[0]].action;
        let code = &mut actions[action];
        let mut list: Vec<Capture> = Vec::new();
        for group in rules.iter().flat_map(|&rule| written[rule].groups()) {
            if list.iter().any(|capture| capture.name == group.name) {
                continue;
            }
            let Some(used) = variables::first_use(&mut code.statements, &group.name) else {
                continue;
            };
            let used = code.locate(used);
            let patterns = &written[rules[0]..][..rules.len()];
            match capture(spec, patterns, group, used, defined) {
                Ok(capture) => list.extend(capture),
                Err(error) => diagnostics.push(error),
            }
        }
        if list.is_empty() {
            continue;
        }

        // Each rule divides its text in its own way, so each gets a copy of a shared action.
        for &rule in rules {
            if rule != rules[0] {
                spec.rules[rule].action = spec.actions.len();
                spec.actions.push(spec.actions[action].clone());
            }
            let captures = Captures { list: list.clone(), head: written[rule].head.clone() };
            if let Err(error) = captures.check_intersections(spec.rules[rule].span) {
                diagnostics.push(error);
            }
            spec.actions[spec.rules[rule].action].set_captures(captures);
        }
    }
}

/// The capture for a group whose name an action has `used`, unless the name means something else
/// there. `patterns` are those of all rules that share the action.
fn capture(
    spec: &Spec,
    patterns: &[RulePatterns],
    group: &Group,
    used: Span,
    defined: &HashSet<&str>,
) -> Result<Option<Capture>, Diagnostic> {
    let name = group.name.as_str();
    let is_taken = matches!(name, "lex" | "self" | "Self" | "super" | "crate" | "_")
        || spec.mode_named(name).is_some();
    let presences: Result<Vec<Presence>, Diagnostic> = patterns
        .iter()
        .map(|written| captures::presence(&written.head, written.context.as_ref(), name, used))
        .collect();

    // A regex may have been written for another use, so its names give way to all others.
    let may_mean_another =
        is_taken || defined.contains(name) || name.starts_with(char::is_uppercase);
    if group.is_in_regex && (may_mean_another || presences.is_err()) {
        return Ok(None);
    }
    if is_taken {
        let message = format!("an action has another use for `{name}`");
        return Err(Diagnostic::error(group.span, message).help("give the group another name"));
    }
    let is_optional = presences?.iter().any(|&presence| presence != Presence::Always);
    Ok(Some(Capture { name: name.to_owned(), binding: binding(name), is_optional }))
}

/// The name as an identifier, which is raw if it is a keyword.
fn binding(name: &str) -> TokenStream {
    let is_keyword = syn::parse_str::<syn::Ident>(name).is_err();
    let prefix = if is_keyword { "r#" } else { "" };
    format!("{prefix}{name}").parse().unwrap_or_default()
}
