//! The place of a lexer with one mode, whose actions can only take more input. It needs no grammar
//! until it scans, so one type serves every such lexer.

use super::super::core::ops::Range;
use super::super::engines::boundaries::Boundaries;
use super::super::engines::engine::{FAR_LOOKAHEAD, Match, Scan};
use super::super::engines::textbook::textbook;
use super::super::grammar::{STOP, Tables, UNMATCHED};
use super::super::matcher::longest::Attempt;
use super::super::matcher::search::Matcher;
use super::next::NextMatch;

/// A grammar that has no data, so that its type is enough to find it.
pub trait StaticGrammar: Scan + 'static {
    const INSTANCE: &'static Self;
}

/// Every call must pass the same grammar and input, until `for_another_grammar`.
#[derive(Clone, Default)]
#[repr(C)]
pub struct PlainScanner {
    /// With `end`, the last token. Both are boundaries of the input, and `start <= end`. They stand
    /// apart, or a span would be read by one wide load, which must wait for the two stores.
    start: usize,
    /// More may follow the input, so a match that could go on is held back.
    is_open: bool,
    /// The input is open, or the matcher knows what the automaton would read again.
    needs_general_matcher: bool,
    end: usize,
    matcher: Matcher,
    boundaries: Boundaries,
}

impl PlainScanner {
    #[inline]
    pub fn new(is_open: bool) -> Self {
        PlainScanner { is_open, needs_general_matcher: is_open, ..PlainScanner::default() }
    }

    /// The same place, without what was learnt about the input.
    #[inline]
    pub fn for_another_grammar(&self) -> Self {
        PlainScanner { start: self.start, end: self.end, ..PlainScanner::new(self.is_open) }
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Both ends must be boundaries of the input.
    #[inline(always)]
    pub fn set_span(&mut self, span: Range<usize>) {
        self.start = span.start;
        self.end = span.end;
    }

    #[inline(never)]
    fn match_generally(&mut self, tables: &Tables<'_>, input: &[u8], from: usize) -> u16 {
        self.set_span(from..from);
        if self.is_open && !self.matcher.is_ahead(tables) {
            // The table takes the input's end for the true one, which is right unless it is near.
            let found = textbook(tables, input, 0, from);
            if found.action < UNMATCHED && found.end + FAR_LOOKAHEAD <= input.len() {
                self.set_span(found.start..found.end);
                return found.action;
            }
        }
        let start_state = tables.starts.get(0);
        let attempt = Attempt { from, start_state, below: None };
        let Some(run) = self.matcher.search(tables, input, attempt, self.is_open) else {
            return STOP;
        };
        self.needs_general_matcher = self.is_open || self.matcher.is_ahead(tables);
        let Some(number) = run.best else {
            self.end = tables.unmatched_end(input, from, start_state);
            return UNMATCHED;
        };
        self.end = from + run.best_length;
        tables.branch(number).action
    }
}

impl<G: StaticGrammar> NextMatch<G> for PlainScanner {
    #[inline(always)]
    fn grammar(&self) -> &G {
        G::INSTANCE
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
        0
    }

    #[inline(always)]
    fn offset(&self) -> usize {
        self.end
    }

    #[inline(always)]
    fn is_plain(&self) -> bool {
        true
    }

    #[inline(always)]
    fn may_run_automaton(&self, _input: &[u8]) -> bool {
        !self.needs_general_matcher
    }

    #[inline(always)]
    fn take(&mut self, found: Match) -> u16 {
        self.set_span(found.start..found.end);
        found.action
    }

    #[inline(always)]
    fn next_generally(&mut self, input: &[u8], at: usize) -> u16 {
        if at == input.len() {
            self.set_span(at..at);
            return STOP;
        }
        self.match_generally(G::INSTANCE.tables(), input, at)
    }
}
