//! Removes the variables that derive no word, and then those that the start does not lead to.

use super::grammar::{Grammar, Symbol, variables};
use lexgen_core::internal::automata::dfa::Numbering;

/// The start stays, as variable 0, even if it has no production left.
pub fn without_useless(grammar: &Grammar) -> Grammar {
    let is_productive = grammar.deriving(|_| true);
    let (mut kept, mut result) = (Numbering::beginning_with([grammar.start]), Grammar::default());
    while let Some(&head) = kept.values.get(result.names.len()) {
        let mut renumber = |&symbol: &Symbol| {
            symbol.variable().map_or(symbol, |old| Symbol::Variable(kept.number(old) as usize))
        };
        let bodies = grammar.productions[head]
            .iter()
            .filter(|body| variables(body).all(|it| is_productive[it]));
        let bodies = bodies.map(|body| body.iter().map(&mut renumber).collect()).collect();
        result.add_variable(grammar.names[head].clone(), bodies);
    }
    result
}
