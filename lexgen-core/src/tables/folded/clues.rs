//! Finds the bytes that show a position to be inside a string, for the `table` engine's guesses.
//!
//! In a language like JSON most letters occur nowhere else. A wrong clue costs only time.

use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, State};

/// Tokens other than strings may have this many states. More mean keywords or names.
const MAX_OUTER_STATES: usize = 100;
/// The clues are worth having only if they hold more than half of the small letters.
const MIN_LETTERS: u32 = 14;

#[derive(Clone, Copy)]
pub struct StringClues {
    /// The state within a string.
    pub body: State,
    /// The bytes that are likely to occur only there.
    pub bytes: ByteSet,
}

/// Finds the clues for the strings that begin with `"` at `start`, if there are such strings.
pub fn string_clues(dfa: &Dfa, start: State) -> Option<StringClues> {
    let after_quote = dfa.step(start, b'"');
    let body = dfa.step(after_quote, b'a');
    if body == DEAD || dfa.step(body, b'b') != body {
        return None;
    }
    // A rule for any other character gives a letter the same end as a control character.
    let stray = dfa.step(start, 0x01);

    // Begin with the letters and all beyond ASCII, and strike out what other tokens can hold.
    let small_letters = ByteSet::range(b'a', b'z');
    let mut bytes = small_letters;
    bytes.insert_range(b'A', b'Z');
    bytes.insert_range(0x80, 0xFF);
    let mut outer_states = vec![start];
    let mut visited = 0;
    while let Some(&state) = outer_states.get(visited) {
        visited += 1;
        for byte in 0..0x80 {
            let target = dfa.step(state, byte);
            if [DEAD, stray, after_quote].contains(&target) {
                continue;
            }
            bytes = bytes.without(ByteSet::single(byte));
            if !outer_states.contains(&target) {
                outer_states.push(target);
            }
        }
        if outer_states.len() > MAX_OUTER_STATES {
            return None;
        }
    }
    if bytes.intersection(small_letters).count() < MIN_LETTERS {
        return None;
    }
    Some(StringClues { body, bytes })
}
