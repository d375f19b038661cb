//! The bytes of a pattern, into which definitions are spliced as text, as flex does it.

use crate::diagnostic::Span;
use crate::source::Source;

/// A stretch of text being read in place of a `{name}`.
struct Frame {
    definition: usize,
    text: Span,
    /// A `)` follows the text.
    closes_group: bool,
}

pub struct Expansion<'s> {
    source: &'s Source,
    /// The next offset of the rule itself.
    pub at: usize,
    /// The innermost last. A finished frame stays until the next byte is taken, so that a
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
    pub fn ahead(&self) -> impl Iterator<Item = (u8, usize)> {
        let bytes = self.source.bytes();
        let spliced = self.frames.iter().rev().flat_map(move |frame| {
            let text = frame.text.range().map(move |at| (bytes[at], at));
            text.chain(frame.closes_group.then_some((b')', frame.text.end)))
        });
        spliced.chain((self.at..bytes.len()).map(move |at| (bytes[at], at)))
    }

    /// A line break stands for the end of the file.
    pub fn peek(&self, distance: usize) -> u8 {
        self.ahead().nth(distance).map_or(b'\n', |(byte, _)| byte)
    }

    pub fn sees(&self, text: &str) -> bool {
        self.ahead().map(|(byte, _)| byte).take(text.len()).eq(text.bytes())
    }

    pub fn is_done(&self) -> bool {
        self.ahead().next().is_none()
    }

    /// The place of the next byte.
    pub fn here(&self) -> Span {
        self.ahead().next().map_or(Span::new(self.at, self.at), |(_, at)| Span::new(at, at + 1))
    }

    /// From `start` through the last byte taken, if no definition begins or ends in between.
    pub fn since(&self, start: Span) -> Span {
        let is_one_line =
            || self.source.line_of(start.start) == self.source.line_of(self.last.start);
        if start.start <= self.last.start && is_one_line() { start.to(self.last) } else { start }
    }

    pub fn take(&mut self) -> u8 {
        let byte = self.peek(0);
        self.last = self.here();
        self.drop_finished();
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
        self.skip(if sees { text.len() } else { 0 });
        sees
    }

    /// Takes up to `limit` bytes for which `accepts` holds.
    pub fn take_while(&mut self, limit: usize, accepts: impl Fn(u8) -> bool) -> String {
        let mut taken = String::new();
        while taken.len() < limit && !self.is_done() && accepts(self.peek(0)) {
            taken.push(char::from(self.take()));
        }
        taken
    }

    fn drop_finished(&mut self) {
        while self.frames.last().is_some_and(|it| it.text.start == it.text.end && !it.closes_group)
        {
            self.frames.pop();
        }
    }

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

    pub fn is_within_definition(&self) -> bool {
        self.ahead().next().is_some_and(|(_, at)| at != self.at)
    }
}
