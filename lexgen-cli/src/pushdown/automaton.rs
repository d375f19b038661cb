//! A pushdown automaton whose moves each do at most one thing to the stack.

use super::grammar::Terminal;

/// It starts in state 0 with an empty stack, and accepts in an accepting state with an empty stack.
#[derive(Clone, Debug, Default)]
pub struct Pda {
    /// The moves from each state.
    pub moves: Vec<Vec<Move>>,
    /// Whether each state accepts.
    pub accepting: Vec<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// A move that reads nothing is called silent.
    pub read: Option<Terminal>,
    pub operation: Operation,
    pub to: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Keep,
    Push(u32),
    /// This is possible only with this symbol on top.
    Pop(u32),
    /// This is possible only with an empty stack, which it keeps.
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
            Operation::Pop(_) => {
                self.stack.pop();
            }
            Operation::Keep | Operation::Empty => {}
        }
    }
}

impl Pda {
    /// Makes an automaton for the same language, in which a move that only reads is joined to the
    /// silent moves that must follow it. Its grammar has fewer variables.
    pub fn joined(&self) -> Pda {
        let mut moves = vec![Vec::new(); self.moves.len()];
        for (joined, own) in moves.iter_mut().zip(&self.moves) {
            for &first in own {
                let between = first.to as usize;
                if first.operation == Operation::Keep && self.must_move_silently(between) {
                    for &second in &self.moves[between] {
                        joined.push(Move { read: first.read, ..second });
                    }
                } else {
                    joined.push(first);
                }
            }
        }
        Pda { moves, accepting: self.accepting.clone() }
    }

    fn must_move_silently(&self, state: usize) -> bool {
        !self.accepting[state] && self.moves[state].iter().all(|step| step.read.is_none())
    }
}
