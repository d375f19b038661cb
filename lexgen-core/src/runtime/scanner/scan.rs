//! Finds each next match: from the fast engine when it can, else from the general matcher.

use super::cursor::Position;
use super::lines::Lines;
use crate::runtime::engines::engine::{Engine, LOOKAHEAD};
use crate::runtime::error::{self, Error, ErrorKind};
use crate::runtime::grammar::{BAIL, FAULT, Grammar, STOP, UNMATCHED};
use crate::runtime::matcher::context::{self, Threads};
use crate::runtime::matcher::failures::Failures;
use crate::runtime::matcher::longest::{Attempt, Rank, Run};
use crate::runtime::store::Message;
use core::cell::Cell;
use core::ops::Range;

const BOM: &[u8] = "\u{FEFF}".as_bytes();

/// What comes after the input that the scanner is given.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Beyond {
    #[default]
    Nothing,
    /// More input, perhaps.
    Unknown,
    /// Bytes that no token can span, and then more input.
    Barrier,
}

/// The general matcher's last match, kept so that it can be rejected or tried again.
#[derive(Clone, Copy)]
pub struct Matched {
    pub attempt: Attempt,
    pub rank: Rank,
    pub text_start: usize,
}

#[derive(Clone)]
pub struct Scanner<G, E> {
    pub grammar: G,
    pub engine: E,
    pub position: Position,
    pub lines: Lines,
    pub matched: Option<Matched>,
    pub failures: Failures,
    threads: Threads,
    reported: ErrorKind,
    /// Why the scan was cut short.
    pub cause: Option<Message>,
    /// The offset in a stream of the input that the scanner is given.
    pub base: usize,
    pub beyond: Beyond,
    /// A run that reached the end of an open input.
    pub starved: Option<Run>,
    /// An action waits until the input is longer than this.
    pub awaited: Option<usize>,
    /// One past the furthest byte that the general matcher or an action has looked at.
    pub reach: Cell<usize>,
    /// A line or a column was asked for, so an action may depend on all earlier input.
    pub looked_back: Cell<bool>,
}

impl<G: Grammar, E: Engine<G>> Scanner<G, E> {
    #[inline]
    pub fn new(grammar: G) -> Self {
        let mut engine = E::default();
        if grammar.tables().skips_bom {
            engine.pause();
        }
        Scanner {
            grammar,
            engine,
            position: Position::default(),
            lines: Lines::default(),
            matched: None,
            failures: Failures::default(),
            threads: Threads::default(),
            reported: ErrorKind::Unmatched,
            cause: None,
            base: 0,
            beyond: Beyond::Nothing,
            starved: None,
            awaited: None,
            reach: Cell::new(0),
            looked_back: Cell::new(false),
        }
    }

    /// Moves to the next match, and returns its action's number or one of the codes in `tables`.
    #[inline(always)]
    pub fn next(&mut self, input: &[u8]) -> u16 {
        let mut found =
            self.engine.next(&self.grammar, input, self.position.mode, self.position.end);
        if found.action == BAIL {
            found.action = self.next_slowly(input, found.start);
            // With one store for both paths, the caller can keep the span in registers.
            (found.start, found.end) = (self.position.start, self.position.end);
        }
        (self.position.start, self.position.end) = (found.start, found.end);
        found.action
    }

    /// Like `next`, but only for a match that is found already and whose number is below `bound`.
    #[inline(always)]
    pub fn next_if_below(&mut self, bound: u16) -> Option<u16> {
        let found = self.engine.ready(bound)?;
        (self.position.start, self.position.end) = (found.start, found.end);
        Some(found.action)
    }

    #[inline(never)]
    fn next_slowly(&mut self, input: &[u8], mut at: usize) -> u16 {
        let tables = self.grammar.tables();
        let is_plain = !(self.position.has_business()
            || tables.skips_bom && self.base + at == 0
            || tables.streams && self.starved.is_some()
            || tables.remembers_failures && !self.failures.is_empty());
        if is_plain {
            if at == input.len() && self.beyond == Beyond::Nothing {
                self.position.start = at;
                return self.finish(at);
            }
            let found = self.engine.resume(&self.grammar, input, self.position.mode, at);
            if found.action != BAIL {
                (self.position.start, self.position.end) = (found.start, found.end);
                return found.action;
            }
            at = found.start;
        }
        self.next_generally(input, at)
    }

    #[inline]
    fn finish(&mut self, at: usize) -> u16 {
        self.position.end = at;
        self.position.finished = true;
        self.engine.pause();
        self.grammar.tables().end_actions.get(usize::from(self.position.mode)) as u16
    }

    #[inline(never)]
    fn next_generally(&mut self, input: &[u8], mut at: usize) -> u16 {
        if let Some(kind) = self.position.fault.take() {
            self.reported = kind;
            return FAULT;
        }
        if self.position.finished || self.is_open() && self.awaited >= Some(input.len()) {
            return STOP;
        }
        self.awaited = None;
        if self.grammar.tables().skips_bom && self.base + at == 0 {
            if self.pass_bom(input) {
                at = BOM.len();
                self.position.line_start.get_or_insert(true);
            } else if self.is_open() && BOM.starts_with(input) {
                return STOP;
            }
        }
        if !self.position.keeps_text {
            self.position.start = at;
        }
        self.position.end = at;
        if at == input.len() {
            return if self.beyond == Beyond::Nothing { self.finish(at) } else { STOP };
        }
        if core::mem::take(&mut self.position.gave_back) {
            let (depth, patience) = (self.position.depth, self.grammar.tables().patience);
            if let Some(stuck) = self.position.stall.note(self.base + at, depth, patience) {
                return self.break_loop(input, stuck - self.base);
            }
        }
        match self.run(input, at) {
            Some(run) => self.accept(input, &run),
            None => STOP,
        }
    }

    /// Keeps a byte-order mark out of the first line's columns, and tells whether there is one.
    #[inline]
    pub fn pass_bom(&mut self, input: &[u8]) -> bool {
        let has_bom = self.grammar.tables().skips_bom && self.base == 0 && input.starts_with(BOM);
        if has_bom {
            self.lines.begin_at(BOM.len());
        }
        has_bom
    }

    /// Searches for the longest match at `at`, unless it must wait for more input.
    #[inline]
    fn run(&mut self, input: &[u8], at: usize) -> Option<Run> {
        let tables = self.grammar.tables();
        let attempt = self.position.retry.unwrap_or_else(|| {
            let entry = tables.entry(self.position.mode, input, at);
            let entry = self.position.line_start.map_or(entry, |is| entry & !1 | usize::from(is));
            Attempt { from: at, start_state: tables.starts.get(entry), below: None }
        });
        let resumed = self.starved.take().filter(|run| run.attempt == attempt);
        if tables.remembers_failures && resumed.is_none() {
            self.failures.catch_up(tables, input, at);
        }
        let mut run = resumed.unwrap_or_else(|| Run::new(attempt));
        let is_starved = run.finish(tables, input, self.is_open(), &mut self.failures).is_err();
        if is_starved || !self.failures.is_empty() {
            self.engine.pause();
        }
        if is_starved {
            self.starved = Some(run);
            return None;
        }
        // A condition looks at one more character. A remembered failure counted when it was met.
        self.look_at(at + run.length + LOOKAHEAD);
        Some(run)
    }

    #[inline]
    fn accept(&mut self, input: &[u8], run: &Run) -> u16 {
        let (tables, from) = (self.grammar.tables(), run.attempt.from);
        let position = &mut self.position;
        let line_start = position.line_start.take();
        (position.keeps_text, position.retry, self.matched) = (false, None, None);
        let Some(number) = run.best else {
            position.end = tables.character_end(input, from);
            return UNMATCHED;
        };
        let branch = tables.branch(number);
        let rank = Rank { length: run.best_length, rule: branch.rule };
        self.matched = Some(Matched { attempt: run.attempt, rank, text_start: position.start });
        position.end = from + run.best_length;
        if tables.looks_ahead {
            let matched = &input[from..position.end];
            position.end =
                from + context::head_length(tables, branch.cut, matched, &mut self.threads);
            if position.end == from {
                if branch.inert {
                    return self.break_loop(input, from);
                }
                (position.gave_back, position.line_start) = (true, line_start);
                self.engine.pause();
            }
        }
        branch.action
    }

    /// Gives up on the input as far as the character at `stuck`.
    #[cold]
    fn break_loop(&mut self, input: &[u8], stuck: usize) -> u16 {
        let position = &mut self.position;
        (position.keeps_text, position.retry, position.line_start) = (false, None, None);
        position.end = self.grammar.tables().character_end(input, stuck);
        self.reported = ErrorKind::NoProgress;
        FAULT
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.grammar.tables().streams && self.beyond == Beyond::Unknown
    }

    #[inline]
    pub fn look_at(&self, end: usize) {
        self.reach.set(self.reach.get().max(end));
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        let base = if self.grammar.tables().streams { self.base } else { 0 };
        base + self.position.start..base + self.position.end
    }

    /// The error that `UNMATCHED` or `FAULT` stands for.
    #[cold]
    pub fn error(&mut self, code: u16, input: &[u8]) -> Error {
        if code == UNMATCHED {
            return error::unmatched(self.span(), &input[self.position.start..self.position.end]);
        }
        match self.cause.take() {
            Some(cause) => error::with_message(self.reported, self.span(), cause),
            None => error::plain(self.reported, self.span()),
        }
    }

    /// One past the last byte looked at so far, and whether a line or a column was asked for
    /// since the last call.
    pub fn dependencies(&self) -> (usize, bool) {
        (self.reach.get().max(self.position.end + LOOKAHEAD), self.looked_back.take())
    }

    /// From 1.
    pub fn line_column(&self, input: &[u8]) -> (usize, usize) {
        self.looked_back.set(true);
        let (line, column) = self.lines.locate(input, self.position.start);
        ((line + 1).wrapping_add(self.position.line_shift), column + 1)
    }
}
