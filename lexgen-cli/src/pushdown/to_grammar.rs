//! From a pushdown automaton to a grammar, by the construction with triples.
//!
//! `[p,X,q]` derives what is read from state `p` with `X` on top until that `X` is popped, in state
//! `q`. `[p]` derives what is accepted from `p` with an empty stack. A move from `p` to `r` that
//! reads `a` gives these productions, and `[p]` gets the like of the first two:
//!
//! ```text
//! if it keeps the stack    [p,X,q] -> a [r,X,q]
//! if it pushes Y           [p,X,q] -> a [r,Y,s] [s,X,q]    for each state s
//! if it pops X             [p,X,r] -> a
//! ```
//!
//! Of the textbook's cubic number of variables, only those that a search shows to be possible are
//! made.

use super::automaton::{Configuration, Operation, Pda};
use super::grammar::{Grammar, MAX_SYMBOLS, Size, Symbol, TooLarge};
use super::search::Search;
use lexgen_core::internal::automata::dfa::Numbering;
use std::collections::HashMap;

/// The variable `[p,X,q]` or `[p]`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Triple {
    /// The state `p`.
    pub from: u32,
    /// The symbol `X` and the state `q`, unless the stack is empty.
    pub until: Option<(u32, u32)>,
}

pub fn to_grammar(pda: &Pda, name: &dyn Fn(Triple) -> String) -> Result<Grammar, TooLarge> {
    // Search all runs, to learn in which states each push can be popped again.
    let mut search = Search::new(pda, Configuration::default(), &|_, _| Some(0));
    while search.next().is_some() {
        if search.work() > MAX_SYMBOLS {
            return Err(TooLarge);
        }
    }

    // Write the bodies of `[0]`. That numbers their variables, which get theirs in turn.
    let mut triples = Numbering::beginning_with([Triple { from: 0, until: None }]);
    let mut grammar = Grammar::default();
    let mut size = Size::default();
    let mut known_exits = HashMap::new();
    while let Some(&triple) = triples.values.get(grammar.names.len()) {
        let Triple { from, until } = triple;
        let mut variable =
            |from, until| Symbol::Variable(triples.number(Triple { from, until }) as usize);
        let mut bodies = Vec::new();
        if until.is_none() && pda.accepting[from as usize] {
            bodies.push(Vec::new());
        }
        for step in &pda.moves[from as usize] {
            // Each body begins with what the move reads, if it reads anything.
            let mut add_body = |rest: &[Symbol]| {
                let body = [step.read.map(Symbol::Terminal).as_slice(), rest].concat();
                size.add(&body)?;
                bodies.push(body);
                Ok(())
            };
            match step.operation {
                Operation::Keep => add_body(&[variable(step.to, until)])?,
                Operation::Empty if until.is_none() => add_body(&[variable(step.to, None)])?,
                Operation::Pop(symbol) if until == Some((symbol, step.to)) => add_body(&[])?,
                Operation::Empty | Operation::Pop(_) => {}
                Operation::Push(symbol) => {
                    let exits = known_exits
                        .entry((step.to, symbol))
                        .or_insert_with(|| search.exits(step.to, symbol));
                    for &exit in &*exits {
                        let nested = variable(step.to, Some((symbol, exit)));
                        let rest = variable(exit, until);
                        add_body(&[nested, rest])?;
                    }
                }
            }
        }
        grammar.add_variable(name(triple), bodies);
    }
    Ok(grammar)
}
