//! The general matcher: longest match with backing up, conditions, rejection and partial input.
//!
//! It steps the DFA until that dies, and remembers the last place at which a branch could end.

use super::super::grammar::{DEAD, Tables, is_continuation};
use super::context;
use super::failures::{Failures, TOLERATED_OVERSHOOT};

/// A match's length, context included, and its rule. Worse ones are shorter, or come later.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rank {
    pub length: usize,
    pub rule: u32,
}

/// Where and how to look for a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Attempt {
    pub from: usize,
    pub start_state: u32,
    /// Only matches worse than this count.
    pub below: Option<Rank>,
}

/// A search in progress. Its offsets count from `attempt.from`.
#[derive(Clone, Copy)]
pub struct Search {
    pub attempt: Attempt,
    state: u32,
    length: usize,
    /// The answer depends on this many bytes, and on the character after them.
    pub reach: usize,
    /// The best match so far: its branch, and the length and the state at its end.
    pub best: Option<u32>,
    pub best_length: usize,
    best_state: u32,
}

/// The search cannot end before more input has arrived.
pub struct NeedsInput;

impl Search {
    #[inline]
    pub(super) fn new(attempt: Attempt) -> Self {
        let state = attempt.start_state;
        Search {
            attempt,
            state,
            length: 0,
            reach: 0,
            best: None,
            best_length: 0,
            best_state: state,
        }
    }

    /// Runs until no longer match is possible. After `NeedsInput` it may be called again.
    #[inline(always)]
    pub(super) fn finish(
        &mut self,
        tables: &Tables<'_>,
        input: &[u8],
        is_open: bool,
        mut failures: Option<&mut Failures>,
    ) -> Result<(), NeedsInput> {
        let from = self.attempt.from;
        loop {
            let at = from + self.length;
            let Some(&byte) = input.get(at) else {
                if is_open && can_move(tables, self.state) {
                    return Err(NeedsInput);
                }
                break;
            };
            let state = tables.step(self.state, byte);
            if state == DEAD {
                break;
            }
            // A match that ends here is longer than any before it.
            let list = tables.accepts.get(state as usize) as usize;
            if list != 0 {
                if let Some(branch) = self.choose(tables, list, input, is_open)? {
                    self.best = Some(branch);
                    self.best_length = self.length + 1;
                    self.best_state = state;
                }
            }
            self.state = state;
            self.length += 1;
            // Where a failed run has been, nothing more is accepted.
            if let Some(failures) = &mut failures {
                if failures.meet(tables, byte, at, state) {
                    self.reach = failures.furthest().saturating_sub(from);
                    break;
                }
            }
        }
        self.reach = self.reach.max(self.length);
        Ok(())
    }

    /// Tells whether a search that needs input will end with a match, whatever arrives.
    pub(super) fn is_sure_to_match(&self, tables: &Tables<'_>, input: &[u8]) -> bool {
        if self.best.is_some() {
            return true;
        }
        // The search may have stopped at a branch's condition, and a worse branch may need no more.
        let Some(&byte) = input.get(self.attempt.from + self.length) else { return false };
        let (matched, rest) = input[self.attempt.from..].split_at(self.length + 1);
        let mut list = tables.accepts.get(tables.step(self.state, byte) as usize) as usize;
        while let Some(number) = tables.candidates.get(list).checked_sub(1) {
            let condition = tables.branch(number).condition;
            if context::holds(tables, condition, matched, rest, true) == Some(true) {
                return true;
            }
            list += 1;
        }
        false
    }

    /// Returns the state and the offset at the last match, if the search went far past that.
    #[inline]
    pub(super) fn long_failure(&self) -> Option<(u32, usize)> {
        let is_long = self.length - self.best_length > TOLERATED_OVERSHOOT;
        (is_long && self.attempt.below.is_none())
            .then_some((self.best_state, self.attempt.from + self.best_length))
    }

    /// Finds the best branch of a candidate list that may end after the search's next byte.
    #[inline(always)]
    fn choose(
        &self,
        tables: &Tables<'_>,
        list: usize,
        input: &[u8],
        is_open: bool,
    ) -> Result<Option<u32>, NeedsInput> {
        if !tables.looks_ahead && self.attempt.below.is_none() {
            return Ok(Some(tables.candidates.get(list) - 1));
        }
        self.choose_allowed(tables, list, input, is_open)
    }

    /// Does the same where a branch may have a condition, or may have been rejected.
    #[inline(always)]
    fn choose_allowed(
        &self,
        tables: &Tables<'_>,
        mut list: usize,
        input: &[u8],
        is_open: bool,
    ) -> Result<Option<u32>, NeedsInput> {
        let length = self.length + 1;
        let (matched, rest) = input[self.attempt.from..].split_at(length);
        if !tables.is_boundary(rest, 0) {
            return Ok(None);
        }
        while let Some(number) = tables.candidates.get(list).checked_sub(1) {
            let branch = tables.branch(number);
            let is_allowed = self.attempt.below.is_none_or(|rejected| {
                length < rejected.length
                    || (length == rejected.length && branch.rule > rejected.rule)
            });
            if is_allowed
                && context::holds(tables, branch.condition, matched, rest, is_open)
                    .ok_or(NeedsInput)?
            {
                return Ok(Some(number));
            }
            list += 1;
        }
        Ok(None)
    }
}

/// Tells whether any further character could keep the search alive.
fn can_move(tables: &Tables<'_>, state: u32) -> bool {
    let may_come = |byte: u8| !(tables.text && is_continuation(byte));
    (0..=u8::MAX).any(|byte| may_come(byte) && tables.step(state, byte) != DEAD)
}
