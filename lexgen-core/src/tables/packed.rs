//! Lays out a DFA's moves, as `Tables::step` reads them.
//!
//! A small DFA gets a row for each state. A larger one is packed: it keeps a few rows, and each
//! state names one of them and stores only its exceptions, the moves in which it differs. All
//! states' exceptions are interleaved in one array, like the teeth of combs. An exception lies at
//! its state's base plus its class, and names the state, so that others can tell it is not theirs.

use super::Array;
use crate::automata::dfa::{DEAD, Dfa, State};
use std::collections::HashMap;

/// A state is compared with at most this many rows that have the same commonest target.
const MAX_COMPARED_ROWS: usize = 6;
/// Free slots further than this from the end of the exceptions are given up.
const MAX_TRIED_SLOTS: usize = 300;

pub struct MoveTable {
    pub rows: Array,
    pub row_count: usize,
    pub packing: Array,
    pub exceptions: Array,
}

impl MoveTable {
    pub fn new(dfa: &Dfa, max_dense_bytes: usize) -> Self {
        let cell_size = if dfa.state_count() <= 0x100 { 1 } else { 2 };
        if dfa.moves.len() * cell_size <= max_dense_bytes {
            let states: Vec<State> = dfa.states().collect();
            MoveTable::with_rows(dfa, &states, &[], &[])
        } else {
            MoveTable::packed(dfa)
        }
    }

    fn packed(dfa: &Dfa) -> Self {
        let mut rows = SharedRows::new(dfa);
        let mut comb = Comb::default();
        let mut packing = Vec::new();
        for state in dfa.states() {
            let row = rows.choose_for(state);
            let classes = differences(dfa, state, rows.owners[row]);
            let base = comb.insert(state, dfa.row(state), &classes);
            packing.extend([row as u32, base as u32]);
        }
        // Any base plus any class must be within the array.
        comb.slots.resize(comb.slots.len() + dfa.classes.count(), FREE);
        let exceptions: Vec<u32> =
            comb.slots.iter().flat_map(|slot| [slot.owner, slot.target]).collect();
        MoveTable::with_rows(dfa, &rows.owners, &packing, &exceptions)
    }

    /// Stores the rows of the states in `owners`, column by column.
    fn with_rows(dfa: &Dfa, owners: &[State], packing: &[u32], exceptions: &[u32]) -> Self {
        let mut cells = vec![DEAD; owners.len() * dfa.classes.count()];
        for (row, &state) in owners.iter().enumerate() {
            for (class, &target) in dfa.row(state).iter().enumerate() {
                cells[class * owners.len() + row] = target;
            }
        }
        MoveTable {
            rows: Array::of(&cells),
            row_count: owners.len(),
            packing: Array::of(packing),
            exceptions: Array::of(exceptions),
        }
    }
}

/// The rows that a packed table stores whole.
struct SharedRows<'d> {
    dfa: &'d Dfa,
    /// The state whose moves each row holds. Row 0 is the dead state's.
    owners: Vec<State>,
    /// For each target, the rows that may suit a state which has it as its commonest.
    by_target: HashMap<State, Vec<usize>>,
    /// Scratch space for `commonest_target`, which is all zeros between calls.
    counts: Vec<usize>,
}

impl<'d> SharedRows<'d> {
    fn new(dfa: &'d Dfa) -> Self {
        let counts = vec![0; dfa.state_count()];
        SharedRows { dfa, owners: vec![DEAD], by_target: HashMap::new(), counts }
    }

    /// Finds a row that differs little from the state's own, and adds one if there is none.
    fn choose_for(&mut self, state: State) -> usize {
        let dfa = self.dfa;
        let target = self.commonest_target(state);
        let similar = self.by_target.entry(target).or_default();

        // A keyword's states differ little from the identifier's, to which most of their moves
        // lead. So the target's own row is the first to try.
        if similar.is_empty() && distance(dfa, state, target) * 2 < distance(dfa, state, DEAD) {
            similar.push(self.owners.len());
            self.owners.push(target);
        }

        // Take the nearest of the latest rows and the dead state's, if it has two thirds right.
        let compared = similar.iter().rev().take(MAX_COMPARED_ROWS).chain(&[0]);
        let distances = compared.map(|&row| (row, distance(dfa, state, self.owners[row])));
        match distances.min_by_key(|&(_, distance)| distance) {
            Some((row, distance)) if distance * 3 <= dfa.classes.count() => row,
            _ => {
                let row = self.owners.len();
                similar.push(row);
                self.owners.push(state);
                row
            }
        }
    }

    /// The live state that most of the state's moves lead to, or else the dead one.
    fn commonest_target(&mut self, state: State) -> State {
        let row = self.dfa.row(state);
        let counts = &mut self.counts[..];
        let mut best = DEAD;
        for &target in row {
            if target != DEAD {
                counts[target as usize] += 1;
                if counts[target as usize] > counts[best as usize] {
                    best = target;
                }
            }
        }
        for &target in row {
            counts[target as usize] = 0;
        }
        best
    }
}

/// The number of classes on which two states move differently.
fn distance(dfa: &Dfa, state: State, other: State) -> usize {
    dfa.row(state).iter().zip(dfa.row(other)).filter(|(ours, theirs)| ours != theirs).count()
}

/// The classes on which two states move differently.
fn differences(dfa: &Dfa, state: State, other: State) -> Vec<usize> {
    let ours = dfa.row(state);
    let theirs = dfa.row(other);
    (0..ours.len()).filter(|&class| ours[class] != theirs[class]).collect()
}

#[derive(Clone, Copy)]
struct Slot {
    owner: State,
    target: State,
}

/// A free slot belongs to the dead state and leads to it, so it is right if that state reads it.
const FREE: Slot = Slot { owner: DEAD, target: DEAD };

/// The interleaved exceptions of all states.
#[derive(Default)]
struct Comb {
    slots: Vec<Slot>,
    /// Earlier slots are taken, or have been given up.
    first_try: usize,
}

impl Comb {
    /// Stores the moves of `row` on `classes`, and returns the base at which they fitted.
    fn insert(&mut self, owner: State, row: &[State], classes: &[usize]) -> usize {
        let (Some(&first), Some(&last)) = (classes.first(), classes.last()) else { return 0 };
        let is_free = |index: usize| self.slots.get(index).is_none_or(|slot| slot.owner == DEAD);

        // Put the first class on the first free slot, and slide on until all the classes fit.
        self.first_try = self.first_try.max(self.slots.len().saturating_sub(MAX_TRIED_SLOTS));
        while !is_free(self.first_try) {
            self.first_try += 1;
        }
        let mut base = self.first_try.saturating_sub(first);
        while !classes.iter().all(|class| is_free(base + class)) {
            base += 1;
        }

        self.slots.resize(self.slots.len().max(base + last + 1), FREE);
        for &class in classes {
            self.slots[base + class] = Slot { owner, target: row[class] };
        }
        base
    }
}
