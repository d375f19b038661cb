//! Binds the named groups that a `.l` file's actions mention.

use super::Reading;
use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::spec::captures::{self, Capture, Captures, Presence};
use crate::spec::{Group, Pattern, RuleId, Spec};
use crate::syntax::code::{self, Kind, Language, Token};
use std::collections::HashSet;

/// A rule's patterns before they are split into branches.
pub struct Written {
    pub head: Pattern,
    pub context: Option<Pattern>,
}

/// Where the code uses a variable of this name.
fn mention(tokens: &[Token<'_>], name: &str) -> Option<Span> {
    let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
    let is_keyword = syn::parse_str::<syn::Ident>(name).is_err() || name == "gen";
    let is_variable = |at: usize| {
        let (before, after) = (text(at.wrapping_sub(1)), text(at + 1));
        let is_member = before == "::" || before == "." && text(at.wrapping_sub(2)) != ".";
        let is_call = matches!(after, "(" | "::" | ":") || after == "!" && text(at + 2) != "=";
        !is_member && !is_call && !matches!(before, "let" | "'") && (!is_keyword || before == "#")
    };
    let is_formatted =
        |text: &str| ["}", ":"].iter().any(|end| text.contains(&format!("{{{name}{end}")));
    let uses = |(at, token): &(usize, &Token<'_>)| match token.kind {
        Kind::Literal => is_formatted(token.text),
        _ => token.text == name && is_variable(*at),
    };
    tokens.iter().enumerate().find(uses).map(|(_, token)| token.span)
}

/// `defined` has the names that the file's own code declares.
pub(super) fn bind(source: &Source, reading: &mut Reading, defined: &HashSet<&str>) {
    let (spec, written) = (&mut reading.spec, &reading.written);
    let rules: Vec<RuleId> = (0..spec.rules.len()).collect();
    let sharing: Vec<&[RuleId]> =
        rules.chunk_by(|&a, &b| spec.rules[a].action == spec.rules[b].action).collect();
    for rules in sharing {
        let action = spec.rules[rules[0]].action;
        let patterns = rules.iter().map(|&rule| &written[rule]);
        let patterns = patterns.flat_map(|it| [&it.head].into_iter().chain(&it.context));
        let mut list: Vec<Capture> = Vec::new();
        for group in patterns.flat_map(captures::groups) {
            if list.iter().all(|capture| capture.name != group.name) {
                let capture = capture(source, spec, written, rules, group, defined);
                list.extend(capture.unwrap_or_else(|error| {
                    reading.diagnostics.push(error);
                    None
                }));
            }
        }
        for &rule in rules.iter().filter(|_| !list.is_empty()) {
            // Each rule divides its text in its own way, so each gets a copy of a shared action.
            if rule != rules[0] {
                spec.rules[rule].action = spec.actions.len();
                spec.actions.push(spec.actions[action].clone());
            }
            let captures = Captures { list: list.clone(), head: written[rule].head.clone() };
            reading.diagnostics.extend(captures.check_intersections(spec.rules[rule].span).err());
            spec.actions[spec.rules[rule].action].set_captures(captures);
        }
    }
}

fn capture(
    source: &Source,
    spec: &Spec,
    written: &[Written],
    rules: &[RuleId],
    group: &Group,
    defined: &HashSet<&str>,
) -> Result<Option<Capture>, Diagnostic> {
    let (name, action) = (group.name.as_str(), &spec.actions[spec.rules[rules[0]].action]);
    let tokens = code::code_tokens(&source.text, action.span, Language::Rust);
    let Some(asked) = mention(&tokens, name) else { return Ok(None) };
    let is_taken = matches!(name, "lex" | "self" | "Self" | "super" | "crate" | "_")
        || spec.mode_named(name).is_some();
    let presence = |&rule: &RuleId| {
        captures::presence(&written[rule].head, written[rule].context.as_ref(), name, asked)
    };
    let presences = rules.iter().map(presence).collect::<Result<Vec<_>, _>>();
    // A regex may have been written for another use, so its names give way to all others.
    let may_mean_another =
        is_taken || defined.contains(name) || name.starts_with(char::is_uppercase);
    if group.is_in_regex && (may_mean_another || presences.is_err()) {
        return Ok(None);
    }
    if is_taken {
        return Err(Diagnostic::error(
            group.span,
            format!("an action has another use for `{name}`"),
        )
        .help("give the group another name"));
    }
    let is_optional = presences?.iter().any(|&presence| presence != Presence::Always);
    let binding = name.parse().ok().filter(|_| syn::parse_str::<syn::Ident>(name).is_ok());
    let binding = binding.or_else(|| format!("r#{name}").parse().ok()).unwrap_or_default();
    Ok(Some(Capture { name: name.to_owned(), binding, is_optional }))
}
