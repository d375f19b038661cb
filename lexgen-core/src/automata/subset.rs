//! The subset construction, which turns an NFA into a DFA.
//!
//! After some input, an NFA can be in several states at once. Each such set of NFA states becomes
//! one DFA state. To find its move on a byte, take the targets of its members' edges for that
//! byte, and add all that empty moves lead to from them, which is their closure. A set that has
//! not been seen before is a new DFA state, whose moves are found in turn.
//!
//! For the rules `ab` and `a+`:
//!
//! ```text
//!      +--> 1 -a-> 2 -b-> 3 accepts `ab`         set       a         b     accepts
//! 0 ---+                                         {1,4}     {2,4,6}   {}
//!      +--> 4 -a-> 5 ---> 6 accepts `a+`         {2,4,6}   {4,6}     {3}   `a+`
//!           ^      |                             {4,6}     {4,6}     {}    `a+`
//!           +------+                             {3}       {}        {}    `ab`
//! ```
//!
//! States 0 and 5 have only empty moves. Such states make no difference once the closure is
//! taken, so the sets leave them out. The empty set is the dead state. Bytes that no edge tells
//! apart form a class, and share one column.
//!
//! An NFA with `n` states can have up to `2^n` sets, so the budget is checked at every step.

mod sets;

pub use sets::Sets;

use super::byte_set::ByteClasses;
use super::closure::Closure;
use super::dfa::{DEAD, Dfa, Numbering, State};
use super::limits::{Budget, Overflow};
use super::nfa::{Label, Nfa, NfaState, Node};

/// The lists of targets that are remembered hold at most about this many NFA states.
const MAX_REMEMBERED: usize = 1 << 22;

pub struct Subsets {
    /// Each state lists every label that it accepts, lowest first.
    pub dfa: Dfa,
    /// The NFA states that each DFA state stands for.
    pub sets: Sets,
}

pub fn determinize(nfa: &Nfa, budget: &Budget<'_>) -> Result<Subsets, Overflow> {
    let mut builder = Builder::new(nfa, budget);
    match builder.build() {
        Ok(dfa) => Ok(Subsets { dfa, sets: builder.sets }),
        Err(overflow) => {
            let costliest = builder.sets.costs(nfa).first().map(|&(rule, _)| rule);
            Err(overflow.blaming(costliest))
        }
    }
}

struct Builder<'b> {
    nfa: &'b Nfa,
    budget: &'b Budget<'b>,
    classes: ByteClasses,
    /// The classes that make up each of `Nfa::sets`.
    classes_of_set: Vec<Vec<u8>>,
    closure: Closure,
    /// The sets found so far. A set's number is its DFA state.
    sets: Sets,
    /// Lists of targets that were seen before. Most closures need not be taken again.
    remembered_targets: Sets,
    /// The DFA state for each of those lists.
    remembered_states: Vec<State>,
}

impl<'b> Builder<'b> {
    fn new(nfa: &'b Nfa, budget: &'b Budget<'b>) -> Self {
        let classes = nfa.classes();
        Builder {
            nfa,
            budget,
            classes_of_set: nfa.sets.iter().map(|set| classes.within(set)).collect(),
            classes,
            closure: Closure::new(nfa),
            sets: Sets::new(),
            remembered_targets: Sets::new(),
            remembered_states: Vec::new(),
        }
    }

    fn build(&mut self) -> Result<Dfa, Overflow> {
        // The empty set comes first, so that it is the dead state. The starts' closures follow.
        self.state_for(&[]);
        let mut starts = Vec::new();
        for &start in &self.nfa.starts {
            starts.push(self.state_for(&[start]));
            self.charge(0)?;
        }

        // The sets are numbered as they are found, so those without a row yet are the work list.
        let mut moves = Vec::new();
        let mut accepts = Vec::new();
        let mut label_lists = Numbering::beginning_with([Vec::new()]);
        let mut targets = vec![Vec::new(); self.classes.count()];
        while accepts.len() < self.sets.count() {
            let state = accepts.len() as State;

            // Gather what the members accept, and where they go on each class.
            let mut labels = Vec::new();
            let steps = self.gather(state, &mut labels, &mut targets);

            // The state accepts whatever any member does. List 0 is the empty one.
            labels.sort_unstable();
            accepts.push(if labels.is_empty() { 0 } else { label_lists.number(labels) });

            // On each class it moves to the closure of the targets, which may be a new state.
            self.add_row(&targets, &mut moves)?;
            targets.iter_mut().for_each(Vec::clear);

            self.charge(steps)?;
            if accepts.len() % 1024 == 0 {
                self.budget.report_progress(self.sets.count());
            }
        }
        let classes = self.classes.clone();
        Ok(Dfa { classes, moves, accepts, label_lists: label_lists.values, starts })
    }

    /// Adds the labels of the state's members to `labels`, and their edges' targets to the list
    /// for each class. Returns the number of steps that this took.
    fn gather(
        &self,
        state: State,
        labels: &mut Vec<Label>,
        targets: &mut [Vec<NfaState>],
    ) -> usize {
        let mut steps = targets.len();
        for &member in self.sets.get(state) {
            match &self.nfa.nodes[member as usize] {
                Node::Step(edges) => {
                    for &(set, target) in edges {
                        let classes = &self.classes_of_set[set as usize];
                        steps += classes.len();
                        for &class in classes {
                            targets[class as usize].push(target);
                        }
                    }
                }
                Node::Accept(label) => labels.push(*label),
                Node::Split(_) => {}
            }
        }
        steps
    }

    /// Adds a move for each class, given its list of targets.
    fn add_row(
        &mut self,
        targets: &[Vec<NfaState>],
        moves: &mut Vec<State>,
    ) -> Result<(), Overflow> {
        // Neighbouring classes often have the same targets, which then need no look-up.
        let mut last_list: &[NfaState] = &[];
        let mut last_state = DEAD;
        for list in targets {
            if list.is_empty() {
                moves.push(DEAD);
                continue;
            }
            if **list != *last_list {
                last_list = list;
                last_state = self.state_for(list);
                self.charge(0)?;
            }
            moves.push(last_state);
        }
        Ok(())
    }

    /// Finds the DFA state for the closure of `targets`, and adds it if it is new.
    fn state_for(&mut self, targets: &[NfaState]) -> State {
        if self.remembered_targets.member_count() > MAX_REMEMBERED {
            self.remembered_targets = Sets::new();
            self.remembered_states.clear();
        }
        let index = self.remembered_targets.number(targets, |known| known == targets) as usize;
        if index == self.remembered_states.len() {
            self.closure.compute(self.nfa, targets);
            let state = self.sets.number(&self.closure.states, |known| self.closure.equals(known));
            self.remembered_states.push(state);
        }
        self.remembered_states[index]
    }

    /// Spends `steps` and the closures' work since the last call, and checks the DFA's size.
    fn charge(&mut self, steps: usize) -> Result<(), Overflow> {
        self.budget.spend(steps as u64 + 4 * self.closure.take_work())?;
        self.budget.check_dfa(self.sets.count(), self.classes.count(), self.sets.member_count())
    }
}
