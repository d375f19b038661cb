//! Looks for a place in the middle of an input at which a token really begins.
//!
//! A run that begins inside a string may take each string for what lies between them, for ever, and
//! meet no error. But its tokens begin and end between pairs of bytes where true ones do not. So the
//! first items of the true run are sampled, and a place is good if the items from it look like those.

use super::super::actions::driver::{Lexer, MayBeEmpty};
use super::super::core::ops::Range;
use super::point::Point;

/// So many items in a row must look right.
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

/// For each pair of kinds of byte, a bit for each `Event` that was seen between two such.
pub struct Sample([[u8; 128]; 128]);

fn kinds(input: &[u8], at: usize) -> [usize; 2] {
    [at.wrapping_sub(1), at].map(|at| match input.get(at) {
        None => usize::from(b'\n'),
        Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | 0x80..=0xFF) => usize::from(b'a'),
        Some(&byte) => usize::from(byte),
    })
}

fn events(span: Range<usize>, is_error: bool) -> [(Event, usize); 2] {
    [(if is_error { Event::Error } else { Event::Start }, span.start), (Event::End, span.end)]
}

impl Sample {
    pub const EMPTY: Sample = Sample([[0; 128]; 128]);

    /// Notes an item of the true run. With `is_restart`, a guess could have begun after it.
    pub fn note(&mut self, input: &[u8], span: Range<usize>, is_error: bool, is_restart: bool) {
        let restart = is_restart.then_some((Event::Restart, span.end));
        for (event, at) in events(span, is_error).iter().copied().chain(restart) {
            let [before, after] = kinds(input, at);
            self.0[before][after] |= 1 << event as u8;
        }
    }

    fn has(&self, input: &[u8], (event, at): (Event, usize)) -> bool {
        let [before, after] = kinds(input, at);
        self.0[before][after] >> event as u8 & 1 == 1
    }

    /// The best place in `range` to begin in the initial mode and with `state`.
    /// `is_survived` runs its argument, and tells whether that returned.
    pub fn choose<'src, L, S: Clone, Q: MayBeEmpty, T, E>(
        &self,
        lexer: &mut L,
        state: &S,
        range: Range<usize>,
        is_survived: impl Fn(&mut dyn FnMut()) -> bool,
    ) -> Option<usize>
    where
        L: Lexer<'src, S, Q> + Iterator<Item = Result<T, E>>,
    {
        let input = lexer.input().as_ref();
        let is_text = lexer.scanner().tables().text;
        let mut places = range.clone().filter(|&at| !is_text || input[at] & 0xC0 != 0x80);
        let (mut best, mut most_clean, mut scanned) = (places.clone().next(), 0, 0);
        for _ in 0..MAX_TRIES {
            let Some(at) = places.find(|&at| self.has(input, (Event::Restart, at))) else { break };
            Point::guess(at, state.clone()).restore(lexer);
            let mut clean = 0;
            let has_survived = is_survived(&mut || {
                while let Some(item) = lexer.next() {
                    let events = events(lexer.scanner().span(), item.is_err());
                    let is_clean = events.iter().all(|&event| self.has(input, event));
                    clean += usize::from(is_clean);
                    if !is_clean || clean == CLEAN_ITEMS || events[1].1 >= range.end {
                        break;
                    }
                }
            });
            let end = lexer.scanner().span().end;
            scanned += end.saturating_sub(at);
            if has_survived && clean > most_clean {
                (best, most_clean) = (Some(at), clean);
            }
            if clean == CLEAN_ITEMS || scanned >= range.len() {
                break;
            }
            if !has_survived {
                // The same text would make the action panic again.
                places.find(|&place| place + 1 >= end);
            }
        }
        best
    }
}
