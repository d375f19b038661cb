//! Keeps longest match linear by remembering runs that led nowhere.
//!
//! A run that went far past its last match proves that nothing is accepted from any (state,
//! position) pair on its way. The automaton is deterministic, so one pair stands for them all:
//! later runs step it along, and stop when they meet it. No two failed runs share a pair, so
//! memory is bounded by the number of states and not by the input.

use super::super::grammar::{DEAD, Tables};
use super::super::store::{self, List};

/// Shorter overshoots are simply repeated, at a constant cost for each token.
pub const TOLERATED_OVERSHOOT: usize = 128;

#[derive(Clone, Copy, Default)]
struct Failure {
    at: usize,
    state: u32,
    /// The failed run is in this state at the current run's position.
    probe: u32,
}

/// Runs that begin beyond the cursor, which has then gone back, are kept only up to this number.
const MAX_AHEAD: usize = 16;

#[derive(Clone, Default)]
pub struct Failures {
    runs: List<Failure>,
    /// No run read beyond this place.
    furthest: usize,
}

impl Failures {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub fn furthest(&self) -> usize {
        self.furthest
    }

    /// Notes that from `state` nothing after `at` is accepted, as a run from `start` to `end` has
    /// shown.
    pub fn add(&mut self, state: u32, start: usize, at: usize, end: usize) {
        let is_first_over_its_text = start >= self.furthest;
        self.furthest = self.furthest.max(end);
        // Runs that share no text are linear in all, and a remembered one keeps the engines off it.
        if is_first_over_its_text {
            return;
        }
        if self.runs.iter().filter(|run| run.at > at).count() >= MAX_AHEAD {
            // The next `catch_up` drops the run that lies furthest ahead.
            if let Some(last) = self.runs.iter_mut().max_by_key(|run| run.at) {
                last.state = DEAD;
            }
        }
        store::push(&mut self.runs, Failure { at, state, probe: state });
    }

    /// Brings every failed run up to `at`, where a new run begins, and drops those that ended.
    pub fn catch_up(&mut self, tables: &Tables<'_>, input: &[u8], at: usize) {
        let mut kept = 0;
        for index in 0..self.runs.len() {
            let mut run = self.runs[index];
            while run.at < at && run.state != DEAD {
                run.state = tables.step(run.state, input[run.at]);
                run.at += 1;
            }
            run.probe = run.state;
            let is_twin = |other: &Failure| other.at == run.at && other.state == run.state;
            if run.state != DEAD && !self.runs[..kept].iter().any(is_twin) {
                self.runs[kept] = run;
                kept += 1;
            }
        }
        self.runs.truncate(kept);
    }

    /// Steps over the `byte` at `at`, and tells whether a failed run is then in `state`.
    #[inline]
    pub fn meet(&mut self, tables: &Tables<'_>, byte: u8, at: usize, state: u32) -> bool {
        let mut met = false;
        for run in self.runs.iter_mut().filter(|run| run.at <= at) {
            run.probe = tables.step(run.probe, byte);
            met |= run.probe == state;
        }
        met
    }

    /// Notes that the first `count` bytes of the input are gone.
    pub fn shift(&mut self, count: usize) {
        self.furthest = self.furthest.saturating_sub(count);
        for run in &mut *self.runs {
            if let Some(at) = run.at.checked_sub(count) {
                run.at = at;
            } else {
                *run = Failure::default();
            }
        }
    }
}
