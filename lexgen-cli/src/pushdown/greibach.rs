//! Greibach normal form: each body is a terminal and then variables. Only a start that stands in no
//! body may also derive the empty word.

use super::grammar::{Grammar, Size, Symbol, TooLarge, without_repeats};
use super::{empty::without_empty, unit::without_units, useless::without_useless};

pub fn greibach_form(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    let mut grammar = without_useless(&without_units(&without_empty(&without_useless(grammar))?)?);
    let (count, mut size) = (grammar.names.len(), Size::default());
    // Paull's algorithm. After it, a body begins with a terminal or with a later variable.
    for head in 0..count {
        expand_leading(&mut grammar, head, |leading| leading < head, &mut size)?;
        remove_left_recursion(&mut grammar, head, &mut size)?;
    }
    // So the last variable is in form, and each before it can be brought into form in turn.
    for head in (0..count).rev().chain(count..grammar.names.len()) {
        expand_leading(&mut grammar, head, |_| true, &mut size)?;
    }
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
    let (mut pending, mut done) = (std::mem::take(&mut grammar.productions[head]), Vec::new());
    while let Some(body) = pending.pop() {
        let Some(leading) = body.first().and_then(|it| it.variable()).filter(|&it| is_chosen(it))
        else {
            done.push(body);
            continue;
        };
        for first in &grammar.productions[leading] {
            let expanded = [first, &body[1..]].concat();
            size.add(&expanded)?;
            pending.push(expanded);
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
    let more = [Symbol::Variable(grammar.names.len())];
    let (mut firsts, mut repeats) = (Vec::new(), Vec::new());
    for body in &grammar.productions[head] {
        let (list, part) =
            if is_recursive(body) { (&mut repeats, &body[1..]) } else { (&mut firsts, &body[..]) };
        size.add(body)?;
        list.extend([part.to_vec(), [part, &more].concat()]);
    }
    grammar.productions[head] = firsts;
    grammar.add_variable(format!("{}'", grammar.names[head]), repeats);
    Ok(())
}
