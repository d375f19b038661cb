//! Finds one run of the automaton over characters in which as many rules win as can.
//!
//! The search is greedy. From its current configuration, which it calls home, it makes a round trip
//! for each rule that has one, since those cannot shut each other out. Then it takes the exit, a
//! step without return, that leaves the most rules within reach, and begins again.
//!
//! The built lexer may go its own way after an uncertain action, and then the rest of the input is
//! wasted. So the search is first made without such actions, and goes on with them afterwards.
//! Before that it takes no exit which would leave too many of them behind.

use super::characters::{CharacterPda, ERROR_COST, Event};
use crate::analysis::budget::{Task, WorkBudget};
use crate::analysis::modes::Trust;
use crate::pushdown::{Configuration, Move, Search, Visit};
use lexgen_core::internal::automata::graph;
use lexgen_core::internal::spec::RuleId;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};

/// Gives the run's input, and the rules that some input was found to lead to. The rules that are
/// `covered` already are not sought. Each of the `early_stages` is the worst trust that a part of
/// the run may have, before the last part takes any rule.
pub fn tour(
    characters: &CharacterPda<'_>,
    early_stages: &[Trust],
    covered: &BTreeSet<RuleId>,
) -> (Vec<u8>, BTreeSet<RuleId>) {
    let early_stages: Vec<Stage<'_>> =
        early_stages.iter().map(|&worst| Stage::new(characters, worst)).collect();
    let last_stage = Stage::new(characters, Trust::Doubtful);
    let mut tour = Tour {
        characters,
        stage: &last_stage,
        last_stage: &last_stage,
        budget: WorkBudget::new(Task::Cover),
        run: Vec::new(),
        at: Configuration::default(),
        covered: covered.clone(),
        useful_length: 0,
        reachable: BTreeSet::new(),
    };
    for stage in early_stages.iter().chain([&last_stage]) {
        tour.stage = stage;
        while let Some(exit) = tour.make_round_trips() {
            tour.take(&exit);
            tour.finish_item();
        }
        tour.drop_useless_end();
    }
    tour.finish();
    let mut input = characters.text(&tour.run);
    input.extend_from_slice(characters.ending(tour.at.state));
    (input, tour.reachable)
}

type Costs<'c> = Box<dyn Fn(u32, &Move) -> Option<u64> + 'c>;

/// The part of the automaton whose actions have at least some trust.
struct Stage<'s> {
    characters: &'s CharacterPda<'s>,
    worst_trust: Trust,
    /// A move that has no cost is no part of the stage.
    costs: Costs<'s>,
    /// Each state's strongly connected component, with the stack ignored. No move leads to a
    /// component with a higher number.
    components: Vec<u32>,
}

impl<'s> Stage<'s> {
    fn new(characters: &'s CharacterPda<'s>, worst_trust: Trust) -> Self {
        let all_costs = characters.costs();
        let costs = Box::new(move |state: u32, step: &Move| match characters.event(step) {
            Some(&Event::Match(rule)) if characters.graph.behaviour(rule).trust > worst_trust => {
                None
            }
            _ => all_costs(state, step),
        });
        let mut stage = Stage { characters, worst_trust, costs, components: Vec::new() };
        let targets = |state: usize| stage.moves(state as u32).map(|step| step.to as usize);
        stage.components = graph::components(characters.pda().moves.len(), targets);
        stage
    }

    fn moves(&self, state: u32) -> impl Iterator<Item = &Move> {
        self.characters.moves(state).iter().filter(move |step| (self.costs)(state, step).is_some())
    }

    fn component(&self, state: u32) -> u32 {
        self.components[state as usize]
    }
}

struct Tour<'t> {
    characters: &'t CharacterPda<'t>,
    stage: &'t Stage<'t>,
    last_stage: &'t Stage<'t>,
    budget: WorkBudget,
    /// The run so far, the configuration that it ends in, and the rules that win in it.
    run: Vec<Move>,
    at: Configuration,
    covered: BTreeSet<RuleId>,
    /// The length of the run when it last covered a rule.
    useful_length: usize,
    reachable: BTreeSet<RuleId>,
}

/// A move after which there may be no way home, and the visit from which it can be taken.
#[derive(Clone, Copy)]
struct Exit {
    visit: Visit,
    step: Move,
}

/// The ways home that have been found. A later search ends as soon as it meets one.
#[derive(Default)]
struct WaysHome {
    runs: Vec<Vec<Move>>,
    /// Each state has the points at which those runs pass through it.
    junctions: HashMap<u32, Vec<Junction>>,
    /// A search from each of these states has failed.
    dead_ends: HashSet<u32>,
}

/// With this stack, the way home is one of `WaysHome::runs` from this offset on.
struct Junction {
    stack: Vec<u32>,
    run: usize,
    offset: usize,
}

impl WaysHome {
    fn to(home: &Configuration) -> Self {
        let mut ways = WaysHome { runs: vec![Vec::new()], ..WaysHome::default() };
        ways.add_junction(home, 0, 0);
        ways
    }

    fn add_junction(&mut self, at: &Configuration, run: usize, offset: usize) {
        let junction = Junction { stack: at.stack.clone(), run, offset };
        self.junctions.entry(at.state).or_default().push(junction);
    }

    /// If a visit lies on a known way, gives the moves up to it and the rest of that way.
    fn join(&self, search: &Search<'_>, visit: Visit) -> Option<(Vec<Move>, &[Move])> {
        let junctions = self.junctions.get(&visit.state)?;
        let (approach, end) = search.arrival(visit)?;
        let junction = junctions.iter().find(|junction| junction.stack == end.stack)?;
        Some((approach, &self.runs[junction.run][junction.offset..]))
    }

    /// Remembers a way home from `from`, of which the first `new_length` moves were unknown.
    fn add(&mut self, from: &Configuration, way: &[Move], new_length: usize) {
        let mut at = from.clone();
        for (offset, step) in way[..new_length].iter().enumerate() {
            self.add_junction(&at, self.runs.len(), offset);
            at.apply(step);
        }
        self.runs.push(way.to_vec());
    }
}

impl<'t> Tour<'t> {
    fn search_from(&self, from: &Configuration) -> Search<'t> {
        Search::new(self.characters.pda(), from.clone(), &*self.stage.costs)
    }

    /// A search that runs out of budget just ends, and the tour makes do with what it has found.
    fn next_visit(&self, search: &mut Search<'_>) -> Option<Visit> {
        self.budget.next_visit(search).ok().flatten()
    }

    fn component(&self, state: u32) -> u32 {
        self.stage.component(state)
    }

    /// Gives the rule that wins by this move, if it has not won before.
    fn new_rule(&self, step: &Move) -> Option<RuleId> {
        match self.characters.event(step) {
            Some(Event::Match(rule)) if !self.covered.contains(rule) => Some(*rule),
            _ => None,
        }
    }

    fn take(&mut self, moves: &[Move]) {
        for step in moves {
            self.at.apply(step);
            self.run.push(*step);
            if let Some(rule) = self.new_rule(step) {
                self.covered.insert(rule);
                self.useful_length = self.run.len();
            }
        }
    }

    /// Takes the cheapest run to a visit that `is_wanted`, and tells whether there was one that
    /// costs less than `cost_limit`.
    fn go_to(&mut self, is_wanted: impl Fn(&Visit) -> bool, cost_limit: u64) -> bool {
        let mut search = self.search_from(&self.at);
        while let Some(visit) = self.next_visit(&mut search) {
            if visit.cost >= cost_limit {
                break;
            }
            if is_wanted(&visit) {
                let Some(moves) = search.run_to(visit) else { break };
                self.take(&moves);
                return true;
            }
        }
        false
    }

    /// Makes the mode changes that the last match has yet to make.
    fn finish_item(&mut self) {
        let characters = self.characters;
        self.go_to(|visit| characters.is_between_tokens(visit.state), u64::MAX);
    }

    /// Makes each round trip. Returns the moves through the best exit, if one leads to more rules.
    fn make_round_trips(&mut self) -> Option<Vec<Move>> {
        let characters = self.characters;
        let home = self.component(self.at.state);
        let mut ways_home = WaysHome::to(&self.at);
        let mut exits = Vec::new();
        let mut search = self.search_from(&self.at);
        while let Some(visit) = self.next_visit(&mut search) {
            // A rule is within reach even if this stage may not take it.
            for step in characters.moves(visit.state) {
                self.reachable.extend(self.new_rule(step));
            }
            for &step in self.stage.moves(visit.state) {
                let stays_near = self.component(step.to) == home;
                if self.new_rule(&step).is_none() {
                    // An item that covers nothing may still lead to other rules.
                    let event = characters.event(&step);
                    if !stays_near && matches!(event, Some(Event::Match(_) | Event::Error)) {
                        exits.push(Exit { visit, step });
                    }
                    continue;
                }
                if stays_near {
                    if let Some(trip) = self.round_trip(&search, visit, step, &mut ways_home) {
                        self.take(&trip);
                        continue;
                    }
                }
                exits.push(Exit { visit, step });
            }
        }
        let exit = self.best_exit(exits, home)?;
        let mut moves = search.run_to(exit.visit)?;
        moves.push(exit.step);
        Some(moves)
    }

    /// Finds the moves that lead from home to a visit, take `step`, and come home again.
    fn round_trip(
        &self,
        search: &Search<'_>,
        visit: Visit,
        step: Move,
        ways_home: &mut WaysHome,
    ) -> Option<Vec<Move>> {
        if ways_home.dead_ends.contains(&step.to) {
            return None;
        }
        let (mut trip, mut turn) = search.arrival(visit)?;
        trip.push(step);
        turn.apply(&step);
        trip.extend(self.way_home(&turn, ways_home)?);
        Some(trip)
    }

    fn way_home(&self, from: &Configuration, ways_home: &mut WaysHome) -> Option<Vec<Move>> {
        let mut search = self.search_from(from);
        while let Some(visit) = self.next_visit(&mut search) {
            let Some((approach, rest)) = ways_home.join(&search, visit) else { continue };
            let way = [&approach, rest].concat();
            // A way through an error is not shared, so only trips that have no other take it.
            if visit.cost < ERROR_COST {
                ways_home.add(from, &way, approach.len());
            }
            return Some(way);
        }
        ways_home.dead_ends.insert(from.state);
        None
    }

    /// Chooses the exit that leads to the most rules. Among equals it prefers one that is the last
    /// chance for its own rule, and then the cheapest.
    fn best_exit(&self, exits: Vec<Exit>, home: u32) -> Option<Exit> {
        let gains = self.gains(self.stage);
        let gain = |exit: &Exit| {
            let covers_rule = self.new_rule(&exit.step).is_some();
            let component = self.component(exit.step.to);
            if component != home {
                usize::from(covers_rule) + gains[component as usize]
            } else if covers_rule {
                // The gain of the home component counts this rule already.
                gains[home as usize]
            } else {
                0
            }
        };
        let last_components = self.last_components();
        let is_last_chance = |exit: &Exit| {
            let rule = self.new_rule(&exit.step);
            rule.is_some_and(|rule| last_components[&rule] > self.component(exit.step.to))
        };
        let cost = |exit: &Exit| {
            exit.visit.cost + (self.stage.costs)(exit.visit.state, &exit.step).unwrap_or(0)
        };

        // The rules beyond an exit could also be covered in the last stage, only not for certain. So
        // an early stage takes it only if they are twice as many as those that it would leave behind.
        let is_early = self.stage.worst_trust < self.last_stage.worst_trust;
        let last_gains = if is_early { self.gains(self.last_stage) } else { Vec::new() };
        let last_gain = |state: u32| last_gains[self.last_stage.component(state) as usize];
        let left_behind = |exit: &Exit| {
            if !is_early {
                return 0;
            }
            let kept = last_gain(exit.step.to) + usize::from(self.new_rule(&exit.step).is_some());
            last_gain(self.at.state).saturating_sub(kept)
        };
        exits
            .into_iter()
            .filter(|exit| gain(exit) > 0 && gain(exit) >= 2 * left_behind(exit))
            .max_by_key(|exit| (gain(exit), is_last_chance(exit), Reverse(cost(exit))))
    }

    /// Finds, for each rule that is not covered, the lowest component in which it can win.
    fn last_components(&self) -> HashMap<RuleId, u32> {
        let mut lowest = HashMap::new();
        for (state, &component) in (0..).zip(&self.stage.components) {
            for rule in self.stage.moves(state).filter_map(|step| self.new_rule(step)) {
                let known = lowest.entry(rule).or_insert(component);
                *known = component.min(*known);
            }
        }
        lowest
    }

    /// Estimates, for each component, how many more rules one run from it can cover.
    fn gains(&self, stage: &Stage<'_>) -> Vec<usize> {
        // In rising order, each component comes after all those that it leads to.
        let mut states: Vec<u32> = (0..stage.components.len() as u32).collect();
        states.sort_by_key(|&state| stage.component(state));
        let mut gains: Vec<usize> = Vec::new();
        for members in states.chunk_by(|&a, &b| stage.component(a) == stage.component(b)) {
            // A run can cover every rule within the component, and then leave it by one move.
            let mut rules_within = BTreeSet::new();
            let mut best_onward = 0;
            for step in members.iter().flat_map(|&state| stage.moves(state)) {
                let rule = self.new_rule(step);
                if let Some(gain) = gains.get(stage.component(step.to) as usize) {
                    best_onward = best_onward.max(gain + usize::from(rule.is_some()));
                } else if let Some(rule) = rule {
                    rules_within.insert(rule);
                }
            }
            gains.push(rules_within.len() + best_onward);
        }
        gains
    }

    /// Drops the items after the last new rule.
    fn drop_useless_end(&mut self) {
        self.run.truncate(self.useful_length);
        self.at = Configuration::default();
        for step in &self.run {
            self.at.apply(step);
        }
        // The item needs its end even if this stage has spent all its budget.
        self.budget = WorkBudget::new(Task::Cover);
        self.finish_item();
    }

    /// Goes to the tidiest place where the input may end.
    fn finish(&mut self) {
        let characters = self.characters;
        let may_end = |visit: &Visit| characters.pda().accepting[visit.state as usize];
        let has_popped_all = |visit: &Visit| may_end(visit) && visit.top.is_none();
        let is_in_first_mode = |visit: &Visit| {
            has_popped_all(visit) && characters.state(visit.state).mode == characters.state(0).mode
        };
        if !self.go_to(is_in_first_mode, ERROR_COST) && !self.go_to(has_popped_all, ERROR_COST) {
            self.go_to(may_end, ERROR_COST);
        }
    }
}
