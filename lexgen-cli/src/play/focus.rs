//! Chooses the part of a large automaton to draw: the path of one match, and what lies beside it.
//!
//! A trace through the NFA lights more states than a drawing has room for. So each lit state gets a
//! reach, which is the last step that a run through it lasts to. The states that lead to the winner
//! are drawn first, and then those of the greatest reach.

use crate::analysis::views::{Picture, Trace};
use lexgen_core::internal::spec::RuleId;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};

/// An automaton with at most this many edges is always drawn whole.
const MAX_EDGES_UNASKED: usize = 18;
/// One with at most this many is drawn whole on request.
const MAX_EDGES_ON_REQUEST: usize = 250;
const MAX_PATH_LENGTH: usize = 24;
/// Neighbours are added to the path until there are this many states.
const ENOUGH_STATES: usize = 6;
/// At most this many of the NFA's states are drawn that the first character already rules out.
const MAX_IDLE_STATES: usize = 3;

/// This is the reach of a state that leads to the winner.
const WINNING: usize = usize::MAX;

pub struct Focus {
    pub states: BTreeSet<usize>,
    pub edges: HashSet<(usize, usize)>,
}

pub fn focus(picture: &Picture, trace: &Trace, winner: Option<RuleId>, wants_all: bool) -> Focus {
    // A small automaton is drawn whole.
    let all_states = 0..picture.states.len();
    let edges_from = |state: usize| picture.states[state].targets().map(move |to| (state, to));
    let all_edges = all_states.clone().flat_map(edges_from);
    let max_edges = if wants_all { MAX_EDGES_ON_REQUEST } else { MAX_EDGES_UNASKED };
    if all_edges.clone().count() <= max_edges {
        return Focus { states: all_states.collect(), edges: all_edges.collect() };
    }

    // Otherwise take the path, with the edges among its states.
    let mut path = lit_states(picture, trace, winner);
    path.truncate(MAX_PATH_LENGTH);
    let mut states: BTreeSet<usize> = path.iter().copied().collect();
    let mut edges = HashSet::new();
    for &state in &path {
        edges.extend(edges_from(state).filter(|(_, to)| states.contains(to)));
    }

    // If the path is short, each of its states gets a neighbour in turn.
    for turn in 0..ENOUGH_STATES {
        for &state in path.iter().rev() {
            let Some(neighbour) = picture.states[state].targets().nth(turn) else { continue };
            if states.len() < ENOUGH_STATES && states.insert(neighbour) {
                edges.insert((state, neighbour));
            }
        }
    }
    Focus { states, edges }
}

/// What is known of a state that the trace lights.
#[derive(Clone, Copy, Default)]
struct LitState {
    /// This is its greatest reach at any step.
    reach: usize,
    first_step: usize,
}

/// Lists the states that the trace lights, with the greatest reach first. None comes before a state
/// that leads to it.
fn lit_states(picture: &Picture, trace: &Trace, winner: Option<RuleId>) -> Vec<usize> {
    let mut sets = vec![&trace.start];
    sets.extend(trace.steps.iter().map(|step| &step.states));

    // Go backwards, since the reaches at each step follow from those at the next.
    let mut lit: HashMap<usize, LitState> = HashMap::new();
    let mut reaches = HashMap::new();
    for (step, set) in sets.into_iter().enumerate().rev() {
        reaches = reaches_at(picture, step, set, &reaches, winner);
        for (&state, &reach) in &reaches {
            let known = lit.entry(state).or_default();
            known.reach = known.reach.max(reach);
            known.first_step = step;
        }
    }

    let mut states: Vec<usize> = lit.keys().copied().collect();
    states.sort_by_key(|state| (Reverse(lit[state].reach), lit[state].first_step, *state));
    let busy_count = states.partition_point(|state| lit[state].reach > 0);
    states.truncate(busy_count + MAX_IDLE_STATES);
    states
}

/// Returns the reach of each state in the set that is lit at one step.
fn reaches_at(
    picture: &Picture,
    step: usize,
    set: &[usize],
    next_reaches: &HashMap<usize, usize>,
    winner: Option<RuleId>,
) -> HashMap<usize, usize> {
    // A state reaches as far as its best target in the next step, and else only to this step.
    let mut reaches = HashMap::new();
    for &number in set {
        let state = &picture.states[number];
        let wins = winner.is_some_and(|rule| state.accepts.contains(&rule));
        let onward = state.moves.iter().filter_map(|(_, target)| next_reaches.get(target));
        reaches.insert(number, if wins { WINNING } else { onward.copied().max().unwrap_or(step) });
    }
    // Empty moves pass reaches back within the step. They may form cycles, so repeat until nothing
    // changes.
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for &state in set.iter().rev() {
            for target in &picture.states[state].empty_moves {
                if reaches[target] > reaches[&state] {
                    reaches.insert(state, reaches[target]);
                    has_changed = true;
                }
            }
        }
    }
    reaches
}
