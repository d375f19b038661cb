//! A nondeterministic automaton over bytes.

use super::byte_set::{ByteClasses, ByteSet};
use std::collections::HashMap;

pub type NfaState = u32;
/// What an accepting state stands for. In a lexer it is an index into `Automaton::outcomes`.
pub type Label = u32;

/// The owner of the states that belong to no rule.
pub const NO_RULE: u32 = u32::MAX;

/// What a state does. It reads a byte, makes an empty move or accepts, but only one of these.
#[derive(Clone, Debug)]
pub enum Node {
    /// Each edge is a set of bytes, as an index into `Nfa::sets`, and the state that they lead to.
    Step(Vec<(u32, NfaState)>),
    /// These are the targets of its empty moves, the preferred one first.
    Split(Vec<NfaState>),
    Accept(Label),
}

#[derive(Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// The rule that each state was built for.
    pub owners: Vec<u32>,
    /// The distinct sets of bytes that the edges read.
    pub sets: Vec<ByteSet>,
    set_numbers: HashMap<ByteSet, u32>,
    pub starts: Vec<NfaState>,
}

impl Nfa {
    /// Adds a state that belongs to the rule `owner`.
    pub fn push(&mut self, node: Node, owner: u32) -> NfaState {
        self.nodes.push(node);
        self.owners.push(owner);
        self.nodes.len() as NfaState - 1
    }

    /// Gives the set's index in `sets`, and adds it if it is new.
    pub fn intern(&mut self, set: ByteSet) -> u32 {
        *self.set_numbers.entry(set).or_insert_with(|| {
            self.sets.push(set);
            self.sets.len() as u32 - 1
        })
    }

    pub fn is_accepting(&self, state: NfaState) -> bool {
        matches!(self.nodes[state as usize], Node::Accept(_))
    }

    /// Where `states` move on `byte`, before any empty move.
    pub fn targets(&self, states: &[NfaState], byte: u8) -> Vec<NfaState> {
        let mut targets = Vec::new();
        for &state in states {
            let Node::Step(edges) = &self.nodes[state as usize] else { continue };
            for &(set, target) in edges {
                if self.sets[set as usize].contains(byte) {
                    targets.push(target);
                }
            }
        }
        targets
    }

    /// The classes of bytes that no edge tells apart.
    pub fn classes(&self) -> ByteClasses {
        ByteClasses::separating(&self.sets)
    }
}
