//! Finds one token with the folded table, which is faster than a packed one and can pass comments.

use super::super::grammar::{BAIL, SKIP, Tables, UNFINISHED, is_continuation};
use super::engine::{LOOKAHEAD, Match};
use super::lanes::quiet_length;
use super::textbook::textbook;

/// A token is tried for a quiet stretch after each so many bytes.
const QUIET_INTERVAL: usize = 8;

#[inline(always)]
pub fn one_lane(tables: &Tables<'_>, input: &[u8], mode: u16, mut start: usize) -> Match {
    let table = &tables.folded;
    while let Some(&first) = input.get(start) {
        let mut state =
            table.step(table.starts.get(tables.entry(mode, input, start)) as usize, first);
        let mut end = start + 1;
        // The state and the place at the start of the last character, other than the first.
        let mut whole = None;
        while let Some(&byte) = input.get(end) {
            if tables.text && !is_continuation(byte) {
                whole = Some((state, end));
            }
            let next = table.step(state, byte);
            if next < usize::from(table.first_limit) {
                break;
            }
            state = next;
            end += 1;
            if (end - start) % QUIET_INTERVAL == 0 {
                if table.is_sink(state) {
                    return textbook(tables, input, mode, start);
                }
                if let quiet @ 1.. = quiet_length(table, state, &input[end..]) {
                    end += quiet;
                    state = table.step(state, input[end - 1]);
                }
            }
        }
        let mut action = table.verdict(state);
        if tables.streams && end == input.len() {
            break;
        }
        // Mostly the run has entered a character whose first bytes looked promising.
        if let Some((state, at)) = whole.filter(|it| action == UNFINISHED && end - it.1 < LOOKAHEAD)
        {
            (action, end) = (table.verdict(state), at);
        }
        match action {
            SKIP => start = end,
            UNFINISHED | BAIL => break,
            _ => return Match { start, end, action },
        }
    }
    Match::bail(start)
}
