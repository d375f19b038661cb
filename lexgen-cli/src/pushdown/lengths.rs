//! Finds which numbers of terminals each stack symbol of a one-state automaton can stand for.
//!
//! A table gets a row for each length in turn. A symbol can have length `n` if one of its moves
//! pushes a list of symbols that can have length `n - 1`. A list can have length `n` if that can be
//! split between its first symbol and the rest.
//!
//! By Parikh's theorem these sets are periodic from some threshold on. The table is filled until it
//! has kept a period `p` from a threshold `t` up to `2 (t + p)`. That proves the period: each entry
//! comes from a sum of two smaller lengths, of which one is then large enough to move by `p`.

use super::grammar::{MAX_SYMBOLS, TooLarge};
use super::one_state::OneState;
use lexgen_core::internal::automata::dfa::Numbering;

const MAX_WORK: usize = 200 * MAX_SYMBOLS;

/// The number of the list that has no symbol.
pub(super) const EMPTY_LIST: usize = 0;

/// A list of stack symbols that is not empty. Lists that end alike share their rest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct List {
    pub first: usize,
    /// The number of the list of the other symbols.
    pub rest: usize,
}

/// From the length `threshold` on, the rows repeat with this period.
#[derive(Clone, Copy)]
struct Cycle {
    threshold: usize,
    period: usize,
}

pub struct Lengths {
    /// The lists by their numbers. Only `EMPTY_LIST` is `None`.
    pub(super) lists: Vec<Option<List>>,
    /// For each move of each symbol, the number of the list that it pushes.
    pub(super) pushed: Vec<Vec<usize>>,
    /// For each length: whether each symbol can have it, and then whether each list can.
    rows: Vec<Vec<bool>>,
    /// This is `None` only if the rows reach the greatest length that was asked for.
    cycle: Option<Cycle>,
    start: usize,
    accepts_empty: bool,
}

impl Lengths {
    /// The result can answer for the lengths up to `greatest`.
    pub fn new(automaton: &OneState, greatest: usize) -> Result<Self, TooLarge> {
        // Number the list that each move pushes, from its end.
        let mut lists = Numbering::beginning_with([None]);
        let mut pushed = vec![Vec::new(); automaton.moves.len()];
        for (symbol, moves) in automaton.moves.iter().enumerate() {
            for (_, replacement) in moves {
                let mut rest = EMPTY_LIST;
                for &first in replacement.iter().rev() {
                    rest = lists.number(Some(List { first, rest })) as usize;
                }
                pushed[symbol].push(rest);
            }
        }
        let mut lengths = Lengths {
            lists: lists.values,
            pushed,
            rows: Vec::new(),
            cycle: None,
            start: automaton.start,
            accepts_empty: automaton.accepts_empty,
        };

        // A row looks once at each move and list, and at every split of each longer list.
        let move_count: usize = automaton.moves.iter().map(Vec::len).sum();
        let lists = lengths.lists.iter().flatten();
        let longer_count = lists.filter(|list| list.rest != EMPTY_LIST).count();
        let mut work = 0;
        while lengths.rows.len() <= greatest && lengths.cycle.is_none() {
            work += move_count + lengths.lists.len() + (1 + longer_count) * lengths.rows.len();
            if work > MAX_WORK {
                return Err(TooLarge);
            }
            lengths.add_row();
            if lengths.rows.len().is_power_of_two() {
                lengths.cycle = lengths.find_cycle();
            }
        }
        Ok(lengths)
    }

    fn add_row(&mut self) {
        let length = self.rows.len();
        let mut row = Vec::new();
        // A symbol's move reads one terminal, and leaves the others to the list that it pushes.
        for lists in &self.pushed {
            row.push(length > 0 && lists.iter().any(|&list| self.list_has(list, length - 1)));
        }
        // Every symbol takes at least one terminal, so a split needs only the earlier rows.
        for &list in &self.lists {
            row.push(match list {
                None => length == 0,
                Some(List { first, rest: EMPTY_LIST }) => row[first],
                Some(list) => (1..length).any(|share| self.can_split(list, share, length)),
            });
        }
        self.rows.push(row);
    }

    /// Finds the shortest period that the rows so far prove.
    fn find_cycle(&self) -> Option<Cycle> {
        let count = self.rows.len();
        for period in 1..count / 2 {
            let last_exception =
                (0..count - period).rfind(|&at| self.rows[at] != self.rows[at + period]);
            let threshold = last_exception.map_or(1, |at| at + 1);
            if 2 * (threshold + period) < count {
                return Some(Cycle { threshold, period });
            }
        }
        None
    }

    fn row(&self, length: usize) -> &[bool] {
        match self.cycle {
            Some(Cycle { threshold, period }) if length > threshold => {
                &self.rows[threshold + (length - threshold) % period]
            }
            _ => &self.rows[length],
        }
    }

    /// Whether the automaton accepts a word of this length.
    pub fn has_word(&self, length: usize) -> bool {
        if length == 0 { self.accepts_empty } else { self.row(length)[self.start] }
    }

    pub(super) fn list_has(&self, list: usize, length: usize) -> bool {
        let symbol_count = self.pushed.len();
        self.row(length)[symbol_count + list]
    }

    /// Whether the list's first symbol can take `share` of the length, and its rest the remainder.
    pub(super) fn can_split(&self, list: List, share: usize, length: usize) -> bool {
        self.row(share)[list.first] && self.list_has(list.rest, length - share)
    }

    /// If a length can be split at all, it can be with one part no longer than this.
    pub(super) fn max_shorter_part(&self) -> usize {
        self.rows.len()
    }
}
