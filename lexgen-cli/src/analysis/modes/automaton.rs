//! Builds a pushdown automaton whose stack is the lexer's stack of modes.
//!
//! The caller says how the lexer moves within a mode, with whatever else `T` it needs to remember.
//! This file adds a state for each mode change of an action.

use crate::pushdown::{Configuration, Move, Operation, Pda, Search, Terminal};
use lexgen_core::internal::automata::dfa::Numbering;
use lexgen_core::internal::spec::{ModeChange, ModeId};
use std::collections::BTreeSet;
use std::hash::Hash;

/// A match with the changes that follow it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Changes<'c> {
    pub read: Terminal,
    /// The mode of the match.
    pub origin: ModeId,
    pub list: &'c [ModeChange],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State<'c, T> {
    pub mode: ModeId,
    /// Within an action: its changes, and how many of them have been made.
    pub changing: Option<(Changes<'c>, usize)>,
    pub detail: T,
}

pub struct ModeAutomaton<'c, T> {
    pub pda: Pda,
    pub states: Vec<State<'c, T>>,
}

pub struct Builder<'c, T> {
    states: Numbering<State<'c, T>>,
    moves: Vec<Vec<Move>>,
    /// The modes that may be on the stack.
    saved: BTreeSet<ModeId>,
}

impl<'c, T: Copy + Eq + Hash> Builder<'c, T> {
    /// `changes` lists each mode with each sequence of changes that can be made in it.
    pub fn new(
        mode: ModeId,
        detail: T,
        changes: impl Iterator<Item = (ModeId, &'c [ModeChange])>,
    ) -> Self {
        let mut saved = BTreeSet::new();
        for (mut mode, list) in changes {
            // After a pop the mode is one that was saved, or on an empty stack the same as before.
            for change in list {
                saved.extend(matches!(change, ModeChange::Push(_)).then_some(mode));
                if let ModeChange::Begin(next) | ModeChange::Push(next) = *change {
                    mode = next;
                }
            }
        }
        Builder {
            states: Numbering::beginning_with([State { mode, changing: None, detail }]),
            moves: Vec::new(),
            saved,
        }
    }

    pub fn state_count(&self) -> usize {
        self.states.values.len()
    }

    /// The next state whose moves the caller must add.
    pub fn next_state(&mut self) -> Option<(ModeId, T)> {
        loop {
            let state = *self.states.values.get(self.moves.len())?;
            self.moves.push(Vec::new());
            match state.changing {
                None => return Some((state.mode, state.detail)),
                Some((changes, done)) => self.add_change(state, changes, done),
            }
        }
    }

    /// Adds a move to the state that `next_state` gave last.
    pub fn add_move(&mut self, read: Terminal, list: &'c [ModeChange], detail: T) {
        let mode = self.states.values[self.moves.len() - 1].mode;
        let changing = (!list.is_empty()).then_some((Changes { read, origin: mode, list }, 0));
        self.add(Some(read), Operation::Keep, State { mode, changing, detail });
    }

    fn add(&mut self, read: Option<Terminal>, operation: Operation, target: State<'c, T>) {
        let (to, from) = (self.states.number(target), self.moves.len() - 1);
        self.moves[from].push(Move { read, operation, to });
    }

    fn add_change(&mut self, state: State<'c, T>, changes: Changes<'c>, done: usize) {
        let changing = (done + 1 < changes.list.len()).then_some((changes, done + 1));
        let to = |mode| State { mode, changing, ..state };
        match changes.list[done] {
            ModeChange::Begin(mode) => self.add(None, Operation::Keep, to(mode)),
            ModeChange::Push(mode) => self.add(None, Operation::Push(state.mode as u32), to(mode)),
            ModeChange::Pop => {
                for mode in self.saved.clone() {
                    self.add(None, Operation::Pop(mode as u32), to(mode));
                }
                // The lexer reports an error, and goes on.
                self.add(None, Operation::Empty, to(state.mode));
            }
        }
    }

    /// A state that was never asked for has no moves.
    pub fn finish(mut self, mut accepts: impl FnMut(T) -> bool) -> ModeAutomaton<'c, T> {
        let states = self.states.values;
        self.moves.resize(states.len(), Vec::new());
        let accepting =
            states.iter().map(|it| accepts(it.detail) && it.changing.is_none()).collect();
        ModeAutomaton { pda: Pda { moves: self.moves, accepting }, states }
    }
}

/// What can happen on some run from the start.
pub struct Reach<'c> {
    pub entered: BTreeSet<ModeId>,
    /// Each match that changes the mode or the stack, with each mode that it can end in.
    pub transitions: BTreeSet<(Changes<'c>, ModeId)>,
}

impl<'c, T> ModeAutomaton<'c, T> {
    /// Gives up after `most_work` steps.
    pub fn reach(&self, most_work: usize) -> Option<Reach<'c>> {
        let mut reach = Reach { entered: BTreeSet::new(), transitions: BTreeSet::new() };
        let mut search = Search::new(&self.pda, Configuration::default(), &|_, _| Some(0));
        while let Some(visit) = search.next() {
            if search.work() > most_work {
                return None;
            }
            let state = &self.states[visit.state as usize];
            reach.entered.insert(state.mode);
            let Some((changes, _)) = state.changing else { continue };
            let moves = self.pda.moves[visit.state as usize]
                .iter()
                .filter(|it| it.operation.is_possible(visit.top));
            let targets =
                moves.map(|it| &self.states[it.to as usize]).filter(|it| it.changing.is_none());
            reach.transitions.extend(targets.map(|target| (changes, target.mode)));
        }
        Some(reach)
    }
}
