//! The subset construction: each DFA state is the set of NFA states that some input leads to.

use super::dfa::{DEAD, Dfa, Numbering, State};
use super::limits::{Budget, Overflow};
use super::nfa::{Closure, NO_RULE, Nfa, NfaState, Node};
use crate::spec::RuleId;
use std::collections::{BTreeMap, HashSet};

pub struct Subsets {
    /// Each state lists every label that it accepts, lowest first.
    pub dfa: Dfa,
    pub sets: Sets,
}

/// Lists of NFA states, numbered, and found again by a hash that ignores their order.
pub struct Sets {
    members: Vec<NfaState>,
    ends: Vec<usize>,
    hashes: Vec<u64>,
    /// Open addressing: a list's number plus one, or 0.
    slots: Vec<u32>,
}

fn hash(states: &[NfaState]) -> u64 {
    let (mut sum, mut index) = (0_u64, 0);
    while index < states.len() {
        let mixed = (u64::from(states[index]) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        sum = sum.wrapping_add((mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9));
        index += 1;
    }
    sum.rotate_left(32)
}

impl Sets {
    fn new() -> Self {
        Sets { members: Vec::new(), ends: vec![0], hashes: Vec::new(), slots: vec![0; 64] }
    }

    fn count(&self) -> usize {
        self.hashes.len()
    }

    pub fn get(&self, number: u32) -> &[NfaState] {
        &self.members[self.ends[number as usize]..self.ends[number as usize + 1]]
    }

    /// The number of the list for which `is_same` holds; `states` is added if there is none.
    fn number(&mut self, states: &[NfaState], is_same: impl Fn(&[NfaState]) -> bool) -> u32 {
        let hash = hash(states);
        let mut slot = hash as usize % self.slots.len();
        while let Some(number) = self.slots[slot].checked_sub(1) {
            if self.hashes[number as usize] == hash && is_same(self.get(number)) {
                return number;
            }
            slot = (slot + 1) % self.slots.len();
        }
        self.members.extend_from_slice(states);
        self.ends.push(self.members.len());
        self.hashes.push(hash);
        self.slots[slot] = self.count() as u32;
        if self.count() * 2 > self.slots.len() {
            self.grow();
        }
        self.count() as u32 - 1
    }

    fn grow(&mut self) {
        self.slots = vec![0; self.slots.len() * 4];
        for (number, &hash) in (1..).zip(&self.hashes) {
            let mut slot = hash as usize % self.slots.len();
            while self.slots[slot] != 0 {
                slot = (slot + 1) % self.slots.len();
            }
            self.slots[slot] = number;
        }
    }

    /// How many different parts each rule has in the sets: the states it would need alone.
    /// Costliest first. Very many sets are sampled from the newest back.
    pub fn costs(&self, nfa: &Nfa) -> Vec<(RuleId, usize)> {
        const SAMPLE: usize = 4_000_000;
        let mut parts = HashSet::new();
        let (mut states, mut sampled) = (Vec::new(), 0);
        for number in (0..self.count() as u32).rev() {
            self.get(number).clone_into(&mut states);
            sampled += states.len();
            states.sort_unstable();
            let owner = |state: &NfaState| nfa.owners[*state as usize];
            parts.extend(
                states.chunk_by(|a, b| owner(a) == owner(b)).map(|it| (owner(&it[0]), hash(it))),
            );
            if sampled > SAMPLE {
                break;
            }
        }
        let mut counts = BTreeMap::new();
        for (owner, _) in parts.into_iter().filter(|part| part.0 != NO_RULE) {
            *counts.entry(owner as RuleId).or_insert(0) += 1;
        }
        let mut costs: Vec<(RuleId, usize)> = counts.into_iter().collect();
        costs.sort_by_key(|cost| std::cmp::Reverse(cost.1));
        costs
    }
}

/// Finds the DFA state for the targets of a move.
struct Resolver<'n> {
    nfa: &'n Nfa,
    closure: Closure,
    sets: Sets,
    /// Lists of targets seen before, and their DFA states: most closures need not be retaken.
    kernels: Sets,
    resolved: Vec<State>,
}

impl Resolver<'_> {
    fn state_for(&mut self, targets: &[NfaState]) -> State {
        const KERNEL_MEMBERS: usize = 1 << 22;
        if self.kernels.members.len() > KERNEL_MEMBERS {
            (self.kernels, self.resolved) = (Sets::new(), Vec::new());
        }
        let kernel = self.kernels.number(targets, |known| known == targets) as usize;
        if kernel == self.resolved.len() {
            self.closure.compute(self.nfa, targets);
            self.resolved
                .push(self.sets.number(&self.closure.states, |known| self.closure.equals(known)));
        }
        self.resolved[kernel]
    }
}

pub fn determinize(nfa: &Nfa, budget: &Budget<'_>) -> Result<Subsets, Overflow> {
    let closure = Closure::new(nfa);
    let mut resolver =
        Resolver { nfa, closure, sets: Sets::new(), kernels: Sets::new(), resolved: Vec::new() };
    match explore(&mut resolver, budget) {
        Ok(dfa) => Ok(Subsets { dfa, sets: resolver.sets }),
        Err(overflow) => {
            Err(Overflow { rule: resolver.sets.costs(nfa).first().map(|cost| cost.0), ..overflow })
        }
    }
}

fn explore(resolver: &mut Resolver<'_>, budget: &Budget<'_>) -> Result<Dfa, Overflow> {
    let nfa = resolver.nfa;
    let (classes, classes_of_set) = nfa.classes();
    let check = |resolver: &mut Resolver<'_>, steps: usize| {
        budget.spend(steps as u64 + 4 * std::mem::take(&mut resolver.closure.work))?;
        budget.check_dfa(resolver.sets.count(), classes.count(), resolver.sets.members.len())
    };
    resolver.state_for(&[]);
    let mut starts = Vec::new();
    for &start in &nfa.starts {
        starts.push(resolver.state_for(&[start]));
        check(resolver, 0)?;
    }

    let mut label_lists = Numbering::beginning_with([Vec::new()]);
    let (mut moves, mut accepts) = (Vec::new(), Vec::new());
    let mut targets = vec![Vec::new(); classes.count()];
    let targets: &mut [Vec<NfaState>] = &mut targets;
    while accepts.len() < resolver.sets.count() {
        let (mut labels, mut steps) = (Vec::new(), targets.len());
        for &member in resolver.sets.get(accepts.len() as State) {
            match &nfa.nodes[member as usize] {
                Node::Step(edges) => {
                    for &(set, target) in edges {
                        let classes = &classes_of_set[set as usize];
                        steps += classes.len();
                        for &class in classes {
                            targets[class as usize].push(target);
                        }
                    }
                }
                Node::Accept(label) => labels.push(*label),
                Node::Split(_) => {}
            }
        }
        labels.sort_unstable();
        accepts.push(if labels.is_empty() { 0 } else { label_lists.number(labels) });

        let mut last: (&[NfaState], State) = (&[], DEAD);
        for list in targets.iter() {
            if !list.is_empty() && **list != *last.0 {
                last = (list, resolver.state_for(list));
                check(resolver, 0)?;
            }
            moves.push(if list.is_empty() { DEAD } else { last.1 });
        }
        targets.iter_mut().for_each(Vec::clear);
        check(resolver, steps)?;
        if accepts.len() % 1024 == 0 {
            (budget.progress)(resolver.sets.count());
        }
    }
    Ok(Dfa { classes, moves, accepts, label_lists: label_lists.values, starts })
}
