//! Stores and numbers the sets of NFA states that the subset construction finds.
//!
//! Looking up a set is the construction's commonest step. So all sets lie in one array, and their
//! hash ignores the order of the members, which then need not be sorted.

use crate::automata::nfa::{NO_RULE, Nfa, NfaState};
use crate::spec::RuleId;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

/// `Sets::costs` looks at no more sets once it has seen this many members.
const MAX_SAMPLED_MEMBERS: usize = 4_000_000;

pub struct Sets {
    members: Vec<NfaState>,
    /// Set `n` lies in `members` between `bounds[n]` and `bounds[n + 1]`.
    bounds: Vec<usize>,
    hashes: Vec<u64>,
    /// A hash table with open addressing. A slot holds a set's number plus one, or 0 if it is free.
    slots: Vec<u32>,
}

/// Adds up a scrambled value for each member, so that their order makes no difference.
fn hash(states: &[NfaState]) -> u64 {
    let mut sum = 0_u64;
    // An index is faster than an iterator where the macro runs unoptimized.
    let mut index = 0;
    while index < states.len() {
        let mixed = (u64::from(states[index]) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        sum = sum.wrapping_add((mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9));
        index += 1;
    }
    sum.rotate_left(32)
}

impl Sets {
    pub(super) fn new() -> Self {
        Sets { members: Vec::new(), bounds: vec![0], hashes: Vec::new(), slots: vec![0; 64] }
    }

    pub(super) fn count(&self) -> usize {
        self.hashes.len()
    }

    /// The total size of the sets.
    pub(super) fn member_count(&self) -> usize {
        self.members.len()
    }

    pub fn get(&self, number: u32) -> &[NfaState] {
        &self.members[self.bounds[number as usize]..self.bounds[number as usize + 1]]
    }

    /// Gives the number of the set for which `is_same` holds, and adds `states` if there is none.
    pub(super) fn number(
        &mut self,
        states: &[NfaState],
        is_same: impl Fn(&[NfaState]) -> bool,
    ) -> u32 {
        // Look from the hash's own slot up to the next free one.
        let hash = hash(states);
        let mut slot = hash as usize % self.slots.len();
        while let Some(number) = self.slots[slot].checked_sub(1) {
            if self.hashes[number as usize] == hash && is_same(self.get(number)) {
                return number;
            }
            slot = (slot + 1) % self.slots.len();
        }

        // The set is new. Keep at least half of the slots free, so that searches stay short.
        let number = self.count() as u32;
        self.members.extend_from_slice(states);
        self.bounds.push(self.members.len());
        self.hashes.push(hash);
        self.slots[slot] = number + 1;
        if self.count() * 2 > self.slots.len() {
            self.grow();
        }
        number
    }

    fn grow(&mut self) {
        self.slots = vec![0; self.slots.len() * 4];
        for (number, &hash) in (0..).zip(&self.hashes) {
            let mut slot = hash as usize % self.slots.len();
            while self.slots[slot] != 0 {
                slot = (slot + 1) % self.slots.len();
            }
            self.slots[slot] = number + 1;
        }
    }

    /// Gives for each rule the number of DFA states that it would need alone, the costliest first.
    /// Of very many sets, only the newest are counted.
    pub fn costs(&self, nfa: &Nfa) -> Vec<(RuleId, usize)> {
        // A rule's own part of a set would be a state of its own DFA, so count the distinct parts.
        let owner = |state: NfaState| nfa.owners[state as usize];
        let mut parts = HashSet::new();
        let mut states = Vec::new();
        let mut sampled = 0;
        for number in (0..self.count() as u32).rev() {
            // A rule's states have consecutive numbers, so sorting brings them together.
            self.get(number).clone_into(&mut states);
            states.sort_unstable();
            for part in states.chunk_by(|&a, &b| owner(a) == owner(b)) {
                parts.insert((owner(part[0]), hash(part)));
            }
            sampled += states.len();
            if sampled > MAX_SAMPLED_MEMBERS {
                break;
            }
        }

        let mut counts = BTreeMap::new();
        for (owner, _) in parts {
            if owner != NO_RULE {
                *counts.entry(owner as RuleId).or_insert(0) += 1;
            }
        }
        let mut costs: Vec<(RuleId, usize)> = counts.into_iter().collect();
        costs.sort_by_key(|&(_, count)| Reverse(count));
        costs
    }
}
