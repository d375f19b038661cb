//! A generated lexer's scanner, and what its general matcher does for each feature.
//!
//! `next.rs` tries the engines first. A match that they cannot decide comes to `match_generally`,
//! which deals with the cursor's flags, searches, and turns the result into a span and an action.

use super::super::core::ops::Range;
use super::super::engines::boundaries::{Boundaries, Guess};
use super::super::engines::engine::{LOOKAHEAD, Match, Scan};
use super::super::error::{self, Error, ErrorKind};
use super::super::grammar::{BOM, Before, FAULT, STOP, Tables, UNMATCHED};
use super::super::matcher::longest::{Attempt, Search};
use super::super::matcher::search::Matcher;
use super::super::store::{Lazy, Shared};
use super::cursor::{Cursor, Flag, Origin};
use super::lines::{LineText, Lines, Position};
use super::next::NextMatch;
use super::sync_cell::SyncCell;
use super::tracking::{Frame, Observations, Reads, Tracking, WindowEnd};

/// Only `cursor` and `tracking` decide what is matched. The other fields hold facts about the input.
pub struct Scanner<G> {
    grammar: G,
    boundaries: Boundaries,
    cursor: Cursor,
    pub(super) matcher: Matcher,
    pub(super) lines: Lines,
    pub(super) tracking: Lazy<Tracking>,
}

impl<G: Scan + Clone> Clone for Scanner<G> {
    #[inline]
    fn clone(&self) -> Self {
        // What the clone reads goes unseen, so it may be anything. This is noted first, since an
        // action may put the clone in the original's place.
        self.note_reads(|reads| *reads = Reads::EVERYTHING);
        self.observe(|observations| observations.took_rest = true);
        Scanner {
            grammar: self.grammar.clone(),
            boundaries: self.boundaries,
            cursor: self.cursor.clone(),
            matcher: self.matcher.clone(),
            lines: self.lines.clone(),
            tracking: if self.tracking().is_some() {
                self.tracking.clone()
            } else {
                Lazy::default()
            },
        }
    }
}

impl<G: Scan> NextMatch<G> for Scanner<G> {
    #[inline(always)]
    fn grammar(&self) -> &G {
        &self.grammar
    }

    #[inline(always)]
    fn boundaries(&self) -> &Boundaries {
        &self.boundaries
    }

    #[inline(always)]
    fn set_boundaries(&mut self, boundaries: Boundaries) {
        self.boundaries = boundaries;
    }

    #[inline(always)]
    fn mode(&self) -> u16 {
        self.cursor.mode()
    }

    #[inline(always)]
    fn offset(&self) -> usize {
        self.cursor.span().end
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        !self.cursor.needs_general_matcher()
    }

    #[inline(always)]
    fn may_run_automaton(&self, input: &[u8]) -> bool {
        let may_meet_bom =
            self.tables().skips_bom && self.offset() == 0 && input.first() == BOM.first();
        self.is_plain() && !self.matcher.is_ahead(self.tables()) && !may_meet_bom
    }

    #[inline(always)]
    fn take(&mut self, found: Match) -> u16 {
        self.cursor.set_span(found.start..found.end);
        if self.tables().rejects || self.tables().streams {
            self.cursor.note_match_mode();
        }
        found.action
    }

    #[inline(never)]
    fn next_generally(&mut self, input: &[u8], at: usize) -> u16 {
        let action = self.match_generally(input, at);
        let span = self.cursor.span();
        self.take(Match { start: span.start, end: span.end, action })
    }
}

impl<G: Scan> Scanner<G> {
    #[inline]
    pub fn new(grammar: G) -> Self {
        Scanner {
            grammar,
            boundaries: Boundaries::default(),
            cursor: Cursor::default(),
            matcher: Matcher::default(),
            lines: Lines::default(),
            tracking: Lazy::default(),
        }
    }

    #[inline(always)]
    pub fn tables(&self) -> &Tables<'_> {
        self.grammar.tables()
    }

    #[inline(always)]
    pub fn cursor(&self) -> &Cursor {
        &self.cursor
    }

    #[inline(always)]
    pub(super) fn cursor_mut(&mut self) -> &mut Cursor {
        &mut self.cursor
    }

    /// The boundaries no longer hold once the input has moved in its buffer.
    pub(super) fn forget_boundaries(&mut self) {
        self.boundaries = Boundaries::default();
    }

    /// Makes the scanner of a lexer that an action has put in another's place fit for the other's
    /// input and frame. The caller must then give it a cursor.
    #[cold]
    pub fn reset_to(&mut self, frame: Frame) {
        self.forget_boundaries();
        self.cursor = Cursor::default();
        self.matcher = Matcher::default();
        self.lines = Lines::default();
        self.tracking = Lazy::default();
        if frame.is_attached {
            self.tracking.force().frame = frame;
            // What the replaced scanner had noted is lost.
            self.note_reads(|reads| *reads = Reads::EVERYTHING);
        }
    }

    /// Returns the next match, if a guess is sure of it. The cursor stays where it is.
    #[inline(always)]
    pub fn upcoming(&self, input: &[u8]) -> Option<Match> {
        let Guess::Sure(found) = self.guess(input) else { return None };
        self.look_at(found.end + LOOKAHEAD);
        self.observe(|observations| observations.looked_ahead = true);
        Some(found)
    }

    #[inline(always)]
    fn match_generally(&mut self, input: &[u8], mut at: usize) -> u16 {
        // The last action may have decided what comes next.
        if self.cursor.has(Flag::Fault) {
            return FAULT;
        }
        if self.cursor.has(Flag::Finished) {
            return STOP;
        }
        if self.cursor.has(Flag::Waiting) {
            return self.stop_for_input();
        }

        // Pass over a byte-order mark, or wait until it is known whether there is one.
        if self.tables().skips_bom && at == 0 {
            if input.starts_with(BOM) {
                at = BOM.len();
            } else if self.is_open() && BOM.starts_with(input) {
                return self.stop_for_input();
            }
        }

        // Note how this match is sought. After `reject`, the origin is that of the rejected one.
        let start = if self.cursor.has(Flag::KeepsText) { self.cursor.span().start } else { at };
        self.cursor.set_span(start..at);
        if !self.cursor.has(Flag::Rejected) {
            let mode = self.cursor.mode();
            let line_start = self.cursor.line_start();
            self.cursor.set_origin(Origin { kept: at - start, mode, line_start, rejected: None });
        }
        if at == input.len() {
            return self.end_of_input();
        }
        if self.cursor.clear(Flag::GaveBack) {
            if let Some(stuck) = self.note_give_back() {
                return self.break_loop(input, stuck);
            }
        }

        // Search, or go on with unmatched input that had reached the end of a stream's window.
        let unmatched_action = self.tables().unmatched_action(self.cursor.origin().mode);
        if unmatched_action.is_some() {
            if let Some(length) = self.matcher.resume_unmatched(self.attempt(input)) {
                return self.take_unmatched(input, at + length);
            }
        }
        match self.search(input) {
            Some(search) if search.best.is_none() && unmatched_action.is_some() => {
                self.take_unmatched(input, self.tables().character_end(input, at))
            }
            Some(search) => self.accept(input, &search),
            None => self.stop_for_input(),
        }
    }

    /// Takes the longest run of unmatched input, which is known to reach `end`.
    fn take_unmatched(&mut self, input: &[u8], mut end: usize) -> u16 {
        let first = self.attempt(input);
        let mode = self.cursor.origin().mode;
        let is_open = self.is_open();
        let tables = self.grammar.tables();
        // Search at each next character, until a rule matches there.
        loop {
            let start_state = tables.starts.get(tables.entry(mode, input, end));
            let attempt = Attempt { from: end, start_state, below: None };
            let has_arrived = end < input.len() || !is_open;
            let search = if has_arrived {
                self.matcher.search(tables, input, attempt, is_open)
            } else {
                None
            };
            let Some(search) = search else {
                // Any match ends the unmatched input, so its length need not be known.
                if has_arrived && self.matcher.is_sure_to_match(tables, input) {
                    break;
                }
                self.matcher.suspend_unmatched(first, end - first.from);
                return self.stop_for_input();
            };
            self.look_at(end + search.reach + LOOKAHEAD);
            if search.best.is_some() || end == input.len() {
                break;
            }
            end = tables.character_end(input, end);
        }
        let action = tables.unmatched_action(mode).unwrap_or(UNMATCHED);
        self.cursor.end_attempt();
        self.cursor.set_end(end);
        action
    }

    fn end_of_input(&mut self) -> u16 {
        if self.window_end() != WindowEnd::InputEnd {
            return self.stop_for_input();
        }
        self.cursor.set(Flag::Finished);
        self.tables().end_actions.get(usize::from(self.cursor.mode())) as u16
    }

    fn stop_for_input(&self) -> u16 {
        // If an action is looking ahead, it is about to take this for the end.
        self.observe(|observations| observations.met_end |= self.is_open());
        STOP
    }

    /// Returns what `^` sees before the current match, which begins at `from`.
    #[inline]
    pub(super) fn before(&self, input: &[u8], from: usize) -> Before {
        match (self.cursor.origin().line_start, self.tables().before(input, from)) {
            (Some(false), _) => Before::Text,
            (Some(true), Before::Text | Before::Return) => Before::LineFeed,
            (_, before) => before,
        }
    }

    #[inline]
    fn attempt(&self, input: &[u8]) -> Attempt {
        let origin = self.cursor.origin();
        let from = self.cursor.span().start + origin.kept;
        let entry = self.tables().entry_after(origin.mode, self.before(input, from));
        Attempt { from, start_state: self.tables().starts.get(entry), below: origin.rejected }
    }

    /// Finds the best match from the cursor's origin, unless it must wait for more input.
    #[inline]
    pub(super) fn search(&mut self, input: &[u8]) -> Option<Search> {
        let attempt = self.attempt(input);
        let is_open = self.is_open();
        let search = self.matcher.search(self.grammar.tables(), input, attempt, is_open)?;
        // A condition looks at one more character.
        self.look_at(attempt.from + search.reach + LOOKAHEAD);
        Some(search)
    }

    /// Makes a finished search's result the token, and returns its action.
    #[inline]
    fn accept(&mut self, input: &[u8], search: &Search) -> u16 {
        let tables = self.grammar.tables();
        let from = search.attempt.from;
        self.cursor.end_attempt();
        let Some(number) = search.best else {
            self.cursor.set_end(tables.unmatched_end(input, from, search.attempt.start_state));
            return UNMATCHED;
        };
        let branch = tables.branch(number);
        let mut length = search.best_length;
        if tables.looks_ahead {
            length = self.matcher.head_length(tables, branch.cut, &input[from..from + length]);
        }
        self.cursor.set_end(from + length);
        // An empty token makes no progress, unless its action changes what matches next.
        if length == 0 {
            if branch.inert {
                return self.break_loop(input, from);
            }
            self.cursor.set(Flag::GaveBack);
            self.cursor.set_line_start(self.cursor.origin().line_start);
        }
        branch.action
    }

    /// If the lexer is stuck, returns the place that it must get past.
    #[cold]
    fn note_give_back(&mut self) -> Option<usize> {
        let tables = self.grammar.tables();
        let base = self.base();
        let at = self.cursor.span().end;
        let depth = self.cursor.stack().depth(tables.mode_count);
        let stuck = self.cursor.progress().note(base + at, depth, tables.max_empty_matches)?;
        Some(stuck - base)
    }

    /// Gives up on the input as far as the character at `stuck`.
    #[cold]
    fn break_loop(&mut self, input: &[u8], stuck: usize) -> u16 {
        self.cursor.end_attempt();
        self.cursor.set_end(self.grammar.tables().character_end(input, stuck));
        self.cursor.set_fault(ErrorKind::NoProgress, None);
        FAULT
    }

    /// Makes the error that `UNMATCHED` or `FAULT` stands for.
    #[cold]
    pub fn take_error(&mut self, code: u16, input: &[u8]) -> Error {
        // Text that `more` kept has matched, and is no part of what has not.
        let matched = self.match_start()..self.cursor.span().end;
        let own_span = self.base() + matched.start..self.span().end;
        let fault = if code == UNMATCHED { None } else { self.cursor.take_fault() };
        match fault {
            None => error::unmatched(own_span.start, &input[matched]),
            Some((ErrorKind::NoProgress, _)) => error::plain(ErrorKind::NoProgress, own_span),
            Some((kind, None)) => error::plain(kind, self.span()),
            Some((kind, Some(cause))) => error::with_message(kind, self.span(), cause),
        }
    }

    /// Returns where the current match begins in the scanner's input, after any text that was kept.
    #[inline]
    pub(super) fn match_start(&self) -> usize {
        let span = self.cursor.span();
        span.end.min(span.start + self.cursor.origin().kept)
    }

    /// Returns the last token's span, counted from the start of a stream.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        let base = self.base();
        let span = self.cursor.span();
        base + span.start..base + span.end
    }

    /// The tables are constants, so a lexer with no stream and no history has no code for tracking.
    #[inline(always)]
    pub(super) fn tracking(&self) -> Option<&Tracking> {
        if self.tables().streams || self.tables().has_history { self.tracking.get() } else { None }
    }

    pub fn set_worker_until(&mut self, until: &Shared<SyncCell>) {
        self.tracking.force().worker_until = until.clone();
    }

    /// Returns `None` unless this is the scanner of a worker thread.
    #[inline(always)]
    pub fn worker_until(&self) -> Option<usize> {
        self.tracking.get()?.worker_until.get().map(SyncCell::get)
    }

    #[inline(always)]
    pub fn frame(&self) -> Frame {
        self.tracking().map_or(Frame::default(), |tracking| tracking.frame)
    }

    #[inline(always)]
    pub(super) fn base(&self) -> usize {
        match self.tracking() {
            Some(tracking) if self.tables().streams => tracking.frame.base,
            _ => 0,
        }
    }

    #[inline(always)]
    pub fn window_end(&self) -> WindowEnd {
        self.tracking().map_or(WindowEnd::InputEnd, |tracking| tracking.frame.window_end)
    }

    /// Tells whether the input may yet grow.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.tables().streams && self.window_end() == WindowEnd::Open
    }

    #[inline(always)]
    pub(super) fn note_reads(&self, change: impl FnOnce(&mut Reads)) {
        match self.tracking() {
            Some(tracking) if self.tables().has_history => tracking.note_reads(change),
            _ => {}
        }
    }

    #[inline(always)]
    pub(super) fn observe(&self, change: impl FnOnce(&mut Observations)) {
        match self.tracking() {
            Some(tracking) if self.tables().streams => tracking.observe(change),
            _ => {}
        }
    }

    #[inline(always)]
    pub(super) fn look_at(&self, end: usize) {
        self.note_reads(|reads| reads.reach = reads.reach.max(end));
    }

    /// Finds the line and the column at an offset of the scanner's input, before any `set_line`.
    pub(super) fn locate(&self, input: &[u8], at: usize) -> Position {
        let has_bom = self.tables().skips_bom && input.starts_with(BOM);
        let first = Position { at: if has_bom { BOM.len() } else { 0 }, ..Position::default() };
        let text = LineText { bytes: input, has_any_line_ends: self.tables().has_any_line_ends };
        self.lines.locate(text, self.frame().first_position.unwrap_or(first), at)
    }
}
