//! The general matcher's entry point, and what it keeps from one match to the next.

use super::super::grammar::{Cut, Tables};
use super::super::store::{Lazy, List};
use super::context::{self, Thread};
use super::failures::Failures;
use super::longest::{Attempt, Search};

/// The memory holds only facts about the input, so no match depends on what was seen before.
#[derive(Clone, Default)]
pub struct Matcher {
    memory: Lazy<Memory>,
}

#[derive(Clone, Default)]
struct Memory {
    failures: Failures,
    /// This is only a buffer for `longest_head`.
    threads: List<Thread>,
    /// The last search is kept if it reached the end of an open input.
    suspended: Option<Search>,
    /// So is a stretch of unmatched input: its first attempt, and its length so far.
    unmatched: Option<(Attempt, usize)>,
}

impl Matcher {
    /// Tells whether an engine would read again what this matcher already knows.
    #[inline(always)]
    pub fn is_ahead(&self, tables: &Tables<'_>) -> bool {
        (tables.remembers_failures || tables.streams)
            && self.memory.get().is_some_and(|memory| {
                !memory.failures.is_empty()
                    || memory.suspended.is_some()
                    || memory.unmatched.is_some()
            })
    }

    /// Returns the finished search, or `None` if more input must arrive first.
    #[inline]
    pub fn search(
        &mut self,
        tables: &Tables<'_>,
        input: &[u8],
        attempt: Attempt,
        is_open: bool,
    ) -> Option<Search> {
        let mut search = Search::new(attempt);
        let mut failures = None;
        if let Some(memory) = self.memory.get_mut() {
            match memory.suspended.take() {
                Some(suspended) if suspended.attempt == attempt => search = suspended,
                _ => memory.failures.catch_up(tables, input, attempt.from),
            }
            // A failed run says nothing to one that passes over rejected matches.
            let applies = tables.remembers_failures && attempt.below.is_none();
            if applies && !memory.failures.is_empty() {
                failures = Some(&mut memory.failures);
            }
        }
        if search.finish(tables, input, is_open, failures).is_err() {
            self.memory.force().suspended = Some(search);
            return None;
        }
        if tables.remembers_failures {
            if let Some((state, at)) = search.long_failure() {
                self.memory.force().failures.add(
                    state,
                    attempt.from,
                    at,
                    attempt.from + search.reach,
                );
            }
        }
        Some(search)
    }

    /// Tells whether the search that has just asked for more input will find a match in any case.
    pub fn is_sure_to_match(&self, tables: &Tables<'_>, input: &[u8]) -> bool {
        let suspended = self.memory.get().and_then(|memory| memory.suspended.as_ref());
        suspended.is_some_and(|search| search.is_sure_to_match(tables, input))
    }

    /// Returns the length that `suspend_unmatched` was given, if that was for this attempt.
    #[inline]
    pub fn resume_unmatched(&mut self, attempt: Attempt) -> Option<usize> {
        let (suspended, length) = self.memory.get_mut()?.unmatched.take()?;
        (suspended == attempt).then_some(length)
    }

    pub fn suspend_unmatched(&mut self, attempt: Attempt, length: usize) {
        self.memory.force().unmatched = Some((attempt, length));
    }

    /// Finds the length of the token in `matched`, which ends in its trailing context.
    #[inline]
    pub fn head_length(&mut self, tables: &Tables<'_>, cut: Cut, matched: &[u8]) -> usize {
        match cut {
            Cut::None => matched.len(),
            Cut::HeadLength(length) => length,
            Cut::TailLength(length) => matched.len() - length,
            Cut::Search(head, tail) => {
                context::longest_head(tables, head, tail, matched, &mut self.memory.force().threads)
            }
        }
    }

    /// Notes that the first `count` bytes of the input are gone.
    pub fn shift(&mut self, count: usize) {
        let Some(memory) = self.memory.get_mut() else { return };
        memory.failures.shift(count);
        memory.unmatched = memory.unmatched.and_then(|(attempt, length)| {
            Some((Attempt { from: attempt.from.checked_sub(count)?, ..attempt }, length))
        });
        memory.suspended = memory.suspended.and_then(|mut search| {
            search.attempt.from = search.attempt.from.checked_sub(count)?;
            Some(search)
        });
    }
}
