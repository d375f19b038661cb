//! The bytes of a pattern, into which definitions are spliced as text, as flex does it.
//!
//! Nothing is copied. The definitions that are being read form a stack of spans of the file, so each
//! byte keeps its true place, and an error within a definition points there.

use crate::diagnostic::Span;
use crate::source::Source;

/// A definition that is being read in place of its `{name}`.
struct Frame {
    definition: usize,
    /// The part of the definition's text that has not been taken yet.
    text: Span,
    /// A `)` that is not in the file follows the text, and has not been taken yet.
    closes_group: bool,
}

impl Frame {
    fn is_finished(&self) -> bool {
        self.text.range().is_empty() && !self.closes_group
    }
}

pub struct Expansion<'s> {
    source: &'s Source,
    /// The offset at which the rule's own text goes on, after any definitions that are being read.
    pub at: usize,
    /// The innermost frame is last. A finished one stays until the next byte is taken, so that a
    /// definition that ends in its own name is seen to be open.
    frames: Vec<Frame>,
    /// The place of the last byte taken.
    pub last: Span,
}

impl<'s> Expansion<'s> {
    pub fn new(source: &'s Source, at: usize) -> Self {
        Expansion { source, at, frames: Vec::new(), last: Span::new(at, at) }
    }

    /// The coming bytes, each with its offset in the file.
    fn ahead(&self) -> impl Iterator<Item = (u8, usize)> {
        let bytes = self.source.bytes();
        let spliced = self.frames.iter().rev().flat_map(move |frame| {
            let text = frame.text.range().map(move |at| (bytes[at], at));
            let parenthesis = if frame.closes_group { Some((b')', frame.text.end)) } else { None };
            text.chain(parenthesis)
        });
        spliced.chain((self.at..bytes.len()).map(move |at| (bytes[at], at)))
    }

    pub fn bytes_ahead(&self) -> impl Iterator<Item = u8> {
        self.ahead().map(|(byte, _)| byte)
    }

    /// Gives the byte that is this far ahead. Beyond the end of the file, that is a line break.
    pub fn peek(&self, distance: usize) -> u8 {
        self.ahead().nth(distance).map_or(b'\n', |(byte, _)| byte)
    }

    pub fn sees(&self, text: &str) -> bool {
        self.bytes_ahead().take(text.len()).eq(text.bytes())
    }

    pub fn is_done(&self) -> bool {
        self.ahead().next().is_none()
    }

    /// The place of the next byte.
    pub fn here(&self) -> Span {
        self.ahead().next().map_or(Span::new(self.at, self.at), |(_, at)| Span::new(at, at + 1))
    }

    /// The span from `start` through the last byte taken. It is just `start` if a definition has
    /// begun or ended in between, since the two then stand apart in the file.
    pub fn since(&self, start: Span) -> Span {
        let is_one_line =
            || self.source.line_of(start.start) == self.source.line_of(self.last.start);
        if start.start <= self.last.start && is_one_line() { start.to(self.last) } else { start }
    }

    pub fn take(&mut self) -> u8 {
        let byte = self.peek(0);
        self.last = self.here();
        while self.frames.last().is_some_and(Frame::is_finished) {
            self.frames.pop();
        }
        match self.frames.last_mut() {
            Some(frame) if frame.text.start < frame.text.end => frame.text.start += 1,
            Some(frame) => frame.closes_group = false,
            None => self.at = self.last.end,
        }
        byte
    }

    pub fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.take();
        }
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let sees = self.sees(text);
        if sees {
            self.skip(text.len());
        }
        sees
    }

    pub fn take_while(&mut self, accepts: impl Fn(u8) -> bool) -> String {
        self.take_up_to(usize::MAX, accepts)
    }

    /// Takes up to `limit` bytes for which `accepts` holds.
    pub fn take_up_to(&mut self, limit: usize, accepts: impl Fn(u8) -> bool) -> String {
        let mut taken = String::new();
        while taken.len() < limit && !self.is_done() && accepts(self.peek(0)) {
            taken.push(char::from(self.take()));
        }
        taken
    }

    /// Makes a definition's text come next, and after it a `)` if `closes_group` is set.
    pub fn splice(&mut self, definition: usize, text: Span, closes_group: bool) {
        self.frames.push(Frame { definition, text, closes_group });
    }

    pub fn is_open(&self, definition: usize) -> bool {
        self.frames.iter().any(|frame| frame.definition == definition)
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Whether the last byte taken was the `)` that closes the splice made at `depth`.
    pub fn has_closed(&self, depth: usize, text: Span) -> bool {
        self.frames.len() == depth + 1 && self.last.start == text.end
    }

    /// Whether the next byte comes from a definition.
    pub fn is_within_definition(&self) -> bool {
        self.ahead().next().is_some_and(|(_, at)| at != self.at)
    }
}
