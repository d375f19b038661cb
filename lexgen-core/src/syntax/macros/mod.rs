//! The front end for `lexer!`.

mod action;
mod header;
mod items;
mod pattern;

use super::code::{self, ModeNames, rust};
use super::rust::conditions::Conditions;
use super::rust::places::Places;
use super::rust::tokens::Tokens;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::captures::{self, Capture, Captures, Presence};
use crate::spec::{self, Action, Branch, Mode, ModeId, Notation, Rule, Spec};
use items::{Body, Written, WrittenRule};
use pattern::{Definitions, Expression};
use proc_macro2::TokenStream;
use std::rc::Rc;

/// Always gives a spec: the one that the input's sound parts describe. Its name is empty if
/// the header is beyond repair or configured out. `case_insensitive` is for a setting from outside.
pub fn parse(
    input: TokenStream,
    places: &mut dyn Places,
    conditions: &mut Conditions,
    case_insensitive: bool,
) -> (Spec, Vec<Diagnostic>) {
    let mut spec = Spec { text: true, notation: Notation::Macro, ..Spec::default() };
    (spec.options.no_default, spec.options.case_insensitive) = (true, case_insensitive);
    let (mut tokens, mut diagnostics) = (Tokens::new(input, places), Vec::new());
    let header = match header::parse(&mut tokens, &mut spec, conditions, &mut diagnostics) {
        Ok(Some(header)) => header,
        Ok(None) => return (spec, Vec::new()),
        Err(error) => return (spec, vec![error]),
    };
    spec.modes.push(Mode::new("Initial", header));
    let mut body = Body::new(&mut spec, conditions, &mut diagnostics);
    body.parse(&mut tokens, None);
    let Written { rules, definitions, parents, left_out } = body.written;

    let lineages = lineages(&mut spec, &parents, &mut diagnostics);
    let is_keyword = definitions.iter().all(|definition| definition.0 != "unmatched");
    let (unmatched, rules): (Vec<WrittenRule>, Vec<WrittenRule>) =
        rules.into_iter().partition(|rule| {
            is_keyword
                && rule.context.is_none()
                && matches!(&rule.head, Expression::Name(name, _) if name == "unmatched")
        });
    let mut definitions = Definitions::new(definitions, &spec, &mut diagnostics);
    read_actions(&mut spec, &mut diagnostics);
    let mut ranked = Vec::new();
    for rule in rules {
        let action = &mut spec.actions[rule.action];
        match lower(&rule, &mut definitions, action) {
            Ok(branches) => {
                let modes = (0..spec.modes.len())
                    .filter(|&mode| lineages[mode].contains(&rule.mode))
                    .collect();
                let (span, line, action) = (rule.span, places.line(rule.span), rule.action);
                ranked.push((
                    lineages[rule.mode].len(),
                    Rule { span, line, modes, branches, action, priority: None },
                ));
            }
            Err(error) => {
                diagnostics.push(error);
                // The compiler would miss its captures too.
                if !rule.parameters.is_empty() {
                    *action = Action::default();
                }
            }
        }
    }
    // A mode's own rules come before those it inherits.
    ranked.sort_by_key(|(generation, _)| std::cmp::Reverse(*generation));
    spec.rules = ranked.into_iter().map(|(_, rule)| rule).collect();
    add_unmatched_rules(&mut spec, &unmatched, &lineages, places, &mut diagnostics);
    spec.definitions = definitions.finish(&mut diagnostics);
    for definition in &mut spec.definitions {
        definition.is_used |= left_out.contains(&definition.name);
    }
    super::validate::validate(&mut spec, header, &mut diagnostics);
    (spec, diagnostics)
}

/// A mode has its own rule for unmatched input, or else its nearest ancestor's.
fn add_unmatched_rules(
    spec: &mut Spec,
    written: &[WrittenRule],
    lineages: &[Vec<ModeId>],
    places: &dyn Places,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let own = |&mode: &ModeId| written.iter().position(|rule| rule.mode == mode);
    let chosen: Vec<Option<usize>> =
        lineages.iter().map(|lineage| lineage.iter().find_map(own)).collect();
    for (index, &WrittenRule { mode, span, action, ref parameters, .. }) in
        written.iter().enumerate()
    {
        diagnostics.extend(items::once(chosen[mode] != Some(index), span, "mode").err());
        diagnostics.extend(parameters.first().map(action::without_pattern));
        let modes: Vec<ModeId> =
            (0..chosen.len()).filter(|&mode| chosen[mode] == Some(index)).collect();
        for &mode in &modes {
            spec.modes[mode].unmatched_rule = Some(spec.rules.len());
        }
        let line = places.line(span);
        spec.rules.push(Rule { span, line, modes, branches: Vec::new(), action, priority: None });
    }
}

/// The rule's branches. Gives its action the captures that it asks for.
fn lower(
    rule: &WrittenRule,
    definitions: &mut Definitions,
    action: &mut Action,
) -> Result<Vec<Branch>, Diagnostic> {
    let head = definitions.pattern(&rule.head)?;
    let context = rule.context.as_ref().map(|context| definitions.pattern(context)).transpose()?;
    let branches = spec::branches(&head, context.as_ref(), rule.span)?;
    let mut list: Vec<Capture> = Vec::new();
    for action::Parameter { name, span, binding } in &rule.parameters {
        match captures::presence(&head, context.as_ref(), name, *span)? {
            Presence::Never if name.starts_with('_') => {}
            Presence::Never => {
                let error = Diagnostic::error(*span, format!("this rule has no group `{name}`"));
                let known = captures::groups(&head).into_iter().map(|group| group.name.as_str());
                return Err(error.suggest(
                    name,
                    known,
                    format!("write `(?<{name}>…)` in its regex"),
                ));
            }
            _ if list.iter().any(|capture| capture.name == *name) => {
                return Err(Diagnostic::error(*span, format!("`{name}` is asked for twice"))
                    .help("remove one"));
            }
            presence => list.push(Capture {
                name: name.clone(),
                binding: binding.clone(),
                is_optional: presence == Presence::Sometimes,
            }),
        }
    }
    let captures = Captures { list, head };
    captures.check_intersections(rule.span)?;
    action.set_captures(captures);
    Ok(branches)
}

/// Each mode, followed by those it inherits from. Hands end-of-input rules down as well.
fn lineages(
    spec: &mut Spec,
    parents: &[(ModeId, String, Span)],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Vec<ModeId>> {
    let mut parent_of: Vec<Option<ModeId>> = vec![None; spec.modes.len()];
    for (mode, name, span) in parents {
        let Some(parent) = spec.mode_named(name) else {
            let names = spec.modes.iter().map(|mode| mode.name.as_str());
            let error = Diagnostic::error(*span, format!("no mode is named `{name}`"));
            diagnostics.push(error.suggest(
                name,
                names,
                "the rules outside any block are the mode `Initial`",
            ));
            continue;
        };
        if std::iter::successors(Some(parent), |&ancestor| parent_of[ancestor])
            .any(|ancestor| ancestor == *mode)
        {
            let message = format!("`{}` would inherit from itself", spec.modes[*mode].name);
            diagnostics.push(
                Diagnostic::error(*span, message).help("move the shared rules to a third mode"),
            );
        } else {
            parent_of[*mode] = Some(parent);
            spec.modes[parent].is_inherited = true;
        }
    }
    let lineage =
        |mode| std::iter::successors(Some(mode), |&ancestor| parent_of[ancestor]).collect();
    let lineages: Vec<Vec<ModeId>> = (0..spec.modes.len()).map(lineage).collect();
    for (mode, lineage) in lineages.iter().enumerate() {
        spec.modes[mode].end_action =
            lineage.iter().find_map(|&ancestor| spec.modes[ancestor].end_action);
    }
    lineages
}

/// Gives each action its effects, and reports the mistakes in it.
fn read_actions(spec: &mut Spec, diagnostics: &mut Vec<Diagnostic>) {
    let modes = ModeNames::new(&spec.modes);
    for action in spec.actions.iter_mut().chain(&mut spec.pre_action) {
        let Some(body) = action.parsed.take().and_then(Rc::into_inner) else { continue };
        let mut statements = [syn::Stmt::Expr(body, None)];
        let binding = action.binding.as_ref().map(TokenStream::to_string);
        let lexer = binding.as_deref().filter(|&name| name != "_").unwrap_or("lex");

        action.effects = rust::read_action(&mut statements, lexer, &modes);
        let text = action.body.to_string();
        action.effects.canonical = code::canonical(&code::rust_tokens(&text), lexer, &modes);

        let context = rust::mistakes::Context {
            lexer,
            token_type: spec.token_type.as_ref(),
            modes: &spec.modes,
            // The tokens inside an action have no spans of their own in a diagnostic.
            locate: &|_| action.span,
        };
        diagnostics.extend(rust::mistakes::in_action(&mut statements, &context));
    }
}
