//! The loop around a derived lexer's callbacks.

use crate::callbacks::Outcome;
use crate::scanning::engines::engine::Engine;
use crate::scanning::grammar::{Grammar, SKIP, STOP};
use crate::{Lexer, Logos, scanning};

/// `simple` makes the token of an action that has no callback, and `act` runs any other. `error`
/// makes the default error.
#[inline(always)]
pub fn next<'s, T: Logos<'s, Source: AsRef<[u8]>>, G: Grammar>(
    lexer: &mut Lexer<'s, T>,
    grammar: &G,
    simple: impl Fn(&Lexer<'s, T>, u16) -> Option<T>,
    act: impl Fn(&mut Lexer<'s, T>, u16) -> Outcome<T, T::Error>,
    error: impl FnOnce(&mut Lexer<'s, T>) -> T::Error,
) -> Option<Result<T, T::Error>>
where
    scanning::Engine: Engine<G>,
{
    loop {
        let input = lexer.source().as_ref();
        let action = lexer.scanner.next(grammar, input);
        if action < grammar.tables().actions.simple_count {
            return simple(lexer, action).map(Ok);
        }
        match action {
            STOP => return None,
            SKIP => continue,
            _ => {}
        }
        match act(lexer, action) {
            Outcome::Token(token) => return Some(Ok(token)),
            Outcome::Error(error) => return Some(Err(error)),
            Outcome::DefaultError => return Some(Err(error(lexer))),
            Outcome::Skip => {}
        }
    }
}
