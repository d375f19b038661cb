//! Finds each next match, for every front end, by the first of these ways that is certain of it:
//!
//! 1. A guess from the boundaries, in the current window or in a new one.
//! 2. The automaton, as direct code or as a table.
//! 3. The table, for the states that direct code leaves out.
//! 4. The general matcher, which is always certain.
//!
//! Only the first is inlined into callers. Each way ends in a call of the next, so none of them has
//! registers to save on behalf of a slower one.

use super::super::engines::boundaries::{Boundaries, Guess};
use super::super::engines::engine::{Match, Scan};
use super::super::engines::textbook::textbook;
use super::super::grammar::{BAIL, UNFINISHED, UNMATCHED};

/// A place in an input, which `next` moves on. Every call must pass the same input.
pub trait NextMatch<G: Scan> {
    fn grammar(&self) -> &G;
    fn boundaries(&self) -> &Boundaries;
    fn set_boundaries(&mut self, boundaries: Boundaries);
    fn mode(&self) -> u16;
    /// Where the last match ends.
    fn offset(&self) -> usize;
    /// Whether nothing but the place and the mode decides the next match.
    fn is_plain(&self) -> bool;
    /// Whether the automaton may run without the general matcher's care.
    fn may_run_automaton(&self, input: &[u8]) -> bool;
    /// Makes a match the current one, and returns its action.
    fn take(&mut self, found: Match) -> u16;
    /// Does what `next` does, from `at` on, with the general matcher.
    fn next_generally(&mut self, input: &[u8], at: usize) -> u16;

    /// Moves to the next match, and returns its action's number or one of the codes in `grammar`.
    #[inline(always)]
    fn next(&mut self, input: &[u8]) -> u16 {
        if !self.grammar().tables().pieces.are_used() {
            return self.run_automaton(input, self.offset());
        }
        match self.guess(input) {
            Guess::Sure(found) => self.take(found),
            Guess::Unsure(at) => self.next_by_automaton(input, at),
            Guess::Outside => self.next_in_new_window(input),
        }
    }

    /// The same with no copy of the automaton, for a lexer's less common paths.
    #[inline(always)]
    fn next_in_small_code(&mut self, input: &[u8]) -> u16 {
        if self.grammar().tables().pieces.are_used() {
            self.next(input)
        } else {
            self.next_by_automaton(input, self.offset())
        }
    }

    #[inline(always)]
    fn guess(&self, input: &[u8]) -> Guess {
        if !self.is_plain() {
            return Guess::Unsure(self.offset());
        }
        self.boundaries().guess(self.grammar(), input, self.mode(), self.offset())
    }

    #[inline(never)]
    fn next_in_new_window(&mut self, input: &[u8]) -> u16 {
        let at = self.offset();
        let Some(boundaries) = Boundaries::from(&self.grammar().tables().pieces, input, at) else {
            return self.next_by_automaton(input, at);
        };
        self.set_boundaries(boundaries);
        match boundaries.guess(self.grammar(), input, self.mode(), at) {
            Guess::Sure(found) => self.take(found),
            Guess::Unsure(start) => self.next_by_automaton(input, start),
            Guess::Outside => self.next_by_automaton(input, at),
        }
    }

    #[inline(never)]
    fn next_by_automaton(&mut self, input: &[u8], at: usize) -> u16 {
        self.run_automaton(input, at)
    }

    #[inline(always)]
    fn run_automaton(&mut self, input: &[u8], at: usize) -> u16 {
        if !self.may_run_automaton(input) {
            return self.next_generally(input, at);
        }
        let found = self.grammar().scan(input, self.mode(), at);
        match found.action {
            UNFINISHED => self.next_by_table(input, found.start),
            _ => self.conclude(input, found),
        }
    }

    #[inline(never)]
    fn next_by_table(&mut self, input: &[u8], at: usize) -> u16 {
        let found = textbook(self.grammar().tables(), input, self.mode(), at);
        self.conclude(input, found)
    }

    /// Takes what the automaton has found, unless that needs the general matcher.
    #[inline(always)]
    fn conclude(&mut self, input: &[u8], found: Match) -> u16 {
        let tables = self.grammar().tables();
        let Match { start, end, action } = found;
        match action {
            BAIL => self.next_generally(input, start),
            UNMATCHED if start == input.len() || tables.unmatched_action(self.mode()).is_some() => {
                self.next_generally(input, start)
            }
            UNMATCHED => {
                let last = if end > start { end - 1 } else { start };
                let end = tables.character_end(input, last);
                self.take(Match { start, end, action })
            }
            _ => self.take(found),
        }
    }
}
