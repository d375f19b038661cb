//! Finds rules that can pop the stack of modes when it is empty.
//!
//! The search follows only actions whose changes are certain, so each example is a true one.

use super::Subject;
use crate::analysis::budget::{Task, WorkBudget};
use crate::analysis::inputs::{CHARACTER_COST, CharacterPda, Event, Follow};
use crate::analysis::modes::{ModeGraph, Trust};
use crate::pushdown::{Configuration, Move, Operation, Search, Terminal};
use lexgen_core::internal::diagnostic::{Diagnostic, Example};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{ActionId, ModeChange, Spec};
use std::collections::BTreeMap;

// The best example is the shortest. Among those it has the fewest moves that belong to no action,
// such as errors, and then the most readable symbols.
const LENGTH_COST: u64 = CHARACTER_COST * CHARACTER_COST;
const ERROR_COST: u64 = CHARACTER_COST;

pub(super) fn empty_pops(subject: &Subject<'_>, graph: &ModeGraph<'_>) -> Vec<Diagnostic> {
    let spec = subject.spec;
    let always_pops = |action| {
        certain_changes(graph, action).is_some_and(|changes| changes.contains(&ModeChange::Pop))
    };
    if !(0..spec.actions.len()).any(always_pops) || !spec.options.lints.is_enabled(Lint::EmptyStack)
    {
        return Vec::new();
    }
    let Some(characters) = CharacterPda::best(graph, subject.automaton, Follow::Run) else {
        return Vec::new();
    };
    let inputs = cheapest_inputs(&characters);
    inputs.into_iter().map(|(action, found)| finding(spec, action, found.input)).collect()
}

/// Gives the changes that an action makes every time, if `lexgen run` makes the same.
fn certain_changes<'g>(graph: &'g ModeGraph<'_>, action: ActionId) -> Option<&'g [ModeChange]> {
    let changes = graph.behaviours[action].certain_changes()?;
    (*changes == graph.spec.actions[action].effects.mode_changes).then_some(changes)
}

struct Found {
    cost: u64,
    input: Vec<u8>,
}

/// Finds for each action the cheapest input on which it pops an empty stack, if there is one.
fn cheapest_inputs(characters: &CharacterPda<'_>) -> BTreeMap<ActionId, Found> {
    let costs = |from: u32, step: &Move| cost(characters, from, step);
    let mut search = Search::new(characters.pda(), Configuration::default(), &costs);
    let budget = WorkBudget::new(Task::PushdownSearch);
    let mut cheapest = BTreeMap::<ActionId, Found>::new();
    while let Ok(Some(visit)) = budget.next_visit(&mut search) {
        let Some(changing) = characters.state(visit.state).changing else { continue };
        if visit.top.is_some() || changing.next_change() != ModeChange::Pop {
            continue;
        }
        let Some(action) = action_of(characters, changing.changes.read) else { continue };
        // The text that must follow counts too, so a later visit may yet be cheaper.
        let ending = characters.ending(visit.state);
        let cost = visit.cost + LENGTH_COST * ending.len() as u64;
        if cheapest.get(&action).is_some_and(|known| known.cost <= cost) {
            continue;
        }
        if let Some(run) = search.run_to(visit) {
            let input = [&characters.text(&run), ending].concat();
            cheapest.insert(action, Found { cost, input });
        }
    }
    cheapest
}

fn action_of(characters: &CharacterPda<'_>, read: Terminal) -> Option<ActionId> {
    characters.events[read as usize].action(characters.graph.spec)
}

/// Prices a move, or gives `None` if the built lexer might not make it.
fn cost(characters: &CharacterPda<'_>, from: u32, step: &Move) -> Option<u64> {
    if let Some(Event::Read(symbols)) = characters.event(step) {
        return Some(LENGTH_COST + symbols[0] as u64);
    }
    // An example shows only its first pop of an empty stack.
    if step.operation == Operation::Empty {
        return None;
    }
    let unfinished = characters.state(from).changing.map(|changing| changing.changes.read);
    let read = step.read.or(unfinished);
    let Some(action) = read.and_then(|read| action_of(characters, read)) else {
        return Some(ERROR_COST);
    };
    // An action that may move the cursor can be the one that pops, but no input is certain after it.
    let finishes_action = characters.state(step.to).changing.is_none();
    let is_certain = if finishes_action {
        characters.graph.behaviours[action].trust == Trust::Certain
    } else {
        certain_changes(characters.graph, action).is_some()
    };
    is_certain.then_some(0)
}

fn finding(spec: &Spec, action: ActionId, input: Vec<u8>) -> Diagnostic {
    let rule = spec.rules.iter().find(|rule| rule.action == action);
    let span = rule.map_or(spec.actions[action].span, |rule| rule.span);
    // The input is a whole one already.
    let example = Example { prefix: Some(Vec::new()), ..Example::new(&spec.modes[0].name, input) };
    let message = "this rule can pop the stack of modes when it is empty";
    let help = "pop only if there is a mode to return to, or enter this mode with `push`; \
        if the parser pushes, allow this lint";
    Diagnostic::lint(Lint::EmptyStack, span, message).example(example).help(help)
}
