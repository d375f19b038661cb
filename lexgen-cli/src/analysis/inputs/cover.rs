//! Finds inputs in which as many rules win as can, and says why the others do not.

use super::characters::{CharacterPda, Follow};
use super::obligations::Precision;
use super::tour::tour;
use crate::analysis::modes::{ModeGraph, Trust};
use crate::interpret::{Interpreter, Modes};
use lexgen_core::internal::analysis::alphabet;
use lexgen_core::internal::analysis::winner::always_holds;
use lexgen_core::internal::analysis::witness::Witnesses;
use lexgen_core::internal::compile::{Automaton, Entry};
use lexgen_core::internal::spec::{ModeId, RuleId, Spec};
use std::collections::BTreeSet;

pub struct Cover {
    pub input: Vec<u8>,
    pub won_count: usize,
    /// This many of the rules win before any action can have led the built lexer elsewhere.
    pub certain_count: usize,
    pub missed: Vec<(RuleId, Miss)>,
    /// After these rules of the input, the built lexer may go on otherwise than `lexgen run` does.
    pub doubtful: Vec<RuleId>,
}

/// Inputs that together cover every mode.
pub struct ModeCovers {
    /// Each mode has its inputs here, for a lexer that stays in it. One is nearly always enough.
    pub inputs: Vec<Vec<Vec<u8>>>,
    pub won_count: usize,
    pub missed: Vec<(RuleId, Miss)>,
}

/// Says why a rule does not win in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    NeverWins,
    /// It wins only once an action has rejected another match.
    NeedsReject,
    /// No input was found that leads to it.
    Unreached,
    /// An input leads to it, but only one that leaves others out.
    Excluded,
}

/// With `fixed`, this covers that mode's rules, for a lexer that stays in it.
pub fn cover(spec: &Spec, automaton: &Automaton, fixed: Option<ModeId>) -> Cover {
    let coverer = Coverer::new(spec, automaton, fixed.map_or(Modes::Follow, Modes::Fixed));
    let (best, reachable) = coverer.attempt(fixed, &BTreeSet::new());
    let modes = fixed.map_or(0..spec.modes.len(), |mode| mode..mode + 1);
    let mut missed = coverer.missed(modes, &best.won, &reachable);
    if let Some(mode) = fixed {
        missed.retain(|&(rule, _)| spec.rules[rule].modes.contains(&mode));
    }
    let mut doubtful = Vec::new();
    if fixed.is_none() {
        doubtful
            .extend(best.won.iter().filter(|&&rule| coverer.graph.behaviour(rule).is_uncertain()));
    }
    let Attempt { input, won, certain_count } = best;
    Cover { input, won_count: won.len(), certain_count, missed, doubtful }
}

/// Covers each mode's rules, with as many inputs as that takes.
pub fn cover_each_mode(spec: &Spec, automaton: &Automaton) -> ModeCovers {
    let coverer = Coverer::new(spec, automaton, Modes::Fixed(0));
    let mut inputs = Vec::new();
    let mut won = BTreeSet::new();
    for mode in 0..spec.modes.len() {
        let mut won_in_mode = BTreeSet::new();
        inputs.push(coverer.cover_mode(mode, &mut won_in_mode));
        won.append(&mut won_in_mode);
    }
    let missed = coverer.missed(0..spec.modes.len(), &won, &BTreeSet::new());
    ModeCovers { inputs, won_count: won.len(), missed }
}

/// An input, with the rules that win in it and that were still wanted.
#[derive(Default)]
struct Attempt {
    input: Vec<u8>,
    won: BTreeSet<RuleId>,
    certain_count: usize,
}

impl Attempt {
    /// A rule that wins for certain is worth half as much again as one that may not.
    fn score(&self) -> usize {
        2 * self.won.len() + self.certain_count
    }
}

struct Coverer<'c> {
    graph: ModeGraph<'c>,
    automaton: &'c Automaton,
    interpreter: Interpreter<'c>,
    /// Each mode has the rules that can win in it while no match is rejected.
    first_winners: Vec<BTreeSet<RuleId>>,
}

impl<'c> Coverer<'c> {
    fn new(spec: &'c Spec, automaton: &'c Automaton, modes: Modes) -> Self {
        let mut first_winners = Vec::new();
        for (number, mode) in spec.modes.iter().enumerate() {
            let mut rules = BTreeSet::from_iter(mode.unmatched_rule);
            for state in ModeGraph::states_of(automaton, number) {
                for outcome in automaton.candidates(state) {
                    rules.insert(outcome.rule);
                    if always_holds(outcome.condition) {
                        break;
                    }
                }
            }
            first_winners.push(rules);
        }
        let interpreter = Interpreter::for_short_inputs(spec, automaton, modes);
        Coverer { graph: ModeGraph::new(spec, automaton), automaton, interpreter, first_winners }
    }

    /// Makes a tour of the smallest automaton, and of more precise ones while they may do better.
    /// Gives the best, and the rules that some input leads to. The `covered` rules are not sought.
    fn attempt(
        &self,
        fixed: Option<ModeId>,
        covered: &BTreeSet<RuleId>,
    ) -> (Attempt, BTreeSet<RuleId>) {
        let follow = fixed.map_or(Follow::Run, Follow::Nothing);
        // A stage is needed only where some action has just that trust, and another has less.
        let mut early_stages = Vec::new();
        if fixed.is_none() {
            let trusts: BTreeSet<Trust> = self.graph.behaviours.iter().map(|it| it.trust).collect();
            early_stages.extend(trusts);
            early_stages.pop();
        }

        let mut best = Attempt::default();
        let mut reachable = BTreeSet::new();
        let mut wanted = BTreeSet::new();
        // The last precision is tried only if the exact automaton is too large.
        for precision in [Precision::ShortestContexts, Precision::Exact, Precision::NoBackingUp] {
            let Some(mut characters) =
                CharacterPda::new(&self.graph, self.automaton, follow, precision)
            else {
                continue;
            };
            characters.forget_lasting_pushes();
            let reached_modes: BTreeSet<ModeId> =
                characters.automaton.states.iter().map(|state| state.mode).collect();
            for mode in reached_modes {
                wanted.extend(self.first_winners[mode].difference(covered));
            }
            let (input, within_reach) = tour(&characters, &early_stages, covered);
            reachable.extend(within_reach);
            let attempt = self.judge(input, fixed, covered);
            if attempt.score() > best.score() {
                best = attempt;
            }

            // More precision helps only if a rule of a mode that was reached is missing.
            let has_all = best.won.is_superset(&wanted);
            if has_all || characters.is_complete || precision == Precision::Exact {
                break;
            }
        }
        (best, reachable)
    }

    /// The interpreter has the last word on which rules win.
    fn judge(&self, input: Vec<u8>, fixed: Option<ModeId>, covered: &BTreeSet<RuleId>) -> Attempt {
        let items = self.interpreter.scan_from(fixed.unwrap_or(0), true, &input);
        let mut attempt = Attempt { input, ..Attempt::default() };
        let mut is_certain = true;
        for rule in items.iter().filter_map(|item| item.rule) {
            if !covered.contains(&rule) && attempt.won.insert(rule) && is_certain {
                attempt.certain_count += 1;
            }
            is_certain &= fixed.is_some() || !self.graph.behaviour(rule).is_uncertain();
        }
        attempt
    }

    /// Gives inputs for a lexer that stays in this mode, and adds the rules that win to `covered`.
    fn cover_mode(&self, mode: ModeId, covered: &mut BTreeSet<RuleId>) -> Vec<Vec<u8>> {
        // Two rules may each need the end of the input, so tours are made while they add any.
        let mut inputs = Vec::new();
        loop {
            if covered.is_superset(&self.first_winners[mode]) {
                return inputs;
            }
            let (mut attempt, _) = self.attempt(Some(mode), covered);
            if attempt.won.is_empty() {
                break;
            }
            covered.append(&mut attempt.won);
            inputs.push(attempt.input);
        }

        // A rule that lies beyond the limits of the tours gets a shortest text as an input of its own.
        let dfa = &self.automaton.dfa;
        let symbols = alphabet::symbols(&[dfa], self.graph.spec.text);
        let entries = [Entry::input_start(mode)];
        let witnesses = Witnesses::from_entries(self.automaton, dfa, &symbols, entries, 1);
        for witness in witnesses.shortest_first() {
            if self.automaton.candidates(witness.state).all(|it| covered.contains(&it.rule)) {
                continue;
            }
            let mut attempt = self.judge(witnesses.input(witness), Some(mode), covered);
            if !attempt.won.is_empty() {
                covered.append(&mut attempt.won);
                inputs.push(attempt.input);
            }
        }
        inputs
    }

    /// Lists the rules that have not won, each with the reason for that in these modes.
    fn missed(
        &self,
        modes: std::ops::Range<ModeId>,
        won: &BTreeSet<RuleId>,
        reachable: &BTreeSet<RuleId>,
    ) -> Vec<(RuleId, Miss)> {
        let live: BTreeSet<&RuleId> = self.graph.winners[modes.clone()].iter().flatten().collect();
        let first_winners: BTreeSet<&RuleId> = self.first_winners[modes].iter().flatten().collect();
        let mut missed = Vec::new();
        for rule in (0..self.graph.spec.rules.len()).filter(|rule| !won.contains(rule)) {
            let miss = if !live.contains(&rule) {
                Miss::NeverWins
            } else if !first_winners.contains(&rule) {
                Miss::NeedsReject
            } else if reachable.contains(&rule) {
                Miss::Excluded
            } else {
                Miss::Unreached
            };
            missed.push((rule, miss));
        }
        missed
    }
}
