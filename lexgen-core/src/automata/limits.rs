//! Bounds on the time and the memory that building may take. All scale with the state limit.

use crate::spec::RuleId;
use std::cell::Cell;

/// A limit was passed.
#[derive(Debug)]
pub struct Overflow {
    /// Completes "the lexer needs".
    pub need: String,
    /// The rule most to blame, once known.
    pub rule: Option<RuleId>,
}

/// Shared by every automaton built for one spec.
pub struct Budget<'p> {
    max_states: usize,
    work: Cell<u64>,
    /// Told now and then how many DFA states exist.
    pub progress: &'p dyn Fn(usize),
}

const NFA_STATES_PER_STATE: usize = 8;
const CELLS_PER_STATE: usize = 100;
const SET_MEMBERS_PER_STATE: usize = 160;
const STEPS_PER_STATE: u64 = 2000;
/// A low state limit should not refuse a small lexer on the other counts.
const LEAST_SCALE: usize = 10_000;

fn within(count: usize, limit: usize, what: &str) -> Result<(), Overflow> {
    if count <= limit {
        Ok(())
    } else {
        Err(Overflow { need: format!("more than {limit} {what}"), rule: None })
    }
}

impl<'p> Budget<'p> {
    pub fn new(max_states: usize, progress: &'p dyn Fn(usize)) -> Self {
        Budget { max_states, work: Cell::new(0), progress }
    }

    fn scale(&self) -> usize {
        self.max_states.max(LEAST_SCALE)
    }

    pub fn check_nfa(&self, size: usize) -> Result<(), Overflow> {
        within(size, self.scale() * NFA_STATES_PER_STATE, "NFA states")
    }

    /// `members` is the total size of the NFA sets that the states stand for.
    pub fn check_dfa(&self, states: usize, classes: usize, members: usize) -> Result<(), Overflow> {
        within(states - 1, self.max_states, "DFA states")?;
        within(states * classes, self.scale() * CELLS_PER_STATE, "table cells")?;
        within(members, self.scale() * SET_MEMBERS_PER_STATE, "NFA states within its DFA states")
    }

    pub fn spend(&self, steps: u64) -> Result<(), Overflow> {
        self.work.set(self.work.get() + steps);
        let limit = self.scale() as u64 * STEPS_PER_STATE;
        if self.work.get() > limit {
            return Err(Overflow { need: format!("more than {limit} steps to build"), rule: None });
        }
        Ok(())
    }
}
