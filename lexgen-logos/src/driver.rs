//! The loop around a derived lexer's callbacks.

use crate::callbacks::Outcome;
use crate::scanning::engines::engine::Scan;
use crate::scanning::grammar::{SKIP, STOP};
use crate::{Lexer, Logos};

/// `Logos::lex`, small enough for every caller to have a copy. `simple` makes the token of an
/// action that has no callback, and `act` runs any other. `error` makes the default error.
#[inline(always)]
pub fn next<'s, T: Logos<'s, Source: AsRef<[u8]>>, G: Scan + Copy>(
    lexer: &mut Lexer<'s, T>,
    grammar: G,
    simple: impl Fn(&Lexer<'s, T>, u16) -> T,
    act: impl Fn(&mut Lexer<'s, T>, u16) -> Outcome<T, T::Error>,
    error: impl FnOnce(&mut Lexer<'s, T>) -> T::Error,
) -> Option<Result<T, T::Error>> {
    let action = lexer.scanner.next(grammar, lexer.source().as_ref());
    if action < grammar.tables().actions.simple_count {
        return Some(Ok(grammar.tables().actions.simple_value(
            action,
            #[inline(always)]
            |action| simple(lexer, action),
        )));
    }
    run_callbacks(lexer, action, grammar, simple, act, error)
}

#[inline]
fn run_callbacks<'s, T: Logos<'s, Source: AsRef<[u8]>>, G: Scan + Copy>(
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
        action = lexer.scanner.next(grammar, lexer.source().as_ref());
        if action < grammar.tables().actions.simple_count {
            return Some(Ok(simple(lexer, action)));
        }
    }
}
