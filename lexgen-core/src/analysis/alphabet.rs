//! One readable character for each kind that some automata tell apart.

use crate::automata::dfa::{DEAD, Dfa, State};
use crate::automata::graph::continuation;
use std::collections::HashSet;

/// A character's bytes, or one byte.
pub type Symbol = Vec<u8>;

/// Tried before the rest of Unicode, for being familiar.
const FAMILIAR: &str = "éÉßΩя語€→×١🦀\u{A0}";

/// Most readable first. Line breaks and word characters always have symbols of their own.
pub fn symbols(dfas: &[&Dfa], text: bool) -> Vec<Symbol> {
    let mut bytes: Vec<u8> = (0..=if text { 0x7F } else { 0xFF }).collect();
    bytes.sort_by_key(|byte| match byte {
        b'a'..=b'z' => 0,
        b'0'..=b'9' => 1,
        b'A'..=b'Z' => 2,
        b'!'..=b'~' => 3,
        b' ' => 4,
        b'\n' | b'\t' | b'\r' => 5,
        _ => 6,
    });
    let mut kinds = HashSet::new();
    bytes.retain(|&byte| {
        let classes: Vec<usize> = dfas.iter().map(|dfa| dfa.classes.class(byte)).collect();
        kinds.insert((
            classes,
            byte == b'\n',
            byte == b'\r',
            byte.is_ascii_alphanumeric() || byte == b'_',
        ))
    });
    let (mut symbols, hidden): (Vec<Symbol>, Vec<Symbol>) = bytes
        .into_iter()
        .map(|byte| vec![byte])
        .partition(|symbol| !symbol[0].is_ascii_control() || symbol[0] == b'\n');
    if text {
        symbols.extend(Wide::new(dfas).symbols());
    }
    symbols.extend(hidden);
    symbols
}

/// Where a run from each origin is, whether it has accepted on the way, and whether it has read
/// any byte, which a long error then covers.
type Runs = Vec<(State, bool, bool)>;

/// Finds the kinds of characters beyond ASCII, by running all states over them at once.
struct Wide<'w> {
    /// Of the states that treat every such character alike, only one is kept.
    origins: Vec<(&'w Dfa, State)>,
    seen: HashSet<(usize, Runs)>,
    found: Vec<Symbol>,
}

impl<'w> Wide<'w> {
    fn new(dfas: &[&'w Dfa]) -> Self {
        let mut origins = Vec::new();
        for &dfa in dfas {
            let mut rows = HashSet::from([vec![DEAD; 0xF5 - 0xC2]]);
            let is_new = |&state: &State| {
                rows.insert((0xC2..0xF5).map(|lead| dfa.step(state, lead)).collect())
            };
            origins.extend(dfa.states().filter(is_new).map(|state| (dfa, state)));
        }
        Wide { origins, seen: HashSet::new(), found: Vec::new() }
    }

    fn step(&self, runs: &Runs, byte: u8) -> Runs {
        let step = |(&(dfa, _), &(state, has_accepted, has_read)): (
            &(&Dfa, State),
            &(State, bool, bool),
        )| {
            let next = dfa.step(state, byte);
            (next, has_accepted || !dfa.labels(next).is_empty(), has_read || next != DEAD)
        };
        self.origins.iter().zip(runs).map(step).collect()
    }

    fn symbols(mut self) -> Vec<Symbol> {
        let start: Runs = self.origins.iter().map(|origin| (origin.1, false, false)).collect();
        for character in FAMILIAR.chars() {
            let bytes = character.to_string().into_bytes();
            let runs = bytes.iter().fold(start.clone(), |runs, &byte| self.step(&runs, byte));
            self.explore(&runs, &bytes, 0);
        }
        // The first lead is mostly control characters.
        for lead in (0xC3..0xF5).chain([0xC2]) {
            let Some((seconds, more)) = continuation(lead) else { continue };
            let runs = self.step(&start, lead);
            seconds
                .for_each(|second| self.explore(&self.step(&runs, second), &[lead, second], more));
        }
        self.found
    }

    fn explore(&mut self, runs: &Runs, bytes: &[u8], more: usize) {
        if !self.seen.insert((more, runs.clone())) {
            return;
        }
        match more.checked_sub(1) {
            None => self.found.push(bytes.to_vec()),
            Some(more) => (0x80..0xC0).for_each(|byte| {
                self.explore(&self.step(runs, byte), &[bytes, &[byte]].concat(), more);
            }),
        }
    }
}
