//! Chooses the part of a large automaton to draw: the path of one match, and what lies beside it.

use crate::analysis::views::{Picture, Trace};
use lexgen_core::internal::spec::RuleId;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};

/// An automaton with so few edges is always drawn whole, and one within the second limit on request.
const FEW_EDGES: usize = 18;
const MAX_EDGES: usize = 250;
const LONGEST_PATH: usize = 24;
/// Neighbours are added to the path until there are so many states.
const ENOUGH_STATES: usize = 6;
/// Of the NFA's states that the first character puts out.
const MAX_IDLE: usize = 3;

pub struct Focus {
    pub states: BTreeSet<usize>,
    pub edges: HashSet<(usize, usize)>,
}

/// The states that the trace lights, those on the longest runs first and the winner's before all.
/// None comes before a state that leads to it.
fn lit_states(picture: &Picture, trace: &Trace, winner: Option<RuleId>) -> Vec<usize> {
    let sets: Vec<&Vec<usize>> =
        [&trace.start].into_iter().chain(trace.steps.iter().map(|step| &step.states)).collect();
    let (mut later, mut best) = (HashMap::<usize, usize>::new(), HashMap::new());
    for (step, &set) in sets.iter().enumerate().rev() {
        let own = |&state: &usize| {
            let moves = picture.states[state].moves.iter().filter_map(|it| later.get(&it.1));
            let wins = winner.is_some_and(|rule| picture.states[state].accepts.contains(&rule));
            (state, if wins { usize::MAX } else { moves.copied().max().unwrap_or(step) })
        };
        let mut reach: HashMap<usize, usize> = set.iter().map(own).collect();
        let mut is_changing = true;
        while std::mem::take(&mut is_changing) {
            for &state in set.iter().rev() {
                let onward = picture.states[state].empty_moves.iter().map(|it| reach[it]).max();
                if let Some(onward) = onward.filter(|&it| it > reach[&state]) {
                    reach.insert(state, onward);
                    is_changing = true;
                }
            }
        }
        for (&state, &furthest) in &reach {
            let known = best.get(&state).map_or(0, |&(Reverse(known), _)| known);
            best.insert(state, (Reverse(furthest.max(known)), step));
        }
        later = reach;
    }
    let mut states: Vec<usize> = best.keys().copied().collect();
    states.sort_by_key(|state| (best[state], *state));
    states.truncate(states.partition_point(|state| best[state].0 != Reverse(0)) + MAX_IDLE);
    states
}

pub fn focus(picture: &Picture, trace: &Trace, winner: Option<RuleId>, wants_all: bool) -> Focus {
    let all = 0..picture.states.len();
    let edges_of =
        |state: usize| picture.states[state].targets().map(move |target| (state, target));
    if all.clone().flat_map(edges_of).count() <= if wants_all { MAX_EDGES } else { FEW_EDGES } {
        return Focus { edges: all.clone().flat_map(edges_of).collect(), states: all.collect() };
    }
    let mut path = lit_states(picture, trace, winner);
    path.truncate(LONGEST_PATH);
    let mut states: BTreeSet<usize> = path.iter().copied().collect();
    let mut edges: HashSet<_> =
        path.iter().flat_map(|&it| edges_of(it)).filter(|it| states.contains(&it.1)).collect();
    // Each state of the path gets a neighbour in turn.
    for turn in 0..ENOUGH_STATES {
        for edge in path.iter().rev().filter_map(|&state| edges_of(state).nth(turn)) {
            if states.len() < ENOUGH_STATES && states.insert(edge.1) {
                edges.insert(edge);
            }
        }
    }
    Focus { states, edges }
}
