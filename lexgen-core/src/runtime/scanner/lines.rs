//! Lines and columns, counted only when asked for and only from the last position asked about.

use super::super::core::ops::Range;
use super::super::grammar::is_continuation;
use super::sync_cell::SyncCell;

/// An offset, with its line and its column in characters and in units of UTF-16, all from 0.
#[derive(Clone, Copy, Default)]
pub struct Position {
    pub at: usize,
    pub line: usize,
    pub column: usize,
    pub utf16_column: usize,
}

/// The last position that was asked about. Threads that share a lexer may all ask, so it has a
/// sequence lock: `version` is odd during a change, and a reader that sees one counts afresh.
#[derive(Default)]
pub struct Lines {
    version: SyncCell,
    position: [SyncCell; 4],
}

impl Clone for Lines {
    #[inline]
    fn clone(&self) -> Self {
        let Position { at, line, column, utf16_column } = self.last();
        Lines {
            version: SyncCell::new(0),
            position: [at, line, column, utf16_column].map(SyncCell::new),
        }
    }
}

#[inline(always)]
fn count(bytes: &[u8], holds: impl Fn(u8) -> bool) -> usize {
    // Sums that fit a byte let the compiler count sixteen bytes at a time.
    let count = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(holds(byte))).sum::<u8>();
    bytes.chunks(128).map(|chunk| usize::from(count(chunk))).sum()
}

/// Measures text in characters, and in units of UTF-16.
fn widths(bytes: &[u8]) -> (usize, usize) {
    if bytes.is_ascii() {
        return (bytes.len(), bytes.len());
    }
    let characters = count(bytes, |byte| !is_continuation(byte));
    (characters, characters + count(bytes, |byte| byte >= 0xF0))
}

/// An input, and whether a CR that no LF follows ends a line in it.
#[derive(Clone, Copy)]
pub struct LineText<'t> {
    pub bytes: &'t [u8],
    pub has_any_line_ends: bool,
}

impl LineText<'_> {
    #[inline(always)]
    fn is_lone_return(self, at: usize) -> bool {
        self.has_any_line_ends && self.bytes[at] == b'\r' && self.bytes.get(at + 1) != Some(&b'\n')
    }

    #[inline(always)]
    fn line_ends(self, range: Range<usize>) -> usize {
        count(&self.bytes[range.clone()], |byte| byte == b'\n')
            + range.filter(|&at| self.is_lone_return(at)).count()
    }

    /// Finds the position at `at`, which is on `line`, by counting on from an earlier position.
    #[inline(always)]
    fn position(self, from: Position, at: usize, line: usize) -> Position {
        let is_end = |&at: &usize| self.bytes[at] == b'\n' || self.is_lone_return(at);
        let line_end = if line == from.line { None } else { (from.at..at).rfind(is_end) };
        let from = line_end.map_or(from, |end| Position { at: end + 1, ..Position::default() });
        let (characters, units) = widths(&self.bytes[from.at..at]);
        Position {
            at,
            line,
            column: from.column + characters,
            utf16_column: from.utf16_column + units,
        }
    }
}

impl Lines {
    #[inline]
    pub fn last(&self) -> Position {
        let version = self.version.get();
        let [at, line, column, utf16_column] = self.position.each_ref().map(SyncCell::get);
        let is_whole = version % 2 == 0 && self.version.get() == version;
        if is_whole { Position { at, line, column, utf16_column } } else { Position::default() }
    }

    #[inline]
    pub fn set_last(&self, position: Position) {
        let version = self.version.get() & !1;
        if self.version.set_if(version, version + 1) {
            let values = [position.at, position.line, position.column, position.utf16_column];
            for (cell, value) in self.position.iter().zip(values) {
                cell.set(value);
            }
            self.version.set(version.wrapping_add(2));
        }
    }

    /// Finds the position at `at`. `first` is the earliest that can be asked about.
    #[inline(always)]
    pub fn locate(&self, text: LineText<'_>, first: Position, at: usize) -> Position {
        let last = self.last();
        let last = if last.at > first.at { last } else { first };
        let at = at.max(first.at);
        let position = if last.at <= at {
            text.position(last, at, last.line + text.line_ends(last.at..at))
        } else if let count @ 1.. = text.line_ends(at..last.at) {
            // The position is on an earlier line, whose start must be sought.
            text.position(first, at, last.line - count)
        } else {
            // The position is further left on the same line.
            let (characters, units) = widths(&text.bytes[at..last.at]);
            Position {
                at,
                column: last.column - characters,
                utf16_column: last.utf16_column - units,
                ..last
            }
        };
        // In a stream, an LF may yet follow a CR at the end.
        let may_change =
            text.has_any_line_ends && at == text.bytes.len() && text.bytes.ends_with(b"\r");
        if !may_change {
            self.set_last(position);
        }
        position
    }
}
