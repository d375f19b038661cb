//! A pushdown automaton whose moves each do at most one thing to the stack.

use super::grammar::Terminal;

/// It starts in state 0 with an empty stack, and accepts in an accepting state with an empty stack.
#[derive(Clone, Debug, Default)]
pub struct Pda {
    /// For each state.
    pub moves: Vec<Vec<Move>>,
    pub accepting: Vec<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub read: Option<Terminal>,
    pub operation: Operation,
    pub to: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Keep,
    Push(u32),
    /// Possible only with this symbol on top.
    Pop(u32),
    /// Possible only with an empty stack, which it keeps.
    Empty,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub state: u32,
    /// The top is last.
    pub stack: Vec<u32>,
}

impl Operation {
    pub fn is_possible(self, top: Option<u32>) -> bool {
        match self {
            Operation::Keep | Operation::Push(_) => true,
            Operation::Pop(symbol) => top == Some(symbol),
            Operation::Empty => top.is_none(),
        }
    }
}

impl Configuration {
    pub fn apply(&mut self, step: &Move) {
        debug_assert!(step.operation.is_possible(self.stack.last().copied()));
        self.state = step.to;
        match step.operation {
            Operation::Push(symbol) => self.stack.push(symbol),
            Operation::Pop(_) => _ = self.stack.pop(),
            Operation::Keep | Operation::Empty => {}
        }
    }
}

impl Pda {
    /// The same language, with a move that only reads joined to the silent moves that must follow it.
    pub fn joined(&self) -> Pda {
        let is_silent = |state: usize| {
            !self.accepting[state] && self.moves[state].iter().all(|next| next.read.is_none())
        };
        let join = |&first: &Move| {
            if first.operation != Operation::Keep || !is_silent(first.to as usize) {
                return vec![first];
            }
            self.moves[first.to as usize]
                .iter()
                .map(|&next| Move { read: first.read, ..next })
                .collect()
        };
        let moves = self.moves.iter().map(|moves| moves.iter().flat_map(join).collect());
        Pda { moves: moves.collect(), accepting: self.accepting.clone() }
    }
}
