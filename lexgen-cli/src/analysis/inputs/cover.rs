//! One input in which as many rules win as can.
//!
//! From a configuration it makes a round trip for each rule that has one, since those cannot shut
//! each other out. Then it takes the step without return that leaves the most rules within reach,
//! and begins again.

use super::characters::{Characters, ERROR};
use super::explore::{Event, Follow};
use super::obligations::Precision;
use crate::analysis::modes::{ModeGraph, Trust};
use crate::interpret::{Interpreter, Modes};
use crate::pushdown::{Configuration, Move, Search, Visit, components};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::{ModeId, RuleId, Spec};
use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The steps of all searches together.
const MAX_WORK: usize = 60_000_000;
const MAX_WORK_AT_ONCE: usize = super::whole::MAX_WORK;

pub struct Cover {
    pub input: Vec<u8>,
    pub missed: Vec<(RuleId, Miss)>,
    /// The rules in the input after which the built lexer may go on otherwise.
    pub doubtful: Vec<RuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    NeverWins,
    /// No input was found that leads to it.
    Unreached,
    /// An input leads to it, but only one that leaves others out.
    Excluded,
}

struct Walk<'w> {
    characters: &'w Characters<'w>,
    costs: &'w dyn Fn(u32, &Move) -> Option<u64>,
    /// Of the states, with the stack ignored.
    components: Vec<u32>,
    run: Vec<Move>,
    at: Configuration,
    covered: BTreeSet<RuleId>,
    /// The length of the run when it last covered a rule.
    useful: usize,
    reachable: BTreeSet<RuleId>,
    work: Cell<usize>,
}

/// The ways from configurations back to `Walk::at` that are known.
#[derive(Default)]
struct WaysBack {
    runs: Vec<Vec<Move>>,
    /// By state: a stack, a run, and where in it to join.
    joins: HashMap<u32, Vec<(Vec<u32>, usize, usize)>>,
    /// The states from which a search has failed.
    failed: HashSet<u32>,
}

impl<'w> Walk<'w> {
    fn search(&self, from: &Configuration) -> Search<'w> {
        Search::new(self.characters.pda(), from.clone(), self.costs)
    }

    fn next(&self, search: &mut Search<'_>) -> Option<Visit> {
        let before = search.work();
        let visit =
            search.next().filter(|_| before < MAX_WORK_AT_ONCE && self.work.get() < MAX_WORK);
        self.work.set(self.work.get() + search.work() - before);
        visit
    }

    fn uncovered(&self, step: &Move) -> Option<RuleId> {
        match self.characters.event(step) {
            Some(Event::Match(rule)) if !self.covered.contains(rule) => Some(*rule),
            _ => None,
        }
    }

    fn moves(&self, state: u32) -> &'w [Move] {
        &self.characters.pda().moves[state as usize]
    }

    fn take(&mut self, run: &[Move]) {
        for step in run {
            self.at.apply(step);
            self.run.push(*step);
            if let Some(rule) = self.uncovered(step) {
                self.covered.insert(rule);
                self.useful = self.run.len();
            }
        }
    }

    /// Takes the cheapest run to a state that `is_goal`, and tells whether there was one.
    fn go_to(&mut self, is_goal: impl Fn(&Visit) -> bool, most: u64) -> bool {
        let mut search = self.search(&self.at);
        let found = std::iter::from_fn(|| self.next(&mut search))
            .take_while(|it| it.cost < most)
            .find(is_goal);
        found.and_then(|visit| search.run_to(visit)).map(|run| self.take(&run)).is_some()
    }

    fn way_back(&self, from: &Configuration, known: &mut WaysBack) -> Option<Vec<Move>> {
        let mut search = self.search(from);
        let joined = std::iter::from_fn(|| {
            self.next(&mut search).map(|visit| {
                let joins = known.joins.get(&visit.state)?;
                let (run, end) = search.arrival(visit)?;
                let (_, way, offset) = joins.iter().find(|join| join.0 == end.stack)?;
                Some(([&run[..], &known.runs[*way][*offset..]].concat(), run.len(), visit.cost))
            })
        });
        let Some((run, new, cost)) = joined.flatten().next() else {
            known.failed.insert(from.state);
            return None;
        };
        let mut at = from.clone();
        // A way through an error is taken only by those that have no other.
        for (offset, step) in run[..new].iter().enumerate().filter(|_| cost < ERROR) {
            known.joins.entry(at.state).or_default().push((
                at.stack.clone(),
                known.runs.len(),
                offset,
            ));
            at.apply(step);
        }
        known.runs.push(run.clone());
        Some(run)
    }

    /// Makes each round trip. Returns the best step to take after them, if one leads to more rules.
    fn round_trips(&mut self) -> Option<Vec<Move>> {
        let home = self.components[self.at.state as usize];
        let joins = HashMap::from([(self.at.state, vec![(self.at.stack.clone(), 0, 0)])]);
        let mut known = WaysBack { runs: vec![Vec::new()], joins, ..WaysBack::default() };
        let (mut search, mut exits) = (self.search(&self.at), Vec::new());
        while let Some(visit) = self.next(&mut search) {
            for step in self.moves(visit.state) {
                let (rule, is_home) =
                    (self.uncovered(step), self.components[step.to as usize] == home);
                self.reachable.extend(rule);
                let trip =
                    rule.filter(|_| is_home && !known.failed.contains(&step.to)).and_then(|_| {
                        let (run, mut end) = search.arrival(visit)?;
                        end.apply(step);
                        Some([run, vec![*step], self.way_back(&end, &mut known)?].concat())
                    });
                let ends_token =
                    matches!(self.characters.event(step), Some(Event::Match(_) | Event::Error));
                match trip {
                    Some(trip) => self.take(&trip),
                    None if rule.is_some() || ends_token && !is_home => exits.push((visit, *step)),
                    None => {}
                }
            }
        }
        let (gains, last_chances) = (self.gains(), self.last_chances());
        let gain = |&(visit, step): &(Visit, Move)| {
            let (is_new, component) =
                (self.uncovered(&step).is_some(), self.components[step.to as usize]);
            let gain = if component == home {
                usize::from(is_new) * gains[home as usize]
            } else {
                usize::from(is_new) + gains[component as usize]
            };
            (
                gain,
                self.uncovered(&step).is_some_and(|rule| last_chances[&rule] > component),
                Reverse(visit.cost + (self.costs)(visit.state, &step).unwrap_or(0)),
            )
        };
        let (visit, step) = exits.into_iter().filter(|exit| gain(exit).0 > 0).max_by_key(gain)?;
        Some([search.run_to(visit)?, vec![step]].concat())
    }

    /// For each rule that is not covered, the last component in which it can win.
    fn last_chances(&self) -> HashMap<RuleId, u32> {
        let mut lowest = HashMap::new();
        for (state, &component) in (0..).zip(&self.components) {
            for rule in self.moves(state).iter().filter_map(|step| self.uncovered(step)) {
                lowest
                    .entry(rule)
                    .and_modify(|it: &mut u32| *it = component.min(*it))
                    .or_insert(component);
            }
        }
        lowest
    }

    /// For each component, about how many more rules one run from it can cover.
    fn gains(&self) -> Vec<usize> {
        let mut states: Vec<u32> = (0..self.components.len() as u32).collect();
        states.sort_by_key(|&state| self.components[state as usize]);
        let mut gains = Vec::new();
        for members in
            states.chunk_by(|&a, &b| self.components[a as usize] == self.components[b as usize])
        {
            let (mut own, mut onward) = (BTreeSet::new(), 0);
            for step in members.iter().flat_map(|&state| self.moves(state)) {
                match gains.get(self.components[step.to as usize] as usize) {
                    Some(later) => {
                        onward = onward.max(later + usize::from(self.uncovered(step).is_some()));
                    }
                    None => own.extend(self.uncovered(step)),
                }
            }
            gains.push(own.len() + onward);
        }
        gains
    }

    fn finish(mut self) -> (Vec<u8>, BTreeSet<RuleId>) {
        let characters = self.characters;
        self.run.truncate(self.useful);
        self.at = Configuration::default();
        self.run.iter().for_each(|step| self.at.apply(step));
        self.work.set(0);
        self.go_to(|visit| characters.is_between(visit.state), u64::MAX);
        let may_end = |visit: &Visit| characters.pda().accepting[visit.state as usize];
        let is_closed = |visit: &Visit| may_end(visit) && visit.top.is_none();
        let is_home = |visit: &Visit| {
            is_closed(visit) && characters.state(visit.state).mode == characters.state(0).mode
        };
        _ = self.go_to(is_home, ERROR)
            || self.go_to(is_closed, ERROR)
            || self.go_to(may_end, ERROR);
        ([&characters.text(&self.run), characters.ending(self.at.state)].concat(), self.reachable)
    }
}

/// The input, and the rules that some input leads to.
fn walk(characters: &Characters<'_>) -> (Vec<u8>, BTreeSet<RuleId>) {
    let moves = &characters.pda().moves;
    let mut walk = Walk {
        characters,
        costs: &characters.costs(),
        components: components(moves.len(), |state| moves[state].iter().map(|it| it.to as usize)),
        run: Vec::new(),
        at: Configuration::default(),
        covered: BTreeSet::new(),
        useful: 0,
        reachable: BTreeSet::new(),
        work: Cell::new(0),
    };
    while let Some(exit) = walk.round_trips() {
        walk.take(&exit);
        walk.go_to(|visit| characters.is_between(visit.state), u64::MAX);
    }
    walk.finish()
}

/// With `fixed`, for that mode's rules and a lexer that stays in it.
pub fn cover(spec: &Spec, automaton: &Automaton, fixed: Option<ModeId>) -> Cover {
    let graph = ModeGraph::new(spec, automaton);
    let live = fixed
        .map_or_else(|| graph.live_rules(), |mode| graph.winners[mode].iter().copied().collect());
    let interpreter =
        Interpreter::for_short_inputs(spec, automaton, fixed.map_or(Modes::Follow, Modes::Fixed));
    let (mut input, mut won, mut reachable) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    let (follow, mut within_reach) = (fixed.map_or(Follow::Run, Follow::Nothing), BTreeSet::new());
    for precision in [Precision::Hasty, Precision::Exact, Precision::Fair] {
        let Some(characters) = Characters::new(&graph, automaton, follow, precision) else {
            continue;
        };
        let modes: BTreeSet<ModeId> =
            characters.automaton.states.iter().map(|it| it.mode).collect();
        within_reach.extend(modes.into_iter().flat_map(|mode| &graph.winners[mode]).copied());
        let (text, leads_to) = walk(&characters);
        let winners: BTreeSet<RuleId> =
            interpreter.scan(&text).iter().filter_map(|item| item.rule).collect();
        reachable.extend(leads_to);
        if winners.len() > won.len() {
            (input, won) = (text, winners);
        }
        // More precision helps only if a rule of a mode that was reached is missing.
        if won.is_superset(&within_reach) || characters.is_complete || precision == Precision::Exact
        {
            break;
        }
    }
    let miss = |rule| match (live.contains(&rule), reachable.contains(&rule)) {
        (false, _) => (rule, Miss::NeverWins),
        (true, false) => (rule, Miss::Unreached),
        (true, true) => (rule, Miss::Excluded),
    };
    let wanted = (0..spec.rules.len())
        .filter(|&it| fixed.is_none_or(|mode| spec.rules[it].modes.contains(&mode)));
    Cover {
        input,
        missed: wanted.filter(|rule| !won.contains(rule)).map(miss).collect(),
        doubtful: won
            .into_iter()
            .filter(|&it| fixed.is_none() && graph.behaviour(it).trust == Trust::Doubtful)
            .collect(),
    }
}
