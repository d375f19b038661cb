//! Questions about the shape of a DFA.

use super::dfa::{DEAD, Dfa, State};

/// Marks the live states that one or more bytes lead to from `starts`.
pub fn reached(dfa: &Dfa, starts: &[State]) -> Vec<bool> {
    let mut is_reached = vec![false; dfa.state_count()];
    let mut pending = starts.to_vec();
    while let Some(state) = pending.pop() {
        for &target in dfa.row(state) {
            if target != DEAD && !is_reached[target as usize] {
                is_reached[target as usize] = true;
                pending.push(target);
            }
        }
    }
    is_reached
}

/// Of the marked states, keeps those from which a run can stay among them for ever.
pub fn endless(dfa: &Dfa, mut marked: Vec<bool>) -> Vec<bool> {
    let mut sources = vec![Vec::new(); dfa.state_count()];
    let mut exits = vec![0_usize; dfa.state_count()];
    for state in dfa.states().filter(|&state| marked[state as usize]) {
        for &target in dfa.row(state).iter().filter(|&&target| marked[target as usize]) {
            if sources[target as usize].last() != Some(&state) {
                sources[target as usize].push(state);
                exits[state as usize] += 1;
            }
        }
    }
    let mut stuck: Vec<State> =
        dfa.states().filter(|&it| marked[it as usize] && exits[it as usize] == 0).collect();
    while let Some(state) = stuck.pop() {
        marked[state as usize] = false;
        for &source in &sources[state as usize] {
            exits[source as usize] -= 1;
            stuck.extend((exits[source as usize] == 0).then_some(source));
        }
    }
    marked
}

/// In a DFA over valid UTF-8, whether the state stands within a character.
pub fn is_within_character(dfa: &Dfa, state: State) -> bool {
    (0x80..0xC0).any(|byte| dfa.step(state, byte) != DEAD)
}

/// For a byte that begins a character of several, the bytes that can come second, and how many
/// more follow those.
pub fn continuation(lead: u8) -> Option<(std::ops::RangeInclusive<u8>, usize)> {
    Some(match lead {
        0xC2..=0xDF => (0x80..=0xBF, 0),
        0xE0 => (0xA0..=0xBF, 1),
        0xED => (0x80..=0x9F, 1),
        0xE1..=0xEF => (0x80..=0xBF, 1),
        0xF0 => (0x90..=0xBF, 2),
        0xF1..=0xF3 => (0x80..=0xBF, 2),
        0xF4 => (0x80..=0x8F, 2),
        _ => return None,
    })
}
