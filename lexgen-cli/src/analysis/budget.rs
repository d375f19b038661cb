//! Bounds the work of the analyses.
//!
//! Compiling has already bounded a lexer's own automata, so a search of one of those needs no
//! budget. But a product of automata can be quadratically or exponentially larger, and so can a
//! pattern once its definitions are written out. Every search of such a thing charges a
//! `WorkBudget`, and `Task` says how much it may spend and what happens then.
//!
//! The limits count steps and never time, so that a command gives the same answer on any machine.

use crate::pushdown::{MAX_SYMBOLS, Search, TooLarge, Visit};
use std::cell::Cell;

/// A piece of work that has a limit.
#[derive(Clone, Copy)]
pub enum Task {
    /// Counts the pairs of states in `diff`'s quick proof for one mode. Past the limit, the proof
    /// fails. Pairs are small, so a low `--max-states` does not lower this limit.
    Lockstep { max_states: usize },
    /// Counts the nodes of the product that `diff` searches for one mode. Past the limit, `diff`
    /// says that the mode is too large, and that `--max-states` raises the limit.
    Product { max_states: usize },
    /// Counts the states and the sets of obligations of an exact automaton over characters. Past
    /// the limit, its user turns to an approximate one. The limit is low, since all that work is
    /// then lost.
    ExactAutomaton,
    /// Counts the same for an approximate automaton. Past the limit, the part that has been built
    /// is used, and counts as incomplete.
    ApproximateAutomaton,
    /// Counts the sets that are visited in seeking a text that meets some obligations. Past the
    /// limit there is taken to be none, and the automaton counts as incomplete.
    MeetObligations,
    /// Counts the steps of one search of a pushdown automaton, which holds them all in memory. No
    /// such search may pass this limit, whatever task it is part of. Past it, a lint reports only
    /// what it has found, and an example goes without its whole input.
    PushdownSearch,
    /// Counts the steps of the search for the modes that each pop can lead to. Past the limit, only
    /// the coarser search of `StackTops` is made.
    PopTargets,
    /// Counts the modes that are passed along as possible tops of the stack. Past the limit, a
    /// diagram shows only the targets of pops that the search from the start has found.
    StackTops,
    /// Counts the steps of all the searches for one input of `sample --cover`. Past the limit, the
    /// rules that are left are reported as missed.
    Cover,
    /// Counts the steps of all the searches for the tokens of a random input. Past the limit,
    /// `sample` says that the grammar is too large.
    Tokens,
    /// Counts the inputs that lead to one mode and are tried on the interpreter. Past the limit,
    /// that mode's other examples go without their whole inputs.
    Prefixes,
    /// Counts the parts of one branch, or the alternatives of one part, that a lint tries doing
    /// without. Each trial compiles the whole branch again. The rest are not examined.
    Trials,
    /// Counts the states of the automaton for one such trial. Past the limit, it shows nothing.
    TrialAutomaton,
    /// Counts the nodes that are visited in rewriting a pattern for one such trial. Past the
    /// limit, it shows nothing.
    RewritePattern,
    /// Counts the nodes that are visited in listing a pattern's parts. Past the limit, the pattern
    /// is too long to be a repeat between two delimiters.
    FlattenPattern,
}

impl Task {
    pub fn limit(self) -> usize {
        match self {
            Task::Lockstep { max_states } => 4 * max_states.max(1_000_000),
            Task::Product { max_states } => 4 * max_states,
            Task::ExactAutomaton => 20_000,
            Task::ApproximateAutomaton => 300_000,
            Task::MeetObligations => 2000,
            Task::PushdownSearch => 4_000_000,
            Task::PopTargets => MAX_SYMBOLS,
            Task::StackTops => 20_000_000,
            Task::Cover => 60_000_000,
            Task::Tokens => 20 * MAX_SYMBOLS,
            Task::Prefixes => 300,
            Task::Trials => 32,
            Task::TrialAutomaton => 10_000,
            Task::RewritePattern => 100_000,
            Task::FlattenPattern => 100,
        }
    }
}

/// Counts the work that has been done on one task.
#[derive(Clone)]
pub struct WorkBudget {
    limit: usize,
    spent: Cell<usize>,
}

impl WorkBudget {
    pub fn new(task: Task) -> Self {
        WorkBudget { limit: task.limit(), spent: Cell::new(0) }
    }

    /// Charges this many more steps, and fails if the limit has been passed.
    pub fn charge(&self, steps: usize) -> Result<(), TooLarge> {
        self.charge_up_to(self.spent.get() + steps)
    }

    /// Does the same for a task whose work is the size of what it has built so far.
    pub fn charge_up_to(&self, total: usize) -> Result<(), TooLarge> {
        self.spent.set(total);
        if total > self.limit { Err(TooLarge) } else { Ok(()) }
    }

    /// Advances a search of a pushdown automaton and charges for that, unless nothing is left.
    pub fn next_visit(&self, search: &mut Search<'_>) -> Result<Option<Visit>, TooLarge> {
        let work_before = search.work();
        if self.spent.get() >= self.limit || work_before >= Task::PushdownSearch.limit() {
            return Err(TooLarge);
        }
        let visit = search.next();
        self.spent.set(self.spent.get() + search.work() - work_before);
        Ok(visit)
    }
}
