//! What the rest of the input must be like, for the matches so far to be the ones that win.
//!
//! A token ends only because its automaton, running on, finds no longer match. So ending a token
//! leaves an obligation: a state of the DFA, and what a run from it must find. Most are settled by
//! the next character. A trailing context is an obligation too.
//!
//! Several obligations can be open at once. This file builds, as far as it is asked to, a
//! deterministic automaton whose states are the sets of them. It knows an obligation only by its
//! row, which says what each next symbol leaves of it. So all the keywords that need "no letter
//! comes next" lead to one state.

use super::goal::Goal;
use crate::analysis::budget::{Task, WorkBudget};
use lexgen_core::internal::analysis::alphabet::Symbol;
use lexgen_core::internal::analysis::search::ShortestPaths;
use lexgen_core::internal::analysis::winner::{self, Lookaround, NeedsMoreInput, Neighbour};
use lexgen_core::internal::automata::dfa::{DEAD, Numbering, State};
use lexgen_core::internal::automata::nfa::Label;
use lexgen_core::internal::compile::Automaton;
use rustc_hash::FxBuildHasher;
use std::collections::HashMap;
use std::rc::Rc;

/// Says which inputs are considered. Fewer inputs need fewer states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// Considers those of `NoBackingUp` in which each trailing context has one shortest text.
    ShortestContexts,
    /// Considers the inputs in which one character after each match rules out a longer one.
    NoBackingUp,
    /// Considers every input.
    Exact,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Obligation {
    pub state: State,
    /// The run's last character. There is none at the start of a token, where nothing can match.
    pub last: Option<Neighbour>,
    pub goal: Goal,
}

type ObligationId = u32;

/// What is left of an obligation after one more symbol, or at the end of the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Residual {
    Violated,
    Met,
    Open(ObligationId),
}

/// The number of a row, which has an obligation's residual for each symbol and then for the end.
type RowId = u32;

/// This is the row of an obligation that is met whatever follows.
const ALWAYS_MET: RowId = 0;

/// The number of a set of open obligations.
pub type Pending = u32;

pub const NONE_PENDING: Pending = 0;

/// The moves from one set of obligations.
pub struct Successors {
    /// Each symbol has the set that remains after it, unless it must not come next.
    pub after_symbol: Vec<Option<Pending>>,
    pub may_end: bool,
}

pub struct Obligations<'o> {
    automaton: &'o Automaton,
    symbols: &'o [Symbol],
    lookaround: &'o Lookaround<'o>,
    precision: Precision,
    /// Some input that meets its obligations may have been refused.
    pub is_incomplete: bool,
    known: Numbering<Obligation>,
    rows: Numbering<Rc<[Residual]>>,
    /// A set is a list of rows, in rising order and each once.
    sets: Numbering<Vec<RowId>>,
    // These remember the results of the methods of the same names.
    row_of: HashMap<ObligationId, RowId, FxBuildHasher>,
    all_successors: HashMap<Pending, Rc<Successors>, FxBuildHasher>,
    shortest_successors: HashMap<Pending, Rc<Successors>, FxBuildHasher>,
    ending: HashMap<Pending, Option<Rc<[usize]>>, FxBuildHasher>,
}

impl<'o> Obligations<'o> {
    pub fn new(
        automaton: &'o Automaton,
        symbols: &'o [Symbol],
        lookaround: &'o Lookaround<'o>,
        precision: Precision,
    ) -> Self {
        let always_met = vec![Residual::Met; symbols.len() + 1];
        Obligations {
            automaton,
            symbols,
            lookaround,
            precision,
            is_incomplete: false,
            known: Numbering::beginning_with([]),
            rows: Numbering::beginning_with([always_met.into()]),
            sets: Numbering::beginning_with([Vec::new()]),
            row_of: HashMap::default(),
            all_successors: HashMap::default(),
            shortest_successors: HashMap::default(),
            ending: HashMap::default(),
        }
    }

    pub fn set_count(&self) -> usize {
        self.sets.values.len()
    }

    /// Gives the set with one obligation more, if some input meets them all.
    pub fn add(&mut self, pending: Pending, obligation: Obligation) -> Option<Pending> {
        let obligation = self.known.number(obligation);
        let mut rows = self.sets.values[pending as usize].clone();
        rows.push(self.row_of(obligation));
        let set = self.set_of(rows);
        self.ending(set).is_some().then_some(set)
    }

    /// Gives those moves from a set that the precision allows.
    pub fn successors(&mut self, pending: Pending) -> Rc<Successors> {
        let all = self.all_successors(pending);
        let stays_open = || all.after_symbol.iter().flatten().any(|&next| next != NONE_PENDING);
        if self.precision == Precision::ShortestContexts && stays_open() {
            self.shortest_successors(pending, &all)
        } else {
            all
        }
    }

    fn all_successors(&mut self, pending: Pending) -> Rc<Successors> {
        if let Some(known) = self.all_successors.get(&pending) {
            return Rc::clone(known);
        }
        let successors = Rc::new(Successors {
            after_symbol: (0..self.symbols.len()).map(|index| self.step(pending, index)).collect(),
            may_end: self.may_end(pending),
        });
        self.all_successors.insert(pending, Rc::clone(&successors));
        successors
    }

    /// Keeps only the moves along one shortest way through a trailing context. Every other way
    /// would multiply the states of all the tokens within it.
    fn shortest_successors(&mut self, pending: Pending, all: &Successors) -> Rc<Successors> {
        if let Some(known) = self.shortest_successors.get(&pending) {
            return Rc::clone(known);
        }
        // The way leads to where every obligation is met, or else to where the input may end.
        let first_symbol = match self.shortest_text(pending, |_, set| set == NONE_PENDING) {
            Some(text) => text.first().copied(),
            None => self.ending(pending).and_then(|text| text.first().copied()),
        };
        let on_the_way = first_symbol.and_then(|symbol| all.after_symbol[symbol]);
        let is_kept = |&next: &Pending| next == NONE_PENDING || Some(next) == on_the_way;
        let successors = Rc::new(Successors {
            after_symbol: all.after_symbol.iter().map(|next| next.filter(is_kept)).collect(),
            may_end: all.may_end,
        });
        self.is_incomplete = true;
        self.shortest_successors.insert(pending, Rc::clone(&successors));
        successors
    }

    /// Finds the fewest symbols after which the input may end.
    pub fn ending(&mut self, pending: Pending) -> Option<Rc<[usize]>> {
        if let Some(known) = self.ending.get(&pending) {
            return known.clone();
        }
        let ending = self.shortest_text(pending, Self::may_end).map(Rc::from);
        self.ending.insert(pending, ending.clone());
        ending
    }

    /// Finds the fewest symbols that lead to a set that `is_wanted`.
    fn shortest_text(
        &mut self,
        pending: Pending,
        is_wanted: impl Fn(&Self, Pending) -> bool,
    ) -> Option<Vec<usize>> {
        let budget = WorkBudget::new(Task::MeetObligations);
        let mut paths = ShortestPaths::default();
        paths.add_start(pending);
        while let Some((path, set)) = paths.visit_next() {
            if budget.charge(1).is_err() {
                self.is_incomplete = true;
                return None;
            }
            if is_wanted(self, set) {
                return Some(paths.edges(path).into_iter().copied().collect());
            }
            for (symbol, &next) in self.all_successors(set).after_symbol.iter().enumerate() {
                if let Some(next) = next {
                    paths.extend(path, symbol, next);
                }
            }
        }
        None
    }

    fn may_end(&self, pending: Pending) -> bool {
        let is_met = |&row: &RowId| self.rows.values[row as usize].last() == Some(&Residual::Met);
        self.sets.values[pending as usize].iter().all(is_met)
    }

    /// Gives the set that remains after a symbol, unless that violates an obligation.
    fn step(&mut self, pending: Pending, symbol: usize) -> Option<Pending> {
        let mut open = Vec::new();
        for &row in &self.sets.values[pending as usize] {
            match self.rows.values[row as usize][symbol] {
                Residual::Violated => return None,
                Residual::Met => {}
                Residual::Open(obligation) => open.push(obligation),
            }
        }
        if open.is_empty() {
            return Some(NONE_PENDING);
        }
        let rows = open.into_iter().map(|obligation| self.row_of(obligation)).collect();
        Some(self.set_of(rows))
    }

    fn set_of(&mut self, mut rows: Vec<RowId>) -> Pending {
        rows.retain(|&row| row != ALWAYS_MET);
        rows.sort_unstable();
        rows.dedup();
        self.sets.number(rows)
    }

    fn row_of(&mut self, id: ObligationId) -> RowId {
        if let Some(&known) = self.row_of.get(&id) {
            return known;
        }
        let obligation = self.known.values[id as usize].clone();
        let mut residuals = Vec::with_capacity(self.symbols.len() + 1);
        for symbol in self.symbols {
            residuals.push(self.residual_after(&obligation, symbol));
        }
        residuals.push(self.residual_at_end(&obligation));
        let row = self.rows.number(residuals.into());
        self.row_of.insert(id, row);
        row
    }

    fn residual_at_end(&mut self, obligation: &Obligation) -> Residual {
        match self.goal_after_place(obligation, &[Neighbour::Edge]) {
            Some(Goal::NextCharacterMatches) => Residual::Met,
            Some(goal) if goal.is_met_without_match() => Residual::Met,
            _ => Residual::Violated,
        }
    }

    fn residual_after(&mut self, obligation: &Obligation, symbol: &[u8]) -> Residual {
        let dfa = &self.automaton.dfa;
        // The symbol shows which branch wins before it, and then it moves the run on.
        let goal = self.goal_after_place(obligation, self.lookaround.readings(symbol));
        let Some(goal) = goal.and_then(|goal| goal.after_character(dfa, symbol)) else {
            return Residual::Violated;
        };
        let state = dfa.walk(obligation.state, symbol);
        let is_certain_match = self.automaton.is_settled(dfa.labels(state));
        match goal {
            Goal::NextCharacterMatches if is_certain_match => Residual::Met,
            Goal::NextCharacterMatches => Residual::Violated,
            _ if state == DEAD && goal.is_met_without_match() => Residual::Met,
            _ if state == DEAD => Residual::Violated,
            Goal::NoMatch if is_certain_match => Residual::Violated,
            // The lexer would read on in vain here, and then back up.
            Goal::NoMatch if self.precision != Precision::Exact => {
                self.is_incomplete = true;
                Residual::Violated
            }
            goal => {
                let last = Some(self.lookaround.as_last(symbol));
                Residual::Open(self.known.number(Obligation { state, last, goal }))
            }
        }
    }

    /// Gives what remains of an obligation's goal before a character with these readings.
    fn goal_after_place(&mut self, obligation: &Obligation, next: &[Neighbour]) -> Option<Goal> {
        let Ok(winner) = self.winner(obligation, next) else {
            // A row looks only one symbol ahead, so such inputs are left out.
            self.is_incomplete = true;
            return None;
        };
        obligation.goal.clone().after_place(&self.automaton.dfa, winner)
    }

    fn winner(
        &self,
        obligation: &Obligation,
        next: &[Neighbour],
    ) -> Result<Option<Label>, NeedsMoreInput> {
        let Some(last) = obligation.last else { return Ok(None) };
        winner::winner(self.automaton, self.automaton.dfa.labels(obligation.state), last, next)
    }
}
