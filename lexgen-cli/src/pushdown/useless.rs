//! Removes the variables that derive no word, and then those that the start does not lead to.

use super::grammar::{Grammar, Symbol, variables};
use lexgen_core::internal::automata::dfa::Numbering;

/// The start stays, as variable 0, even if it has no production left.
pub fn without_useless(grammar: &Grammar) -> Grammar {
    let is_productive = grammar.deriving(|_| true);

    // Copy the start's productive bodies. That numbers their variables, which are copied in turn.
    let mut kept = Numbering::beginning_with([grammar.start]);
    let mut result = Grammar::default();
    while let Some(&head) = kept.values.get(result.names.len()) {
        let mut renumber = |&symbol: &Symbol| match symbol {
            Symbol::Variable(old) => Symbol::Variable(kept.number(old) as usize),
            Symbol::Terminal(_) => symbol,
        };
        let mut bodies = Vec::new();
        for body in &grammar.productions[head] {
            if variables(body).all(|variable| is_productive[variable]) {
                bodies.push(body.iter().map(&mut renumber).collect());
            }
        }
        result.add_variable(grammar.names[head].clone(), bodies);
    }
    result
}
