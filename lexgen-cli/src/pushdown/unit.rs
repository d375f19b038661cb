//! Removes unit productions, `A -> B`: a variable takes the other bodies of all that they lead to.

use super::grammar::{Grammar, Size, Symbol, TooLarge, without_repeats};
use lexgen_core::internal::automata::dfa::Numbering;

pub fn without_units(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    let (mut result, mut size) =
        (Grammar { start: grammar.start, ..Grammar::default() }, Size::default());
    for (head, name) in grammar.names.iter().enumerate() {
        let (mut reached, mut done, mut bodies) =
            (Numbering::beginning_with([head]), 0, Vec::new());
        while let Some(&variable) = reached.values.get(done) {
            done += 1;
            for body in &grammar.productions[variable] {
                size.add(body)?;
                match body[..] {
                    [Symbol::Variable(next)] => _ = reached.number(next),
                    _ => bodies.push(body.clone()),
                }
            }
        }
        result.add_variable(name.clone(), without_repeats(bodies));
    }
    Ok(result)
}
