//! Removes empty productions.
//!
//! Each body is written with and without each variable that can vanish. If `B` can, `A -> B c B`
//! becomes `A -> B c B | B c | c B | c`.

use super::grammar::{Grammar, Size, Symbol, TooLarge, without_repeats};

/// If the language has the empty word, a new start that stands in no body derives it.
pub fn without_empty(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    // A variable can vanish if it derives a word without using any terminal.
    let can_vanish = grammar.deriving(|body| body.iter().all(|symbol| symbol.is_variable()));

    let mut result = Grammar { start: grammar.start, ..Grammar::default() };
    let mut size = Size::default();
    for (name, bodies) in grammar.names.iter().zip(&grammar.productions) {
        let mut new_bodies = Vec::new();
        for body in bodies {
            new_bodies.extend(variants(body, &can_vanish, &mut size)?);
        }
        new_bodies.retain(|body| !body.is_empty());
        result.add_variable(name.clone(), without_repeats(new_bodies));
    }

    if can_vanish[grammar.start] {
        let bodies = vec![Vec::new(), vec![Symbol::Variable(grammar.start)]];
        result.start = result.add_variable("S".to_owned(), bodies);
    }
    Ok(result)
}

/// Lists the body with every choice of its vanishing variables left out.
fn variants(
    body: &[Symbol],
    can_vanish: &[bool],
    size: &mut Size,
) -> Result<Vec<Vec<Symbol>>, TooLarge> {
    size.add(body)?;
    let mut variants = vec![body.to_vec()];
    // Go from the end, so that a removal moves no position that is still to come.
    for (at, symbol) in body.iter().enumerate().rev() {
        if symbol.variable().is_some_and(|variable| can_vanish[variable]) {
            for index in 0..variants.len() {
                let mut shorter = variants[index].clone();
                shorter.remove(at);
                size.add(&shorter)?;
                variants.push(shorter);
            }
        }
    }
    Ok(variants)
}
