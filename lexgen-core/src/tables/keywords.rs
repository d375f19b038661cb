//! Finds the states that only spell keywords, so that code can scan a name and then look it up.
//!
//! Such a state accepts, and moves as the state of a plain name does, but for some bytes that lead
//! to further such states in place of the name's own.

use super::Array;
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, State};
use crate::runtime::grammar::UNFINISHED;
use crate::runtime::keyword_table::{Keywords, LONGEST_KEYWORD};
use std::collections::{BTreeMap, BTreeSet};

/// Fewer states than this are as fast when they are code.
const FEWEST_STATES: usize = 24;
const MAX_STEPS: usize = 100_000;

#[derive(Clone, Copy, Default)]
struct Word {
    /// As in `Keywords::words` and `Keywords::case_bits`.
    text: u128,
    case_bits: u128,
    action: u16,
}

pub struct Table {
    /// The state of a plain name, and those that it stands in for.
    pub name: State,
    pub merged: BTreeSet<State>,
    /// The bytes beyond ASCII on which one of those moves otherwise than `name`.
    pub differences: ByteSet,
    multiplier: u64,
    words: Vec<u8>,
    case_bits: Vec<u8>,
    displacements: Array,
    actions: Array,
}

struct Search<'s> {
    dfa: &'s Dfa,
    verdicts: &'s [u16],
    name: State,
    /// For each state that was asked about, whether `name` can stand in for it.
    known: BTreeMap<State, bool>,
    words: Vec<Word>,
    steps: usize,
}

impl Search<'_> {
    fn is_like_name(&mut self, state: State, depth: usize) -> bool {
        if let Some(&known) = self.known.get(&state) {
            return known;
        }
        // A cycle that comes back here finds this.
        self.known.insert(state, false);
        let (dfa, name) = (self.dfa, self.name);
        let mut moves = dfa.row(state).iter().zip(dfa.row(name)).zip(&dfa.classes.representatives);
        let mut is_like = depth <= LONGEST_KEYWORD && self.verdicts[state as usize] < UNFINISHED;
        // Each is asked even so, since a later state may be like a name where this one is not.
        for ((&own, &names), byte) in moves.by_ref().filter(|_| depth <= LONGEST_KEYWORD) {
            let is_keyword = || own != DEAD && own != name && names == name;
            if own != names && byte.is_ascii() {
                is_like &= is_keyword() && self.is_like_name(own, depth + 1);
            }
        }
        self.known.insert(state, is_like);
        is_like
    }

    /// Lists the keywords that begin with `word`, which has `length` bytes and leads to `state`.
    /// Fails if they are too many, or too long.
    fn collect(
        &mut self,
        state: State,
        word: Word,
        length: usize,
        leads_on: &[bool],
    ) -> Option<()> {
        self.steps += 1;
        (length <= LONGEST_KEYWORD && self.steps < MAX_STEPS).then_some(())?;
        let is_merged = length > 0 && self.known.get(&state) == Some(&true);
        let action = self.verdicts[state as usize];
        if is_merged && action != self.verdicts[self.name as usize] {
            self.words.push(Word { text: word.text | (length as u128) << 120, action, ..word });
        }
        for byte in 0..=if is_merged { 0x7F } else { u8::MAX } {
            let target = self.dfa.step(state, byte);
            if !leads_on[target as usize] {
                continue;
            }
            let is_caseless =
                byte.is_ascii_alphabetic() && self.dfa.step(state, byte ^ 0x20) == target;
            if !(is_caseless && byte.is_ascii_uppercase()) {
                let text = word.text | u128::from(byte) << (8 * length);
                let case_bits = word.case_bits | u128::from(is_caseless) << (8 * length + 5);
                self.collect(target, Word { text, case_bits, action }, length + 1, leads_on)?;
            }
        }
        Some(())
    }
}

/// Marks `targets`, and the states from which they can be reached.
fn leading_to(dfa: &Dfa, start: State, targets: &BTreeSet<State>) -> Vec<bool> {
    let mut sources = vec![Vec::new(); dfa.state_count()];
    let mut pending = vec![start];
    while let Some(state) = pending.pop() {
        for &target in dfa.row(state).iter().filter(|&&target| target != DEAD) {
            let known: &mut Vec<State> = &mut sources[target as usize];
            pending.extend(known.is_empty().then_some(target));
            known.extend((known.last() != Some(&state)).then_some(state));
        }
    }
    let mut is_marked = vec![false; dfa.state_count()];
    pending.extend(targets);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_marked[state as usize], true) {
            pending.extend(&sources[state as usize]);
        }
    }
    is_marked
}

/// The accepting state in which a long name from `start` ends, if there is one.
pub fn name_state(dfa: &Dfa, start: State) -> Option<State> {
    [b"kxjzqwkxjzqw", b"KXJZQWKXJZQW"].into_iter().find_map(|letters| {
        let state = dfa.walk(start, letters);
        (dfa.step(state, letters[0]) == state && !dfa.labels(state).is_empty()).then_some(state)
    })
}

impl Table {
    /// `verdicts` has `UNFINISHED` for the states that accept nothing. ASCII has classes of its own.
    pub fn new(dfa: &Dfa, start: State, verdicts: &[u16]) -> Option<Self> {
        let name = name_state(dfa, start).filter(|&name| verdicts[name as usize] < UNFINISHED)?;
        let mut search =
            Search { dfa, verdicts, name, known: BTreeMap::new(), words: Vec::new(), steps: 0 };
        for &first in dfa.row(start).iter().filter(|&&first| first != DEAD && first != name) {
            search.is_like_name(first, 1);
        }
        let merged: BTreeSet<State> =
            search.known.iter().filter(|it| *it.1).map(|it| *it.0).collect();
        (merged.len() >= FEWEST_STATES).then_some(())?;
        search.collect(start, Word::default(), 0, &leading_to(dfa, start, &merged))?;
        let mut differences = ByteSet::default();
        for (class, bytes) in dfa.classes.members().into_iter().enumerate() {
            let differs = |&state: &State| dfa.row(state)[class] != dfa.row(name)[class];
            if !dfa.classes.representatives[class].is_ascii() && merged.iter().any(differs) {
                differences = differences.union(bytes);
            }
        }
        let (multiplier, slots, displacements) = arrange(&search.words)?;
        let bytes =
            |part: fn(&Word) -> u128| slots.iter().flat_map(|it| part(it).to_le_bytes()).collect();
        let is_caseless = slots.iter().any(|word| word.case_bits != 0);
        let actions = [verdicts[name as usize]].into_iter().chain(slots.iter().map(|it| it.action));
        Some(Table {
            name,
            merged,
            differences,
            multiplier,
            words: bytes(|word| word.text),
            case_bits: if is_caseless { bytes(|word| word.case_bits) } else { Vec::new() },
            displacements: Array::of(&displacements),
            actions: Array::of(&actions.map(u32::from).collect::<Vec<_>>()),
        })
    }

    pub fn view(&self) -> Keywords<'_> {
        Keywords {
            multiplier: self.multiplier,
            ignores_case: !self.case_bits.is_empty(),
            slot_count: self.words.len() / 16,
            words: &self.words,
            case_bits: &self.case_bits,
            displacements: self.displacements.view(),
            actions: self.actions.view(),
        }
    }
}

/// A multiplier, each word in its slot, and the displacement of each bucket. It fails for words
/// that differ only in case, among others that ignore it.
fn arrange(words: &[Word]) -> Option<(u64, Vec<Word>, Vec<u32>)> {
    let slot_count = (words.len() * 5 / 4).next_power_of_two().max(8);
    let ignores_case = words.iter().any(|word| word.case_bits != 0);
    let attempt = |multiplier: u64| {
        let hasher = Keywords { multiplier, ignores_case, slot_count, ..Keywords::NONE };
        let mut buckets = vec![Vec::new(); slot_count / 2];
        for word in words {
            buckets[hasher.bucket(hasher.hash(word.text))].push(word);
        }
        buckets.retain(|bucket| !bucket.is_empty());
        buckets.sort_by_key(|bucket| std::cmp::Reverse(bucket.len()));
        let (mut slots, mut displacements) = (vec![None; slot_count], vec![0; slot_count / 2]);
        for bucket in buckets {
            let slot =
                |word: &Word, displacement| hasher.slot(hasher.hash(word.text), displacement);
            let fits = |&it: &u32| bucket.iter().all(|word| slots[slot(word, it)].is_none());
            let displacement = (0..slot_count as u32).find(fits)?;
            displacements[hasher.bucket(hasher.hash(bucket[0].text))] = displacement;
            for word in bucket {
                slots[slot(word, displacement)].replace(*word).is_none().then_some(())?;
            }
        }
        Some((
            multiplier,
            slots.into_iter().map(Option::unwrap_or_default).collect(),
            displacements,
        ))
    };
    (1..=100_u64).find_map(|seed| attempt(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1))
}
