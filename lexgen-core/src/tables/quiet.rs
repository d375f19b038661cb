//! Finds the quiet states, such as a comment's body, in which only a few bytes matter.
//!
//! Those bytes are the state's stops. Every other byte leads to a state with the same verdict,
//! which moves just as this one does on all but the stops. `/* … */` thus stops at `/` alone: the
//! state after a `*` differs from the body's on no other byte. A search can then pass everything
//! up to a stop, and tell the state there from the last byte.

use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, State};

const MAX_STOPS: u32 = 3;

/// Gives the stops of a quiet state, padded with repeats. `members` is `dfa.classes.members()`.
pub fn stops(dfa: &Dfa, members: &[ByteSet], state: State, text: bool) -> Option<[u8; 3]> {
    // A state that does not loop on the commonest letter would not pass much.
    if state == DEAD || dfa.step(state, b'e') != state {
        return None;
    }
    // In text, a state that passes over the rest of a character is entered by its first byte.
    let passes_characters = text && dfa.step(state, 0x80) == state;
    let relevant = if passes_characters {
        ByteSet::range(0, 0x7F).union(ByteSet::range(0xC2, 0xF4))
    } else {
        ByteSet::range(0, 0xFF)
    };
    let row = dfa.row(state);
    let bytes_where = |holds: &dyn Fn(usize) -> bool| {
        let mut bytes = ByteSet::default();
        for class in (0..row.len()).filter(|&class| holds(class)) {
            bytes = bytes.union(members[class]);
        }
        bytes.intersection(relevant)
    };

    // A byte that ends the token is a stop.
    let mut stops = bytes_where(&|class| row[class] == DEAD);
    for (bytes, target) in dfa.edges(state, members) {
        if target == state {
            continue;
        }
        if passes_characters && bytes.overlaps(ByteSet::range(0x80, 0xFF)) {
            return None;
        }
        // For each other state, stop either on the way there or wherever it moves differently.
        let differences = bytes_where(&|class| dfa.row(target)[class] != row[class]);
        let is_alike = dfa.labels(target) == dfa.labels(state)
            && differences.count() <= bytes.count().min(MAX_STOPS);
        stops = stops.union(if is_alike { differences } else { bytes.intersection(relevant) });
        if stops.count() > MAX_STOPS {
            return None;
        }
    }
    if stops.count() > MAX_STOPS {
        return None;
    }

    let mut stops = stops.bytes();
    // With no stop at all, any byte will do.
    let first = stops.next().unwrap_or(0);
    let second = stops.next().unwrap_or(first);
    let third = stops.next().unwrap_or(first);
    Some([first, second, third])
}
