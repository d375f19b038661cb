//! A lexer that is handed its input in chunks.
//!
//! The generated lexer borrows its input, so none can be kept. Its other fields are kept, and lent
//! to a new one on the current window for each item.

use super::super::actions::driver::{self, Emitted, Item, MayBeEmpty, Text};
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

pub struct Feed<B, P> {
    arrived: Arrived<B>,
    window: Window,
    /// The parts are missing only while they are lent, or after an action has panicked.
    parts: Option<P>,
}

impl<B: Buffer, G: Scan, S, Q: MayBeEmpty, O: Default> Feed<B, Parts<G, S, Q, O>> {
    pub fn new(mut scanner: Box<Scanner<G>>, state: S) -> Self {
        let window = Window::open(&mut scanner);
        let parts = Parts { scanner, state, emitted: Q::default(), output: O::default() };
        Feed { arrived: Arrived::default(), window, parts: Some(parts) }
    }

    #[inline]
    pub fn parts(&self) -> &Parts<G, S, Q, O> {
        self.parts.as_ref().expect("an action panicked")
    }

    #[inline]
    pub fn parts_mut(&mut self) -> &mut Parts<G, S, Q, O> {
        self.parts.as_mut().expect("an action panicked")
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
        &self.arrived.input()[self.parts().scanner.cursor().span()]
    }

    /// Returns the bytes that the scanner's offsets refer to.
    pub fn bytes(&self) -> &[u8] {
        self.arrived.input().as_ref()
    }

    /// Returns the next item that is certain.
    ///
    /// `simple` runs a simple action. `scan` makes a lexer of the parts, and gives its next item
    /// and the parts back. `convert` turns an error of the window into the lexer's error type.
    #[inline(always)]
    pub fn next<'src, T, P: Policy>(
        &'src mut self,
        simple: impl FnOnce(&mut Text<'src, B::Input>, u16) -> Step<T, P>,
        scan: impl Fn(&'src B::Input, Parts<G, S, Q, O>, u16) -> (Option<Item<T, P>>, Parts<G, S, Q, O>),
        convert: impl FnOnce(Error) -> P::Error,
    ) -> Option<Item<T, P>>
    where
        Q: Emitted<Item<T, P>>,
        B::Input: driver::Source,
    {
        let Feed { arrived, window, parts } = self;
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
        driver::rebuilt(lend(arrived, window, parts, action, scan, convert))
    }
}

/// Lends the parts to a lexer, and widens the window for as long as that gives no item.
#[inline]
fn lend<'src, B: Buffer, G: Scan, S, Q, O, T, F>(
    arrived: &'src Arrived<B>,
    window: &mut Window,
    parts: &mut Option<Parts<G, S, Q, O>>,
    mut action: u16,
    scan: impl Fn(&'src B::Input, Parts<G, S, Q, O>, u16) -> (Option<Result<T, F>>, Parts<G, S, Q, O>),
    convert: impl FnOnce(Error) -> F,
) -> Option<Result<T, F>> {
    loop {
        let (item, returned) = scan(window.view(arrived), parts.take()?, action);
        action = SKIP;
        let scanner = &mut parts.insert(returned).scanner;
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
