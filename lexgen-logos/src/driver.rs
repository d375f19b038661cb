//! The loop around a derived lexer's callbacks.
//!
//! Most matches have a simple action, which gives its variant and has no callback. `next` handles
//! those itself, and stays small. Every other match goes to `run_callbacks`, which goes on until
//! there is an item, since a callback may skip.

use crate::callbacks::Outcome;
use crate::scanning::Scanner;
use crate::scanning::grammar::{SKIP, STOP};
use crate::scanning::scanner::next::NextMatch;
use crate::scanning::scanner::plain::StaticGrammar;
use crate::{Lexer, Logos, Source};

/// This is `Logos::lex`. `simple` makes the token of a simple action, and `act` runs any other.
/// `error` makes the default error.
#[inline(always)]
pub fn next<'s, T: Logos<'s, Source: AsRef<[u8]>>, G: StaticGrammar + Copy>(
    lexer: &mut Lexer<'s, T>,
    grammar: G,
    simple: impl Fn(&Lexer<'s, T>, u16) -> T,
    act: impl Fn(&mut Lexer<'s, T>, u16) -> Outcome<T, T::Error>,
    error: impl FnOnce(&mut Lexer<'s, T>) -> T::Error,
) -> Option<Result<T, T::Error>> {
    let input = lexer.source().as_ref();
    let action = next_match::<G, true>(&mut lexer.scanner, input);
    if action < grammar.tables().actions.simple_count {
        return Some(Ok(grammar.tables().actions.simple_value(
            action,
            #[inline(always)]
            |action| simple(lexer, action),
        )));
    }
    run_callbacks(lexer, action, grammar, simple, act, error)
}

/// `action` is that of the current match. `act` gives the default error for unmatched input.
#[inline]
fn run_callbacks<'s, T: Logos<'s, Source: AsRef<[u8]>>, G: StaticGrammar + Copy>(
    lexer: &mut Lexer<'s, T>,
    mut action: u16,
    grammar: G,
    simple: impl Fn(&Lexer<'s, T>, u16) -> T,
    act: impl Fn(&mut Lexer<'s, T>, u16) -> Outcome<T, T::Error>,
    error: impl FnOnce(&mut Lexer<'s, T>) -> T::Error,
) -> Option<Result<T, T::Error>> {
    loop {
        match action {
            STOP => return None,
            SKIP => {}
            _ => match act(lexer, action) {
                Outcome::Token(token) => return Some(Ok(token)),
                Outcome::Error(error) => return Some(Err(error)),
                Outcome::DefaultError => return Some(Err(error(lexer))),
                Outcome::Skip => {}
            },
        }

        // The match was skipped. The input is fetched anew, since a callback may replace the lexer.
        let input = lexer.source().as_ref();
        action = next_match::<G, false>(&mut lexer.scanner, input);
        if action < grammar.tables().actions.simple_count {
            return Some(Ok(simple(lexer, action)));
        }
    }
}

/// Extends an error to a boundary. For a source of the user's own type, the rules know only bytes.
#[inline]
pub fn end_at_boundary<'s, T: Logos<'s>>(lexer: &mut Lexer<'s, T>) {
    let span = lexer.span();
    lexer.scanner.set_span(span.start..lexer.source().find_boundary(span.end));
}

/// Only the first match of a call is worth a copy of the automaton.
#[inline(always)]
fn next_match<G: StaticGrammar, const IS_FIRST: bool>(scanner: &mut Scanner, input: &[u8]) -> u16 {
    if IS_FIRST {
        NextMatch::<G>::next(scanner, input)
    } else {
        NextMatch::<G>::next_in_small_code(scanner, input)
    }
}
