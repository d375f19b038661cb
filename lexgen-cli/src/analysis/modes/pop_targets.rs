//! Finds the modes that a pop may lead to, wherever the lexer has been started.
//!
//! A search from the start misses what follows a change that lexgen cannot see, such as the
//! parser's. So this lets any mode be entered, and passes the possible tops of the stack along the
//! changes until nothing is added: a `begin` keeps the top, a push makes the old mode the top, and
//! a pop brings back the tops that the saved mode had.

use super::over_matches::ModeGraph;
use crate::analysis::budget::{Task, WorkBudget};
use crate::pushdown::TooLarge;
use lexgen_core::internal::spec::{Method, ModeChange, ModeId};
use std::collections::BTreeSet;

pub struct PopTargets {
    /// Each mode has those that may be on top of the stack while the lexer is in it.
    tops: Vec<BTreeSet<ModeId>>,
    /// These may be on top in any mode, after a change to a computed one.
    tops_anywhere: BTreeSet<ModeId>,
}

/// Where the lexer may be in the course of an action.
struct Place {
    modes: BTreeSet<ModeId>,
    tops: BTreeSet<ModeId>,
}

impl PopTargets {
    pub fn new(graph: &ModeGraph<'_>) -> Result<Self, TooLarge> {
        let mut lists = BTreeSet::new();
        let mut computed_changes = BTreeSet::new();
        for (mode, rules) in graph.winners.iter().enumerate() {
            for &rule in rules {
                let behaviour = graph.behaviour(rule);
                lists.extend(behaviour.choices.iter().map(|list| (mode, list.as_slice())));
                computed_changes
                    .extend(behaviour.computed_changes.iter().map(|&kind| (mode, kind)));
            }
        }

        let budget = WorkBudget::new(Task::StackTops);
        let tops = vec![BTreeSet::new(); graph.winners.len()];
        let mut targets = PopTargets { tops, tops_anywhere: BTreeSet::new() };
        loop {
            let old_size = targets.size();
            for &(mode, list) in &lists {
                let mut place = targets.place_in(mode);
                for &change in list {
                    place = targets.after(place, change);
                    budget.charge(1 + place.modes.len() * (1 + place.tops.len()))?;
                    if change != ModeChange::Pop {
                        targets.remember(&place);
                    }
                }
            }
            for &(mode, kind) in &computed_changes {
                if kind == Method::Push {
                    targets.tops_anywhere.insert(mode);
                } else {
                    targets.tops_anywhere.extend(&targets.tops[mode]);
                }
            }
            if targets.size() == old_size {
                return Ok(targets);
            }
        }
    }

    /// Gives the modes in which these changes may end.
    pub fn ends(&self, from: ModeId, list: &[ModeChange]) -> BTreeSet<ModeId> {
        list.iter().fold(self.place_in(from), |place, &change| self.after(place, change)).modes
    }

    fn size(&self) -> usize {
        self.tops_anywhere.len() + self.tops.iter().map(BTreeSet::len).sum::<usize>()
    }

    fn place_in(&self, mode: ModeId) -> Place {
        Place { modes: BTreeSet::from([mode]), tops: &self.tops[mode] | &self.tops_anywhere }
    }

    fn after(&self, place: Place, change: ModeChange) -> Place {
        match change {
            ModeChange::Begin(mode) => Place { modes: BTreeSet::from([mode]), tops: place.tops },
            ModeChange::Push(mode) => Place { modes: BTreeSet::from([mode]), tops: place.modes },
            ModeChange::Pop => {
                let mut tops = self.tops_anywhere.clone();
                for &saved in &place.tops {
                    tops.extend(&self.tops[saved]);
                }
                Place { modes: place.tops, tops }
            }
        }
    }

    fn remember(&mut self, place: &Place) {
        for &mode in &place.modes {
            self.tops[mode].extend(&place.tops);
        }
    }
}
