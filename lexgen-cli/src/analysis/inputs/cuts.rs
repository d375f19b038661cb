//! The branches for which a token could end at a point of its text. With trailing context, that is
//! before the DFA accepts.

use super::obligations::{Division, Goal};
use lexgen_core::internal::automata::dfa::{DEAD, Numbering, State};
use lexgen_core::internal::automata::nfa::Label;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::runtime::grammar::Cut;
use std::collections::{BTreeSet, HashMap};

/// The number of a list of the branches with a context of varying length that may yet match, each
/// with the bytes read so far or with the state of its head's automaton. 0 is the empty list.
pub type Heads = u32;

pub struct Cuts<'c> {
    automaton: &'c Automaton,
    /// For each state, the branches whose context of fixed length could begin there.
    fixed: HashMap<State, Vec<(Label, usize)>>,
    /// For each state, the other branches with a context that it can lead to, in order.
    varying: HashMap<State, Vec<Label>>,
    heads: Numbering<Vec<(Label, u32)>>,
}

impl<'c> Cuts<'c> {
    pub fn new(automaton: &'c Automaton) -> Self {
        let heads = Numbering::beginning_with([Vec::new()]);
        let mut cuts = Cuts { automaton, fixed: HashMap::new(), varying: HashMap::new(), heads };
        if automaton.outcomes.iter().all(|outcome| outcome.cut == Cut::None) {
            return cuts;
        }
        let dfa = &automaton.dfa;
        let mut sources = vec![Vec::new(); dfa.state_count()];
        let mut accepting = vec![BTreeSet::new(); automaton.outcomes.len() + 1];
        for state in dfa.states() {
            for &target in dfa.row(state).iter().filter(|&&it| it != DEAD) {
                let list: &mut Vec<State> = &mut sources[target as usize];
                list.extend((list.last() != Some(&state)).then_some(state));
            }
            dfa.labels(state).iter().for_each(|&label| _ = accepting[label as usize].insert(state));
        }
        let back = |states: &BTreeSet<State>| -> BTreeSet<State> {
            states.iter().flat_map(|&it| &sources[it as usize]).copied().collect()
        };
        for ((label, outcome), mut states) in (0..).zip(&automaton.outcomes).zip(accepting) {
            match outcome.cut {
                Cut::None => {}
                Cut::TailLength(length) => {
                    for state in (0..length).fold(states, |states, _| back(&states)) {
                        cuts.fixed.entry(state).or_default().push((label, length));
                    }
                }
                Cut::HeadLength(_) | Cut::Search(..) => {
                    let mut pending: Vec<State> = states.iter().copied().collect();
                    while let Some(state) = pending.pop() {
                        cuts.varying.entry(state).or_default().push(label);
                        pending.extend(
                            sources[state as usize].iter().filter(|&&it| states.insert(it)),
                        );
                    }
                }
            }
        }
        cuts
    }

    fn cut(&self, label: Label) -> Cut {
        self.automaton.outcomes[label as usize].cut
    }

    /// At the start of a token.
    pub fn first(&mut self, state: State) -> Heads {
        let begin = |&label: &Label| match self.cut(label) {
            Cut::Search(head, _) => (label, self.automaton.dfa.starts[head as usize]),
            _ => (label, 0),
        };
        let heads = self.varying.get(&state).into_iter().flatten().map(begin).collect();
        self.heads.number(heads)
    }

    /// After `bytes`, which have led to `state`.
    pub fn after(&mut self, heads: Heads, bytes: &[u8], state: State) -> Heads {
        let Some(possible) = (heads != 0).then(|| self.varying.get(&state)).flatten() else {
            return 0;
        };
        let step = |&(label, progress): &(Label, u32)| match self.cut(label) {
            _ if possible.binary_search(&label).is_err() => None,
            Cut::HeadLength(length) => {
                Some((label, progress + bytes.len() as u32)).filter(|it| it.1 as usize <= length)
            }
            _ => Some((label, self.automaton.dfa.walk(progress, bytes))).filter(|it| it.1 != DEAD),
        };
        let next = self.heads.values[heads as usize].iter().filter_map(step).collect();
        self.heads.number(next)
    }

    /// Each branch whose token could end here, with what must follow for it to win.
    pub fn goals(&self, state: State, heads: Heads) -> Vec<(Label, Goal)> {
        let dfa = &self.automaton.dfa;
        let plain =
            dfa.labels(state).iter().filter(|&&it| self.cut(it) == Cut::None).map(|&it| (it, 0));
        let fixed = plain.chain(self.fixed.get(&state).into_iter().flatten().copied());
        let varying = self.heads.values[heads as usize].iter().filter_map(|&(label, progress)| {
            match self.cut(label) {
                Cut::HeadLength(length) if length == progress as usize => {
                    Some((label, Goal::WinsLast(label, false)))
                }
                Cut::Search(_, context) if !dfa.labels(progress).is_empty() => {
                    let context = dfa.starts[context as usize];
                    let division = Division {
                        head: progress,
                        context,
                        context_start: context,
                        rivals: Vec::new(),
                    };
                    Some((label, Goal::WinsWithHead(label, false, Box::new(division))))
                }
                _ => None,
            }
        });
        fixed
            .map(|(label, length)| (label, Goal::WinsAfter(label, length)))
            .chain(varying)
            .collect()
    }
}
