//! Shortest inputs that lead to each state.

use super::alphabet::Symbol;
use crate::automata::dfa::{DEAD, Dfa, State};
use crate::diagnostic::Example;
use crate::spec::{ModeId, Spec};

/// A breadth-first search over whole characters.
pub struct Paths<'p> {
    symbols: &'p [Symbol],
    steps: Vec<Step>,
    /// The steps before this one are too short to count.
    first: usize,
}

struct Step {
    state: State,
    /// The step before and the symbol between, except at a start.
    from: Option<(usize, usize)>,
    entry: usize,
}

/// The entries of `Dfa::starts` for these modes: line starts first, as an input begins with one.
pub fn entries(modes: impl IntoIterator<Item = ModeId>) -> impl Iterator<Item = usize> {
    modes.into_iter().flat_map(|mode| [2 * mode + 1, 2 * mode])
}

impl<'p> Paths<'p> {
    /// Inputs of at least `least` characters from the given entries.
    pub fn new(
        dfa: &Dfa,
        symbols: &'p [Symbol],
        entries: impl IntoIterator<Item = usize>,
        least: usize,
    ) -> Self {
        let starts =
            entries.into_iter().map(|entry| Step { state: dfa.starts[entry], from: None, entry });
        Paths::search(dfa, symbols, starts.collect(), least, |_| true)
    }

    /// Inputs that lead on from `state` through states that are `allowed`.
    pub fn within(dfa: &Dfa, symbols: &'p [Symbol], state: State, allowed: &[bool]) -> Self {
        Paths::search(dfa, symbols, vec![Step { state, from: None, entry: 0 }], 1, |state| {
            allowed[state as usize]
        })
    }

    fn search(
        dfa: &Dfa,
        symbols: &'p [Symbol],
        mut steps: Vec<Step>,
        least: usize,
        allows: impl Fn(State) -> bool,
    ) -> Self {
        let (mut layer, mut first, mut is_seen) = (0..steps.len(), 0, Vec::new());
        for length in 1.. {
            if length <= least {
                (first, is_seen) = (steps.len(), vec![false; dfa.state_count()]);
            }
            for index in layer.clone() {
                for (symbol, bytes) in symbols.iter().enumerate() {
                    let state = dfa.walk(steps[index].state, bytes);
                    if state != DEAD
                        && allows(state)
                        && !std::mem::replace(&mut is_seen[state as usize], true)
                    {
                        steps.push(Step {
                            state,
                            from: Some((index, symbol)),
                            entry: steps[index].entry,
                        });
                    }
                }
            }
            layer = layer.end..steps.len();
            if layer.is_empty() && length >= least {
                break;
            }
        }
        Paths { symbols, steps, first }
    }

    /// Each state reached with a handle on its path, the nearest first.
    pub fn states(&self) -> impl Iterator<Item = (usize, State)> {
        self.steps.iter().map(|step| step.state).enumerate().skip(self.first)
    }

    pub fn to(&self, target: State) -> Option<usize> {
        self.states().find(|&(_, state)| state == target).map(|(path, _)| path)
    }

    pub fn input(&self, path: usize) -> Vec<u8> {
        let moves =
            std::iter::successors(self.steps[path].from, |&(before, _)| self.steps[before].from);
        let backwards: Vec<&Symbol> = moves.map(|(_, symbol)| &self.symbols[symbol]).collect();
        backwards.into_iter().rev().flatten().copied().collect()
    }

    pub fn mode(&self, path: usize) -> ModeId {
        self.steps[path].entry / 2
    }

    pub fn example(&self, spec: &Spec, path: usize) -> Example {
        let example = Example::new(&spec.modes[self.mode(path)].name, self.input(path));
        Example { at_line_start: self.steps[path].entry % 2 == 1, ..example }
    }
}
