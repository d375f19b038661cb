//! Turns an automaton back into a regex, by eliminating the states of a generalized NFA.

use super::expression::{Expression, Factor};
use super::picture::Picture;
use crate::analysis::ranges::Ranges;
use std::collections::{BTreeMap, BTreeSet};

/// Nobody would read more.
const MAX_SIZE: usize = 20_000;
const MAX_STATES: usize = 2000;

/// An automaton whose edges carry regexes.
struct Generalized {
    outgoing: Vec<BTreeMap<usize, Expression>>,
    incoming: Vec<BTreeSet<usize>>,
    /// Of all the edges.
    size: usize,
}

/// The language of a picture's first start, unless it is too large to write down.
pub fn regex_of(picture: &Picture) -> Option<String> {
    let count = Some(picture.states.len()).filter(|&count| count <= MAX_STATES)?;
    let (first, last) = (count, count + 1);
    let mut automaton = Generalized {
        outgoing: vec![BTreeMap::new(); count + 2],
        incoming: vec![BTreeSet::new(); count + 2],
        size: 0,
    };
    picture.starts.first()?.1[0]
        .into_iter()
        .for_each(|start| automaton.add(first, start, Expression::default()));
    for (number, state) in picture.states.iter().enumerate() {
        state.moves.iter().for_each(|(ranges, target)| {
            automaton.add(number, *target, Factor::Set(ranges.clone()).into());
        });
        if !state.accepts.is_empty() {
            automaton.add(number, last, Expression::default());
        }
    }
    let mut left: BTreeSet<usize> = (0..count).collect();
    while let Some(&state) = left.iter().rev().min_by_key(|&&state| automaton.paths_through(state))
    {
        left.remove(&state);
        automaton.eliminate(state)?;
    }
    let whole = automaton.outgoing[first]
        .remove(&last)
        .unwrap_or_else(|| Factor::Set(Ranges::default()).into());
    (whole.size() <= MAX_SIZE).then(|| whole.to_pattern(picture.text))
}

impl Generalized {
    fn add(&mut self, from: usize, to: usize, expression: Expression) {
        let joined = match self.take(from, to) {
            Some(known) => known.or(expression),
            None => expression,
        };
        self.size += joined.size();
        self.outgoing[from].insert(to, joined);
        self.incoming[to].insert(from);
    }

    fn take(&mut self, from: usize, to: usize) -> Option<Expression> {
        self.incoming[to].remove(&from);
        self.outgoing[from].remove(&to).inspect(|expression| self.size -= expression.size())
    }

    /// Eliminating the state with the fewest first keeps the result small.
    fn paths_through(&self, state: usize) -> usize {
        let own = usize::from(self.incoming[state].contains(&state));
        (self.incoming[state].len() - own) * (self.outgoing[state].len() - own)
    }

    fn eliminate(&mut self, state: usize) -> Option<()> {
        let staying = self.take(state, state).unwrap_or_default().repeat(true, true);
        let targets: Vec<usize> = self.outgoing[state].keys().copied().collect();
        let exits: Vec<(usize, Expression)> =
            targets.into_iter().filter_map(|to| Some((to, self.take(state, to)?))).collect();
        for from in self.incoming[state].clone() {
            let entry = self.take(from, state)?.then(&staying);
            for (to, exit) in &exits {
                self.add(from, *to, entry.clone().then(exit));
                if self.size > 10 * MAX_SIZE {
                    return None;
                }
            }
        }
        Some(())
    }
}
