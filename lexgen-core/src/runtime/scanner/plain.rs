//! A scanner for lexers with one mode whose actions can only take more input. It needs no grammar
//! until it scans, so one type serves every such lexer.

// A grammar is passed by value, since it has no size and a reference would take a register.
#![allow(clippy::needless_pass_by_value)]

use super::super::core::ops::Range;
use super::super::engines::engine::{Engine, LOOKAHEAD, Match, Queue, Scan};
use super::super::grammar::{BAIL, DEAD, SKIP, STOP, Tables, UNFINISHED, UNMATCHED};
use super::super::matcher::longest::Attempt;
use super::super::matcher::search::Matcher;

/// Every call must pass the same grammar and input, until `for_another_grammar`.
#[derive(Default)]
#[repr(C)]
pub struct Plain<E> {
    /// With `end`, the last token. Both are boundaries of the input, and `start <= end`. They stand
    /// apart, or a span would be read by one wide load, which must wait for the two stores.
    start: usize,
    /// More may follow the input, so a match that could go on is held back.
    is_open: bool,
    /// The input is open, or the matcher knows what an engine would read again.
    needs_general_matcher: bool,
    end: usize,
    engine: E,
    matcher: Matcher,
}

impl<E: Queue> Clone for Plain<E> {
    #[inline]
    fn clone(&self) -> Self {
        Plain { engine: E::for_clone(self.end), matcher: self.matcher.clone(), ..*self }
    }
}

impl<E: Queue> Plain<E> {
    #[inline]
    pub fn new(is_open: bool) -> Self {
        Plain { is_open, needs_general_matcher: is_open, ..Plain::default() }
    }

    /// The same place, without what was learnt about the input.
    #[inline]
    pub fn for_another_grammar(&self) -> Self {
        let engine = E::for_clone(self.end);
        Plain { start: self.start, end: self.end, engine, ..Plain::new(self.is_open) }
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// `end` is a boundary of the input, and not before the token's end.
    #[inline]
    pub fn extend(&mut self, end: usize) {
        self.engine.invalidate();
        self.end = end;
    }

    #[inline(always)]
    fn take(&mut self, found: Match) -> u16 {
        self.start = found.start;
        self.end = found.end;
        found.action
    }

    /// Moves to the next match. Returns its action's number, `SKIP`, `UNMATCHED` or `STOP`.
    #[inline(always)]
    pub fn next<G: Scan>(&mut self, grammar: G, input: &[u8]) -> u16
    where
        E: Engine<G>,
    {
        let tables = grammar.tables();
        if !self.engine.is_paused(tables, self.end) {
            return match self.engine.queued(tables, UNFINISHED) {
                Some(found) => self.take(found),
                None => self.next_from_blocks(grammar, input),
            };
        }
        if let Some(found) = Match::of_one_byte(tables, input, 0, self.end) {
            return self.take(found);
        }
        if tables.has_small_code {
            self.scan(grammar, input)
        } else {
            self.next_serially(grammar, input)
        }
    }

    /// Each call here is the last thing done, so the function has no registers to save.
    #[inline(never)]
    fn next_serially<G: Scan>(&mut self, grammar: G, input: &[u8]) -> u16 {
        self.scan(grammar, input)
    }

    #[inline(always)]
    fn scan<G: Scan>(&mut self, grammar: G, input: &[u8]) -> u16 {
        if self.needs_general_matcher {
            return self.next_by_table(grammar, input, self.end);
        }
        let found = grammar.scan(input, 0, self.end);
        match found.action {
            BAIL if found.start == input.len() => {
                self.take(Match { start: input.len(), end: input.len(), action: STOP })
            }
            BAIL | UNFINISHED => self.next_by_table(grammar, input, found.start),
            _ => self.take(found),
        }
    }

    #[inline(never)]
    fn next_from_blocks<G: Scan>(&mut self, grammar: G, input: &[u8]) -> u16
    where
        E: Engine<G>,
    {
        if self.needs_general_matcher {
            return self.next_by_table(grammar, input, self.end);
        }
        match self.engine.join(&grammar, input, 0, self.end) {
            Some(found) => self.take(found),
            None => self.next_serially(grammar, input),
        }
    }

    #[inline(never)]
    fn next_by_table<G: Scan>(&mut self, grammar: G, input: &[u8], at: usize) -> u16 {
        self.end = at;
        let (tables, start_state) = (grammar.tables(), grammar.tables().starts.get(0));
        // Most errors are a character that begins no token.
        if input.get(at).is_some_and(|&byte| byte < 0x80 && tables.step(start_state, byte) == DEAD)
        {
            return self.take(Match { start: at, end: at + 1, action: UNMATCHED });
        }
        if !self.matcher.is_ahead(tables) {
            // The scan takes the input's end for the true one.
            let found = grammar.scan_by_table(input, 0, at);
            let margin = if self.is_open { LOOKAHEAD } else { 0 };
            if found.action != BAIL && found.end + margin <= input.len() {
                return self.take(found);
            }
        }
        self.next_generally(grammar.tables(), input)
    }

    #[inline(never)]
    fn next_generally(&mut self, tables: &Tables<'_>, input: &[u8]) -> u16 {
        loop {
            let from = self.end;
            self.start = from;
            let start_state = tables.starts.get(0);
            let attempt = Attempt { from, start_state, below: None };
            if from == input.len() {
                return STOP;
            }
            let Some(run) = self.matcher.search(tables, input, attempt, self.is_open) else {
                return STOP;
            };
            self.needs_general_matcher = self.is_open || self.matcher.is_ahead(tables);
            let Some(number) = run.best else {
                self.end = tables.unmatched_end(input, from, start_state);
                return UNMATCHED;
            };
            self.end = from + run.best_length;
            match tables.branch(number).action {
                SKIP => {}
                action => return action,
            }
        }
    }
}
