//! Finds the states, such as a comment's body, that only a few bytes can get anywhere from.
//!
//! A state is quiet between its stops if every other byte leads to a state with the same verdict
//! that moves on those bytes just as it does. `/* … */` thus stops at `/` alone: the state after
//! a `*` differs from the body's on no other byte. A search can then pass everything up to a
//! stop, and tell the state there from the last byte.

use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, State};

const MAX_STOPS: u32 = 3;

/// The stops, padded with repeats. `members` is `dfa.classes.members()`.
pub fn stops(dfa: &Dfa, members: &[ByteSet], state: State, text: bool) -> Option<[u8; 3]> {
    let row = dfa.row(state);
    if state == DEAD || dfa.step(state, b'e') != state {
        return None;
    }
    // In text, a state that passes over the rest of a character is entered by its first byte.
    let passes_characters = text && dfa.step(state, 0x80) == state;
    let used = if passes_characters {
        ByteSet::range(0, 0x7F).union(ByteSet::range(0xC2, 0xF4))
    } else {
        ByteSet::range(0, 0xFF)
    };
    let bytes_where = |holds: &dyn Fn(usize) -> bool| {
        (0..row.len())
            .filter(|&class| holds(class))
            .fold(ByteSet::default(), |set, class| set.union(members[class]))
            .intersection(used)
    };
    let mut stops = bytes_where(&|class| row[class] == DEAD);
    for (leading_there, target) in
        dfa.edges(state, members).into_iter().filter(|edge| edge.1 != state)
    {
        let differences = bytes_where(&|class| dfa.row(target)[class] != row[class]);
        let splits_character =
            passes_characters && leading_there.intersection(ByteSet::range(0x80, 0xFF)).count() > 0;
        if splits_character {
            return None;
        }
        let is_alike = dfa.labels(target) == dfa.labels(state)
            && differences.count() <= leading_there.count().min(MAX_STOPS);
        stops = stops.union(if is_alike { differences } else { leading_there.intersection(used) });
        if stops.count() > MAX_STOPS {
            return None;
        }
    }
    let bytes: Vec<u8> = stops.ranges().into_iter().flat_map(|(low, high)| low..=high).collect();
    // With no stop at all, any byte will do.
    (bytes.len() <= MAX_STOPS as usize)
        .then(|| [0, 1, 2].map(|index| bytes.get(index).or(bytes.first()).copied().unwrap_or(0)))
}
