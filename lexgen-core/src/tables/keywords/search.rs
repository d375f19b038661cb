//! Finds the states that only spell keywords, and the words that they spell.
//!
//! Such a state is like the state of a plain name. It accepts, and it moves as that state does,
//! except that some bytes lead to further such states where the name's state would stay put. Both
//! searches recurse once for each byte of a word, and so no deeper than `LONGEST_KEYWORD`.

use super::{Keyword, has_action};
use crate::automata::dfa::{DEAD, Dfa, State};
use crate::automata::graph;
use crate::runtime::keyword_table::LONGEST_KEYWORD;
use std::collections::{BTreeMap, BTreeSet};

/// A few states can spell a vast number of words, so the listing gives up after this many prefixes.
const MAX_PREFIXES: usize = 100_000;
/// The bit in which a capital ASCII letter differs from the small one.
const CASE_BIT: u8 = 0x20;

/// Finds the states after `start` that `name` can stand in for.
pub fn states_like_name(dfa: &Dfa, verdicts: &[u16], start: State, name: State) -> BTreeSet<State> {
    let mut search = Likeness { dfa, verdicts, name, known: BTreeMap::new() };
    for &first in dfa.row(start) {
        if first != DEAD && first != name {
            search.is_like_name(first, 1);
        }
    }
    search.known.retain(|_, is_like| *is_like);
    search.known.into_keys().collect()
}

struct Likeness<'l> {
    dfa: &'l Dfa,
    verdicts: &'l [u16],
    name: State,
    /// For each state that was asked about, whether `name` can stand in for it.
    known: BTreeMap<State, bool>,
}

impl Likeness<'_> {
    /// `depth` is the number of bytes that led to the state.
    fn is_like_name(&mut self, state: State, depth: usize) -> bool {
        if let Some(&known) = self.known.get(&state) {
            return known;
        }
        // A cycle that comes back here finds this answer.
        self.known.insert(state, false);
        if depth > LONGEST_KEYWORD {
            return false;
        }

        let dfa = self.dfa;
        let name = self.name;
        let mut is_like = has_action(self.verdicts, state);
        let moves = dfa.row(state).iter().zip(dfa.row(name));
        for ((&target, &name_target), byte) in moves.zip(&dfa.classes.representatives) {
            if target == name_target || !byte.is_ascii() {
                continue;
            }
            // The loop goes on after a failure, since a later state may be like a name where this
            // one is not.
            let spells_on = name_target == name && target != DEAD;
            is_like &= spells_on && self.is_like_name(target, depth + 1);
        }
        self.known.insert(state, is_like);
        is_like
    }
}

/// Lists the words that lead from `start` to a merged state whose action is not that of a name.
/// It fails if they are too many, or too long.
pub fn keywords(
    dfa: &Dfa,
    verdicts: &[u16],
    start: State,
    name: State,
    merged: &BTreeSet<State>,
) -> Option<Vec<Keyword>> {
    let sources = dfa.predecessors();
    let leads_to_merged =
        graph::reachable(dfa.state_count(), merged.iter().map(|&state| state as usize), |state| {
            sources[state].iter().copied()
        });
    let mut listing = Listing {
        dfa,
        verdicts,
        name_action: verdicts[name as usize],
        merged,
        leads_to_merged,
        keywords: Vec::new(),
        prefix_count: 0,
    };
    listing.visit(start, Keyword::default(), 0)?;
    Some(listing.keywords)
}

struct Listing<'l> {
    dfa: &'l Dfa,
    verdicts: &'l [u16],
    name_action: u16,
    merged: &'l BTreeSet<State>,
    /// For each state, whether it is merged or some bytes lead from it to one that is.
    leads_to_merged: Vec<bool>,
    keywords: Vec<Keyword>,
    prefix_count: usize,
}

impl Listing<'_> {
    /// Lists the keywords that begin with `prefix`, which has `length` bytes and leads to `state`.
    fn visit(&mut self, state: State, prefix: Keyword, length: usize) -> Option<()> {
        self.prefix_count += 1;
        if length > LONGEST_KEYWORD || self.prefix_count >= MAX_PREFIXES {
            return None;
        }

        // The prefix may be a keyword itself.
        let is_merged = length > 0 && self.merged.contains(&state);
        let action = self.verdicts[state as usize];
        if is_merged && action != self.name_action {
            let text = prefix.text | (length as u128) << (8 * LONGEST_KEYWORD);
            self.keywords.push(Keyword { text, action, ..prefix });
        }

        // Try each next byte. Beyond ASCII, a merged state moves as a name does or else bails.
        let last_byte = if is_merged { 0x7F } else { u8::MAX };
        for byte in 0..=last_byte {
            let target = self.dfa.step(state, byte);
            if !self.leads_to_merged[target as usize] {
                continue;
            }
            let mut longer = prefix;
            longer.text |= u128::from(byte) << (8 * length);
            // If both cases of a letter lead the same way, the small one stands for both.
            if byte.is_ascii_alphabetic() && self.dfa.step(state, byte ^ CASE_BIT) == target {
                if byte.is_ascii_uppercase() {
                    continue;
                }
                longer.case_bits |= u128::from(CASE_BIT) << (8 * length);
            }
            self.visit(target, longer, length + 1)?;
        }
        Some(())
    }
}
