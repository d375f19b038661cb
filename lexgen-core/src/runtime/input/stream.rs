//! Holds the part of a stream that the scanner still needs, and shows it a window on that.

use crate::runtime::alloc::collections::VecDeque;
use crate::runtime::alloc::string::String;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::engines::engine::Engine;
use crate::runtime::error::{self, Error, ErrorKind};
use crate::runtime::grammar::Grammar;
use crate::runtime::matcher::failures::Failures;
use crate::runtime::scanner::scan::{Beyond, Scanner};
use core::ops::Range;

pub const DEFAULT_TOKEN_LIMIT: usize = 64 << 20;

/// The bytes that have arrived: a `String` for a text lexer, else a `Vec<u8>`.
pub trait Buffer: Default {
    fn bytes(&self) -> &[u8];
    fn append(&mut self, chunk: &[u8], window: &mut Window);
    fn discard(&mut self, count: usize);
    /// No more will arrive.
    fn close(&mut self, _: &mut Window) {}
}

impl Buffer for Vec<u8> {
    fn bytes(&self) -> &[u8] {
        self
    }

    fn append(&mut self, chunk: &[u8], _: &mut Window) {
        self.extend_from_slice(chunk);
    }

    fn discard(&mut self, count: usize) {
        self.drain(..count);
    }
}

impl Buffer for String {
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    fn append(&mut self, mut chunk: &[u8], window: &mut Window) {
        while let (false, Some((&byte, rest))) = (window.unfinished.is_empty(), chunk.split_first())
        {
            let mut joined = core::mem::take(&mut window.unfinished);
            joined.push(byte);
            self.append(&joined, window);
            chunk = rest;
        }
        if let Ok(text) = core::str::from_utf8(chunk) {
            return self.push_str(text);
        }
        let mut pieces = chunk.utf8_chunks().peekable();
        while let Some(piece) = pieces.next() {
            self.push_str(piece.valid());
            let may_continue = pieces.peek().is_none()
                && core::str::from_utf8(piece.invalid()).is_err_and(|it| it.error_len().is_none());
            window.unfinished.extend_from_slice(piece.invalid());
            if !may_continue {
                self.close(window);
            }
        }
    }

    fn discard(&mut self, count: usize) {
        self.drain(..count);
    }

    fn close(&mut self, window: &mut Window) {
        if !window.unfinished.is_empty() {
            window.invalid.push_back(self.len()..self.len() + window.unfinished.len());
            // Stand-ins keep the offsets right. The scanner never sees them.
            self.extend(window.unfinished.drain(..).map(|_| '?'));
        }
    }
}

/// How much of the buffer the scanner may see, and why no more.
pub struct Window {
    pub end: usize,
    pub token_limit: usize,
    closed: bool,
    /// Where the buffer holds stand-ins for bytes that are not UTF-8.
    invalid: VecDeque<Range<usize>>,
    /// The beginning of a character whose end has not arrived.
    unfinished: Vec<u8>,
}

impl Default for Window {
    fn default() -> Self {
        Window {
            end: 0,
            token_limit: DEFAULT_TOKEN_LIMIT,
            closed: false,
            invalid: VecDeque::new(),
            unfinished: Vec::new(),
        }
    }
}

impl Window {
    pub fn feed<G: Grammar, E: Engine<G>>(
        &mut self,
        buffer: &mut impl Buffer,
        scanner: &mut Scanner<G, E>,
        chunk: &[u8],
    ) {
        if self.closed || scanner.position.finished {
            return;
        }
        let bytes = buffer.bytes();
        // The character before the token stays, for `^`.
        let is_boundary = |&at: &usize| scanner.grammar.tables().is_boundary(bytes, at);
        let spent = (0..scanner.position.start).rfind(is_boundary).unwrap_or(0);
        if spent > 0 && spent >= bytes.len() / 2 {
            self.shift(scanner, bytes, spent);
            buffer.discard(spent);
        }
        buffer.append(chunk, self);
    }

    pub fn close(&mut self, buffer: &mut impl Buffer) {
        buffer.close(self);
        self.closed = true;
    }

    fn shift<G: Grammar, E: Engine<G>>(
        &mut self,
        scanner: &mut Scanner<G, E>,
        bytes: &[u8],
        count: usize,
    ) {
        self.end -= count;
        for range in &mut self.invalid {
            *range = range.start - count..range.end - count;
        }
        scanner.lines.shift(bytes, count);
        scanner.base += count;
        scanner.position.start -= count;
        scanner.position.end -= count;
        let starved = scanner.starved.as_mut().map(|run| &mut run.attempt);
        for attempt in starved.into_iter().chain(&mut scanner.position.retry) {
            attempt.from -= count;
        }
        scanner.awaited = scanner.awaited.map(|length| length - count);
        scanner.matched = None;
        scanner.failures.shift(count);
        scanner.engine.forget();
    }

    /// Called when the scanner has stopped. Tells whether it can now go on.
    #[inline(never)]
    pub fn widen<G: Grammar, E: Engine<G>>(
        &mut self,
        bytes: &[u8],
        scanner: &mut Scanner<G, E>,
    ) -> Result<bool, Error> {
        if scanner.position.finished {
            return Ok(false);
        }
        let seen = (self.end, scanner.beyond);
        if let (Beyond::Barrier, Some(invalid)) = (scanner.beyond, self.invalid.front().cloned()) {
            self.invalid.pop_front();
            (self.end, scanner.beyond) = (invalid.end, Beyond::Unknown);
            (scanner.position.keeps_text, scanner.position.line_start) = (false, None);
            // Runs that failed at the barrier say nothing about what lies behind it.
            scanner.failures = Failures::default();
            (scanner.position.start, scanner.position.end) = (invalid.start, invalid.end);
            scanner.engine.forget();
            return Err(error::plain(ErrorKind::InvalidUtf8, scanner.span()));
        }
        // The window shows no more than one character past the longest token allowed.
        let allowed = scanner.position.start.saturating_add(self.token_limit);
        if self.end > allowed {
            scanner.position.end = self.end;
            scanner.terminate();
            let limit = self.token_limit;
            let text = error::message(&format_args!("a token is over the limit of {limit} bytes"));
            return Err(error::with_message(ErrorKind::TokenTooLong, scanner.span(), text));
        }
        let (usable, beyond) = match self.invalid.front() {
            Some(invalid) => (invalid.start, Beyond::Barrier),
            None => (bytes.len(), if self.closed { Beyond::Nothing } else { Beyond::Unknown }),
        };
        (self.end, scanner.beyond) = if allowed < usable {
            (scanner.grammar.tables().character_end(bytes, allowed), Beyond::Unknown)
        } else {
            (usable, beyond)
        };
        Ok(seen != (self.end, scanner.beyond))
    }
}
