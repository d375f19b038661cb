//! What a stream or a history can do to its scanner.

use super::super::core::ops::Range;
use super::super::engines::engine::{LOOKAHEAD, Scan};
use super::super::matcher::search::Matcher;
use super::super::store;
use super::cursor::{Cursor, Flag};
use super::lines::Position;
use super::scan::Scanner;
use super::tracking::{ActionProfile, Reads, Record, WindowEnd};

impl<G: Scan> Scanner<G> {
    /// Makes this the scanner of a stream or of a history, and forgets what it has read.
    pub fn attach(&mut self) {
        self.tracking.force().frame.is_attached = true;
        self.note_reads(|reads| *reads = Reads::default());
    }

    /// Tells whether an action has put another lexer in place of the stream's or the history's.
    #[inline(always)]
    pub fn is_replacement(&self) -> bool {
        !self.frame().is_attached
    }

    /// Returns what the items since the last call depend on.
    pub fn take_reads(&mut self) -> Reads {
        if self.is_replacement() {
            // Its input may be any part of the text, and its offsets do not move with an edit.
            return Reads::EVERYTHING;
        }
        let mut reads = Reads::default();
        self.note_reads(|own| reads = core::mem::take(own));
        Reads { reach: reads.reach.max(self.cursor().span().end + LOOKAHEAD), ..reads }
    }

    /// Notes that the input has grown, or that what follows it has become known.
    pub fn widen(&mut self, window_end: WindowEnd) {
        self.tracking.force().frame.window_end = window_end;
        self.cursor_mut().clear(Flag::Waiting);
    }

    /// Notes that the first `count` bytes of `input`, all before the token, are about to go.
    pub fn shift(&mut self, input: &[u8], count: usize) {
        let position = self.locate(input, count);
        let first_position = Position { at: position.at - count, ..position };
        self.lines.set_last(first_position);
        let frame = &mut self.tracking.force().frame;
        frame.first_position = Some(first_position);
        frame.base += count;
        let span = self.cursor().span();
        self.cursor_mut().set_span(span.start - count..span.end - count);
        self.matcher.shift(count);
        self.forget_boundaries();
    }

    /// Makes `span` the token, in place of any match.
    pub fn pass_over(&mut self, span: Range<usize>) {
        let cursor = self.cursor_mut();
        cursor.move_to(span.start);
        cursor.set_line_start(None);
        cursor.set_span(span);
        // Runs that failed before these bytes say nothing about what lies behind them.
        self.matcher = Matcher::default();
        self.forget_boundaries();
    }

    #[inline]
    pub fn lend_record(&mut self) -> Record {
        self.tracking.force().lend_record()
    }

    #[inline]
    pub fn return_record(&mut self, record: Record) {
        self.tracking.force().return_record(record);
    }

    #[inline]
    pub fn profile(&mut self, action: u16) -> &mut ActionProfile {
        let index = self.tables().actions.index(action);
        let profiles = &mut self.tracking.force().profiles;
        while profiles.len() <= index && store::push(profiles, ActionProfile::default()) {}
        &mut profiles[index]
    }

    /// Tells whether an action has asked in vain for the whole input, since the last call.
    #[inline]
    pub fn take_lacked_source(&mut self) -> bool {
        let Some(tracking) = self.tracking() else { return false };
        // The plain load spares nearly every action an atomic exchange.
        tracking.lacked_source.get() == 1 && tracking.lacked_source.set_if(1, 0)
    }

    /// Takes up the cursor that an action began with.
    pub fn roll_back(&mut self, cursor: Cursor) {
        *self.cursor_mut() = cursor;
    }

    /// Lets a match that waits for input be tried again at once.
    pub fn stop_waiting(&mut self) {
        self.cursor_mut().clear(Flag::Waiting);
    }
}
