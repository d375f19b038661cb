//! A scanner for lexers with one mode whose actions can only take more input. It needs no grammar
//! until it scans, so one type serves every such lexer.

use crate::runtime::engines::engine::{Engine, LOOKAHEAD, Queue};
use crate::runtime::grammar::{BAIL, Grammar, SKIP, STOP, Tables, UNFINISHED, UNMATCHED};
use crate::runtime::matcher::longest::Attempt;
use crate::runtime::matcher::search::Matcher;
use core::ops::Range;

/// Every call must pass the same grammar and input, until `for_another_grammar`.
#[derive(Clone, Default)]
pub struct Plain<E> {
    /// The last token. Both are boundaries of the input, and `start <= end`.
    start: usize,
    end: usize,
    /// More may follow the input, so a match that could go on is held back.
    is_open: bool,
    /// The input is open, or the matcher knows what an engine would read again.
    needs_general_matcher: bool,
    engine: E,
    matcher: Matcher,
}

impl<E: Queue> Plain<E> {
    #[inline]
    pub fn new(is_open: bool) -> Self {
        Plain { is_open, needs_general_matcher: is_open, ..Plain::default() }
    }

    /// The same place, without what was learnt about the input.
    #[inline]
    pub fn for_another_grammar(&self) -> Self {
        Plain { start: self.start, end: self.end, ..Plain::new(self.is_open) }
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

    /// Moves to the next match. Returns its action's number, `SKIP`, `UNMATCHED` or `STOP`.
    #[inline(always)]
    pub fn next<G: Grammar>(&mut self, grammar: &G, input: &[u8]) -> u16
    where
        E: Engine<G>,
    {
        let found = match self.engine.queued(UNFINISHED) {
            Some(found) => found,
            None if self.needs_general_matcher => return self.next_with_care(grammar, input),
            None => self.engine.find(grammar, input, 0, self.end),
        };
        self.start = found.start;
        self.end = found.end;
        if found.action != BAIL {
            return found.action;
        }
        self.engine.invalidate();
        self.end = found.start;
        if found.start == input.len() { STOP } else { self.next_generally(grammar.tables(), input) }
    }

    #[inline(never)]
    fn next_with_care<G: Grammar>(&mut self, grammar: &G, input: &[u8]) -> u16
    where
        E: Engine<G>,
    {
        if !self.matcher.is_ahead(grammar.tables()) {
            // An engine takes the input's end for the true one, so only earlier matches count.
            let found = self.engine.find(grammar, input, 0, self.end);
            self.engine.invalidate();
            if found.action != BAIL && found.end + LOOKAHEAD <= input.len() {
                self.start = found.start;
                self.end = found.end;
                return found.action;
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
