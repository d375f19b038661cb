//! Builds the tables that confirm a guess from boundaries; see `runtime::engines::boundaries`.
//!
//! The first mode that has a rule for names gives the two classes, names and blanks. Then, for each
//! mode and each first byte, the automaton is run over every piece that begins so. If all of those
//! are matches, the byte gets their action, and the set of bytes that could continue one of them.

use super::Array;
use super::keywords::{self, KeywordTable};
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, Dfa, Numbering, State};
use crate::automata::graph;
use crate::compile::Entries;
use crate::runtime::grammar::{
    BAIL, CELLS_LENGTH, FIRST_WORD_TABLE, Pieces, SKIP, UNFINISHED, UNMATCHED,
};
use crate::runtime::keyword_table::LONGEST_KEYWORD;
use crate::spec::{ModeId, Spec};
use std::collections::BTreeSet;

/// Modes that lex alike share their cells. Any beyond this many go without.
const MAX_CELL_TABLES: usize = 8;
/// Each range costs time in every window.
const MAX_RANGES: usize = 8;
/// A cell has a bit for this many sets of bytes that may continue a piece.
const MAX_GROUPS: usize = 16;
const WHITE_SPACE: &[u8] = b" \t\n\r\x0B\x0C";

/// Owns the tables behind `Pieces`.
pub struct PieceTables {
    name: Vec<(u8, u8)>,
    blank: Vec<(u8, u8)>,
    skips_blanks: bool,
    has_open_blanks: bool,
    modes: Array,
    cells: Vec<u8>,
    /// The tables that `Scan::word_action` chooses among.
    pub words: Vec<KeywordTable>,
}

/// What the pieces that begin with one byte are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    /// Each has this action, unless one of the `followers` comes next.
    Sure {
        action: u16,
        followers: ByteSet,
    },
    Unsure,
    /// The byte may also belong to the match of the blanks before it.
    ExtendsBlanks,
}

struct Classes<'c> {
    dfa: &'c Dfa,
    members: Vec<ByteSet>,
    verdicts: &'c [u16],
    name: ByteSet,
    /// The classes of the DFA that make up `name`.
    name_columns: BTreeSet<usize>,
    blank: ByteSet,
    skips_blanks: bool,
}

impl PieceTables {
    /// There are none for a lexer without names, such as one for JSON. The order of its tokens is
    /// predictable, which makes direct code the faster.
    pub fn new(spec: &Spec, dfa: &Dfa, verdicts: &[u16]) -> Option<Self> {
        // Like a class of the DFA, a piece must not mix ASCII with other bytes.
        let dfa = &dfa.refine(|byte| byte >> 7);
        let entries = Entries::of(spec);
        let starts_of = |mode: ModeId| -> Vec<State> {
            let indices = entries.of_mode(mode).map(|entry| entries.index(entry));
            Numbering::beginning_with(indices.map(|index| dfa.starts[index])).values
        };
        let mut modes = 0..spec.modes.len();
        let classes = modes.find_map(|mode| Classes::of(dfa, verdicts, &starts_of(mode)))?;
        let mut tables = PieceTables {
            name: classes.name.ranges(),
            blank: classes.blank.ranges(),
            skips_blanks: classes.skips_blanks,
            has_open_blanks: false,
            modes: Array::default(),
            cells: Vec::new(),
            words: Vec::new(),
        };

        // Each kind of mode that the classes suit gets a table of cells.
        let mut kinds: Vec<(Vec<State>, bool)> = Vec::new();
        let mut numbers = Vec::new();
        for (mode, declared) in spec.modes.iter().enumerate() {
            let kind = (starts_of(mode), declared.unmatched_rule.is_some());
            let (starts, has_unmatched_rule) = &kind;
            if !kinds.contains(&kind) && kinds.len() < MAX_CELL_TABLES && classes.suit(starts) {
                tables.add_cells(&classes, starts, *has_unmatched_rule);
                kinds.push(kind.clone());
            }
            let number = kinds.iter().position(|known| *known == kind);
            numbers.push(number.unwrap_or(MAX_CELL_TABLES) as u32);
        }
        // A lexer whose modes all share one table need not ask for its number.
        if numbers.iter().any(|&number| number != 0) {
            tables.modes = Array::of(&numbers);
        }
        Some(tables)
    }

    fn add_cells(&mut self, classes: &Classes<'_>, starts: &[State], has_unmatched_rule: bool) {
        let words = self.add_word_table(classes, starts[0]);
        let blank_followers = classes.blank_followers(starts);
        self.has_open_blanks |= blank_followers.count() > 0;
        let verdict_of = |byte: u8| {
            if blank_followers.contains(byte) {
                return Verdict::ExtendsBlanks;
            }
            // The guess knows nothing of `^`, so every entry must lead to the same state.
            let first = classes.dfa.step(starts[0], byte);
            let agree = starts.iter().all(|&start| classes.dfa.step(start, byte) == first);
            if !byte.is_ascii() || !agree || first == DEAD && has_unmatched_rule {
                return Verdict::Unsure;
            }
            classes.verdict(byte, first, words)
        };
        let verdicts: Vec<Verdict> = (0..=u8::MAX).map(verdict_of).collect();
        self.cells.extend(cells(&verdicts));
    }

    /// Builds the table of a mode's keywords, if it has any. Returns what stands for it in a cell,
    /// and the state of a plain name.
    fn add_word_table(&mut self, classes: &Classes<'_>, start: State) -> Option<(u16, State)> {
        let Classes { dfa, verdicts, .. } = *classes;
        let name = keywords::name_state(dfa, start)?;
        let mut states = BTreeSet::new();
        let firsts: BTreeSet<State> = bytes(classes.name).map(|it| dfa.step(start, it)).collect();
        for first in firsts {
            let reached = classes.reached(&[first], classes.name);
            if classes.spell_words(&reached, name) {
                states.extend(reached);
            }
        }
        states.retain(|&state| verdicts[state as usize] != verdicts[name as usize]);
        if states.is_empty() {
            return None;
        }
        self.words.push(KeywordTable::of_states(dfa, start, verdicts, name, states)?);
        Some((FIRST_WORD_TABLE + self.words.len() as u16 - 1, name))
    }

    pub fn view(&self) -> Pieces<'_> {
        Pieces {
            name: &self.name,
            blank: &self.blank,
            skips_blanks: self.skips_blanks,
            has_open_blanks: self.has_open_blanks,
            word_table_count: self.words.len() as u16,
            modes: self.modes.view(),
            cells: &self.cells,
        }
    }

    pub fn size_in_bytes(&self) -> usize {
        self.modes.size_in_bytes() + self.cells.len()
    }
}

fn bytes(set: ByteSet) -> impl Iterator<Item = u8> {
    set.ranges().into_iter().flat_map(|(low, high)| low..=high)
}

fn set_of(bytes: impl Iterator<Item = u8>) -> ByteSet {
    bytes.fold(ByteSet::default(), |set, byte| set.union(ByteSet::range(byte, byte)))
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
    fn of(dfa: &'c Dfa, verdicts: &'c [u16], starts: &[State]) -> Option<Self> {
        let name_state = word_state(dfa, starts[0])?;
        let name = set_of((0..0x80).filter(|&byte| dfa.step(name_state, byte) == name_state));
        if name.ranges().len() > MAX_RANGES {
            return None;
        }
        let members = dfa.classes.members();
        let name_columns = bytes(name).map(|byte| dfa.classes.class(byte)).collect();
        let blank = ByteSet::default();
        let mut classes =
            Classes { dfa, members, verdicts, name, name_columns, blank, skips_blanks: true };
        let candidates = || WHITE_SPACE.iter().copied().filter(|&byte| !name.contains(byte));

        // The blanks are all the white space of which any run is skipped.
        for byte in candidates() {
            let larger = classes.blank.union(ByteSet::range(byte, byte));
            if classes.skips(starts, larger) {
                classes.blank = larger;
            }
        }
        // Failing that, they are what a token of spaces may consist of.
        if classes.blank.count() == 0 {
            let spaces = dfa.walk(starts[0], b"  ");
            let stays = |&byte: &u8| spaces != DEAD && dfa.step(spaces, byte) == spaces;
            classes.blank = set_of(candidates().filter(stays));
            classes.skips_blanks = false;
        }
        Some(classes)
    }

    /// Whether the pieces are likely to be a mode's tokens, and its blanks are skipped if any are.
    fn suit(&self, starts: &[State]) -> bool {
        let Some(name) = word_state(self.dfa, starts[0]) else { return false };
        bytes(self.name).all(|byte| self.dfa.step(name, byte) == name)
            && (!self.skips_blanks || self.skips(starts, self.blank))
    }

    /// These states, and those that bytes of `class` lead to from them. `DEAD` counts as one.
    fn reached(&self, firsts: &[State], class: ByteSet) -> Vec<State> {
        graph::breadth_first(firsts.iter().copied(), |state| self.targets(state, class)).values
    }

    /// The states that one byte of `class` leads to.
    fn targets(&self, state: State, class: ByteSet) -> Vec<State> {
        let row = self.dfa.row(state);
        let mut targets: Vec<State> = if class == self.name {
            self.name_columns.iter().map(|&column| row[column]).collect()
        } else {
            bytes(class).map(|byte| self.dfa.step(state, byte)).collect()
        };
        targets.dedup();
        targets
    }

    /// The states in which a match of blanks can stand.
    fn after_blanks(&self, starts: &[State], blank: ByteSet) -> Vec<State> {
        let mut firsts = Vec::new();
        for &start in starts {
            firsts.extend(bytes(blank).map(|byte| self.dfa.step(start, byte)));
        }
        self.reached(&firsts, blank)
    }

    /// Whether every run of these bytes is skipped, as one match or as several.
    fn skips(&self, starts: &[State], blank: ByteSet) -> bool {
        let begins_match = |&start: &State| bytes(blank).all(|it| self.dfa.step(start, it) != DEAD);
        let is_skipped = |&state: &State| state == DEAD || self.verdicts[state as usize] == SKIP;
        starts.iter().all(begins_match) && self.after_blanks(starts, blank).iter().all(is_skipped)
    }

    /// The other bytes with which a match of skipped blanks can go on.
    fn blank_followers(&self, starts: &[State]) -> ByteSet {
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
        followers.intersection(class.complement())
    }

    /// Whether a name that passes through these states is one of a few words, or else a plain name.
    fn spell_words(&self, states: &[State], name: State) -> bool {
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
    fn verdict(&self, byte: u8, first: State, words: Option<(u16, State)>) -> Verdict {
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

/// Lays one mode's verdicts out as `Cells` reads them.
fn cells(verdicts: &[Verdict]) -> Vec<u8> {
    // The first group holds every byte, and so makes a guess fail whatever follows.
    let mut groups = vec![ByteSet::range(0, u8::MAX)];
    let mut actions = Vec::new();
    let mut own_groups = Vec::new();
    for verdict in verdicts {
        let (action, group_bit) = match *verdict {
            Verdict::Sure { action, followers } if followers.count() == 0 => (action, 0),
            Verdict::Sure { action, followers } => {
                (action, 1 << join_group(&mut groups, followers))
            }
            Verdict::Unsure => (BAIL, 1),
            Verdict::ExtendsBlanks => (UNFINISHED, 1),
        };
        actions.push(action);
        own_groups.push(group_bit);
    }
    let groups_holding = |byte: u8| {
        groups.iter().rev().fold(0, |bits, group| bits << 1 | u16::from(group.contains(byte)))
    };
    let numbers = actions.into_iter().chain(own_groups).chain((0..=u8::MAX).map(groups_holding));
    let cells: Vec<u8> = numbers.flat_map(u16::to_le_bytes).collect();
    debug_assert_eq!(cells.len(), CELLS_LENGTH);
    cells
}

/// Returns the number of a group that holds all the followers. Once there is no room for another,
/// the nearest group grows. That makes some guesses fail needlessly, which costs only time.
fn join_group(groups: &mut Vec<ByteSet>, followers: ByteSet) -> usize {
    if groups.len() < MAX_GROUPS && !groups.contains(&followers) {
        groups.push(followers);
    }
    let distance =
        |group: ByteSet| group.union(followers).count() - group.intersection(followers).count();
    let nearest = (0..groups.len()).min_by_key(|&number| distance(groups[number])).unwrap_or(0);
    groups[nearest] = groups[nearest].union(followers);
    nearest
}
