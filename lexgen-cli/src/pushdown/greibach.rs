//! Greibach normal form: each body is a terminal and then variables. Only a start that stands in no
//! body may also derive the empty word.

use super::grammar::{Grammar, Size, Symbol, TooLarge, without_repeats};
use super::{empty::without_empty, unit::without_units, useless::without_useless};

pub fn greibach_form(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    let grammar = without_useless(grammar);
    let grammar = without_empty(&grammar)?;
    let grammar = without_units(&grammar)?;
    let mut grammar = without_useless(&grammar);

    // After Paull's algorithm, a body begins with a terminal or with a later variable.
    let count = grammar.names.len();
    let mut size = Size::default();
    for head in 0..count {
        expand_leading(&mut grammar, head, |leading| leading < head, &mut size)?;
        remove_left_recursion(&mut grammar, head, &mut size)?;
    }

    // So the last variable is in form, and each before it can be brought into form in turn. Those
    // that were added for left recursion follow.
    let added = count..grammar.names.len();
    for head in (0..count).rev().chain(added) {
        expand_leading(&mut grammar, head, |_| true, &mut size)?;
    }

    // A terminal may stay only at the start of a body.
    let mut result = without_useless(&grammar);
    result.wrap_terminals(|_| 1);
    Ok(result)
}

/// Replaces a chosen variable at the start of a body by its own bodies, until none is left there.
fn expand_leading(
    grammar: &mut Grammar,
    head: usize,
    is_chosen: impl Fn(usize) -> bool,
    size: &mut Size,
) -> Result<(), TooLarge> {
    let mut pending = std::mem::take(&mut grammar.productions[head]);
    let mut done = Vec::new();
    while let Some(body) = pending.pop() {
        match body[..] {
            [Symbol::Variable(leading), ref rest @ ..] if is_chosen(leading) => {
                for replacement in &grammar.productions[leading] {
                    let expanded = [replacement, rest].concat();
                    size.add(&expanded)?;
                    pending.push(expanded);
                }
            }
            _ => done.push(body),
        }
    }
    grammar.productions[head] = without_repeats(done);
    Ok(())
}

/// `A -> A x | y` becomes `A -> y | y B` and `B -> x | x B`.
fn remove_left_recursion(
    grammar: &mut Grammar,
    head: usize,
    size: &mut Size,
) -> Result<(), TooLarge> {
    let is_recursive = |body: &Vec<Symbol>| body.first() == Some(&Symbol::Variable(head));
    if !grammar.productions[head].iter().any(is_recursive) {
        return Ok(());
    }
    let new_variable = Symbol::Variable(grammar.names.len());
    let alone_and_repeated = |part: &[Symbol]| [part.to_vec(), [part, &[new_variable]].concat()];
    let mut own_bodies = Vec::new();
    let mut new_bodies = Vec::new();
    for body in &grammar.productions[head] {
        size.add(body)?;
        if is_recursive(body) {
            new_bodies.extend(alone_and_repeated(&body[1..]));
        } else {
            own_bodies.extend(alone_and_repeated(body));
        }
    }
    grammar.productions[head] = own_bodies;
    grammar.add_variable(format!("{}'", grammar.names[head]), new_bodies);
    Ok(())
}
