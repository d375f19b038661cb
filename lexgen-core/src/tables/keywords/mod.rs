//! Takes the keywords out of the DFA, so that code can scan a name and then look it up.
//!
//! `search` finds the states that only spell keywords, and the words that they spell. `hash` gives
//! each word a slot of its own.

mod hash;
mod search;

use super::Array;
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{Dfa, State};
use crate::runtime::grammar::UNFINISHED;
use crate::runtime::keyword_table::Keywords;
use hash::PerfectHash;
use std::collections::BTreeSet;

/// Fewer states than this are as fast when they are code.
const MIN_MERGED_STATES: usize = 24;

#[derive(Clone, Copy, Default)]
struct Keyword {
    /// The bytes of its slot in `Keywords::words`: the word, zeros, and its length.
    text: u128,
    /// The bits of `text` in which a letter may differ, since either case will do.
    case_bits: u128,
    action: u16,
}

/// The keywords of one start state. It owns the tables behind `Keywords`.
pub struct KeywordTable {
    /// The state of a plain name.
    pub name: State,
    /// The states that `name` stands in for.
    merged: BTreeSet<State>,
    /// The bytes beyond ASCII on which one of those moves differently from `name`.
    pub differences: ByteSet,
    multiplier: u64,
    hashes_all: bool,
    words: Vec<u8>,
    case_bits: Vec<u8>,
    displacements: Array,
    actions: Array,
}

/// The accepting state in which a long name from `start` ends, if there is one.
pub fn name_state(dfa: &Dfa, start: State) -> Option<State> {
    // No language has these letters as a keyword.
    for letters in [b"kxjzqwkxjzqw", b"KXJZQWKXJZQW"] {
        let state = dfa.walk(start, letters);
        if dfa.step(state, letters[0]) == state && !dfa.labels(state).is_empty() {
            return Some(state);
        }
    }
    None
}

impl KeywordTable {
    /// `verdicts` has `UNFINISHED` for the states that accept nothing. No class of the DFA may hold
    /// both ASCII and other bytes.
    pub fn new(dfa: &Dfa, start: State, verdicts: &[u16]) -> Option<Self> {
        let name = name_state(dfa, start)?;
        if !has_action(verdicts, name) {
            return None;
        }
        let merged = search::states_like_name(dfa, verdicts, start, name);
        if merged.len() < MIN_MERGED_STATES {
            return None;
        }
        KeywordTable::of_states(dfa, start, verdicts, name, merged)
    }

    /// The table of the words that lead from `start` to the states `merged`.
    pub fn of_states(
        dfa: &Dfa,
        start: State,
        verdicts: &[u16],
        name: State,
        merged: BTreeSet<State>,
    ) -> Option<Self> {
        let keywords = search::keywords(dfa, verdicts, start, name, &merged)?;
        let PerfectHash { multiplier, hashes_all, slots, displacements } =
            PerfectHash::find(&keywords)?;

        let mut words = Vec::new();
        let mut case_bits = Vec::new();
        let mut actions = vec![verdicts[name as usize]];
        for keyword in &slots {
            words.extend(keyword.text.to_le_bytes());
            case_bits.extend(keyword.case_bits.to_le_bytes());
            actions.push(keyword.action);
        }
        if slots.iter().all(|keyword| keyword.case_bits == 0) {
            case_bits.clear();
        }
        Some(KeywordTable {
            name,
            differences: differences_beyond_ascii(dfa, name, &merged),
            merged,
            multiplier,
            hashes_all,
            words,
            case_bits,
            displacements: Array::of(&displacements),
            actions: Array::of_actions(&actions),
        })
    }

    /// The state whose code runs in place of this one's.
    pub fn stand_in(&self, state: State) -> State {
        if self.merged.contains(&state) { self.name } else { state }
    }

    pub fn view(&self) -> Keywords<'_> {
        Keywords {
            multiplier: self.multiplier,
            hashes_all: self.hashes_all,
            ignores_case: !self.case_bits.is_empty(),
            slot_count: self.words.len() / size_of::<u128>(),
            words: &self.words,
            case_bits: &self.case_bits,
            displacements: self.displacements.view(),
            actions: self.actions.view(),
        }
    }
}

/// Whether the state's verdict is an action's number, and not `UNFINISHED`, `BAIL` or `SKIP`.
fn has_action(verdicts: &[u16], state: State) -> bool {
    verdicts[state as usize] < UNFINISHED
}

fn differences_beyond_ascii(dfa: &Dfa, name: State, merged: &BTreeSet<State>) -> ByteSet {
    let mut differences = ByteSet::default();
    for (class, bytes) in dfa.classes.members().into_iter().enumerate() {
        let differs = |&state: &State| dfa.row(state)[class] != dfa.row(name)[class];
        if !dfa.classes.representatives[class].is_ascii() && merged.iter().any(differs) {
            differences = differences.union(bytes);
        }
    }
    differences
}
