//! Follows one match through a picture, character by character.

use super::picture::{Picture, rules_of};
use lexgen_core::internal::automata::graph;
use lexgen_core::internal::compile::{Automaton, Entry};
use lexgen_core::internal::spec::{ModeId, RuleId};

pub struct Trace {
    pub start: Vec<usize>,
    /// The last step has no states if the automaton died before the input ended.
    pub steps: Vec<TraceStep>,
}

pub struct TraceStep {
    /// This many bytes have been read so far.
    pub length: usize,
    /// This is one state of a DFA, or a set of the NFA's states.
    pub states: Vec<usize>,
    /// These are all the rules that match so far, best first, whether or not this stage still
    /// knows them.
    pub matches: Vec<RuleId>,
}

impl Picture {
    /// If the lexer reads text, `input` is read only as far as it is valid.
    pub fn trace(
        &self,
        automaton: &Automaton,
        mode: ModeId,
        at_line_start: bool,
        input: &[u8],
    ) -> Trace {
        let start = self.closure(self.start(mode, at_line_start));
        let mut states = start.clone();
        // The subset DFA runs alongside, since the minimal one forgets rules that cannot win.
        let dfa = &automaton.subsets.dfa;
        let mut subset = automaton.start_in(dfa, Entry::in_line(mode, at_line_start));
        let mut steps = Vec::new();
        let mut length = 0;
        while !states.is_empty() {
            let Some((character, width)) = self.first_character(&input[length..]) else { break };
            let targets = states.iter().flat_map(|&state| self.states[state].targets_on(character));
            states = self.closure(targets);
            subset = dfa.walk(subset, &input[length..length + width]);
            length += width;
            let matches = rules_of(automaton, dfa.labels(subset));
            steps.push(TraceStep { length, states: states.clone(), matches });
        }
        Trace { start, steps }
    }

    fn start(&self, mode: ModeId, at_line_start: bool) -> Option<usize> {
        let starts = self.starts.iter().find(|starts| starts.mode == mode)?;
        if at_line_start { starts.at_line_start } else { starts.within_line }
    }

    /// Returns these states and all that empty moves lead to from them, in rising order.
    fn closure(&self, states: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let empty_moves = |state: usize| self.states[state].empty_moves.iter().copied();
        let mut closure = graph::breadth_first(states, empty_moves).values;
        closure.sort_unstable();
        closure
    }

    /// Returns the number of the first character, and its length in bytes.
    fn first_character(&self, input: &[u8]) -> Option<(u32, usize)> {
        if !self.text {
            return input.first().map(|&byte| (byte.into(), 1));
        }
        // Validating more than one character's bytes would make a trace quadratic.
        let head = &input[..input.len().min(4)];
        let character = head.utf8_chunks().next()?.valid().chars().next()?;
        Some((character.into(), character.len_utf8()))
    }
}
