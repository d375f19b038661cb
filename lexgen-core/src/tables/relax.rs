//! Stops a DFA for text from checking UTF-8, which `str` guarantees already.
//!
//! Where the first bytes of a character decide the state at its end, the automaton goes there
//! at once, and that state passes over the remaining bytes. `[^"]*` thus becomes one state.

use crate::automata::dfa::{DEAD, Dfa, State};
use crate::automata::utf8::{continuation, is_within_character};
use crate::runtime::grammar::is_continuation;
use std::ops::RangeInclusive;

pub fn relax(strict: &Dfa) -> Dfa {
    // Bytes that play different parts in UTF-8 need different classes.
    let strict = strict.refine(|byte| match byte {
        // These four leads each allow only some bytes to follow them.
        0xE0 | 0xED | 0xF0 | 0xF4 => byte,
        _ if continuation(byte).is_some() => 0xC2,
        _ => byte >> 6,
    });
    let width = strict.classes.count();
    let mut non_ascii: Vec<(usize, u8)> =
        strict.classes.representatives.iter().copied().enumerate().collect();
    non_ascii.retain(|(_, byte)| !byte.is_ascii());

    // Let each move within a character go straight to the character's end, if that is certain.
    let mut relaxed = strict.clone();
    let mut ends = CharacterEnds { dfa: &strict, known: vec![End::Unknown; strict.state_count()] };
    let mut is_entered_early = vec![false; strict.state_count()];
    for &(class, byte) in &non_ascii {
        for state in strict.states() {
            let target = &mut relaxed.moves[state as usize * width + class];
            if *target == DEAD {
                continue;
            }
            let end = match continuation(byte) {
                Some((second_bytes, _)) => ends.after(*target, second_bytes),
                None => ends.of(*target),
            };
            if let Some(end) = end.filter(|end| end != target) {
                *target = end;
                is_entered_early[end as usize] = true;
            }
        }
    }

    // A state that is now entered early must pass over the rest of the character.
    for state in strict.states().filter(|&state| is_entered_early[state as usize]) {
        let row = &mut relaxed.moves[state as usize * width..][..width];
        for &(class, byte) in &non_ascii {
            if is_continuation(byte) {
                row[class] = state;
            } else if continuation(byte).is_none() {
                // These bytes never occur. Treating them like a neighbour keeps ranges few.
                row[class] = row[strict.classes.class(0xF4)];
            }
        }
    }

    // Drop the states that nothing leads to any more.
    let themselves: Vec<State> = strict.states().collect();
    relaxed.quotient(&themselves)
}

#[derive(Clone, Copy)]
enum End {
    Unknown,
    Certain(State),
    Varies,
}

/// Finds the state at the end of the current character, where only one is possible.
struct CharacterEnds<'d> {
    dfa: &'d Dfa,
    known: Vec<End>,
}

impl CharacterEnds<'_> {
    /// A state between characters is its own end.
    fn of(&mut self, state: State) -> Option<State> {
        match self.known[state as usize] {
            End::Certain(end) => return Some(end),
            End::Varies => return None,
            End::Unknown => {}
        }
        let end = if is_within_character(self.dfa, state) {
            self.after(state, 0x80..=0xBF)
        } else {
            Some(state)
        };
        self.known[state as usize] = end.map_or(End::Varies, End::Certain);
        end
    }

    /// The end that `state` comes to, whichever of `bytes` is next.
    fn after(&mut self, state: State, bytes: RangeInclusive<u8>) -> Option<State> {
        let first = self.dfa.step(state, *bytes.start());
        let end = self.of(first)?;
        for byte in bytes {
            let next = self.dfa.step(state, byte);
            if next != first && self.of(next) != Some(end) {
                return None;
            }
        }
        Some(end)
    }
}
