//! Turns an automaton back into a regex, by eliminating the states of a generalized NFA.
//!
//! A generalized NFA has a regex on each edge. It begins as the automaton with a new first state
//! and a new last one. To eliminate a state, each path through it is replaced by an edge with the
//! regex `in loop* out`. When only the two new states are left, the edge between them is the
//! answer.

use super::picture::Picture;
use super::simplified_regex::SimplifiedRegex;
use crate::analysis::ranges::Ranges;
use std::collections::{BTreeMap, BTreeSet};

/// Nobody would read a larger regex.
const MAX_SIZE: usize = 20_000;
/// The regexes on all edges together may be larger, since they simplify as they are joined.
const MAX_TOTAL_SIZE: usize = 10 * MAX_SIZE;
const MAX_STATES: usize = 2000;

struct GeneralizedNfa {
    outgoing: Vec<BTreeMap<usize, SimplifiedRegex>>,
    incoming: Vec<BTreeSet<usize>>,
    /// This is the sum of the sizes of all the edges.
    total_size: usize,
}

/// Returns the language of a picture's first start, unless it is too large to write down.
pub fn regex_of(picture: &Picture) -> Option<String> {
    let count = picture.states.len();
    if count > MAX_STATES {
        return None;
    }

    // Copy the picture, with empty edges from the new first state and to the new last one.
    let first = count;
    let last = count + 1;
    let mut nfa = GeneralizedNfa::new(count + 2);
    if let Some(start) = picture.starts.first()?.within_line {
        nfa.add(first, start, SimplifiedRegex::EMPTY);
    }
    for (number, state) in picture.states.iter().enumerate() {
        for (ranges, target) in &state.moves {
            nfa.add(number, *target, SimplifiedRegex::one_of(ranges.clone()));
        }
        if !state.accepts.is_empty() {
            nfa.add(number, last, SimplifiedRegex::EMPTY);
        }
    }

    // Eliminate the picture's own states. Taking the one with the fewest paths through it first
    // keeps the result small.
    let mut remaining: BTreeSet<usize> = (0..count).collect();
    while let Some(&state) = remaining.iter().rev().min_by_key(|&&state| nfa.paths_through(state)) {
        remaining.remove(&state);
        nfa.eliminate(state)?;
    }

    // If no edge is left, the language is empty, as an empty class is.
    let whole = nfa.take(first, last).unwrap_or_else(|| SimplifiedRegex::one_of(Ranges::default()));
    if whole.size() > MAX_SIZE {
        return None;
    }
    Some(whole.to_pattern(picture.text))
}

impl GeneralizedNfa {
    fn new(state_count: usize) -> Self {
        GeneralizedNfa {
            outgoing: vec![BTreeMap::new(); state_count],
            incoming: vec![BTreeSet::new(); state_count],
            total_size: 0,
        }
    }

    /// Adds an edge, or an alternative to the edge that is there.
    fn add(&mut self, from: usize, to: usize, regex: SimplifiedRegex) {
        let joined = match self.take(from, to) {
            Some(known) => known.or(regex),
            None => regex,
        };
        self.total_size += joined.size();
        self.outgoing[from].insert(to, joined);
        self.incoming[to].insert(from);
    }

    /// Removes an edge, and returns its regex.
    fn take(&mut self, from: usize, to: usize) -> Option<SimplifiedRegex> {
        let regex = self.outgoing[from].remove(&to)?;
        self.incoming[to].remove(&from);
        self.total_size -= regex.size();
        Some(regex)
    }

    fn paths_through(&self, state: usize) -> usize {
        let loops = usize::from(self.incoming[state].contains(&state));
        (self.incoming[state].len() - loops) * (self.outgoing[state].len() - loops)
    }

    /// Returns `None` if the regexes grow too large.
    fn eliminate(&mut self, state: usize) -> Option<()> {
        // Remove the state's loop, and then the edges that leave it.
        let looping = self.take(state, state).unwrap_or(SimplifiedRegex::EMPTY).star();
        let mut exits = Vec::new();
        while let Some(&to) = self.outgoing[state].keys().next() {
            exits.push((to, self.take(state, to)?));
        }
        // Replace each edge that enters it by one edge for each way out.
        while let Some(&from) = self.incoming[state].first() {
            let entering = self.take(from, state)?.then(&looping);
            for (to, exit) in &exits {
                self.add(from, *to, entering.clone().then(exit));
                if self.total_size > MAX_TOTAL_SIZE {
                    return None;
                }
            }
        }
        Some(())
    }
}
