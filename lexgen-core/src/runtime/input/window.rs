//! Holds the part of a stream that the scanner still needs, and shows it a window on that.

use super::super::alloc::collections::VecDeque;
use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::engines::engine::{Engine, Scan};
use super::super::error::{self, Error, ErrorKind};
use super::super::grammar::BOM;
use super::super::scanner::scan::Scanner;
use super::super::scanner::tracking::Beyond;
use super::buffer::Buffer;

const DEFAULT_TOKEN_LIMIT: usize = 64 << 20;

/// The bytes that have arrived.
#[derive(Default)]
pub struct Arrived<B> {
    buffer: B,
    /// The beginning of a character whose end has not arrived.
    unfinished: Vec<u8>,
}

/// How much of the buffer the scanner may see, and why no more. It is apart from the buffer,
/// since it changes while an item may borrow from that.
pub struct Window {
    end: usize,
    token_limit: usize,
    is_closed: bool,
    /// Where the buffer holds stand-ins for bytes that are not UTF-8. The first is at or after `end`.
    invalid: VecDeque<Range<usize>>,
}

impl<B: Buffer> Arrived<B> {
    #[inline(always)]
    pub fn input(&self) -> &B::Input {
        &self.buffer
    }

    fn append(&mut self, mut chunk: &[u8], invalid: &mut VecDeque<Range<usize>>) {
        while let (false, Some((&byte, rest))) = (self.unfinished.is_empty(), chunk.split_first()) {
            let mut joined = core::mem::take(&mut self.unfinished);
            joined.push(byte);
            self.append(&joined, invalid);
            chunk = rest;
        }
        loop {
            chunk = &chunk[self.buffer.append_valid(chunk)..];
            let Err(error) = core::str::from_utf8(chunk) else { return };
            let (bad, rest) = chunk.split_at(error.error_len().unwrap_or(chunk.len()));
            self.unfinished.extend_from_slice(bad);
            if error.error_len().is_some() {
                self.give_up_on_character(invalid);
            }
            chunk = rest;
        }
    }

    fn give_up_on_character(&mut self, invalid: &mut VecDeque<Range<usize>>) {
        if !self.unfinished.is_empty() {
            let start = self.buffer.bytes().len();
            invalid.push_back(start..start + self.unfinished.len());
            // Stand-ins keep the offsets right. The scanner never matches them.
            self.unfinished.fill(b'?');
            self.buffer.append_valid(&self.unfinished);
            self.unfinished.clear();
        }
    }
}

impl Window {
    /// An empty window for a new scanner.
    pub fn open<G: Scan, E: Engine<G>>(scanner: &mut Scanner<G, E>) -> Self {
        scanner.widen(Beyond::Unknown);
        Window {
            end: 0,
            token_limit: DEFAULT_TOKEN_LIMIT,
            is_closed: false,
            invalid: VecDeque::new(),
        }
    }

    pub fn set_token_limit(&mut self, limit: usize) {
        self.token_limit = limit;
    }

    #[inline(always)]
    pub fn view<'a, B: Buffer>(&self, arrived: &'a Arrived<B>) -> &'a B::Input {
        &arrived.input()[0..self.end]
    }

    pub fn feed<G: Scan, E: Engine<G>>(
        &mut self,
        arrived: &mut Arrived<impl Buffer>,
        scanner: &mut Scanner<G, E>,
        chunk: &[u8],
    ) {
        if self.is_closed || scanner.is_finished() {
            return;
        }
        let bytes = arrived.buffer.bytes();
        // A few bytes before the token stay: see `Tables::before`.
        let droppable = 0..scanner.cursor().span().start.saturating_sub(BOM.len());
        let spent =
            droppable.rev().find(|&at| scanner.tables().is_boundary(bytes, at)).unwrap_or(0);
        if !scanner.tables().keeps_source && spent > 0 && spent >= bytes.len() / 2 {
            scanner.shift(bytes, spent);
            arrived.buffer.discard(spent);
            self.end -= spent;
            for range in &mut self.invalid {
                *range = range.start - spent..range.end - spent;
            }
        }
        arrived.append(chunk, &mut self.invalid);
    }

    /// No more will arrive.
    pub fn close(&mut self, arrived: &mut Arrived<impl Buffer>) {
        arrived.give_up_on_character(&mut self.invalid);
        self.is_closed = true;
    }

    /// Called when the scanner has stopped. Tells whether it can now go on.
    #[inline(never)]
    pub fn widen<G: Scan, E: Engine<G>>(
        &mut self,
        arrived: &Arrived<impl Buffer>,
        scanner: &mut Scanner<G, E>,
    ) -> Result<bool, Error> {
        if scanner.is_finished() {
            return Ok(false);
        }
        if scanner.beyond() == Beyond::Barrier {
            if let Some(invalid) = self.invalid.pop_front() {
                self.end = invalid.end;
                scanner.widen(Beyond::Unknown);
                scanner.pass_over(invalid);
                return Err(error::plain(ErrorKind::InvalidUtf8, scanner.span()));
            }
        }
        // The window shows no more than one character past the longest token allowed.
        let (start, limit) = (scanner.cursor().span().start, self.token_limit);
        let allowed = start.saturating_add(limit);
        if self.end > allowed {
            scanner.pass_over(start..self.end);
            scanner.terminate();
            let text = error::message(&format_args!("a token is over the limit of {limit} bytes"));
            return Err(error::with_message(ErrorKind::TokenTooLong, scanner.span(), text));
        }
        let bytes = arrived.buffer.bytes();
        let (end, beyond) = match self.invalid.front() {
            Some(invalid) if invalid.start <= allowed => (invalid.start, Beyond::Barrier),
            _ if allowed < bytes.len() => {
                (scanner.tables().character_end(bytes, allowed), Beyond::Unknown)
            }
            _ => (bytes.len(), if self.is_closed { Beyond::Nothing } else { Beyond::Unknown }),
        };
        let has_changed = end != self.end || beyond != scanner.beyond();
        if has_changed {
            self.end = end;
            scanner.widen(beyond);
        }
        Ok(has_changed)
    }
}
