//! Holds the part of a stream that the scanner still needs, and shows it a window on that.

use super::super::alloc::collections::VecDeque;
use super::super::alloc::vec::Vec;
use super::super::core::ops::Range;
use super::super::engines::engine::Scan;
use super::super::error::{self, Error, ErrorKind};
use super::super::grammar::BOM;
use super::super::scanner::scan::Scanner;
use super::super::scanner::tracking::WindowEnd;
use super::buffer::Buffer;

const DEFAULT_TOKEN_LIMIT: usize = 64 << 20;

/// The bytes that have arrived.
#[derive(Default)]
pub struct Arrived<B> {
    buffer: B,
    /// The beginning of a character whose end has not arrived.
    unfinished: Vec<u8>,
}

/// The part of the buffer that the scanner may see. The window is kept apart from the buffer,
/// since it changes while an item may borrow from that.
pub struct Window {
    end: usize,
    token_limit: usize,
    is_closed: bool,
    /// The buffer holds stand-ins here, for bytes that are not UTF-8. None begins before `end`.
    invalid: VecDeque<Range<usize>>,
}

impl<B: Buffer> Arrived<B> {
    pub fn copy_of(input: &B::Input) -> Self {
        let mut arrived = Arrived::<B>::default();
        arrived.buffer.append_valid(input.as_ref());
        arrived
    }

    #[inline(always)]
    pub fn input(&self) -> &B::Input {
        &self.buffer
    }

    /// Adds a chunk to the buffer, and the places of its invalid bytes to `invalid`.
    fn append(&mut self, mut chunk: &[u8], invalid: &mut VecDeque<Range<usize>>) {
        // Add to an unfinished character byte by byte, until it is whole or invalid.
        while !self.unfinished.is_empty() {
            let Some((&byte, rest)) = chunk.split_first() else { return };
            let mut joined = core::mem::take(&mut self.unfinished);
            joined.push(byte);
            self.append(&joined, invalid);
            chunk = rest;
        }
        loop {
            let valid_length = self.buffer.append_valid(chunk);
            chunk = &chunk[valid_length..];
            // What is left is empty, or begins with invalid bytes, or is an unfinished character.
            let Err(error) = core::str::from_utf8(chunk) else { return };
            let (bad, rest) = chunk.split_at(error.error_len().unwrap_or(chunk.len()));
            self.unfinished.extend_from_slice(bad);
            if error.error_len().is_some() {
                self.give_up_on_character(invalid);
            }
            chunk = rest;
        }
    }

    /// Treats the unfinished character, if there is one, as invalid bytes.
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
    /// Makes an empty window for a new scanner.
    pub fn open<G: Scan>(scanner: &mut Scanner<G>) -> Self {
        scanner.attach();
        scanner.widen(WindowEnd::Open);
        Window {
            end: 0,
            token_limit: DEFAULT_TOKEN_LIMIT,
            is_closed: false,
            invalid: VecDeque::new(),
        }
    }

    /// Makes the window show all of a new input, which is complete, to the scanner that is on it.
    pub fn show_whole<G: Scan>(
        &mut self,
        arrived: &Arrived<impl Buffer>,
        scanner: &mut Scanner<G>,
    ) {
        scanner.attach();
        self.end = arrived.buffer.bytes().len();
        self.is_closed = true;
        self.invalid.clear();
    }

    pub fn set_token_limit(&mut self, limit: usize) {
        self.token_limit = limit;
    }

    #[inline(always)]
    pub fn view<'a, B: Buffer>(&self, arrived: &'a Arrived<B>) -> &'a B::Input {
        &arrived.input()[0..self.end]
    }

    pub fn feed<G: Scan>(
        &mut self,
        arrived: &mut Arrived<impl Buffer>,
        scanner: &mut Scanner<G>,
        chunk: &[u8],
    ) {
        if self.is_closed || scanner.is_finished() {
            return;
        }
        if !scanner.tables().keeps_source {
            self.discard_spent(arrived, scanner);
        }
        arrived.append(chunk, &mut self.invalid);
    }

    /// Drops the bytes before the token once they fill half the buffer. So no more bytes are moved
    /// than are dropped.
    fn discard_spent<G: Scan>(
        &mut self,
        arrived: &mut Arrived<impl Buffer>,
        scanner: &mut Scanner<G>,
    ) {
        let bytes = arrived.buffer.bytes();
        // A few bytes before the token stay: see `Tables::before`.
        let limit = scanner.cursor().span().start.saturating_sub(BOM.len());
        let spent = (0..limit).rfind(|&at| scanner.tables().is_boundary(bytes, at)).unwrap_or(0);
        if spent == 0 || spent < bytes.len() / 2 {
            return;
        }
        scanner.shift(bytes, spent);
        arrived.buffer.discard(spent);
        self.end -= spent;
        for range in &mut self.invalid {
            *range = range.start - spent..range.end - spent;
        }
    }

    /// Notes that no more will arrive.
    pub fn close(&mut self, arrived: &mut Arrived<impl Buffer>) {
        arrived.give_up_on_character(&mut self.invalid);
        self.is_closed = true;
    }

    /// Shows more to a scanner that has stopped, and tells whether it can now go on.
    #[inline(never)]
    pub fn widen<G: Scan>(
        &mut self,
        arrived: &Arrived<impl Buffer>,
        scanner: &mut Scanner<G>,
    ) -> Result<bool, Error> {
        if scanner.is_finished() {
            return Ok(false);
        }

        // A scanner that has stopped at invalid bytes steps over them, with an error.
        if scanner.window_end() == WindowEnd::Barrier {
            if let Some(invalid) = self.invalid.pop_front() {
                self.end = invalid.end;
                scanner.widen(WindowEnd::Open);
                scanner.pass_over(invalid);
                return Err(error::plain(ErrorKind::InvalidUtf8, scanner.span()));
            }
        }

        // A scanner that has seen past the limit, and still wants more, is in too long a token.
        let start = scanner.cursor().span().start;
        let limit = self.token_limit;
        let allowed = start.saturating_add(limit);
        if self.end > allowed {
            scanner.pass_over(start..self.end);
            scanner.terminate();
            let text =
                error::message(&core::format_args!("a token is over the limit of {limit} bytes"));
            return Err(error::with_message(ErrorKind::TokenTooLong, scanner.span(), text));
        }

        // The window ends at invalid bytes, or one character past the limit, or with the buffer.
        let bytes = arrived.buffer.bytes();
        let (end, window_end) = match self.invalid.front() {
            Some(invalid) if invalid.start <= allowed => (invalid.start, WindowEnd::Barrier),
            _ if allowed < bytes.len() => {
                (scanner.tables().character_end(bytes, allowed), WindowEnd::Open)
            }
            _ if self.is_closed => (bytes.len(), WindowEnd::InputEnd),
            _ => (bytes.len(), WindowEnd::Open),
        };
        let has_changed = end != self.end || window_end != scanner.window_end();
        if has_changed {
            self.end = end;
            scanner.widen(window_end);
        }
        Ok(has_changed)
    }
}
