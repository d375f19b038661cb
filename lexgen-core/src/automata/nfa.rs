//! A nondeterministic automaton over bytes.

use super::byte_set::{ByteClasses, ByteSet};
use std::collections::HashMap;

pub type NfaState = u32;
/// What an accepting state stands for.
pub type Label = u32;

/// Owns the states that belong to no rule.
pub const NO_RULE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub enum Node {
    /// Pairs of an index into `Nfa::sets` and a target.
    Step(Vec<(u32, NfaState)>),
    /// Empty moves, the preferred one first.
    Split(Vec<NfaState>),
    Accept(Label),
}

#[derive(Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// The rule that each node was built for.
    pub owners: Vec<u32>,
    pub sets: Vec<ByteSet>,
    set_numbers: HashMap<ByteSet, u32>,
    pub starts: Vec<NfaState>,
}

impl Nfa {
    pub fn intern(&mut self, set: ByteSet) -> u32 {
        *self.set_numbers.entry(set).or_insert_with(|| {
            self.sets.push(set);
            self.sets.len() as u32 - 1
        })
    }

    /// Where `states` move on `byte`, before any empty move.
    pub fn targets(&self, states: &[NfaState], byte: u8) -> Vec<NfaState> {
        let mut targets = Vec::new();
        for &state in states {
            if let Node::Step(edges) = &self.nodes[state as usize] {
                let taken = edges.iter().filter(|edge| self.sets[edge.0 as usize].contains(byte));
                targets.extend(taken.map(|edge| edge.1));
            }
        }
        targets
    }

    /// The byte classes, and the classes that make up each set.
    pub fn classes(&self) -> (ByteClasses, Vec<Vec<u8>>) {
        let classes = ByteClasses::separating(&self.sets);
        let within = |set: &ByteSet| {
            let inside = classes.representatives.iter().filter(|&&byte| set.contains(byte));
            inside.map(|&byte| classes.class(byte) as u8).collect()
        };
        let members = self.sets.iter().map(within).collect();
        (classes, members)
    }
}

/// Follows empty moves. It keeps its buffers from one closure to the next.
pub struct Closure {
    /// The consuming and the accepting states of the last closure, in order of preference.
    pub states: Vec<NfaState>,
    /// States visited over all closures.
    pub work: u64,
    marks: Vec<u32>,
    mark: u32,
    stack: Vec<NfaState>,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Self {
        Closure {
            states: Vec::new(),
            work: 0,
            marks: vec![0; nfa.nodes.len()],
            mark: 0,
            stack: Vec::new(),
        }
    }

    pub fn compute(&mut self, nfa: &Nfa, seeds: &[NfaState]) {
        // Slices index without a call, which counts where the macro runs unoptimized.
        let (nodes, marks): (&[Node], &mut [u32]) = (&nfa.nodes, &mut self.marks);
        self.mark += 1;
        self.states.clear();
        let mut index = 0;
        while index < seeds.len() {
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
}
