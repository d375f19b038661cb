//! Looks for a place in the middle of an input at which a token really begins.
//!
//! A run that begins inside a string may take each string for what lies between them, for ever, and
//! meet no error. But its tokens begin and end between pairs of bytes where true ones do not. So the
//! first items of the true run are sampled, and a place is good if the items from it look like those.

use super::super::actions::driver::{Lexer, MayBeEmpty, SavedInput};
use super::super::core::ops::Range;
use super::super::grammar::is_continuation;
use super::point::Point;

/// A place is good enough if this many items in a row from it look right.
const CLEAN_ITEMS: usize = 48;
const MAX_TRIES: usize = 32;

#[derive(Clone, Copy)]
enum Event {
    /// An item ended in the modes that a guess begins with.
    Restart,
    Start,
    End,
    Error,
}

/// What the true run was seen to do between each two kinds of byte.
pub struct Sample {
    /// The indices are the kinds before and after, and each `Event` has a bit.
    seen: [[u8; 128]; 128],
}

/// Returns the kinds of the bytes before and after an offset. Letters, digits and all that is not
/// ASCII are of one kind, and the input's ends count as line breaks.
fn kinds(input: &[u8], at: usize) -> [usize; 2] {
    [at.wrapping_sub(1), at].map(|at| match input.get(at) {
        None => usize::from(b'\n'),
        Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | 0x80..=0xFF) => usize::from(b'a'),
        Some(&byte) => usize::from(byte),
    })
}

fn opening_event(is_error: bool) -> Event {
    if is_error { Event::Error } else { Event::Start }
}

impl Sample {
    pub const EMPTY: Sample = Sample { seen: [[0; 128]; 128] };

    /// Notes an item of the true run. With `is_restart`, a guess could have begun after it.
    pub fn note(&mut self, input: &[u8], span: Range<usize>, is_error: bool, is_restart: bool) {
        self.add(input, opening_event(is_error), span.start);
        self.add(input, Event::End, span.end);
        if is_restart {
            self.add(input, Event::Restart, span.end);
        }
    }

    fn add(&mut self, input: &[u8], event: Event, at: usize) {
        let [before, after] = kinds(input, at);
        self.seen[before][after] |= 1 << event as u8;
    }

    fn has(&self, input: &[u8], event: Event, at: usize) -> bool {
        let [before, after] = kinds(input, at);
        self.seen[before][after] & (1 << event as u8) != 0
    }

    /// Finds the best place in `range` to begin in the initial mode and with `state`.
    /// `survives` runs its argument, and tells whether that returned without a panic. The search
    /// gives `None` as soon as `is_stopped` says that the place is no longer wanted.
    pub fn choose<'src, L, S: Clone, Q: MayBeEmpty, T, E>(
        &self,
        lexer: &mut L,
        state: &S,
        range: Range<usize>,
        survives: impl Fn(&mut dyn FnMut()) -> bool,
        is_stopped: impl Fn() -> bool,
    ) -> Option<usize>
    where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
    {
        let input = lexer.input().as_ref();
        let saved_input = SavedInput::of(lexer);
        let is_text = lexer.scanner().tables().text;
        let mut places = range.clone().filter(|&at| !is_text || !is_continuation(input[at]));
        let mut best = places.clone().next();
        let mut most_clean = 0;
        let mut scanned = 0;
        for _ in 0..MAX_TRIES {
            // Lex from the next likely place, and count the items that look right.
            let Some(at) = places.find(|&at| self.has(input, Event::Restart, at)) else { break };
            Point::guess(at, state.clone()).restore(lexer);
            let mut clean = 0;
            let has_survived = survives(&mut || {
                while let Some(item) = lexer.next() {
                    let span = lexer.scanner().span();
                    let is_clean = self.has(input, opening_event(item.is_err()), span.start)
                        && self.has(input, Event::End, span.end);
                    clean += usize::from(is_clean);
                    if !is_clean || clean == CLEAN_ITEMS || span.end >= range.end || is_stopped() {
                        break;
                    }
                }
            });
            let end = lexer.scanner().span().end;
            saved_input.restore(lexer);
            if is_stopped() {
                return None;
            }
            scanned += end.saturating_sub(at);
            if has_survived && clean > most_clean {
                best = Some(at);
                most_clean = clean;
            }
            // The search may cost no more than lexing the range once.
            if clean == CLEAN_ITEMS || scanned >= range.len() {
                break;
            }
            if !has_survived {
                // Skip the text that was lexed, which would make the action panic again.
                places.find(|&place| place + 1 >= end);
            }
        }
        best
    }
}
