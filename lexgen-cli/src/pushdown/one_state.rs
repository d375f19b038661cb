//! From a grammar in Greibach form back to an automaton, with one state and no silent move.
//!
//! Its stack holds the variables that are still to be derived. A move reads a terminal, and replaces
//! the variable on top by the rest of one of its bodies. It accepts when the stack is empty.

use super::grammar::{Grammar, Symbol, Terminal, variables};

pub struct OneState {
    /// The stack's only symbol at first.
    pub start: usize,
    /// For each symbol on top: what a move reads, and what replaces the symbol, topmost first.
    pub moves: Vec<Vec<(Terminal, Vec<usize>)>>,
    pub accepts_empty: bool,
}

impl OneState {
    pub fn new(greibach: &Grammar) -> Self {
        let mut moves = vec![Vec::new(); greibach.productions.len()];
        for (head, bodies) in greibach.productions.iter().enumerate() {
            for body in bodies {
                match body[..] {
                    [Symbol::Terminal(read), ref rest @ ..] => {
                        moves[head].push((read, variables(rest).collect()));
                    }
                    [Symbol::Variable(_), ..] => {
                        unreachable!("a body in Greibach form begins with a terminal")
                    }
                    // Only the start can have an empty body, and `accepts_empty` stands for that.
                    [] => {}
                }
            }
        }
        let accepts_empty = greibach.productions[greibach.start].iter().any(Vec::is_empty);
        OneState { start: greibach.start, moves, accepts_empty }
    }
}
