//! Removes unit productions, which have the form `A -> B`.
//!
//! A variable takes the other bodies of all the variables that such productions lead to from it.

use super::grammar::{Grammar, Size, Symbol, TooLarge, without_repeats};
use lexgen_core::internal::automata::graph;

pub fn without_units(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    let mut result = Grammar { start: grammar.start, ..Grammar::default() };
    let mut size = Size::default();
    for (head, name) in grammar.names.iter().enumerate() {
        let reached = graph::breadth_first([head], |variable| {
            grammar.productions[variable].iter().filter_map(|body| lone_variable(body))
        });
        let mut bodies = Vec::new();
        for body in reached.values.iter().flat_map(|&variable| &grammar.productions[variable]) {
            // A unit production counts too, so that the limit bounds the search's work.
            size.add(body)?;
            if lone_variable(body).is_none() {
                bodies.push(body.clone());
            }
        }
        result.add_variable(name.clone(), without_repeats(bodies));
    }
    Ok(result)
}

fn lone_variable(body: &[Symbol]) -> Option<usize> {
    match body {
        &[Symbol::Variable(variable)] => Some(variable),
        _ => None,
    }
}
