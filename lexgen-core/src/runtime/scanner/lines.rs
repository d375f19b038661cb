//! Lines and columns, counted only when asked for and only from the last place asked about.

use crate::runtime::grammar::is_continuation;
use core::cell::Cell;

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub at: usize,
    /// Both count from 0.
    pub line: usize,
    pub column: usize,
}

/// The last place that was asked about.
#[derive(Clone, Default)]
pub struct Lines(Cell<Place>);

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
    #[inline]
    pub fn last(&self) -> Place {
        self.0.get()
    }

    #[inline]
    pub fn set_last(&self, place: Place) {
        self.0.set(place);
    }

    /// The place at `at`, counted from `first`, which is the earliest that can be asked about.
    pub fn locate(&self, input: &[u8], first: Place, at: usize) -> Place {
        let last = if self.last().at <= first.at { first } else { self.last() };
        let at = at.max(first.at);
        let (line, column) = if last.at <= at {
            (last.line + newlines(&input[last.at..at]), column(input, last, at))
        } else {
            match newlines(&input[at..last.at]) {
                0 => (last.line, last.column - characters(&input[at..last.at])),
                count => (last.line - count, column(input, first, at)),
            }
        };
        self.set_last(Place { at, line, column });
        self.last()
    }
}
