//! Builds the tables that confirm a guess from boundaries; see `runtime::engines::boundaries`.
//!
//! The first mode that has a rule for names gives the two classes, names and blanks. Then, for each
//! mode and each first byte, the automaton is run over every piece that begins so. If all of those
//! are matches, the byte gets their action, and the set of bytes that could continue one of them.

mod cells;
mod classes;

use super::Array;
use super::keywords::{self, KeywordTable};
use crate::automata::dfa::{DEAD, Dfa, Numbering, State};
use crate::compile::Entries;
use crate::runtime::grammar::{FIRST_WORD_TABLE, Pieces};
use crate::spec::{ModeId, Spec};
use classes::{Classes, Verdict};
use std::collections::BTreeSet;

/// Modes that lex alike share their cells. Any beyond this many go without.
const MAX_CELL_TABLES: usize = 8;
/// This is less than all the letters of one case.
const MAX_UNSURE_LETTERS: usize = 20;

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
            let is_wanted = !kinds.contains(&kind) && kinds.len() < MAX_CELL_TABLES;
            if is_wanted && tables.add_cells(&classes, starts, *has_unmatched_rule) {
                kinds.push(kind.clone());
            }
            let number = kinds.iter().position(|known| *known == kind);
            numbers.push(number.unwrap_or(MAX_CELL_TABLES) as u32);
        }
        if kinds.is_empty() {
            return None;
        }
        // A lexer whose modes all share one table need not ask for its number.
        if numbers.iter().any(|&number| number != 0) {
            tables.modes = Array::of(&numbers);
        }
        Some(tables)
    }

    /// Adds a mode's table, and returns true, unless too many guesses would fail there.
    fn add_cells(
        &mut self,
        classes: &Classes<'_>,
        starts: &[State],
        has_unmatched_rule: bool,
    ) -> bool {
        if !classes.suit(starts) {
            return false;
        }
        let word_table_count = self.words.len();
        let words = self.add_word_table(classes, starts[0]);
        let blank_followers = classes.blank_followers(starts);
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

        // In a format such as a ledger, many letters begin words that go on over several pieces.
        let is_unsure = |&letter: &u8| {
            verdicts[usize::from(letter)] == Verdict::Unsure
                && classes.dfa.step(starts[0], letter) != DEAD
        };
        if (b'A'..=b'Z').chain(b'a'..=b'z').filter(is_unsure).count() > MAX_UNSURE_LETTERS {
            self.words.truncate(word_table_count);
            return false;
        }
        self.has_open_blanks |= !blank_followers.is_empty();
        self.cells.extend(cells::lay_out(&verdicts));
        true
    }

    /// Builds the table of a mode's keywords, if it has any. Returns what stands for it in a cell,
    /// and the state of a plain name.
    fn add_word_table(&mut self, classes: &Classes<'_>, start: State) -> Option<(u16, State)> {
        let Classes { dfa, verdicts, .. } = *classes;
        let name = keywords::name_state(dfa, start)?;
        let mut states = BTreeSet::new();
        let firsts: BTreeSet<State> =
            classes.name.bytes().map(|byte| dfa.step(start, byte)).collect();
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
