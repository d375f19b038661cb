//! Finds the branches whose token could end at a place. With trailing context, that is before the
//! DFA accepts.
//!
//! If the context has a fixed length, the DFA's state is enough: the token can end in each state
//! that is this many bytes before one that accepts. Otherwise the head must be followed as the text
//! is read, by counting its bytes if it has a fixed length, or else on its own automaton.

use super::goal::Goal;
use crate::analysis::head_search::HeadSearch;
use lexgen_core::internal::automata::dfa::{DEAD, Numbering, State};
use lexgen_core::internal::automata::graph;
use lexgen_core::internal::automata::nfa::Label;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::runtime::grammar::Cut;
use std::collections::{BTreeSet, HashMap};

/// The number of a list of the heads that are being followed, and that may yet match.
pub type Heads = u32;

const NO_HEADS: Heads = 0;

/// Says how far the text so far has come through one branch's head.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    /// The head has a fixed length, and this many bytes of it are to come.
    BytesLeft(usize),
    /// The head's automaton is in `state`. The context's automaton will begin in `context_start`.
    InState { state: State, context_start: State },
}

pub struct TokenEnds<'t> {
    automaton: &'t Automaton,
    /// Each state has the branches whose context of fixed length could begin there, with that length.
    fixed_contexts: HashMap<State, Vec<(Label, usize)>>,
    /// Each state has the branches with another context that it can lead to, in rising order.
    varying_contexts: HashMap<State, Vec<Label>>,
    heads: Numbering<Vec<(Label, Progress)>>,
}

impl<'t> TokenEnds<'t> {
    pub fn new(automaton: &'t Automaton) -> Self {
        let mut ends = TokenEnds {
            automaton,
            fixed_contexts: HashMap::new(),
            varying_contexts: HashMap::new(),
            heads: Numbering::beginning_with([Vec::new()]),
        };
        if automaton.outcomes.iter().any(|outcome| outcome.cut != Cut::None) {
            ends.find_contexts();
        }
        ends
    }

    /// Walks backwards from the states that accept each branch with a trailing context.
    fn find_contexts(&mut self) {
        let Automaton { dfa, outcomes, .. } = self.automaton;
        let predecessors = dfa.predecessors();
        let before = |state: usize| predecessors[state].iter().copied();
        // The helper automata have one label more.
        let mut accepting = vec![BTreeSet::new(); outcomes.len() + 1];
        for state in dfa.states() {
            for &label in dfa.labels(state) {
                accepting[label as usize].insert(state as usize);
            }
        }
        for (index, mut states) in accepting.into_iter().take(outcomes.len()).enumerate() {
            let label = index as Label;
            match outcomes[index].cut {
                Cut::None => {}
                Cut::TailLength(length) => {
                    for _ in 0..length {
                        states = states.into_iter().flat_map(before).collect();
                    }
                    for state in states {
                        self.fixed_contexts
                            .entry(state as State)
                            .or_default()
                            .push((label, length));
                    }
                }
                Cut::HeadLength(_) | Cut::Search(..) => {
                    for state in graph::breadth_first(states, before).values {
                        self.varying_contexts.entry(state as State).or_default().push(label);
                    }
                }
            }
        }
    }

    fn cut(&self, label: Label) -> Cut {
        self.automaton.outcomes[label as usize].cut
    }

    /// Gives the heads to follow for a token that begins in `state`.
    pub fn first_heads(&mut self, state: State) -> Heads {
        let starts = &self.automaton.dfa.starts;
        let mut heads = Vec::new();
        for &label in self.varying_contexts.get(&state).into_iter().flatten() {
            match self.cut(label) {
                Cut::HeadLength(length) => heads.push((label, Progress::BytesLeft(length))),
                Cut::Search(head, context) => {
                    let state = starts[head as usize];
                    let context_start = starts[context as usize];
                    heads.push((label, Progress::InState { state, context_start }));
                }
                Cut::None | Cut::TailLength(_) => {}
            }
        }
        self.heads.number(heads)
    }

    /// Moves the heads over a character, which has led the DFA to `state`.
    pub fn heads_after(&mut self, heads: Heads, character: &[u8], state: State) -> Heads {
        if heads == NO_HEADS {
            return NO_HEADS;
        }
        let Some(possible) = self.varying_contexts.get(&state) else { return NO_HEADS };
        let mut alive = Vec::new();
        for &(label, progress) in &self.heads.values[heads as usize] {
            if possible.binary_search(&label).is_err() {
                continue;
            }
            if let Some(progress) = self.advance(progress, character) {
                alive.push((label, progress));
            }
        }
        self.heads.number(alive)
    }

    fn advance(&self, progress: Progress, character: &[u8]) -> Option<Progress> {
        match progress {
            Progress::BytesLeft(left) => left.checked_sub(character.len()).map(Progress::BytesLeft),
            Progress::InState { state, context_start } => {
                let state = self.automaton.dfa.walk(state, character);
                (state != DEAD).then_some(Progress::InState { state, context_start })
            }
        }
    }

    /// Lists each branch whose token could end here, with what must follow for it to win.
    pub fn goals(&self, state: State, heads: Heads) -> Vec<(Label, Goal)> {
        let dfa = &self.automaton.dfa;
        let mut goals = Vec::new();
        for &label in dfa.labels(state) {
            if self.cut(label) == Cut::None {
                goals.push((label, Goal::WinsAfter { label, distance: 0 }));
            }
        }
        for &(label, distance) in self.fixed_contexts.get(&state).into_iter().flatten() {
            goals.push((label, Goal::WinsAfter { label, distance }));
        }
        for &(label, progress) in &self.heads.values[heads as usize] {
            let head_search = match progress {
                Progress::BytesLeft(0) => None,
                Progress::InState { state, context_start } if !dfa.labels(state).is_empty() => {
                    let mut search = HeadSearch::new(state, context_start);
                    search.choose_here(dfa);
                    Some(Box::new(search))
                }
                _ => continue,
            };
            goals.push((label, Goal::WinsLast { label, is_winning: false, head_search }));
        }
        goals
    }
}
