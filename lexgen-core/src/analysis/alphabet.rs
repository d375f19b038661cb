//! Chooses one readable character for each kind that some automata tell apart.
//!
//! An analysis that tries only these symbols has tried every input, and its examples consist of
//! whole characters. For single bytes the automata's byte classes give the kinds. A longer character
//! is known by what it does to a run from every state, so those kinds are found by a search over
//! the bytes of UTF-8 that advances all those runs at once.

use super::winner::Neighbour;
use crate::automata::dfa::{DEAD, Dfa, State};
use crate::automata::utf8::continuation;
use std::collections::HashSet;
use std::ops::RangeInclusive;

/// A character's bytes, or one byte.
pub type Symbol = Vec<u8>;

/// These are tried before the rest of Unicode, so that examples show familiar characters.
const FAMILIAR: &str = "éÉßΩя語€→×١🦀\u{A0}";

/// These bytes begin a character of several.
const LEAD_BYTES: RangeInclusive<u8> = 0xC2..=0xF4;
const CONTINUATION_BYTES: RangeInclusive<u8> = 0x80..=0xBF;

/// Lists the symbols, the most readable first. With `text` they are characters, and otherwise bytes.
/// Neighbours that a condition could tell apart always have symbols of their own.
pub fn symbols(dfas: &[&Dfa], text: bool) -> Vec<Symbol> {
    let last_byte = if text { 0x7F } else { 0xFF };
    let mut bytes: Vec<u8> = (0..=last_byte).collect();
    bytes.sort_by_key(|&byte| unreadability(byte));

    // Keep the first byte of each kind. Control characters go last, after all of Unicode.
    let mut kinds = HashSet::new();
    let mut symbols = Vec::new();
    let mut controls = Vec::new();
    for byte in bytes {
        let classes: Vec<usize> = dfas.iter().map(|dfa| dfa.classes.class(byte)).collect();
        if !kinds.insert((classes, Neighbour::of_byte(Some(byte)))) {
            continue;
        }
        if byte.is_ascii_control() && byte != b'\n' {
            controls.push(vec![byte]);
        } else {
            symbols.push(vec![byte]);
        }
    }
    if text {
        symbols.extend(MultiByteSearch::new(dfas).symbols());
    }
    symbols.extend(controls);
    symbols
}

fn unreadability(byte: u8) -> u8 {
    match byte {
        b'a'..=b'z' => 0,
        b'0'..=b'9' => 1,
        b'A'..=b'Z' => 2,
        b'!'..=b'~' => 3,
        b' ' => 4,
        b'\n' | b'\t' | b'\r' => 5,
        _ => 6,
    }
}

/// What the bytes of a character so far have done to a run from one state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    state: State,
    has_accepted: bool,
    /// The run has survived a byte, which a long error would then cover.
    has_read: bool,
}

/// Finds the kinds of characters beyond ASCII.
struct MultiByteSearch<'m> {
    /// The states that the runs begin in. Of those that treat every lead byte alike, one is kept.
    origins: Vec<(&'m Dfa, State)>,
    /// Each prefix that has been explored is here, as the number of bytes it lacks and its runs.
    seen: HashSet<(usize, Vec<Run>)>,
    found: Vec<Symbol>,
}

impl<'m> MultiByteSearch<'m> {
    fn new(dfas: &[&'m Dfa]) -> Self {
        let mut origins = Vec::new();
        for &dfa in dfas {
            let row = |state| LEAD_BYTES.map(|lead| dfa.step(state, lead)).collect::<Vec<State>>();
            // A state that refuses every such character tells none apart.
            let mut rows = HashSet::from([row(DEAD)]);
            for state in dfa.states() {
                if rows.insert(row(state)) {
                    origins.push((dfa, state));
                }
            }
        }
        MultiByteSearch { origins, seen: HashSet::new(), found: Vec::new() }
    }

    fn symbols(mut self) -> Vec<Symbol> {
        let start_run = |&(_, state)| Run { state, has_accepted: false, has_read: false };
        let start: Vec<Run> = self.origins.iter().map(start_run).collect();
        for character in FAMILIAR.chars() {
            let bytes = character.to_string().into_bytes();
            let runs = bytes.iter().fold(start.clone(), |runs, &byte| self.step(&runs, byte));
            self.explore(&runs, &bytes, 0);
        }
        // The first lead byte begins mostly control characters, so it is tried last.
        for lead in LEAD_BYTES.skip(1).chain(LEAD_BYTES.take(1)) {
            let Some((second_bytes, missing)) = continuation(lead) else { continue };
            let runs = self.step(&start, lead);
            for second in second_bytes {
                self.explore(&self.step(&runs, second), &[lead, second], missing);
            }
        }
        self.found
    }

    fn step(&self, runs: &[Run], byte: u8) -> Vec<Run> {
        let mut next = Vec::with_capacity(runs.len());
        for (&(dfa, _), run) in self.origins.iter().zip(runs) {
            let state = dfa.step(run.state, byte);
            let has_accepted = run.has_accepted || !dfa.labels(state).is_empty();
            next.push(Run { state, has_accepted, has_read: run.has_read || state != DEAD });
        }
        next
    }

    /// Finds the new kinds among the characters that begin with `prefix` and have `missing` bytes more.
    fn explore(&mut self, runs: &[Run], prefix: &[u8], missing: usize) {
        // Two prefixes with the same runs lead to the same kinds.
        if !self.seen.insert((missing, runs.to_vec())) {
            return;
        }
        if missing == 0 {
            self.found.push(prefix.to_vec());
            return;
        }
        for byte in CONTINUATION_BYTES {
            self.explore(&self.step(runs, byte), &[prefix, &[byte]].concat(), missing - 1);
        }
    }
}
