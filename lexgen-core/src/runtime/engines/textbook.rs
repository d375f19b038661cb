//! The textbook loop: the `compact` engine, and what the others fall back on.

use super::super::grammar::{BAIL, DEAD, SKIP, Tables};
use super::engine::Match;

/// Runs the DFA until it dies, once for each match up to the first that is not skipped.
#[inline(always)]
pub fn textbook(tables: &Tables<'_>, input: &[u8], mode: u16, mut start: usize) -> Match {
    loop {
        let mut state = tables.starts.get(tables.entry(mode, input, start));
        let mut end = start;
        while let Some(&byte) = input.get(end) {
            let next = tables.step(state, byte);
            if next == DEAD {
                break;
            }
            state = next;
            end += 1;
        }
        let undecided = end == start || (tables.streams && end == input.len());
        let action = if undecided { BAIL } else { tables.verdicts.get(state as usize) as u16 };
        if action != SKIP {
            return Match { start, end, action };
        }
        start = end;
    }
}
