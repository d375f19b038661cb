//! Chomsky normal form: each body is one terminal or two variables. Only a start that stands in no
//! body may also derive the empty word.

use super::grammar::{Grammar, Symbol, TooLarge};
use super::{empty::without_empty, unit::without_units, useless::without_useless};
use lexgen_core::internal::automata::dfa::Numbering;

pub fn chomsky_form(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    // Splitting comes first, since removing empty productions is exponential in a body's length.
    let grammar = in_pairs(without_useless(grammar));
    let grammar = without_empty(&grammar)?;
    let grammar = without_units(&grammar)?;
    let mut result = without_useless(&grammar);
    // A terminal may stay only where it is a whole body.
    result.wrap_terminals(|body| usize::from(body.len() == 1));
    Ok(result)
}

/// Replaces the last two symbols of each longer body by a new variable, again and again.
fn in_pairs(mut grammar: Grammar) -> Grammar {
    let first_new = grammar.names.len();
    let mut pairs = Numbering::default();
    for body in grammar.productions.iter_mut().flatten() {
        while body.len() > 2 {
            let pair = body.split_off(body.len() - 2);
            body.push(Symbol::Variable(first_new + pairs.number(pair) as usize));
        }
    }
    for (number, pair) in (1..).zip(pairs.values) {
        grammar.add_variable(format!("P{number}"), vec![pair]);
    }
    grammar
}
