//! The general matcher's entrance, and what it keeps from one match to the next.

use super::super::grammar::{Cut, Tables};
use super::super::store::Lazy;
use super::context::{self, Threads};
use super::failures::Failures;
use super::longest::{Attempt, Run};

/// Holds only facts about the input, so no match depends on what it has seen before.
#[derive(Clone, Default)]
pub struct Matcher(Lazy<Memory>);

#[derive(Clone, Default)]
struct Memory {
    failures: Failures,
    /// Only a buffer.
    threads: Threads,
    /// The last run, if it reached the end of an open input.
    suspended: Option<Run>,
    /// The same for a run of unmatched input: its first attempt, and its length so far.
    unmatched: Option<(Attempt, usize)>,
}

impl Matcher {
    /// Whether an engine would read again what this matcher already knows.
    #[inline(always)]
    pub fn is_ahead(&self, tables: &Tables<'_>) -> bool {
        (tables.remembers_failures || tables.streams)
            && self.0.get().is_some_and(|it| {
                !it.failures.is_empty() || it.suspended.is_some() || it.unmatched.is_some()
            })
    }

    /// The finished run, or `None` if the input is `open` and must grow first.
    #[inline]
    pub fn search(
        &mut self,
        tables: &Tables<'_>,
        input: &[u8],
        attempt: Attempt,
        open: bool,
    ) -> Option<Run> {
        let mut run = Run::new(attempt);
        let mut failures = None;
        if let Some(memory) = self.0.get_mut() {
            match memory.suspended.take() {
                Some(suspended) if suspended.attempt == attempt => run = suspended,
                _ => memory.failures.catch_up(tables, input, attempt.from),
            }
            // A failed run says nothing to one that passes over rejected matches.
            let applies = tables.remembers_failures && attempt.below.is_none();
            failures = Some(&mut memory.failures).filter(|it| applies && !it.is_empty());
        }
        if run.finish(tables, input, open, failures).is_err() {
            self.0.force().suspended = Some(run);
            return None;
        }
        if let Some((state, at)) = run.long_failure().filter(|_| tables.remembers_failures) {
            self.0.force().failures.add(state, attempt.from, at, attempt.from + run.reach);
        }
        Some(run)
    }

    /// How much input from this attempt's place on is known to be unmatched, if a run was suspended.
    #[inline]
    pub fn resume_unmatched(&mut self, attempt: Attempt) -> Option<usize> {
        self.0.get_mut()?.unmatched.take().filter(|it| it.0 == attempt).map(|it| it.1)
    }

    pub fn suspend_unmatched(&mut self, attempt: Attempt, length: usize) {
        self.0.force().unmatched = Some((attempt, length));
    }

    /// The length of the token in `matched`, which ends in its trailing context.
    #[inline]
    pub fn head_length(&mut self, tables: &Tables<'_>, cut: Cut, matched: &[u8]) -> usize {
        match cut {
            Cut::None => matched.len(),
            Cut::HeadLength(length) => length,
            Cut::TailLength(length) => matched.len() - length,
            Cut::Search(head, tail) => {
                context::longest_head(tables, head, tail, matched, &mut self.0.force().threads)
            }
        }
    }

    /// The first `count` bytes of the input are gone.
    pub fn shift(&mut self, count: usize) {
        let Some(memory) = self.0.get_mut() else { return };
        memory.failures.shift(count);
        memory.unmatched = memory.unmatched.and_then(|(attempt, length)| {
            Some((Attempt { from: attempt.from.checked_sub(count)?, ..attempt }, length))
        });
        memory.suspended = memory.suspended.and_then(|mut run| {
            run.attempt.from = run.attempt.from.checked_sub(count)?;
            Some(run)
        });
    }
}
