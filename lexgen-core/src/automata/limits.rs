//! Bounds on the time and the memory that building may take. All scale with the state limit.

use crate::spec::RuleId;
use std::cell::Cell;

/// A limit was passed.
#[derive(Debug)]
pub struct Overflow {
    /// These words complete the sentence "the lexer needs".
    pub need: String,
    /// The rule most to blame, once known.
    pub rule: Option<RuleId>,
}

impl Overflow {
    pub fn blaming(self, rule: Option<RuleId>) -> Self {
        Overflow { rule, ..self }
    }
}

/// One budget is shared by all the automata that are built for a spec. The limits on size hold for
/// each automaton, and the limit on steps for their sum.
pub struct Budget<'p> {
    max_states: usize,
    steps_spent: Cell<u64>,
    progress: &'p dyn Fn(usize),
}

// Each other limit is a multiple of the limit on DFA states.
const NFA_STATES_PER_STATE: usize = 8;
const CELLS_PER_STATE: usize = 100;
const SET_MEMBERS_PER_STATE: usize = 160;
const STEPS_PER_STATE: u64 = 2000;
/// A low state limit should not refuse a small lexer on the other counts.
const MIN_SCALE: usize = 10_000;

fn within(count: usize, limit: usize, what: &str) -> Result<(), Overflow> {
    if count <= limit {
        Ok(())
    } else {
        Err(Overflow { need: format!("more than {limit} {what}"), rule: None })
    }
}

impl<'p> Budget<'p> {
    pub fn new(max_states: usize, progress: &'p dyn Fn(usize)) -> Self {
        Budget { max_states, steps_spent: Cell::new(0), progress }
    }

    fn scale(&self) -> usize {
        self.max_states.max(MIN_SCALE)
    }

    /// Tells the caller of `compile` how many DFA states exist by now.
    pub fn report_progress(&self, state_count: usize) {
        (self.progress)(state_count);
    }

    pub fn check_nfa(&self, size: usize) -> Result<(), Overflow> {
        within(size, self.scale() * NFA_STATES_PER_STATE, "NFA states")
    }

    /// `members` is the total size of the NFA sets that the states stand for.
    pub fn check_dfa(&self, states: usize, classes: usize, members: usize) -> Result<(), Overflow> {
        // The dead state does not count.
        within(states - 1, self.max_states, "DFA states")?;
        within(states * classes, self.scale() * CELLS_PER_STATE, "table cells")?;
        within(members, self.scale() * SET_MEMBERS_PER_STATE, "NFA states within its DFA states")
    }

    /// A step is about the work of following one edge. Callers weigh costlier work by a factor.
    pub fn spend(&self, steps: u64) -> Result<(), Overflow> {
        self.steps_spent.set(self.steps_spent.get() + steps);
        let limit = self.scale() as u64 * STEPS_PER_STATE;
        if self.steps_spent.get() > limit {
            return Err(Overflow { need: format!("more than {limit} steps to build"), rule: None });
        }
        Ok(())
    }
}
