//! A deterministic automaton over byte classes.

pub use super::numbering::Numbering;
pub use crate::runtime::grammar::DEAD;

use super::byte_set::{ByteClasses, ByteSet};
use super::graph;
use super::nfa::Label;

pub type State = u32;

#[derive(Clone)]
pub struct Dfa {
    pub classes: ByteClasses,
    /// Each state has a row with a target for each class. The first row is that of `DEAD`.
    pub moves: Vec<State>,
    /// Each state's index into `label_lists`.
    pub accepts: Vec<u32>,
    /// The distinct lists of labels that states accept. The first is empty.
    pub label_lists: Vec<Vec<Label>>,
    pub starts: Vec<State>,
}

impl Dfa {
    /// An automaton with the dead state alone, whose states will accept label 0 or nothing.
    pub fn recognizer(classes: ByteClasses) -> Self {
        let moves = vec![DEAD; classes.count()];
        Dfa {
            classes,
            moves,
            accepts: vec![0],
            label_lists: vec![vec![], vec![0]],
            starts: Vec::new(),
        }
    }

    /// The count includes the dead state.
    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    pub fn states(&self) -> std::ops::Range<State> {
        0..self.state_count() as State
    }

    pub fn row(&self, state: State) -> &[State] {
        let width = self.classes.count();
        &self.moves[state as usize * width..][..width]
    }

    pub fn step(&self, state: State, byte: u8) -> State {
        self.moves[state as usize * self.classes.count() + self.classes.class(byte)]
    }

    pub fn walk(&self, state: State, bytes: &[u8]) -> State {
        bytes.iter().fold(state, |state, &byte| self.step(state, byte))
    }

    pub fn labels(&self, state: State) -> &[Label] {
        &self.label_lists[self.accepts[state as usize] as usize]
    }

    pub fn is_accepting(&self, state: State) -> bool {
        !self.labels(state).is_empty()
    }

    /// The live states that one byte leads to, some perhaps more than once. They are numbered as
    /// the algorithms in `graph` want them.
    pub fn successors(&self, state: usize) -> impl Iterator<Item = usize> {
        let row = self.row(state as State);
        let mut class = 0;
        let mut last = DEAD;
        // Neighbouring classes often share a target. In a debug build, a plain loop passes over
        // them several times faster than `filter` would.
        std::iter::from_fn(move || {
            while class < row.len() {
                let target = row[class];
                class += 1;
                if target != DEAD && target != last {
                    last = target;
                    return Some(target as usize);
                }
            }
            None
        })
    }

    /// Marks the live states that one or more bytes lead to from `starts`.
    pub fn reached_from(&self, starts: &[State]) -> Vec<bool> {
        let firsts = starts.iter().flat_map(|&start| self.successors(start as usize));
        graph::reachable(self.state_count(), firsts, |state| self.successors(state))
    }

    /// Lists for each live state those with a move to it, in rising order and each once.
    pub fn predecessors(&self) -> Vec<Vec<usize>> {
        graph::predecessors(self.state_count(), |state| self.successors(state))
    }

    /// A state's live moves, one per target. `members` is `self.classes.members()`.
    pub fn edges(&self, state: State, members: &[ByteSet]) -> Vec<(ByteSet, State)> {
        let mut edges: Vec<(ByteSet, State)> = Vec::new();
        for (&target, &class) in self.row(state).iter().zip(members) {
            if target == DEAD {
                continue;
            }
            match edges.iter_mut().find(|(_, known)| *known == target) {
                Some((bytes, _)) => *bytes = bytes.union(class),
                None => edges.push((class, target)),
            }
        }
        edges
    }

    /// The same automaton, with each list of labels replaced.
    pub fn relabel(&self, change: impl Fn(&[Label]) -> Vec<Label>) -> Dfa {
        let mut lists = Numbering::beginning_with([Vec::new()]);
        let numbers: Vec<u32> =
            self.label_lists.iter().map(|list| lists.number(change(list))).collect();
        let accepts = self.accepts.iter().map(|&list| numbers[list as usize]).collect();
        Dfa { accepts, label_lists: lists.values, ..self.clone() }
    }

    /// The same automaton, in which bytes of different kinds never share a class.
    pub fn refine(&self, kind: impl Fn(u8) -> u8) -> Dfa {
        let mut pairs = Numbering::default();
        let keys: Vec<u32> = (0..=u8::MAX)
            .map(|byte| pairs.number((self.classes.class(byte), kind(byte))))
            .collect();
        self.with_classes(ByteClasses::by_key(|byte| keys[usize::from(byte)] as usize))
    }

    /// Gives each of the new classes the moves of its lowest byte.
    fn with_classes(&self, classes: ByteClasses) -> Dfa {
        let columns: Vec<usize> =
            classes.representatives.iter().map(|&byte| self.classes.class(byte)).collect();
        let mut moves = Vec::with_capacity(self.state_count() * columns.len());
        for row in self.moves.chunks(self.classes.count()) {
            moves.extend(columns.iter().map(|&column| row[column]));
        }
        Dfa {
            classes,
            moves,
            accepts: self.accepts.clone(),
            label_lists: self.label_lists.clone(),
            starts: self.starts.clone(),
        }
    }

    /// Replaces each state by its stand-in, keeps what is reachable in breadth-first order, and
    /// merges the classes that then move alike.
    pub fn quotient(&self, stand_ins: &[State]) -> Dfa {
        // A stand-in gets its new number when it is first met, and is then queued in `order`.
        const UNSEEN: State = State::MAX;
        let mut numbers = vec![UNSEEN; self.state_count()];
        numbers[DEAD as usize] = DEAD;
        let mut order = vec![DEAD];
        let mut number = |state: State, order: &mut Vec<State>| {
            let stand_in = stand_ins[state as usize] as usize;
            if numbers[stand_in] == UNSEEN {
                numbers[stand_in] = order.len() as State;
                order.push(stand_in as State);
            }
            numbers[stand_in]
        };

        let starts = self.starts.iter().map(|&start| number(start, &mut order)).collect();
        let mut moves = Vec::new();
        let mut accepts = Vec::new();
        while let Some(&state) = order.get(accepts.len()) {
            accepts.push(self.accepts[state as usize]);
            moves.extend(self.row(state).iter().map(|&target| number(target, &mut order)));
        }
        let label_lists = self.label_lists.clone();
        Dfa { classes: self.classes.clone(), moves, accepts, label_lists, starts }.merge_columns()
    }

    /// Merges the classes on which every state moves alike.
    fn merge_columns(self) -> Dfa {
        // Hash each column, so that few pairs of them need comparing in full.
        let width = self.classes.count();
        let mut hashes = vec![0_u64; width];
        for row in self.moves.chunks(width) {
            for (hash, &target) in hashes.iter_mut().zip(row) {
                *hash = hash.wrapping_mul(0x0100_0000_01B3).wrapping_add(u64::from(target));
            }
        }
        let are_equal = |a: usize, b: usize| {
            hashes[a] == hashes[b] && self.moves.chunks(width).all(|row| row[a] == row[b])
        };

        // Each class joins the first one that is equal to it.
        let first_equals: Vec<usize> = (0..width)
            .map(|class| (0..class).find(|&other| are_equal(other, class)).unwrap_or(class))
            .collect();
        let merged = ByteClasses::by_key(|byte| first_equals[self.classes.class(byte)]);
        if merged.count() < width { self.with_classes(merged) } else { self }
    }
}
