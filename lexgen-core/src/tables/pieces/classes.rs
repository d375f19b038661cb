//! Finds a lexer's names and blanks, and judges what the pieces that begin with a byte are.

use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, State};
use crate::automata::graph;
use crate::runtime::grammar::{BAIL, SKIP, UNFINISHED, UNMATCHED};
use crate::runtime::keyword_table::LONGEST_KEYWORD;
use crate::tables::keywords;
use std::collections::BTreeSet;

/// Each range costs time in every window.
const MAX_RANGES: usize = 8;
const WHITE_SPACE: &[u8] = b" \t\n\r\x0B\x0C";

/// What the pieces that begin with one byte are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// Each has this action, unless one of the `followers` comes next.
    Sure {
        action: u16,
        followers: ByteSet,
    },
    Unsure,
    /// The byte may also belong to the match of the blanks before it.
    ExtendsBlanks,
}

/// The names and the blanks of a lexer, beside its automaton.
pub struct Classes<'c> {
    pub dfa: &'c Dfa,
    members: Vec<ByteSet>,
    pub verdicts: &'c [u16],
    pub name: ByteSet,
    /// The classes of the DFA that make up `name`.
    name_columns: BTreeSet<usize>,
    pub blank: ByteSet,
    pub skips_blanks: bool,
}

fn set_of(bytes: impl Iterator<Item = u8>) -> ByteSet {
    bytes.fold(ByteSet::default(), |set, byte| set.union(ByteSet::single(byte)))
}

/// The state of a plain name. A run of letters that may hold blanks or quotes is a field or a line
/// instead, and the strings beside it would not begin where pieces do.
fn word_state(dfa: &Dfa, start: State) -> Option<State> {
    let name = keywords::name_state(dfa, start)?;
    let is_field = dfa.step(name, b' ') == name || dfa.step(name, b'"') == name;
    (!is_field).then_some(name)
}

impl<'c> Classes<'c> {
    /// The classes for the mode that has these start states, if it has names.
    pub fn of(dfa: &'c Dfa, verdicts: &'c [u16], starts: &[State]) -> Option<Self> {
        let name_state = word_state(dfa, starts[0])?;
        let name = set_of((0..0x80).filter(|&byte| dfa.step(name_state, byte) == name_state));
        if name.ranges().len() > MAX_RANGES {
            return None;
        }
        let members = dfa.classes.members();
        let name_columns = name.bytes().map(|byte| dfa.classes.class(byte)).collect();
        let blank = ByteSet::default();
        let mut classes =
            Classes { dfa, members, verdicts, name, name_columns, blank, skips_blanks: true };
        let candidates = || WHITE_SPACE.iter().copied().filter(|&byte| !name.contains(byte));

        // The blanks are all the white space of which any run is skipped.
        for byte in candidates() {
            let larger = classes.blank.union(ByteSet::single(byte));
            if classes.skips(starts, larger) {
                classes.blank = larger;
            }
        }
        // Failing that, they are what a token of spaces may consist of.
        if classes.blank.is_empty() {
            let spaces = dfa.walk(starts[0], b"  ");
            let stays = |&byte: &u8| spaces != DEAD && dfa.step(spaces, byte) == spaces;
            classes.blank = set_of(candidates().filter(stays));
            classes.skips_blanks = false;
        }
        Some(classes)
    }

    /// Whether the pieces are likely to be a mode's tokens, and its blanks are skipped if any are.
    pub fn suit(&self, starts: &[State]) -> bool {
        let Some(name) = word_state(self.dfa, starts[0]) else { return false };
        // Where no rule takes a space, most items are errors of one byte. Their order is easy to
        // predict, so direct code is faster.
        if self.dfa.step(starts[0], b' ') == DEAD {
            return false;
        }
        self.name.bytes().all(|byte| self.dfa.step(name, byte) == name)
            && (!self.skips_blanks || self.skips(starts, self.blank))
    }

    /// These states, and those that bytes of `class` lead to from them. `DEAD` counts as one.
    pub fn reached(&self, firsts: &[State], class: ByteSet) -> Vec<State> {
        graph::breadth_first(firsts.iter().copied(), |state| self.targets(state, class)).values
    }

    /// The states that one byte of `class` leads to.
    fn targets(&self, state: State, class: ByteSet) -> Vec<State> {
        let row = self.dfa.row(state);
        let mut targets: Vec<State> = if class == self.name {
            self.name_columns.iter().map(|&column| row[column]).collect()
        } else {
            class.bytes().map(|byte| self.dfa.step(state, byte)).collect()
        };
        targets.dedup();
        targets
    }

    /// The states in which a match of blanks can stand.
    fn after_blanks(&self, starts: &[State], blank: ByteSet) -> Vec<State> {
        let mut firsts = Vec::new();
        for &start in starts {
            firsts.extend(blank.bytes().map(|byte| self.dfa.step(start, byte)));
        }
        self.reached(&firsts, blank)
    }

    /// Whether every run of these bytes is skipped, as one match or as several.
    fn skips(&self, starts: &[State], blank: ByteSet) -> bool {
        let begins_match =
            |&start: &State| blank.bytes().all(|byte| self.dfa.step(start, byte) != DEAD);
        let is_skipped = |&state: &State| state == DEAD || self.verdicts[state as usize] == SKIP;
        starts.iter().all(begins_match) && self.after_blanks(starts, blank).iter().all(is_skipped)
    }

    /// The other bytes with which a match of skipped blanks can go on.
    pub fn blank_followers(&self, starts: &[State]) -> ByteSet {
        if !self.skips_blanks {
            return ByteSet::default();
        }
        self.followers(&self.after_blanks(starts, self.blank), self.blank)
    }

    /// The bytes outside `class` on which one of the states has a move.
    fn followers(&self, states: &[State], class: ByteSet) -> ByteSet {
        let mut followers = ByteSet::default();
        for (own, &members) in self.members.iter().enumerate() {
            if states.iter().any(|&state| self.dfa.row(state)[own] != DEAD) {
                followers = followers.union(members);
            }
        }
        followers.without(class)
    }

    /// Whether a name that passes through these states is one of a few words, or else a plain name.
    pub fn spell_words(&self, states: &[State], name: State) -> bool {
        let has_action = |&state: &State| self.verdicts[state as usize] < UNFINISHED;
        if !states.contains(&name) || !states.iter().all(has_action) {
            return false;
        }
        // No word is longer than a keyword may be, so by then every path has reached `name`.
        let mut layer = BTreeSet::from([states[0]]);
        for _ in 0..LONGEST_KEYWORD {
            layer = layer.into_iter().flat_map(|state| self.targets(state, self.name)).collect();
        }
        layer.iter().all(|&state| state == name)
    }

    /// Judges the pieces that begin with `byte`, which leads to the state `first`. `words` is what
    /// `add_word_table` gave.
    pub fn verdict(&self, byte: u8, first: State, words: Option<(u16, State)>) -> Verdict {
        let class = [self.name, self.blank].into_iter().find(|class| class.contains(byte));
        if first == DEAD {
            // An error is one character, and so no run.
            let error = Verdict::Sure { action: UNMATCHED, followers: ByteSet::default() };
            return if class.is_none() { error } else { Verdict::Unsure };
        }
        let class = class.unwrap_or_default();
        let reached = self.reached(&[first], class);
        let followers = self.followers(&reached, class);

        // Every name is looked up, even if no keyword begins as it does. The test for a name is
        // then one that the parser will repeat, and costs no further misprediction.
        if let Some((table, name)) = words {
            if class == self.name && self.spell_words(&reached, name) {
                return Verdict::Sure { action: table, followers };
            }
        }
        let action = self.verdicts[first as usize];
        let is_alike = reached.iter().all(|&state| self.verdicts[state as usize] == action);
        if is_alike && !matches!(action, UNFINISHED | BAIL) {
            Verdict::Sure { action, followers }
        } else {
            Verdict::Unsure
        }
    }
}
