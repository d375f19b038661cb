//! Finds one input in which as many rules win as can, and says why the others do not.

use super::characters::{CharacterPda, Follow};
use super::obligations::Precision;
use super::tour::tour;
use crate::analysis::modes::{ModeGraph, Trust};
use crate::interpret::{Interpreter, Modes};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::{ModeId, RuleId, Spec};
use std::collections::BTreeSet;

pub struct Cover {
    pub input: Vec<u8>,
    pub missed: Vec<(RuleId, Miss)>,
    /// After these rules of the input, the built lexer may go on otherwise than `lexgen run` does.
    pub doubtful: Vec<RuleId>,
}

/// Says why a rule does not win in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    NeverWins,
    /// No input was found that leads to it.
    Unreached,
    /// An input leads to it, but only one that leaves others out.
    Excluded,
}

/// With `fixed`, this covers that mode's rules, for a lexer that stays in it.
pub fn cover(spec: &Spec, automaton: &Automaton, fixed: Option<ModeId>) -> Cover {
    let graph = ModeGraph::new(spec, automaton);
    let Attempts { input, won, reachable } = attempt(&graph, automaton, fixed);

    let live = match fixed {
        Some(mode) => graph.winners[mode].iter().copied().collect(),
        None => graph.live_rules(),
    };
    let mut missed = Vec::new();
    for (number, rule) in spec.rules.iter().enumerate() {
        let is_wanted = fixed.is_none_or(|mode| rule.modes.contains(&mode));
        if !is_wanted || won.contains(&number) {
            continue;
        }
        let miss = if !live.contains(&number) {
            Miss::NeverWins
        } else if reachable.contains(&number) {
            Miss::Excluded
        } else {
            Miss::Unreached
        };
        missed.push((number, miss));
    }

    let is_doubtful = |&rule: &RuleId| graph.behaviour(rule).trust == Trust::Doubtful;
    let doubtful = match fixed {
        Some(_) => Vec::new(),
        None => won.into_iter().filter(is_doubtful).collect(),
    };
    Cover { input, missed, doubtful }
}

/// What the tours of several automata have found.
#[derive(Default)]
struct Attempts {
    /// The best tour's input, and the rules that win in it.
    input: Vec<u8>,
    won: BTreeSet<RuleId>,
    /// The rules that some input leads to.
    reachable: BTreeSet<RuleId>,
}

/// Makes a tour of the smallest automaton, and of more precise ones while they may do better.
fn attempt(graph: &ModeGraph<'_>, automaton: &Automaton, fixed: Option<ModeId>) -> Attempts {
    let follow = fixed.map_or(Follow::Run, Follow::Nothing);
    let modes = fixed.map_or(Modes::Follow, Modes::Fixed);
    let interpreter = Interpreter::for_short_inputs(graph.spec, automaton, modes);
    let mut attempts = Attempts::default();
    let mut rules_of_reached_modes = BTreeSet::new();
    // The last precision is tried only if the exact automaton is too large.
    for precision in [Precision::ShortestContexts, Precision::Exact, Precision::NoBackingUp] {
        let Some(characters) = CharacterPda::new(graph, automaton, follow, precision) else {
            continue;
        };
        let (input, reachable) = tour(&characters);
        attempts.reachable.extend(reachable);

        // The interpreter has the last word on which rules win.
        let items = interpreter.scan(&input);
        let won: BTreeSet<RuleId> = items.iter().filter_map(|item| item.rule).collect();
        if won.len() > attempts.won.len() {
            attempts.input = input;
            attempts.won = won;
        }

        // More precision helps only if a rule of a mode that was reached is missing.
        let reached_modes: BTreeSet<ModeId> =
            characters.automaton.states.iter().map(|state| state.mode).collect();
        for mode in reached_modes {
            rules_of_reached_modes.extend(&graph.winners[mode]);
        }
        let has_all = attempts.won.is_superset(&rules_of_reached_modes);
        if has_all || characters.is_complete || precision == Precision::Exact {
            break;
        }
    }
    attempts
}
