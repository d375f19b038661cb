//! Lines and columns, counted only when asked for and only from the last place asked about.

use crate::runtime::grammar::is_continuation;
use core::cell::Cell;

#[derive(Clone, Copy, Default)]
struct Place {
    at: usize,
    /// Both count from 0.
    line: usize,
    column: usize,
}

#[derive(Clone, Default)]
pub struct Lines {
    /// The earliest place that can still be asked about.
    origin: Place,
    last: Cell<Place>,
}

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| !is_continuation(byte)).count()
}

fn newlines(bytes: &[u8]) -> usize {
    // Sums that fit a byte let the compiler count sixteen bytes at a time.
    let count = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    bytes.chunks(128).map(|chunk| usize::from(count(chunk))).sum()
}

/// The column at `at`, counted from the line's start or else from `from`.
fn column(input: &[u8], from: Place, at: usize) -> usize {
    let passed = &input[from.at..at];
    match passed.iter().rposition(|&byte| byte == b'\n') {
        Some(newline) => characters(&passed[newline + 1..]),
        None => from.column + characters(passed),
    }
}

impl Lines {
    /// Makes the first line begin at `at`, after a byte-order mark, unless it does already.
    pub fn begin_at(&mut self, at: usize) {
        if self.origin.at != at {
            self.origin = Place { at, line: 0, column: 0 };
            self.last.set(self.origin);
        }
    }

    /// The line and the column at `at`, from 0.
    pub fn locate(&self, input: &[u8], at: usize) -> (usize, usize) {
        let (last, at) = (self.last.get(), at.max(self.origin.at));
        let (line, column) = if last.at <= at {
            (last.line + newlines(&input[last.at..at]), column(input, last, at))
        } else {
            match newlines(&input[at..last.at]) {
                0 => (last.line, last.column - characters(&input[at..last.at])),
                count => (last.line - count, column(input, self.origin, at)),
            }
        };
        self.last.set(Place { at, line, column });
        (line, column)
    }

    /// The first `count` bytes of `input` are about to go.
    pub fn shift(&mut self, input: &[u8], count: usize) {
        let (line, column) = self.locate(input, count);
        self.origin = Place { at: self.origin.at.saturating_sub(count), line, column };
        self.last.set(self.origin);
    }
}
