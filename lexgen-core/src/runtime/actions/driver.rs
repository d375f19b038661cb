//! The loop around the actions: finds a match, runs its action, and goes on until there is an item.

use super::super::core::ops::Range;
use super::super::engines::engine::Scan;
use super::super::error::{self, Error};
use super::super::grammar::{PRE_ACTION, SKIP, STOP, UNMATCHED};
use super::super::scanner::next::NextMatch;
use super::super::scanner::scan::Scanner;
use super::super::scanner::tracking::Frame;
use super::value::{Policy, Step};

pub type Item<T, P> = Result<T, <P as Policy>::Error>;

/// The items that wait to be yielded before the scan goes on. A lexer without `emit` has `()`.
pub trait Emitted<I>: MayBeEmpty {
    fn pop(&mut self) -> Option<I>;
    /// Adds `item` at the end, and takes the first item.
    fn rotate(&mut self, item: I) -> I;
}

/// The part of `Emitted` that needs no item type.
pub trait MayBeEmpty: Default {
    fn is_empty(&self) -> bool;
}

/// A queue whose first item can be peeked at. Only a lexer with `emit` needs `Clone` items for that.
pub trait CloneFirst<I>: MayBeEmpty {
    fn clone_first(&self) -> Option<I>;
}

impl<I> CloneFirst<I> for () {
    #[inline(always)]
    fn clone_first(&self) -> Option<I> {
        None
    }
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
    type Input: ?Sized + Slice + 'src;
    type Rules: Scan;

    fn input(&self) -> &'src Self::Input;
    fn set_input(&mut self, input: &'src Self::Input);
    fn scanner(&mut self) -> &mut Scanner<Self::Rules>;
    fn state(&mut self) -> &mut S;
    fn emitted(&mut self) -> &mut Q;

    /// This is called before the actions of each match.
    #[inline(always)]
    fn trace(&self, _action: u16) {}

    /// This is called after each action that gives no item.
    #[inline(always)]
    fn after_itemless_action(&self) {}
}

/// The input that a lexer is on. An action can change it, as by `*lex = Lexer::new(other)`, so
/// whatever puts a lexer back after an action saves this beside the cursor.
pub struct SavedInput<'src, I: ?Sized> {
    input: &'src I,
    frame: Frame,
}

impl<'src, I: ?Sized> SavedInput<'src, I> {
    #[inline(always)]
    pub fn of<L: Lexer<'src, S, Q, Input = I>, S, Q>(lexer: &mut L) -> Self {
        SavedInput { input: lexer.input(), frame: lexer.scanner().frame() }
    }

    /// Tells whether the lexer is still on this input.
    #[inline(always)]
    pub fn is_current<L: Lexer<'src, S, Q, Input = I>, S, Q>(&self, lexer: &mut L) -> bool {
        core::ptr::eq(self.input, lexer.input())
            && self.frame.is_attached == lexer.scanner().frame().is_attached
    }

    /// Puts the lexer back on this input, if it has left. The caller must then give it a cursor.
    #[inline(always)]
    pub fn restore<L: Lexer<'src, S, Q, Input = I>, S, Q>(&self, lexer: &mut L) {
        if !self.is_current(lexer) {
            lexer.set_input(self.input);
            lexer.scanner().reset_to(self.frame);
        }
    }
}

/// The input's type, which is `str` or `[u8]`.
pub trait Slice: AsRef<[u8]> {
    /// Returns a token's text. It cannot panic, so the compiler drops it where nothing uses it.
    fn piece(&self, span: Range<usize>) -> &Self;
}

impl Slice for str {
    #[inline(always)]
    fn piece(&self, span: Range<usize>) -> &str {
        self.get(span).unwrap_or_default()
    }
}

impl Slice for [u8] {
    #[inline(always)]
    fn piece(&self, span: Range<usize>) -> &[u8] {
        self.get(span).unwrap_or_default()
    }
}

/// All that a simple action sees of the lexer. With the text made beforehand, the choice of an
/// action needs no jump.
pub struct TokenText<'src, I: ?Sized>(&'src I);

impl<'src, I: ?Sized + Slice> TokenText<'src, I> {
    #[inline(always)]
    pub fn new(input: &'src I, span: Range<usize>) -> Self {
        TokenText(input.piece(span))
    }

    #[inline(always)]
    pub fn text(&self) -> &'src I {
        self.0
    }
}

/// Returns what a simple action gives for the scanner's match.
#[inline(always)]
pub fn simple_item<'src, G: Scan, I: ?Sized + Slice, T, P: Policy>(
    scanner: &Scanner<G>,
    input: &'src I,
    action: u16,
    simple: impl FnOnce(&mut TokenText<'src, I>, u16) -> Step<T, P>,
) -> Option<Item<T, P>> {
    let text = &mut TokenText::new(input, scanner.cursor().span());
    match scanner.tables().actions.simple_value(
        action,
        #[inline(always)]
        |action| simple(text, action),
    ) {
        Ok(token) => token.map(Ok),
        Err(failure) => Some(Err(P::finish(failure, scanner.span()))),
    }
}

/// Does the work of `Iterator::next`. It gives the items of simple actions and of unmatched input
/// itself, and leaves the others to `scan`, which calls `next_item`. `convert` makes the user's
/// error of one of ours.
#[inline(always)]
pub fn next<'src, L: Lexer<'src, S, Q>, S, Q: Emitted<Item<T, P>>, T, P: Policy>(
    lexer: &mut L,
    simple: impl FnOnce(&mut TokenText<'src, L::Input>, u16) -> Step<T, P>,
    convert: impl FnOnce(Error) -> P::Error,
    scan: impl FnOnce(&mut L, u16) -> Option<Item<T, P>>,
) -> Option<Item<T, P>> {
    let input = lexer.input();
    let mut action = SKIP;
    if lexer.scanner().tables().actions.simple_count > 0 && lexer.emitted().is_empty() {
        let scanner = lexer.scanner();
        action = scanner.next(input.as_ref());
        let actions = &scanner.tables().actions;
        if action < actions.simple_count {
            match simple_item::<_, _, T, P>(scanner, input, action, simple) {
                None => action = SKIP,
                item => return item,
            }
        } else if action == UNMATCHED && !actions.is_filter && scanner.is_plain() {
            let bytes = input.as_ref().get(scanner.cursor().span()).unwrap_or_default();
            return Some(Err(convert(error::unmatched(scanner.span().start, bytes))));
        }
    }
    rebuilt(scan(lexer, action))
}

/// Returns the same item. Taken apart, a call's result does not force the caller's other results
/// into memory, where reading a narrow token back as a whole item would stall.
#[inline(always)]
pub fn rebuilt<T, E>(item: Option<Result<T, E>>) -> Option<Result<T, E>> {
    match item? {
        Ok(token) => Some(Ok(token)),
        Err(error) => Some(Err(error)),
    }
}

/// Returns the next item, and leaves the lexer as it is.
#[inline(always)]
pub fn peek<'src, L, S: Clone, Q: CloneFirst<Item<T, P>>, T, P: Policy>(
    lexer: &mut L,
    simple: impl FnOnce(&mut TokenText<'src, L::Input>, u16) -> Step<T, P>,
) -> Option<Item<T, P>>
where
    L: Lexer<'src, S, Q> + Iterator<Item = Item<T, P>>,
{
    if !lexer.emitted().is_empty() {
        return lexer.emitted().clone_first();
    }
    let input = lexer.input();
    let scanner = lexer.scanner();
    let simple_count = scanner.tables().actions.simple_count;
    let upcoming = scanner.upcoming(input.as_ref());
    if let Some(found) = upcoming.filter(|found| found.action < simple_count) {
        if let Ok(Some(token)) =
            simple(&mut TokenText::new(input, found.start..found.end), found.action)
        {
            return Some(Ok(token));
        }
    }
    rebuilt(next_and_rewind(lexer))
}

/// Takes the next item of a lexer that has none waiting, and puts the lexer back.
#[inline]
fn next_and_rewind<'src, L: Lexer<'src, S, Q> + Iterator, S: Clone, Q: Default>(
    lexer: &mut L,
) -> Option<L::Item> {
    let cursor = lexer.scanner().cursor().clone();
    let state = lexer.state().clone();
    let input = SavedInput::of(lexer);
    let item = lexer.next();
    input.restore(lexer);
    lexer.scanner().rewind(cursor);
    *lexer.state() = state;
    *lexer.emitted() = Q::default();
    item
}

/// Scans until an action gives an item. `action` is that of a match whose action has yet to run,
/// or else `SKIP`. `run` is `run_actions`, or a guard around that.
#[inline(always)]
pub fn next_item<'src, L: Lexer<'src, S, Q>, S, Q: Emitted<Item<T, P>>, T, P: Policy>(
    lexer: &mut L,
    mut action: u16,
    mut run: impl FnMut(&mut L, u16) -> Step<T, P>,
) -> Option<Item<T, P>> {
    loop {
        let item = match action {
            SKIP => None,
            STOP => return None,
            _ => match run(lexer, action) {
                Ok(Some(token)) => Some(Ok(token)),
                Ok(None) => {
                    lexer.after_itemless_action();
                    None
                }
                Err(failure) => Some(Err(P::finish(failure, lexer.scanner().span()))),
            },
        };
        // What the action has emitted comes before its own item.
        if let Some(item) = item {
            return Some(lexer.emitted().rotate(item));
        }
        if let Some(item) = lexer.emitted().pop() {
            return Some(item);
        }
        let input = lexer.input().as_ref();
        action = lexer.scanner().next_in_small_code(input);
    }
}

/// Tells whether the code stands for matched text, and not for an error or the end of the input.
#[inline(always)]
pub fn is_match<G: Scan>(scanner: &Scanner<G>, action: u16) -> bool {
    let is_copied = action == UNMATCHED && scanner.tables().actions.is_filter;
    is_copied || (action < PRE_ACTION && !scanner.is_finished())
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
    if scanner.tables().actions.has_pre_action && is_match(scanner, action) {
        let early = act(lexer, PRE_ACTION);
        if !core::matches!(early, Ok(None)) || lexer.scanner().is_undone() {
            return early;
        }
    }
    act(lexer, action)
}
