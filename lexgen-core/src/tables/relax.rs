//! Stops a DFA for text from checking UTF-8, which `str` guarantees already.
//!
//! Where the first bytes of a character decide the state at its end, the automaton goes there
//! at once, and that state passes over the remaining bytes. `[^"]*` thus becomes one state.

use crate::automata::dfa::{DEAD, Dfa, State};
use crate::automata::utf8::{continuation, is_within_character};
use std::ops::RangeInclusive;

pub fn relax(strict: &Dfa) -> Dfa {
    // Leads differ in which bytes may follow them.
    let strict = strict.refine(|byte| match byte {
        0xE0 | 0xED | 0xF0 | 0xF4 => byte,
        _ if continuation(byte).is_some() => 0xC2,
        _ => byte >> 6,
    });
    let mut ends = Ends { dfa: &strict, known: vec![Known::Unknown; strict.state_count()] };
    let mut relaxed = strict.clone();
    let mut is_entered_early = vec![false; strict.state_count()];
    let width = strict.classes.count();
    for (class, &byte) in
        strict.classes.representatives.iter().enumerate().filter(|(_, byte)| **byte >= 0x80)
    {
        for state in strict.states() {
            let cell = &mut relaxed.moves[state as usize * width + class];
            let end = match continuation(byte) {
                _ if *cell == DEAD => None,
                Some((second, _)) => ends.after(*cell, second),
                None => ends.of(*cell),
            };
            if let Some(end) = end.filter(|end| end != cell) {
                (*cell, is_entered_early[end as usize]) = (end, true);
            }
        }
    }
    for state in strict.states().filter(|&state| is_entered_early[state as usize]) {
        let row = &mut relaxed.moves[state as usize * width..][..width];
        for (class, &byte) in
            strict.classes.representatives.iter().enumerate().filter(|(_, byte)| **byte >= 0x80)
        {
            if byte < 0xC0 {
                row[class] = state;
            } else if continuation(byte).is_none() {
                // These bytes never occur. Treating them like a neighbour keeps ranges few.
                row[class] = row[strict.classes.class(0xF4)];
            }
        }
    }
    relaxed.quotient(&strict.states().collect::<Vec<_>>())
}

#[derive(Clone, Copy)]
enum Known {
    Unknown,
    End(Option<State>),
}

/// Finds the state at the end of the current character, where only one is possible.
struct Ends<'d> {
    dfa: &'d Dfa,
    known: Vec<Known>,
}

impl Ends<'_> {
    fn of(&mut self, state: State) -> Option<State> {
        if let Known::End(end) = self.known[state as usize] {
            return end;
        }
        let end = if is_within_character(self.dfa, state) {
            self.after(state, 0x80..=0xBF)
        } else {
            Some(state)
        };
        self.known[state as usize] = Known::End(end);
        end
    }

    fn after(&mut self, state: State, mut bytes: RangeInclusive<u8>) -> Option<State> {
        let first = self.dfa.step(state, *bytes.start());
        let end = self.of(first)?;
        let agrees = |byte| {
            self.dfa.step(state, byte) == first || self.of(self.dfa.step(state, byte)) == Some(end)
        };
        bytes.all(agrees).then_some(end)
    }
}
