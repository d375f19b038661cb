//! A lexer that is handed its input in chunks.
//!
//! The generated lexer borrows its input, so none can be kept. Its other fields are kept, and lent
//! to a new one on the current window for each item.
//!
//! If an action replaces that lexer, the feed goes on with a copy of the new one's input. The item
//! may still borrow from the old input, so the copy takes its place only at the next call.

use super::super::actions::driver::{self, Emitted, Item, MayBeEmpty, TokenText};
use super::super::actions::value::{Policy, Step};
use super::super::alloc::boxed::Box;
use super::super::engines::engine::Scan;
use super::super::error::Error;
use super::super::grammar::SKIP;
use super::super::scanner::next::NextMatch;
use super::super::scanner::scan::Scanner;
use super::buffer::Buffer;
use super::window::{Arrived, Window};

/// A generated lexer's fields, but for its input.
pub struct Parts<G, S, Q, O> {
    /// The scanner is boxed, so that lending it is cheap.
    pub scanner: Box<Scanner<G>>,
    pub state: S,
    pub emitted: Q,
    pub output: O,
}

/// A lexer that is taken apart after it was lent.
pub struct Returned<'src, I: ?Sized, P> {
    pub input: &'src I,
    pub parts: P,
}

/// A lexer that an action has put in place of the feed's own.
struct Replacement<B, P> {
    arrived: Arrived<B>,
    parts: P,
}

pub struct Feed<B, P> {
    arrived: Arrived<B>,
    window: Window,
    /// The parts are missing only while they are lent, while `replacement` has them, or after an
    /// action has panicked.
    parts: Option<P>,
    replacement: Option<Replacement<B, P>>,
}

impl<B: Buffer, G: Scan, S, Q: MayBeEmpty, O: Default> Feed<B, Parts<G, S, Q, O>> {
    pub fn new(mut scanner: Box<Scanner<G>>, state: S) -> Self {
        let window = Window::open(&mut scanner);
        let parts = Parts { scanner, state, emitted: Q::default(), output: O::default() };
        Feed { arrived: Arrived::default(), window, parts: Some(parts), replacement: None }
    }

    #[inline]
    pub fn parts(&self) -> &Parts<G, S, Q, O> {
        match &self.parts {
            Some(parts) => parts,
            None => &self.replacement.as_ref().expect("an action panicked").parts,
        }
    }

    #[inline]
    pub fn parts_mut(&mut self) -> &mut Parts<G, S, Q, O> {
        match &mut self.parts {
            Some(parts) => parts,
            None => &mut self.replacement.as_mut().expect("an action panicked").parts,
        }
    }

    /// Returns the input that the scanner's offsets refer to.
    #[inline]
    fn input(&self) -> &B::Input {
        match (&self.parts, &self.replacement) {
            (None, Some(replacement)) => replacement.arrived.input(),
            _ => self.arrived.input(),
        }
    }

    #[cold]
    fn take_up_replacement(&mut self) {
        if let Some(Replacement { arrived, mut parts }) = self.replacement.take() {
            self.window.show_whole(&arrived, &mut parts.scanner);
            self.arrived = arrived;
            self.parts = Some(parts);
        }
    }

    pub fn feed(&mut self, chunk: &[u8]) {
        if let Some(parts) = &mut self.parts {
            self.window.feed(&mut self.arrived, &mut parts.scanner, chunk);
        }
    }

    pub fn finish(&mut self) {
        self.window.close(&mut self.arrived);
    }

    pub fn set_token_limit(&mut self, limit: usize) {
        self.window.set_token_limit(limit);
    }

    pub fn is_finished(&self) -> bool {
        self.parts().scanner.is_finished() && self.parts().emitted.is_empty()
    }

    #[inline]
    pub fn text(&self) -> &B::Input {
        &self.input()[self.parts().scanner.cursor().span()]
    }

    pub fn bytes(&self) -> &[u8] {
        self.input().as_ref()
    }

    /// Returns the next item that is certain.
    ///
    /// `simple` runs a simple action. `scan` makes a lexer of the parts, and gives its next item
    /// and its fields back. `convert` turns an error of the window into the lexer's error type.
    #[inline(always)]
    pub fn next<'src, T, P: Policy>(
        &'src mut self,
        simple: impl FnOnce(&mut TokenText<'src, B::Input>, u16) -> Step<T, P>,
        scan: impl Fn(
            &'src B::Input,
            Parts<G, S, Q, O>,
            u16,
        ) -> (Option<Item<T, P>>, Returned<'src, B::Input, Parts<G, S, Q, O>>),
        convert: impl FnOnce(Error) -> P::Error,
    ) -> Option<Item<T, P>>
    where
        Q: Emitted<Item<T, P>>,
        B::Input: driver::Slice,
    {
        if self.parts.is_none() {
            self.take_up_replacement();
        }
        let Feed { arrived, window, parts, replacement } = self;
        let arrived = &*arrived;
        let Parts { scanner, emitted, .. } = parts.as_mut()?;
        // A match with a simple action needs no lexer.
        let simple_count = scanner.tables().actions.simple_count;
        let mut action = SKIP;
        if simple_count > 0 && emitted.is_empty() {
            action = scanner.next_in_small_code(window.view(arrived).as_ref());
            if action < simple_count {
                match driver::simple_item::<_, _, T, P>(scanner, arrived.input(), action, simple) {
                    None => action = SKIP,
                    item => return item,
                }
            }
        }
        driver::rebuilt(lend(arrived, window, parts, replacement, action, scan, convert))
    }
}

type ReplacementSlot<B, G, S, Q, O> = Option<Replacement<B, Parts<G, S, Q, O>>>;

/// Lends the parts to a lexer, and widens the window for as long as that gives no item.
#[inline]
fn lend<'src, B: Buffer, G: Scan, S, Q, O, T, F>(
    arrived: &'src Arrived<B>,
    window: &mut Window,
    parts: &mut Option<Parts<G, S, Q, O>>,
    replacement: &mut ReplacementSlot<B, G, S, Q, O>,
    mut action: u16,
    scan: impl Fn(
        &'src B::Input,
        Parts<G, S, Q, O>,
        u16,
    ) -> (Option<Result<T, F>>, Returned<'src, B::Input, Parts<G, S, Q, O>>),
    convert: impl FnOnce(Error) -> F,
) -> Option<Result<T, F>> {
    loop {
        let (item, returned) = scan(window.view(arrived), parts.take()?, action);
        action = SKIP;
        if returned.parts.scanner.is_replacement() {
            let arrived = Arrived::copy_of(returned.input);
            *replacement = Some(Replacement { arrived, parts: returned.parts });
            return item;
        }
        let scanner = &mut parts.insert(returned.parts).scanner;
        if item.is_some() {
            return item;
        }
        match window.widen(arrived, scanner) {
            Ok(true) => {}
            Ok(false) => return None,
            Err(error) => return Some(Err(convert(error))),
        }
    }
}
