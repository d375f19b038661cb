//! From a pushdown automaton to a grammar, by the construction with triples.
//!
//! `[p,X,q]` derives what is read from state `p` with `X` on top until that `X` is popped, in state
//! `q`. `[p]` derives what is accepted from `p` with an empty stack. Of the textbook's cubic number
//! of variables, only those that a search shows to be possible are made.

use super::automaton::{Configuration, Operation, Pda};
use super::grammar::{Grammar, MAX_SYMBOLS, Size, Symbol, TooLarge};
use super::search::Search;
use lexgen_core::internal::automata::dfa::Numbering;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Triple {
    pub from: u32,
    /// `X` and `q`.
    pub until: Option<(u32, u32)>,
}

pub fn to_grammar(pda: &Pda, name: &dyn Fn(Triple) -> String) -> Result<Grammar, TooLarge> {
    let mut search = Search::new(pda, Configuration::default(), &|_, _| Some(0));
    while search.next().is_some() {
        if search.work() > MAX_SYMBOLS {
            return Err(TooLarge);
        }
    }
    let mut triples = Numbering::beginning_with([Triple { from: 0, until: None }]);
    let (mut grammar, mut size, mut exits) = (Grammar::default(), Size::default(), HashMap::new());
    while let Some(&triple) = triples.values.get(grammar.names.len()) {
        let Triple { from, until } = triple;
        let mut variable =
            |from, until| Symbol::Variable(triples.number(Triple { from, until }) as usize);
        let mut bodies =
            Vec::from_iter((until.is_none() && pda.accepting[from as usize]).then(Vec::new));
        for step in &pda.moves[from as usize] {
            let mut add = |rest: &[Symbol]| {
                let body: Vec<Symbol> =
                    step.read.map(Symbol::Terminal).iter().chain(rest).copied().collect();
                size.add(&body).map(|()| bodies.push(body))
            };
            match step.operation {
                Operation::Keep => add(&[variable(step.to, until)])?,
                Operation::Empty if until.is_none() => add(&[variable(step.to, None)])?,
                Operation::Pop(symbol) if until == Some((symbol, step.to)) => add(&[])?,
                Operation::Empty | Operation::Pop(_) => {}
                Operation::Push(symbol) => {
                    let exits = exits
                        .entry((step.to, symbol))
                        .or_insert_with(|| search.exits(step.to, symbol));
                    for &exit in &*exits {
                        add(&[variable(step.to, Some((symbol, exit))), variable(exit, until)])?;
                    }
                }
            }
        }
        grammar.add_variable(name(triple), bodies);
    }
    Ok(grammar)
}
