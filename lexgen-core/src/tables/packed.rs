//! Lays out a DFA's moves: one row per state while that is small, else a few shared rows and
//! each state's differences from one of them, interleaved in one array.

use super::Array;
use crate::automata::dfa::{DEAD, Dfa, State};
use std::collections::HashMap;

pub struct Layout {
    pub rows: Array,
    pub row_count: usize,
    pub packing: Array,
    pub exceptions: Array,
}

/// Rows with the same commonest target that a state is compared with.
const CANDIDATES: usize = 6;
/// Places tried for a state's differences before they go at the end.
const TRIES: usize = 300;

impl Layout {
    pub fn new(dfa: &Dfa, dense_limit: usize) -> Self {
        let width = if dfa.state_count() <= 0x100 { 1 } else { 2 };
        if dfa.moves.len() * width <= dense_limit {
            return Layout::with_rows(dfa, &dfa.states().collect::<Vec<_>>(), &[], &[]);
        }
        let mut rows = vec![DEAD];
        let mut rows_by_target: HashMap<State, Vec<usize>> = HashMap::new();
        let (mut packing, mut comb) = (Vec::new(), Comb::default());
        let mut counts = vec![0; dfa.state_count()];
        for state in dfa.states() {
            let target = commonest_target(dfa.row(state), &mut counts);
            let known = rows_by_target.entry(target).or_default();
            // A keyword's states differ little from the identifier's, to which most of their moves lead.
            if known.is_empty() && distance(dfa, state, target) * 2 < distance(dfa, state, DEAD) {
                known.push(rows.len());
                rows.push(target);
            }
            let candidates = known.iter().rev().take(CANDIDATES).chain(&[0]);
            let nearest =
                candidates.map(|&row| (row, distance(dfa, state, rows[row]))).min_by_key(|it| it.1);
            let row = if let Some((row, _)) = nearest.filter(|it| it.1 * 3 <= dfa.classes.count()) {
                row
            } else {
                known.push(rows.len());
                rows.push(state);
                rows.len() - 1
            };
            let classes = differences(dfa, state, rows[row]);
            packing.extend([row as u32, comb.place(state, dfa.row(state), &classes) as u32]);
        }
        comb.slots.resize(comb.slots.len() + dfa.classes.count(), [DEAD; 2]);
        Layout::with_rows(dfa, &rows, &packing, comb.slots.as_flattened())
    }

    fn with_rows(dfa: &Dfa, rows: &[State], packing: &[u32], exceptions: &[u32]) -> Self {
        let mut cells = vec![DEAD; rows.len() * dfa.classes.count()];
        for (row, &state) in rows.iter().enumerate() {
            for (class, &target) in dfa.row(state).iter().enumerate() {
                cells[class * rows.len() + row] = target;
            }
        }
        Layout {
            rows: Array::of(&cells),
            row_count: rows.len(),
            packing: Array::of(packing),
            exceptions: Array::of(exceptions),
        }
    }
}

/// `counts` is all zeros, before and after.
fn commonest_target(row: &[State], counts: &mut [usize]) -> State {
    let mut best = DEAD;
    for &target in row {
        counts[target as usize] += usize::from(target != DEAD);
        if counts[target as usize] > counts[best as usize] {
            best = target;
        }
    }
    for &target in row {
        counts[target as usize] = 0;
    }
    best
}

fn distance(dfa: &Dfa, state: State, other: State) -> usize {
    dfa.row(state).iter().zip(dfa.row(other)).filter(|(ours, theirs)| ours != theirs).count()
}

fn differences(dfa: &Dfa, state: State, other: State) -> Vec<usize> {
    let (ours, theirs) = (dfa.row(state), dfa.row(other));
    (0..ours.len()).filter(|&class| ours[class] != theirs[class]).collect()
}

/// Slots of an owner and a target. A free slot belongs to the dead state, and leads to it.
#[derive(Default)]
struct Comb {
    slots: Vec<[State; 2]>,
    /// Earlier places are taken, or have been given up on.
    first_try: usize,
}

impl Comb {
    /// Finds a base at which the slots of `classes` are free, and fills them.
    fn place(&mut self, state: State, row: &[State], classes: &[usize]) -> usize {
        let (Some(&first), Some(&last)) = (classes.first(), classes.last()) else { return 0 };
        let is_free = |slot: usize| self.slots.get(slot).is_none_or(|slot| slot[0] == DEAD);
        self.first_try = self.first_try.max(self.slots.len().saturating_sub(TRIES));
        while !is_free(self.first_try) {
            self.first_try += 1;
        }
        let mut base = self.first_try.saturating_sub(first);
        while !classes.iter().all(|class| is_free(base + class)) {
            base += 1;
        }
        self.slots.resize(self.slots.len().max(base + last + 1), [DEAD; 2]);
        for &class in classes {
            self.slots[base + class] = [state, row[class]];
        }
        base
    }
}
