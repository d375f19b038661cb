//! Which numbers of terminals each stack symbol of a one-state automaton can stand for.
//!
//! By Parikh's theorem these sets are periodic from some threshold on. The table is filled until it
//! has kept a period `p` from a threshold `t` up to `2 (t + p)`. That proves the period: each entry
//! comes from a sum of two smaller lengths, of which one is then large enough to move by `p`.

use super::grammar::{MAX_SYMBOLS, TooLarge};
use super::one_state::OneState;
use lexgen_core::internal::automata::dfa::Numbering;

const MAX_WORK: usize = 200 * MAX_SYMBOLS;

/// A string of stack symbols, numbered from the empty one, as its first symbol and the rest.
type List = Option<(usize, usize)>;

pub struct Lengths {
    pub(super) lists: Vec<List>,
    /// For each move of each symbol, the number of the list that it pushes.
    pub(super) pushed: Vec<Vec<usize>>,
    /// For each length: whether each symbol can have it, and then whether each list can.
    rows: Vec<Vec<bool>>,
    /// The threshold and the period, unless the rows reach the greatest length asked for.
    cycle: Option<(usize, usize)>,
    start: usize,
    accepts_empty: bool,
}

impl Lengths {
    /// Knows the lengths up to `greatest`.
    pub fn new(automaton: &OneState, greatest: usize) -> Result<Self, TooLarge> {
        let mut lists = Numbering::beginning_with([None]);
        let mut number = |(_, symbols): &(_, Vec<usize>)| {
            symbols.iter().rfold(0, |rest, &first| lists.number(Some((first, rest))) as usize)
        };
        let pushed =
            automaton.moves.iter().map(|moves| moves.iter().map(&mut number).collect()).collect();
        let OneState { start, accepts_empty, .. } = *automaton;
        let mut lengths = Lengths {
            lists: lists.values,
            pushed,
            rows: Vec::new(),
            cycle: None,
            start,
            accepts_empty,
        };
        let per_row = lengths.lists.len() + automaton.moves.iter().map(Vec::len).sum::<usize>();
        let sums = lengths.lists.iter().flatten().filter(|list| list.1 != 0).count();
        let mut work = 0;
        while lengths.rows.len() <= greatest && lengths.cycle.is_none() {
            work += per_row + (1 + sums) * lengths.rows.len();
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
        let can_begin = |lists: &Vec<usize>| {
            length > 0 && lists.iter().any(|&it| self.list_has(it, length - 1))
        };
        let mut row: Vec<bool> = self.pushed.iter().map(can_begin).collect();
        for &list in &self.lists {
            row.push(match list {
                None => length == 0,
                Some((first, 0)) => row[first],
                Some((first, rest)) => {
                    (1..length).any(|it| self.can_split(first, rest, it, length))
                }
            });
        }
        self.rows.push(row);
    }

    fn find_cycle(&self) -> Option<(usize, usize)> {
        let count = self.rows.len();
        (1..count / 2).find_map(|period| {
            let differs = (0..count - period).rfind(|&at| self.rows[at] != self.rows[at + period]);
            let threshold = differs.map_or(1, |at| at + 1);
            (2 * (threshold + period) < count).then_some((threshold, period))
        })
    }

    fn row(&self, length: usize) -> &[bool] {
        &self.rows[match self.cycle {
            Some((threshold, period)) if length > threshold => {
                threshold + (length - threshold) % period
            }
            _ => length,
        }]
    }

    /// Whether the automaton accepts a word of this length.
    pub fn has_word(&self, length: usize) -> bool {
        if length == 0 { self.accepts_empty } else { self.row(length)[self.start] }
    }

    pub(super) fn list_has(&self, list: usize, length: usize) -> bool {
        self.row(length)[self.pushed.len() + list]
    }

    /// Whether the symbol `first` can take `share` of the length, and the list `rest` the remainder.
    pub(super) fn can_split(&self, first: usize, rest: usize, share: usize, length: usize) -> bool {
        self.row(share)[first] && self.list_has(rest, length - share)
    }

    /// If a length can be split at all, it can be with one part no longer than this.
    pub(super) fn reach(&self) -> usize {
        self.rows.len()
    }
}
