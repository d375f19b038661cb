//! Lets a filter copy a run of unmatched input at once.

use super::super::engines::engine::{LOOKAHEAD, Scan};
use super::super::grammar::DEAD;
use super::scan::Scanner;

/// A longer failure is left to the general matcher, which keeps those linear.
const LONGEST_FAILURE: usize = 16;

impl<G: Scan> Scanner<G> {
    /// Extends an unmatched character over those after it that plainly match nothing either.
    #[inline]
    pub fn extend_unmatched(&mut self, input: &[u8]) {
        let tables = self.tables();
        let mode = self.cursor().mode();
        let mut end = self.cursor().span().end;
        while let Some(&first) = input.get(end) {
            // Nothing matches here if the automaton soon dies without having accepted.
            let start_state = tables.starts.get(tables.entry(mode, input, end));
            let mut state = tables.step(start_state, first);
            let mut ahead = input[end + 1..].iter().take(LONGEST_FAILURE);
            while state != DEAD && tables.accepts.get(state as usize) == 0 {
                let Some(&byte) = ahead.next() else { break };
                state = tables.step(state, byte);
            }
            if state != DEAD {
                break;
            }
            end = if tables.text && !first.is_ascii() {
                tables.character_end(input, end)
            } else {
                end + 1
            };
        }
        self.look_at(end + LONGEST_FAILURE + LOOKAHEAD);
        self.cursor_mut().set_end(end);
    }
}
