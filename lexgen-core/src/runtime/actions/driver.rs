//! The loop around the actions: finds a match, runs its action, and goes on until there is an item.

use super::value::{Policy, Step};
use crate::runtime::engines::engine::{Engine, Queue};
use crate::runtime::grammar::{Grammar, PRE_ACTION, SKIP, STOP, UNMATCHED};
use crate::runtime::scanner::scan::Scanner;
use core::ops::{Index, Range};

pub type Item<T, P> = Result<T, <P as Policy>::Error>;

/// The items that wait to be yielded before the scan goes on. A lexer without `emit` has `()`.
pub trait Emitted<I>: MayBeEmpty {
    fn pop(&mut self) -> Option<I>;
    /// The first in line, once `item` has joined at the end.
    fn rotate(&mut self, item: I) -> I;
}

/// The part of `Emitted` that needs no item type.
pub trait MayBeEmpty: Default {
    fn is_empty(&self) -> bool;
}

impl MayBeEmpty for () {
    #[inline(always)]
    fn is_empty(&self) -> bool {
        true
    }
}

impl<I> Emitted<I> for () {
    #[inline(always)]
    fn pop(&mut self) -> Option<I> {
        None
    }

    #[inline(always)]
    fn rotate(&mut self, item: I) -> I {
        item
    }
}

/// A generated lexer, with the state `S` and the emitted items `Q`. Those are no associated types,
/// since the user's types may be more private than the lexer.
pub trait Lexer<'src, S, Q> {
    type Input: ?Sized + AsRef<[u8]> + 'src;
    type Rules: Grammar;
    type Fast: Engine<Self::Rules>;

    fn input(&self) -> &'src Self::Input;
    fn scanner(&mut self) -> &mut Scanner<Self::Rules, Self::Fast>;
    fn state(&mut self) -> &mut S;
    fn emitted(&mut self) -> &mut Q;

    /// Called before the actions of each match.
    #[inline(always)]
    fn trace(&self, _action: u16) {}
}

/// All that a simple action sees of the lexer.
pub struct Text<'src, I: ?Sized> {
    pub input: &'src I,
    pub span: Range<usize>,
}

impl<'src, I: ?Sized + Index<Range<usize>, Output = I>> Text<'src, I> {
    #[inline(always)]
    pub fn text(&self) -> &'src I {
        &self.input[self.span.clone()]
    }
}

/// The next item, if its match is found already and its action is a simple one.
#[inline(always)]
pub fn simple_item<'src, G: Grammar, E: Engine<G>, I: ?Sized, T, P: Policy>(
    scanner: &mut Scanner<G, E>,
    input: &'src I,
    simple: impl FnOnce(&mut Text<'src, I>, u16) -> Step<T, P>,
) -> Option<Item<T, P>> {
    let action = scanner.next_if_queued(scanner.tables().actions.simple_count)?;
    match simple(&mut Text { input, span: scanner.cursor().span() }, action) {
        Ok(token) => token.map(Ok),
        Err(failure) => Some(Err(P::finish(failure, scanner.span()))),
    }
}

/// `Iterator::next`, small enough for every caller to have a copy. `scan` calls `next_item`.
#[inline(always)]
pub fn next<'src, L: Lexer<'src, S, Q>, S, Q: Emitted<Item<T, P>>, T, P: Policy>(
    lexer: &mut L,
    simple: impl FnOnce(&mut Text<'src, L::Input>, u16) -> Step<T, P>,
    scan: impl FnOnce(&mut L) -> Option<Item<T, P>>,
) -> Option<Item<T, P>> {
    if !L::Fast::HAS_QUEUE || lexer.scanner().tables().actions.simple_count == 0 {
        return scan(lexer);
    }
    if lexer.emitted().is_empty() {
        let input = lexer.input();
        if let Some(item) = simple_item::<_, _, _, T, P>(lexer.scanner(), input, simple) {
            return Some(item);
        }
    }
    rebuilt(scan(lexer))
}

/// The same item. Taken apart, a call's result does not force the caller's other results into
/// memory, where reading a narrow token back as a whole item would stall.
#[inline(always)]
pub fn rebuilt<T, E>(item: Option<Result<T, E>>) -> Option<Result<T, E>> {
    match item? {
        Ok(token) => Some(Ok(token)),
        Err(error) => Some(Err(error)),
    }
}

/// The next item, leaving the lexer as it is.
#[inline]
pub fn peek<'src, L: Lexer<'src, S, Q> + Iterator, S: Clone, Q: Clone>(
    lexer: &mut L,
) -> Option<L::Item> {
    let cursor = lexer.scanner().cursor().clone();
    let (state, emitted) = (lexer.state().clone(), lexer.emitted().clone());
    let item = lexer.next();
    lexer.scanner().rewind(cursor);
    *lexer.state() = state;
    *lexer.emitted() = emitted;
    item
}

/// Scans until an action gives an item. `run` is `run_actions`, or a guard around that.
#[inline(always)]
pub fn next_item<'src, L: Lexer<'src, S, Q>, S, Q: Emitted<Item<T, P>>, T, P: Policy>(
    lexer: &mut L,
    mut run: impl FnMut(&mut L, u16) -> Step<T, P>,
) -> Option<Item<T, P>> {
    loop {
        if let Some(item) = lexer.emitted().pop() {
            return Some(item);
        }
        let input = lexer.input().as_ref();
        let item = match lexer.scanner().next(input) {
            SKIP => continue,
            STOP => return None,
            action => match run(lexer, action) {
                Ok(Some(token)) => Ok(token),
                Ok(None) => continue,
                Err(failure) => Err(P::finish(failure, lexer.scanner().span())),
            },
        };
        return Some(lexer.emitted().rotate(item));
    }
}

/// Whether the code stands for matched text, and not for an error or the end of the input.
#[inline(always)]
pub fn is_match<G: Grammar, E: Engine<G>>(scanner: &Scanner<G, E>, action: u16) -> bool {
    let is_copied = action == UNMATCHED && scanner.tables().actions.is_filter;
    is_copied || action < PRE_ACTION && !scanner.is_finished()
}

/// Runs the pre-action and then, unless that has replaced or undone the match, the rule's action.
/// `act` runs the action of a number, or makes the error of a code.
#[inline(always)]
pub fn run_actions<'src, L: Lexer<'src, S, Q>, S, Q, T, F>(
    lexer: &mut L,
    action: u16,
    mut act: impl FnMut(&mut L, u16) -> Result<Option<T>, F>,
) -> Result<Option<T>, F> {
    lexer.trace(action);
    let scanner = lexer.scanner();
    if scanner.tables().mode_count > 1 && action >= scanner.tables().actions.first_changing_mode {
        scanner.invalidate_predicted_mode();
    }
    if scanner.tables().actions.has_pre_action && is_match(scanner, action) {
        let early = act(lexer, PRE_ACTION);
        if !matches!(early, Ok(None)) || lexer.scanner().is_undone() {
            return early;
        }
    }
    act(lexer, action)
}
