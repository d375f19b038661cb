//! Finds the bytes that show a place to be inside a string, for the `table` engine's guesses.
//!
//! In a language like JSON most letters occur nowhere else. A wrong clue costs only time.

use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, State};

/// Tokens other than strings may have this many states; more mean keywords or names.
const MAX_OUTER_STATES: usize = 100;

/// The body of the strings that follow `start`, and the bytes that are likely only there.
pub fn string_clues(dfa: &Dfa, start: State) -> Option<(State, ByteSet)> {
    let (opened, body) = (dfa.step(start, b'"'), dfa.walk(start, b"\"a"));
    if body == DEAD || dfa.step(body, b'b') != body {
        return None;
    }
    // A rule for any other character gives a letter the same end as a control character.
    let stray = dfa.step(start, 0x01);
    let (mut outer, mut visited) = (vec![start], 0);
    let mut clues = ByteSet::range(b'A', b'Z').union(ByteSet::range(b'a', b'z'));
    clues.insert_range(0x80, 0xFF);
    while let Some(&state) = outer.get(visited) {
        visited += 1;
        for byte in 0..0x80 {
            let target = dfa.step(state, byte);
            if ![DEAD, stray, opened].contains(&target) {
                clues = clues.intersection(ByteSet::range(byte, byte).complement());
                outer.extend((!outer.contains(&target)).then_some(target));
            }
        }
        if outer.len() > MAX_OUTER_STATES {
            return None;
        }
    }
    let letters = clues.intersection(ByteSet::range(b'a', b'z'));
    (letters.count() > 13).then_some((body, clues))
}
