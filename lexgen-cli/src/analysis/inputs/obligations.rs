//! What the rest of the input must be like, for the matches so far to be the ones that win.
//!
//! A token ends only because its automaton, running on, finds no longer match. So ending a token
//! leaves an obligation: a state of the DFA, and what a run from it must find. Most are settled by
//! the next character. A trailing context is an obligation too.

use lexgen_core::internal::analysis::alphabet::Symbol;
use lexgen_core::internal::automata::dfa::{DEAD, Numbering, State};
use lexgen_core::internal::automata::nfa::Label;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::runtime::grammar::{Before, Condition, Next};
use rustc_hash::FxBuildHasher;
use std::rc::Rc;

type HashMap<K, V> = std::collections::HashMap<K, V, FxBuildHasher>;

/// As much of the last character as some anchor or condition can tell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Last {
    pub before: Before,
    pub is_word: bool,
    pub is_ascii_word: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Goal {
    /// Nothing matches here or later.
    NoMatch,
    /// This branch wins so many bytes later, and nothing matches after that.
    WinsAfter(Label, usize),
    /// This branch wins the last match. The flag tells whether it won the last so far.
    WinsLast(Label, bool),
    /// The same, and of its possible heads the longest is the one that has ended.
    WinsWithHead(Label, bool, Box<Division>),
    /// The next character, if any, is a match by itself. This ends a run of unmatched input.
    Matches,
}

/// States of the automata for a branch's head and for its context.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Division {
    pub head: State,
    pub context: State,
    pub context_start: State,
    /// The context's runs after longer heads, none of which may match.
    pub rivals: Vec<State>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Obligation {
    pub state: State,
    /// `None` at the start of a token, where nothing can match yet.
    pub last: Option<Last>,
    pub goal: Goal,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Verdict {
    Broken,
    Met,
    /// The number of the obligation that remains.
    Open(u32),
}

/// Which inputs are considered. Fewer need fewer states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// Only inputs in which one character rules out a longer match, and contexts are short.
    Hasty,
    /// The same with any context.
    Fair,
    Exact,
}

/// The number of a set of obligations that can all be met. 0 is the empty set.
pub type Pending = u32;

pub struct Obligations<'o> {
    automaton: &'o Automaton,
    symbols: &'o [Symbol],
    /// For each symbol.
    lasts: &'o [Last],
    precision: Precision,
    /// Some input that meets its obligations has been refused.
    pub is_incomplete: bool,
    known: Numbering<Obligation>,
    /// An obligation's verdict on each symbol and then on the end. Those with the same row are alike.
    rows: Numbering<Rc<[Verdict]>>,
    row_numbers: HashMap<u32, u32>,
    sets: Numbering<Vec<u32>>,
    successors: HashMap<Pending, Rc<[Option<Pending>]>>,
    shortest: HashMap<Pending, Rc<[Option<Pending>]>>,
    endings: HashMap<Pending, Option<Rc<[usize]>>>,
}

/// The search for a way to meet a set's obligations gives up after so many sets.
const MAX_SETS_SEARCHED: usize = 2000;

impl<'o> Obligations<'o> {
    pub fn new(
        automaton: &'o Automaton,
        symbols: &'o [Symbol],
        lasts: &'o [Last],
        precision: Precision,
    ) -> Self {
        Obligations {
            automaton,
            symbols,
            lasts,
            precision,
            is_incomplete: false,
            known: Numbering::beginning_with([]),
            rows: Numbering::beginning_with([vec![Verdict::Met; symbols.len() + 1].into()]),
            row_numbers: HashMap::default(),
            sets: Numbering::beginning_with([Vec::new()]),
            successors: HashMap::default(),
            shortest: HashMap::default(),
            endings: HashMap::default(),
        }
    }

    pub fn set_count(&self) -> usize {
        self.sets.values.len()
    }

    /// The set with one obligation more, if some input meets them all.
    pub fn add(&mut self, pending: Pending, obligation: Obligation) -> Option<Pending> {
        let number = self.known.number(obligation);
        let rows =
            [self.row_number(number)].into_iter().chain(self.sets.values[pending as usize].clone());
        let set = self.set(rows.collect());
        self.ending(set).map(|_| set)
    }

    /// What remains after each symbol, and then `Some` if the input may end.
    fn after(&mut self, pending: Pending) -> Rc<[Option<Pending>]> {
        if !self.successors.contains_key(&pending) {
            let all = (0..=self.symbols.len()).map(|symbol| self.step(pending, symbol)).collect();
            self.successors.insert(pending, all);
        }
        Rc::clone(&self.successors[&pending])
    }

    /// The same, but if hasty only along one shortest way through a trailing context. Every other
    /// way would multiply the states of all the tokens within it.
    pub fn choices(&mut self, pending: Pending) -> Rc<[Option<Pending>]> {
        let all = self.after(pending);
        if self.precision != Precision::Hasty || all.iter().flatten().all(|&next| next == 0) {
            return all;
        }
        if !self.shortest.contains_key(&pending) {
            let way = self
                .search(pending, |_, set| set == 0)
                .or_else(|| Some(self.ending(pending)?.to_vec()));
            let wanted = way.and_then(|way| all[*way.first()?]);
            let kept = all.iter().map(|next| next.filter(|&it| it == 0 || Some(it) == wanted));
            self.shortest.insert(pending, kept.collect());
            self.is_incomplete = true;
        }
        Rc::clone(&self.shortest[&pending])
    }

    /// The fewest symbols after which the input may end.
    pub fn ending(&mut self, pending: Pending) -> Option<Rc<[usize]>> {
        if !self.endings.contains_key(&pending) {
            let end = self.symbols.len();
            let ending = self.search(pending, |own, set| own.step(set, end).is_some());
            self.endings.insert(pending, ending.map(Rc::from));
        }
        self.endings[&pending].clone()
    }

    /// The fewest symbols that lead to a set that `is_goal`.
    fn search(
        &mut self,
        pending: Pending,
        is_goal: impl Fn(&mut Self, Pending) -> bool,
    ) -> Option<Vec<usize>> {
        // Each set but the first has the number of the one before it, and the symbol between.
        let (mut sets, mut origins) = (Numbering::beginning_with([pending]), vec![None]);
        for number in 0..MAX_SETS_SEARCHED {
            let set = *sets.values.get(number)?;
            if is_goal(self, set) {
                let steps =
                    std::iter::successors(origins[number], |&(before, _): &(usize, usize)| {
                        origins[before]
                    });
                return Some(steps.map(|it| it.1).collect::<Vec<_>>().into_iter().rev().collect());
            }
            for (symbol, next) in self.after(set).iter().enumerate().take(self.symbols.len()) {
                if next.is_some_and(|next| sets.number(next) as usize == origins.len()) {
                    origins.push(Some((number, symbol)));
                }
            }
        }
        self.is_incomplete = true;
        None
    }

    fn set(&mut self, mut rows: Vec<u32>) -> Pending {
        rows.retain(|&row| row != 0);
        rows.sort_unstable();
        rows.dedup();
        self.sets.number(rows)
    }

    fn step(&mut self, pending: Pending, symbol: usize) -> Option<Pending> {
        let mut open = Vec::new();
        for &row in &self.sets.values[pending as usize] {
            match self.rows.values[row as usize][symbol] {
                Verdict::Broken => return None,
                Verdict::Met => {}
                Verdict::Open(number) => open.push(number),
            }
        }
        if open.is_empty() {
            return Some(0);
        }
        let rows = open.into_iter().map(|number| self.row_number(number)).collect();
        Some(self.set(rows))
    }

    fn row_number(&mut self, number: u32) -> u32 {
        if !self.row_numbers.contains_key(&number) {
            let obligation = self.known.values[number as usize].clone();
            let row =
                (0..=self.symbols.len()).map(|symbol| self.judge(&obligation, symbol)).collect();
            self.row_numbers.insert(number, self.rows.number(row));
        }
        self.row_numbers[&number]
    }

    /// The branch that wins in a state, given the next symbol. It is an error if the symbol after
    /// that would decide.
    fn winner(&self, state: State, last: Last, symbol: usize) -> Result<Option<Label>, ()> {
        let (next, following) =
            (Next::of(self.symbols.get(symbol).map(|it| it[0])), self.lasts.get(symbol));
        for &label in self.automaton.dfa.labels(state) {
            let holds = match self.automaton.outcomes[label as usize].condition {
                Condition::Always => true,
                Condition::LineEnd if next == Next::Return => return Err(()),
                Condition::LineEnd => matches!(next, Next::End | Next::LineFeed),
                Condition::AnyLineEnd => {
                    matches!(next, Next::End | Next::Return)
                        || next == Next::LineFeed && last.before != Before::Return
                }
                Condition::InputEnd => next == Next::End,
                Condition::Before(wanted) => next == wanted,
                Condition::AsciiWordBoundary => last.is_ascii_word != (next == Next::Word),
                Condition::WordBoundary => last.is_word != following.is_some_and(|it| it.is_word),
            };
            if holds {
                return Ok(Some(label));
            }
        }
        Ok(None)
    }

    fn judge(&mut self, Obligation { state, last, goal }: &Obligation, symbol: usize) -> Verdict {
        let (automaton, bytes) = (self.automaton, self.symbols.get(symbol));
        let dfa = &automaton.dfa;
        let Ok(winner) = last.map_or(Ok(None), |last| self.winner(*state, last, symbol)) else {
            self.is_incomplete = true;
            return Verdict::Broken;
        };
        let accepts = |state: &State| !dfa.labels(*state).is_empty();
        let walk = |state: State| bytes.map_or(DEAD, |bytes| dfa.walk(state, bytes));
        let (next, width) = (walk(*state), bytes.map_or(0, Vec::len));
        let goal = match goal {
            Goal::Matches if bytes.is_none() || automaton.is_settled(dfa.labels(next)) => {
                return Verdict::Met;
            }
            Goal::NoMatch if winner.is_none() => Goal::NoMatch,
            &Goal::WinsAfter(label, 0) if winner == Some(label) => Goal::NoMatch,
            &Goal::WinsAfter(label, left) if left >= width.max(1) => {
                Goal::WinsAfter(label, left - width)
            }
            &Goal::WinsLast(label, won) => {
                Goal::WinsLast(label, winner.map_or(won, |it| it == label))
            }
            Goal::WinsWithHead(label, won, division) => {
                let is_divided = accepts(&division.context) && !division.rivals.iter().any(accepts);
                let (head, context_start) = (walk(division.head), division.context_start);
                let rivals = division
                    .rivals
                    .iter()
                    .map(|&it| walk(it))
                    .chain(accepts(&head).then_some(context_start));
                let rivals =
                    rivals.filter(|&it| it != DEAD).collect::<std::collections::BTreeSet<_>>();
                let division = Division {
                    head,
                    context: walk(division.context),
                    context_start,
                    rivals: Vec::from_iter(rivals),
                };
                Goal::WinsWithHead(
                    *label,
                    winner.map_or(*won, |it| it == *label && is_divided),
                    Box::new(division),
                )
            }
            Goal::Matches | Goal::NoMatch | Goal::WinsAfter(..) => return Verdict::Broken,
        };
        self.verdict(next, symbol, goal)
    }

    /// On reaching `state` by `symbol`.
    fn verdict(&mut self, state: State, symbol: usize, goal: Goal) -> Verdict {
        let goal = match goal {
            // The context cannot match again, so neither may anything else.
            Goal::WinsWithHead(_, won, division) if division.context == DEAD => {
                if !won {
                    return Verdict::Broken;
                }
                Goal::NoMatch
            }
            goal => goal,
        };
        match goal {
            Goal::NoMatch | Goal::WinsLast(_, true) | Goal::WinsWithHead(_, true, _)
                if state == DEAD =>
            {
                Verdict::Met
            }
            _ if state == DEAD => Verdict::Broken,
            Goal::NoMatch if self.automaton.is_settled(self.automaton.dfa.labels(state)) => {
                Verdict::Broken
            }
            Goal::NoMatch if self.precision != Precision::Exact => {
                self.is_incomplete = true;
                Verdict::Broken
            }
            goal => Verdict::Open(self.known.number(Obligation {
                state,
                last: Some(self.lasts[symbol]),
                goal,
            })),
        }
    }
}
