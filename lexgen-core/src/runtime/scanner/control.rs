//! What actions and parsers can do to the scanner between two matches.

use super::cursor::{Position, Stall};
use super::scan::Scanner;
use crate::runtime::engines::engine::{Engine, LOOKAHEAD};
use crate::runtime::error::{self, ErrorKind};
use crate::runtime::grammar::Grammar;
use crate::runtime::matcher::longest::{Attempt, Rank};
use crate::runtime::store;

impl<G: Grammar, E: Engine<G>> Scanner<G, E> {
    /// Makes an error the next item.
    #[cold]
    pub fn fail(&mut self, kind: ErrorKind) {
        self.position.fault = Some(kind);
        self.engine.pause();
    }

    /// Makes an error the last item.
    #[cold]
    pub fn abort(&mut self, kind: ErrorKind, cause: &dyn core::fmt::Display) {
        self.cause = Some(error::message(cause));
        self.fail(kind);
        self.terminate();
    }

    #[inline]
    pub fn doubt_mode(&mut self) {
        self.engine.doubt_mode();
    }

    #[inline]
    pub fn begin(&mut self, mode: u16) {
        self.position.mode = mode;
        self.engine.doubt_mode();
    }

    #[inline]
    pub fn push(&mut self, mode: u16) {
        let has_modes = self.grammar.tables().mode_count > 1;
        if has_modes && !store::push(&mut self.position.stack, self.position.mode) {
            return self.fail(ErrorKind::FullStack);
        }
        self.position.depth += 1;
        self.begin(mode);
    }

    /// The mode that `pop` would return to.
    #[inline]
    pub fn top(&self) -> Option<u16> {
        let depth = self.position.depth.checked_sub(1)?;
        Some(self.position.stack.get(depth).copied().unwrap_or(0))
    }

    #[inline]
    pub fn pop(&mut self) {
        let Some(mode) = self.top() else { return self.fail(ErrorKind::EmptyStack) };
        self.position.depth -= 1;
        self.position.stack.truncate(self.position.depth);
        self.begin(mode);
    }

    /// Moves the token's end to `end`, if that is a character boundary up to `furthest`.
    fn move_end(&mut self, input: &[u8], end: usize, furthest: usize) {
        if end > furthest || !self.grammar.tables().is_boundary(input, end) {
            return self.fail(ErrorKind::BadOffset);
        }
        self.position.end = end;
        self.position.retry = None;
        self.engine.pause();
    }

    pub fn less(&mut self, input: &[u8], length: usize) {
        let Position { start, end, .. } = self.position;
        self.look_at(end + LOOKAHEAD);
        self.move_end(input, start.saturating_add(length), end);
        let matched = self.matched.filter(|matched| matched.text_start == start);
        self.position.gave_back |= self.position.end <= matched.map_or(start, |it| it.attempt.from);
    }

    pub fn advance(&mut self, input: &[u8], length: usize) {
        let end = self.position.end.saturating_add(length);
        self.look_at(end.saturating_add(1));
        if end > input.len() && self.is_open() {
            return self.fail(ErrorKind::InputNotArrived);
        }
        self.move_end(input, end, input.len());
    }

    /// Takes one more character into the token, and returns where it begins.
    pub fn next_character(&mut self, input: &[u8]) -> Option<usize> {
        let at = self.position.end;
        if at < input.len() {
            self.advance(input, self.grammar.tables().character_end(input, at) - at);
            return Some(at);
        }
        self.look_at(at + 1);
        if self.is_open() {
            self.fail(ErrorKind::InputNotArrived);
        }
        None
    }

    #[inline]
    pub fn more(&mut self) {
        self.position.keeps_text = true;
        self.engine.pause();
    }

    /// Undoes the current match, so that the next is the best one `below` it or, without that,
    /// the same again.
    fn undo(&mut self, below: impl FnOnce(Rank) -> Option<Rank>) {
        self.engine.pause();
        let position = &mut self.position;
        position.end = position.start;
        if let Some(matched) = self.matched.filter(|matched| matched.text_start == position.start) {
            let below = below(matched.rank).or(matched.attempt.below);
            position.retry = Some(Attempt { below, ..matched.attempt });
            position.end = matched.attempt.from;
            (position.keeps_text, position.gave_back) = (true, false);
        } else {
            position.gave_back = true;
        }
    }

    pub fn reject(&mut self) {
        self.undo(Some);
    }

    /// If the input may grow, undoes the match and holds it back until it has.
    pub fn wait_for_input(&mut self, input: &[u8]) -> bool {
        if self.is_open() {
            self.undo(|_| None);
            (self.position.keeps_text, self.position.gave_back) = (true, false);
            self.awaited = Some(input.len());
        }
        self.is_open()
    }

    pub fn terminate(&mut self) {
        self.position.finished = true;
        self.engine.pause();
    }

    pub fn at_line_start(&self, input: &[u8]) -> bool {
        let Position { line_start, end, .. } = self.position;
        line_start.unwrap_or_else(|| end == 0 || input[end - 1] == b'\n')
    }

    pub fn set_line_start(&mut self, at_start: bool) {
        self.position.line_start = Some(at_start);
        self.engine.pause();
    }

    /// Makes `line` the number of the line that the cursor is on.
    pub fn set_line(&mut self, input: &[u8], line: usize) {
        self.looked_back.set(true);
        let (counted, _) = self.lines.locate(input, self.position.end);
        self.position.line_shift = line.wrapping_sub(counted + 1);
    }

    pub fn restore(&mut self, input: &[u8], position: Position) {
        let tables = self.grammar.tables();
        let fits =
            tables.is_boundary(input, position.start) && tables.is_boundary(input, position.end);
        self.pass_bom(input);
        self.position = position;
        self.matched = None;
        self.engine.pause();
        if !fits {
            (self.position.start, self.position.end) = (input.len(), input.len());
            self.fail(ErrorKind::BadOffset);
            self.terminate();
        }
    }

    /// Starts at `offset` with the modes of `saved`.
    pub fn resume(&mut self, input: &[u8], offset: usize, saved: &Position) {
        let mut position = saved.clone();
        (position.start, position.end, position.stall) = (offset, offset, Stall::default());
        (position.keeps_text, position.retry, position.finished) = (false, None, false);
        self.restore(input, position);
    }
}
