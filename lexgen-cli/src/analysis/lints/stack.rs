//! Findings from the pushdown automaton: pops of an empty stack, and which modes are entered and left.

use super::Subject;
use crate::analysis::inputs::{CHARACTER, Characters, Event, Follow, Precision};
use crate::analysis::modes::{ModeGraph, Trust};
use crate::pushdown::{Configuration, Move, Operation, Search};
use lexgen_core::internal::diagnostic::{Diagnostic, Example};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{ActionId, Method, MethodKind, ModeChange, ModeId};
use std::collections::{BTreeMap, BTreeSet};

const MAX_WORK: usize = 4_000_000;

/// The modes that some input enters, and those that some input leaves.
pub(super) struct Traffic {
    pub entered: BTreeSet<ModeId>,
    pub left: BTreeSet<ModeId>,
}

/// `None` unless every mode change is in sight.
pub(super) fn traffic(subject: &Subject<'_>, graph: &ModeGraph<'_>) -> Option<Traffic> {
    let (spec, outside) = (subject.spec, &subject.spec.code.effects);
    let is_set_outside =
        !outside.mentioned_modes.is_empty() || outside.calls_any(MethodKind::ChangesMode);
    if spec.modes.len() == 1 || is_set_outside || graph.behaviours.iter().any(|it| it.is_unknown) {
        return None;
    }
    // Texts can be followed only if no action moves the cursor.
    let follows_texts = !graph.behaviours.iter().any(|it| it.may_interfere);
    let characters = follows_texts
        .then(|| Characters::new(graph, subject.automaton, Follow::Choices, Precision::Exact));
    let characters = characters.flatten().filter(|it| it.is_complete);
    let mut reach = match &characters {
        Some(characters) => characters.automaton.reach(MAX_WORK)?,
        None => graph.automaton().reach(MAX_WORK)?,
    };
    let is_end = |read: u32| {
        characters.as_ref().is_some_and(|it| matches!(it.events[read as usize], Event::End(_)))
    };
    let leaving = reach
        .transitions
        .iter()
        .filter(|(changes, to)| changes.origin != *to && !is_end(changes.read));
    let terminates = |mode: &ModeId| {
        graph.winners[*mode].iter().any(|&it| spec.effects(it).calls(Method::Terminate))
    };
    let left =
        leaving.map(|it| it.0.origin).chain((0..spec.modes.len()).filter(terminates)).collect();
    let ends = reach.entered.iter().filter_map(|&mode| spec.modes[mode].end_action);
    let at_end: Vec<ModeId> =
        ends.flat_map(|it| spec.actions[it].effects.mentioned_modes.iter().copied()).collect();
    reach.entered.extend(at_end);
    Some(Traffic { entered: reach.entered, left })
}

pub(super) fn empty_pops(subject: &Subject<'_>, graph: &ModeGraph<'_>) -> Vec<Diagnostic> {
    let spec = subject.spec;
    let certain = |action: ActionId| {
        graph.behaviours[action]
            .certain_changes()
            .filter(|it| *it == spec.actions[action].effects.mode_changes)
    };
    let pops = |action| certain(action).is_some_and(|changes| changes.contains(&ModeChange::Pop));
    if !(0..spec.actions.len()).any(pops) || !spec.options.lints.is_enabled(Lint::EmptyStack) {
        return Vec::new();
    }
    let Some(characters) = Characters::best(graph, subject.automaton, Follow::Run) else {
        return Vec::new();
    };
    let action_of = |read: u32| match characters.events[read as usize] {
        Event::Match(rule) => Some(spec.rules[rule].action),
        Event::End(action) => Some(action),
        Event::Read(_) | Event::Error => None,
    };
    // An action that may move the cursor can be the one that pops, but no input is certain after it.
    let cost = |from: u32, step: &Move| {
        if let Some(Event::Read(symbols)) = characters.event(step) {
            return Some(CHARACTER * CHARACTER + symbols[0] as u64);
        }
        let action =
            step.read.or(characters.state(from).changing.map(|it| it.0.read)).and_then(action_of);
        let is_last = characters.state(step.to).changing.is_none();
        let is_sure = |action: ActionId| {
            if is_last {
                graph.behaviours[action].trust == Trust::Certain
            } else {
                certain(action).is_some()
            }
        };
        let error = if action.is_none() { CHARACTER } else { 0 };
        (step.operation != Operation::Empty && action.is_none_or(is_sure)).then_some(error)
    };
    let mut search = Search::new(characters.pda(), Configuration::default(), &cost);
    let mut shortest = BTreeMap::<ActionId, (u64, Example)>::new();
    while let Some(visit) = search.next().filter(|_| search.work() < MAX_WORK) {
        let Some((changes, done)) = characters.state(visit.state).changing else { continue };
        let is_fault = visit.top.is_none() && changes.list[done] == ModeChange::Pop;
        let Some(action) = action_of(changes.read).filter(|_| is_fault) else { continue };
        let ending = characters.ending(visit.state);
        let cost = visit.cost + CHARACTER * CHARACTER * ending.len() as u64;
        let Some(run) = shortest
            .get(&action)
            .is_none_or(|it| cost < it.0)
            .then(|| search.run_to(visit))
            .flatten()
        else {
            continue;
        };
        let input = [&characters.text(&run), ending].concat();
        let example = Example::new(&spec.modes[0].name, input);
        shortest.insert(action, (cost, Example { prefix: Some(Vec::new()), ..example }));
    }
    let finding = |(action, (_, example)): (ActionId, (u64, Example))| {
        let rule = spec.rules.iter().find(|rule| rule.action == action);
        let span = rule.map_or(spec.actions[action].span, |rule| rule.span);
        Diagnostic::lint(Lint::EmptyStack, span, "this rule can pop the stack of modes when it is empty")
            .example(example)
            .help("pop only if there is a mode to return to, or enter this mode with `push`; if the parser pushes, allow this lint")
    };
    shortest.into_iter().map(finding).collect()
}
