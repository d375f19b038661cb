//! The textbook loop: the `compact` engine, and what the others fall back on.

use super::super::grammar::{DEAD, SKIP, Tables, UNFINISHED, UNMATCHED};
use super::engine::Match;

/// Runs the DFA until it dies, once for each match up to the first that is not skipped.
#[inline(always)]
pub fn textbook(tables: &Tables<'_>, input: &[u8], mode: u16, mut start: usize) -> Match {
    loop {
        let mut state = tables.starts.get(tables.entry(mode, input, start));
        let mut at = start;
        let mut last = (start, UNMATCHED);
        while let Some(&byte) = input.get(at) {
            state = tables.step(state, byte);
            if state == DEAD {
                break;
            }
            at += 1;
            let verdict = tables.verdicts.get(state as usize) as u16;
            if verdict != UNFINISHED {
                last = (at, verdict);
            }
        }
        if tables.streams && at == input.len() {
            return Match::bail(start);
        }
        let found = Match::backed_up(tables, start, at, last);
        if found.action != SKIP {
            return found;
        }
        start = found.end;
    }
}
