//! Follows one match through a picture, character by character.

use super::picture::Picture;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::{ModeId, RuleId};
use std::collections::BTreeSet;

pub struct Trace {
    pub start: Vec<usize>,
    /// The last has no states if the automaton died before the input ended.
    pub steps: Vec<TraceStep>,
}

pub struct TraceStep {
    /// Bytes read so far.
    pub length: usize,
    /// One state of a DFA, or a set of the NFA's.
    pub states: Vec<usize>,
    /// Every rule that matches so far, best first, whether or not this stage still knows it.
    pub matches: Vec<RuleId>,
}

impl Picture {
    fn closure(&self, mut pending: Vec<usize>) -> Vec<usize> {
        let mut states = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if states.insert(state) {
                pending.extend(&self.states[state].empty_moves);
            }
        }
        states.into_iter().collect()
    }

    /// For text, `input` is read as far as it is valid.
    pub fn trace(
        &self,
        automaton: &Automaton,
        mode: ModeId,
        at_line_start: bool,
        input: &[u8],
    ) -> Trace {
        let start = self
            .starts
            .iter()
            .find(|start| start.0 == mode)
            .and_then(|start| start.1[usize::from(at_line_start)]);
        let mut trace = Trace { start: self.closure(Vec::from_iter(start)), steps: Vec::new() };
        let dfa = &automaton.subsets.dfa;
        let (mut states, mut subset) =
            (trace.start.clone(), dfa.starts[2 * mode + usize::from(at_line_start)]);
        let mut length = 0;
        while let Some((character, width)) =
            self.first_character(&input[length..]).filter(|_| !states.is_empty())
        {
            let moves = states.iter().flat_map(|&state| &self.states[state].moves);
            states =
                self.closure(moves.filter(|it| it.0.contains(character)).map(|it| it.1).collect());
            subset = dfa.walk(subset, &input[length..length + width]);
            length += width;
            let mut matches: Vec<RuleId> =
                automaton.outcomes_of(dfa.labels(subset)).map(|it| it.rule).collect();
            matches.dedup();
            trace.steps.push(TraceStep { length, states: states.clone(), matches });
        }
        trace
    }

    fn first_character(&self, input: &[u8]) -> Option<(u32, usize)> {
        if !self.text {
            return input.first().map(|&byte| (byte.into(), 1));
        }
        let character = input[..input.len().min(4)].utf8_chunks().next()?.valid().chars().next()?;
        Some((character.into(), character.len_utf8()))
    }
}
