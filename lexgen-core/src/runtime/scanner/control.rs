//! What actions and parsers can do to the scanner between two matches.

use super::super::core::ops::Range;
use super::super::engines::engine::{LOOKAHEAD, Scan};
use super::super::error::{self, ErrorKind};
use super::super::grammar::Before;
use super::super::matcher::longest::Rank;
use super::cursor::{Flag, Origin};
use super::lines::Position;
use super::scan::Scanner;

impl<G: Scan> Scanner<G> {
    /// Makes an error the next item.
    #[cold]
    pub fn fail(&mut self, kind: ErrorKind) {
        self.cursor_mut().set_fault(kind, None);
    }

    /// Makes an error the last item.
    #[cold]
    pub fn abort(&mut self, kind: ErrorKind, cause: &dyn core::fmt::Display) {
        self.cursor_mut().set_fault(kind, Some(error::message(cause)));
        self.terminate();
    }

    pub fn terminate(&mut self) {
        self.cursor_mut().set(Flag::Finished);
    }

    /// Tells whether no item is left, whatever input may come.
    pub fn is_finished(&self) -> bool {
        self.cursor().has(Flag::Finished) && !self.cursor().has(Flag::Fault)
    }

    #[inline]
    pub fn begin(&mut self, mode: u16) {
        self.cursor_mut().set_mode(mode);
    }

    #[inline]
    pub fn push(&mut self, mode: u16) {
        let current = self.cursor().mode();
        let mode_count = self.tables().mode_count;
        if self.cursor_mut().stack_mut().push(current, mode_count) {
            self.begin(mode);
        } else {
            self.fail(ErrorKind::FullStack);
        }
    }

    #[inline]
    pub fn top(&self) -> Option<u16> {
        self.cursor().stack().top(self.tables().mode_count)
    }

    #[inline]
    pub fn pop(&mut self) {
        let mode_count = self.tables().mode_count;
        match self.cursor_mut().stack_mut().pop(mode_count) {
            Some(mode) => self.begin(mode),
            None => self.fail(ErrorKind::EmptyStack),
        }
    }

    /// Moves the token's end to `end`, if that is a character boundary up to `furthest`.
    #[inline]
    fn move_end(&mut self, input: &[u8], end: usize, furthest: usize) {
        if end > furthest || !self.tables().is_boundary(input, end) {
            return self.fail(ErrorKind::BadOffset);
        }
        let cursor = self.cursor_mut();
        cursor.set_end(end);
        cursor.clear(Flag::Rejected);
    }

    #[inline]
    pub fn less(&mut self, input: &[u8], length: usize) {
        let span = self.cursor().span();
        let match_start = self.match_start();
        self.look_at(span.end + LOOKAHEAD);
        self.move_end(input, span.start.saturating_add(length), span.end);
        if self.cursor().span().end <= match_start {
            self.cursor_mut().set(Flag::GaveBack);
        }
    }

    #[inline]
    pub fn more(&mut self) {
        self.cursor_mut().set(Flag::KeepsText);
    }

    /// Returns the input after the token, as far as an action may see it.
    #[inline]
    pub fn rest(&self, input: &[u8]) -> Range<usize> {
        let end = self.cursor().span().end;
        let mut is_hidden = false;
        self.look_at(usize::MAX);
        self.observe(|observations| {
            observations.took_rest = true;
            is_hidden = observations.hides_rest;
        });
        end..if is_hidden { end } else { input.len() }
    }

    #[inline]
    pub fn advance(&mut self, input: &[u8], length: usize) {
        let end = self.cursor().span().end.saturating_add(length);
        if self.can_read_to(input, end) {
            self.move_end(input, end, input.len());
        }
    }

    /// Takes one more character into the token, and returns where it begins.
    #[inline]
    pub fn next_character(&mut self, input: &[u8]) -> Option<usize> {
        let at = self.cursor().span().end;
        if !self.can_read_to(input, at + 1) || at == input.len() {
            return None;
        }
        self.advance(input, self.tables().character_end(input, at) - at);
        Some(at)
    }

    /// Notes that an action needs the input up to `end`, and tells whether that has arrived.
    #[inline]
    fn can_read_to(&self, input: &[u8], end: usize) -> bool {
        let is_missing = end > input.len() && self.is_open();
        self.look_at(end.saturating_add(1));
        self.observe(|observations| {
            observations.looked_ahead = true;
            observations.met_end |= is_missing;
        });
        !is_missing
    }

    /// Returns false in a run of an action that will be undone. Otherwise the run no longer can be.
    #[inline]
    pub fn may_write_output(&self) -> bool {
        let mut will_be_undone = false;
        self.observe(|observations| {
            will_be_undone = observations.lacked_input();
            observations.wrote_output |= !will_be_undone;
        });
        !will_be_undone
    }

    /// Tells whether the match has been undone, so that its action must not run.
    #[inline]
    pub fn is_undone(&self) -> bool {
        self.cursor().has(Flag::Rejected) || self.cursor().has(Flag::Waiting)
    }

    /// Goes back to before the current match, which is then sought from `origin` again.
    fn undo(&mut self, origin: Origin) {
        let cursor = self.cursor_mut();
        cursor.set_end(cursor.span().start + origin.kept);
        cursor.set_origin(origin);
        cursor.set_line_start(origin.line_start);
        cursor.clear(Flag::GaveBack);
        cursor.set(Flag::KeepsText);
        if origin.rejected.is_some() {
            cursor.set(Flag::Rejected);
        }
    }

    /// Finds the current match's rank by searching again, so that no engine has to record it.
    pub fn rank(&mut self, input: &[u8]) -> Option<Rank> {
        let search = self.search(input)?;
        Some(Rank { length: search.best_length, rule: self.tables().branch(search.best?).rule })
    }

    pub fn reject(&mut self, input: &[u8]) {
        if self.is_undone() {
            return;
        }
        if let Some(rank) = self.rank(input) {
            self.undo(Origin { rejected: Some(rank), ..self.cursor().origin() });
        }
    }

    /// Undoes the match, and holds it back until the input has grown.
    pub fn hold(&mut self) {
        let origin = self.cursor().origin();
        self.undo(origin);
        if origin.rejected.is_none() {
            self.begin(origin.mode);
        }
        self.cursor_mut().set(Flag::Waiting);
    }

    pub fn wait_for_input(&mut self) -> bool {
        if self.is_open() {
            self.hold();
            self.observe(|observations| observations.waited = true);
        }
        self.is_open()
    }

    pub fn at_line_start(&self, input: &[u8]) -> bool {
        let cursor = self.cursor();
        let before = self.tables().before(input, cursor.span().end);
        cursor.line_start().unwrap_or(core::matches!(before, Before::Nothing | Before::LineFeed))
    }

    pub fn set_line_start(&mut self, at_start: bool) {
        self.cursor_mut().set_line_start(Some(at_start));
    }

    /// Returns the line and the column of the token's start, from 1.
    pub fn line_column(&self, input: &[u8]) -> (usize, usize) {
        let position = self.position(input, self.cursor().span().start);
        (position.line, position.column)
    }

    pub fn line_column_utf16(&self, input: &[u8]) -> (usize, usize) {
        let position = self.position(input, self.cursor().span().start);
        (position.line, position.utf16_column)
    }

    /// Does the same for the match's own start, where `more` has kept text before it.
    pub fn match_line_column(&self, input: &[u8]) -> (usize, usize) {
        let position = self.position(input, self.match_start());
        (position.line, position.column)
    }

    /// Finds a position as the user counts: from 1, and after any `set_line`.
    fn position(&self, input: &[u8], at: usize) -> Position {
        let Position { line, column, utf16_column, .. } = self.locate_for_action(input, at);
        let line = (line + 1).wrapping_add(self.cursor().line_shift());
        Position { at, line, column: column + 1, utf16_column: utf16_column + 1 }
    }

    #[inline]
    fn locate_for_action(&self, input: &[u8], at: usize) -> Position {
        self.note_reads(|reads| reads.looked_back = true);
        // Whether a CR ends its line depends on the next byte.
        if self.tables().has_any_line_ends && input[..at].ends_with(b"\r") {
            self.can_read_to(input, at + 1);
        }
        self.locate(input, at)
    }

    /// Makes `line` the number of the line that the cursor is on.
    pub fn set_line(&mut self, input: &[u8], line: usize) {
        let counted = self.locate_for_action(input, self.cursor().span().end).line;
        self.cursor_mut().set_line_shift(line.wrapping_sub(counted + 1));
    }

    /// Returns the whole input, as far as an action may see it.
    #[inline]
    pub fn source(&self, input: &[u8]) -> Range<usize> {
        self.note_reads(|reads| reads.looked_back = true);
        match self.tracking() {
            Some(tracking) if self.base() > 0 => tracking.lacked_source.set(1),
            _ => {}
        }
        0..self.rest(input).end
    }

    pub fn mark(&mut self) {
        let start = self.span().start;
        self.cursor_mut().marks().push(start as u64);
    }

    pub fn take_mark(&mut self) -> Option<usize> {
        self.cursor_mut().marks().pop().map(|start| start as usize)
    }
}
