//! Builds a pushdown automaton whose stack is the lexer's stack of modes.
//!
//! The caller says how the lexer moves within a mode, with a position `T` for whatever else it needs
//! to remember. A move can do only one thing to the stack, so this file adds a state for each mode
//! change of an action.

use crate::analysis::budget::{Task, WorkBudget};
use crate::pushdown::{Configuration, Move, Operation, Pda, Search, Terminal, TooLarge};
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

/// Says how far an action has come with its changes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Changing<'c> {
    pub changes: Changes<'c>,
    done_count: usize,
}

impl Changing<'_> {
    pub fn next_change(self) -> ModeChange {
        self.changes.list[self.done_count]
    }

    /// Gives `None` once the action has no change left to make.
    fn unless_done(self) -> Option<Self> {
        (self.done_count < self.changes.list.len()).then_some(self)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State<'c, T> {
    pub mode: ModeId,
    /// This is `Some` within an action.
    pub changing: Option<Changing<'c>>,
    pub position: T,
}

pub struct ModeAutomaton<'c, T> {
    pub pda: Pda,
    pub states: Vec<State<'c, T>>,
}

pub struct Builder<'c, T> {
    states: Numbering<State<'c, T>>,
    /// Only the states that have been taken up have an entry here. The last is the current one.
    moves: Vec<Vec<Move>>,
    /// The modes that may be on the stack.
    saved_modes: BTreeSet<ModeId>,
}

impl<'c, T: Copy + Eq + Hash> Builder<'c, T> {
    /// `changes` lists each mode with each sequence of changes that can be made in it.
    pub fn new(
        first_mode: ModeId,
        first_position: T,
        changes: impl Iterator<Item = (ModeId, &'c [ModeChange])>,
    ) -> Self {
        let mut saved_modes = BTreeSet::new();
        for (mut mode, list) in changes {
            for &change in list {
                match change {
                    ModeChange::Begin(next) => mode = next,
                    ModeChange::Push(next) => {
                        saved_modes.insert(mode);
                        mode = next;
                    }
                    // The mode is then one that has been saved before or, on an empty stack, the
                    // same. Only in the second case could a later push save a new one.
                    ModeChange::Pop => {}
                }
            }
        }
        let start = State { mode: first_mode, changing: None, position: first_position };
        Builder { states: Numbering::beginning_with([start]), moves: Vec::new(), saved_modes }
    }

    pub fn state_count(&self) -> usize {
        self.states.values.len()
    }

    /// Gives the next state whose moves the caller must add.
    pub fn next_state(&mut self) -> Option<(ModeId, T)> {
        loop {
            let state = *self.states.values.get(self.moves.len())?;
            self.moves.push(Vec::new());
            match state.changing {
                None => return Some((state.mode, state.position)),
                Some(changing) => self.add_change(state, changing),
            }
        }
    }

    /// Adds a move from the state that `next_state` gave last, and then the changes in `list`.
    pub fn add_move(&mut self, read: Terminal, list: &'c [ModeChange], position: T) {
        let mode = self.states.values[self.moves.len() - 1].mode;
        let changes = Changes { read, origin: mode, list };
        let changing = Changing { changes, done_count: 0 }.unless_done();
        self.add(Some(read), Operation::Keep, State { mode, changing, position });
    }

    fn add(&mut self, read: Option<Terminal>, operation: Operation, target: State<'c, T>) {
        let from = self.moves.len() - 1;
        let to = self.states.number(target);
        self.moves[from].push(Move { read, operation, to });
    }

    /// Adds the moves that make an action's next change.
    fn add_change(&mut self, state: State<'c, T>, changing: Changing<'c>) {
        let rest = Changing { done_count: changing.done_count + 1, ..changing }.unless_done();
        let target = |mode| State { mode, changing: rest, position: state.position };
        match changing.next_change() {
            ModeChange::Begin(mode) => self.add(None, Operation::Keep, target(mode)),
            ModeChange::Push(mode) => {
                self.add(None, Operation::Push(state.mode as u32), target(mode));
            }
            ModeChange::Pop => {
                for mode in self.saved_modes.clone() {
                    self.add(None, Operation::Pop(mode as u32), target(mode));
                }
                // On an empty stack the lexer reports an error, and goes on.
                self.add(None, Operation::Empty, target(state.mode));
            }
        }
    }

    /// A state that `next_state` never gave has no moves.
    pub fn finish(mut self, mut accepts: impl FnMut(T) -> bool) -> ModeAutomaton<'c, T> {
        let states = self.states.values;
        self.moves.resize(states.len(), Vec::new());
        let accepting = states
            .iter()
            .map(|state| accepts(state.position) && state.changing.is_none())
            .collect();
        ModeAutomaton { pda: Pda { moves: self.moves, accepting }, states }
    }
}

/// What can happen on some run from the start.
#[derive(Default)]
pub struct Reachable<'c> {
    pub modes: BTreeSet<ModeId>,
    /// Each match that changes the mode or the stack, with each mode that it can end in.
    pub transitions: BTreeSet<(Changes<'c>, ModeId)>,
}

impl<'c, T> ModeAutomaton<'c, T> {
    pub(in crate::analysis) fn reachable(&self, task: Task) -> Result<Reachable<'c>, TooLarge> {
        let budget = WorkBudget::new(task);
        let mut reachable = Reachable::default();
        let mut search = Search::new(&self.pda, Configuration::default(), &|_, _| Some(0));
        while let Some(visit) = budget.next_visit(&mut search)? {
            let state = &self.states[visit.state as usize];
            reachable.modes.insert(state.mode);
            // A transition ends with the move that makes its action's last change.
            let Some(Changing { changes, .. }) = state.changing else { continue };
            for step in &self.pda.moves[visit.state as usize] {
                let target = &self.states[step.to as usize];
                if step.operation.is_possible(visit.top) && target.changing.is_none() {
                    reachable.transitions.insert((changes, target.mode));
                }
            }
        }
        Ok(reachable)
    }
}
