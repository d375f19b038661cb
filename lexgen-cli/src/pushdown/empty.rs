//! Removes empty productions: each body is written with and without each variable that can vanish.

use super::grammar::{Grammar, Size, Symbol, TooLarge, without_repeats};

/// If the language has the empty word, a new start that stands in no body derives it.
pub fn without_empty(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    let can_vanish = grammar.deriving(|body| body.iter().all(|it| it.variable().is_some()));
    let (mut result, mut size) =
        (Grammar { start: grammar.start, ..Grammar::default() }, Size::default());
    for (name, bodies) in grammar.names.iter().zip(&grammar.productions) {
        let mut all = Vec::new();
        for body in bodies {
            let mut variants = vec![body.clone()];
            size.add(body)?;
            // From the end, so that a removal moves no position that is still to come.
            for at in (0..body.len())
                .rev()
                .filter(|&at| body[at].variable().is_some_and(|it| can_vanish[it]))
            {
                for index in 0..variants.len() {
                    let shorter = [&variants[index][..at], &variants[index][at + 1..]].concat();
                    size.add(&shorter)?;
                    variants.push(shorter);
                }
            }
            all.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
        }
        result.add_variable(name.clone(), without_repeats(all));
    }
    if can_vanish[grammar.start] {
        let bodies = vec![Vec::new(), vec![Symbol::Variable(grammar.start)]];
        result.start = result.add_variable("S".to_owned(), bodies);
    }
    Ok(result)
}
