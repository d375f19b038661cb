//! The closure of some NFA states: all that empty moves lead to from them.
//!
//! The search is depth first and takes a state's preferred move first, so it finds the states in
//! the order in which a backtracking matcher would try them.

use super::nfa::{Nfa, NfaState, Node};

/// Computes closures, and keeps its buffers from one to the next.
pub struct Closure {
    /// The consuming and the accepting states of the last closure, in order of preference.
    pub states: Vec<NfaState>,
    /// The number of states visited since `take_work` was last called.
    work: u64,
    /// A state is in the last closure if its mark is `mark`. The marks thus need no clearing.
    marks: Vec<u32>,
    mark: u32,
    stack: Vec<NfaState>,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Self {
        let marks = vec![0; nfa.nodes.len()];
        Closure { states: Vec::new(), work: 0, marks, mark: 0, stack: Vec::new() }
    }

    pub fn compute(&mut self, nfa: &Nfa, seeds: &[NfaState]) {
        // Slices index without a call, which counts where the macro runs unoptimized.
        let nodes: &[Node] = &nfa.nodes;
        let marks: &mut [u32] = &mut self.marks;
        self.mark += 1;
        self.states.clear();
        let mut index = 0;
        while index < seeds.len() {
            // Finish with one seed before the next, which is less preferred.
            let mut next = Some(seeds[index]);
            index += 1;
            while let Some(state) = next {
                self.work += 1;
                if marks[state as usize] != self.mark {
                    marks[state as usize] = self.mark;
                    match &nodes[state as usize] {
                        Node::Split(targets) => self.stack.extend(targets.iter().rev()),
                        _ => self.states.push(state),
                    }
                }
                next = self.stack.pop();
            }
        }
    }

    /// Whether `states`, which has no repeats, is the last closure in any order.
    pub fn equals(&self, states: &[NfaState]) -> bool {
        let marks: &[u32] = &self.marks;
        states.len() == self.states.len()
            && states.iter().all(|&state| marks[state as usize] == self.mark)
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}
