//! An automaton as a person thinks of it: over characters, and without its dead state.

use crate::analysis::ranges::Ranges;
use lexgen_core::internal::automata::byte_set::ByteSet;
use lexgen_core::internal::automata::dfa::{DEAD, Dfa, Numbering};
use lexgen_core::internal::automata::nfa::Node;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::{ModeId, RuleId, Spec};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Nfa,
    Dfa,
    Minimal,
}

pub struct Picture {
    /// Numbered breadth first from the starts.
    pub states: Vec<PictureState>,
    /// For each mode shown: its start within a line and at a line's start, where it has rules.
    pub starts: Vec<(ModeId, [Option<usize>; 2])>,
    pub text: bool,
}

#[derive(Default)]
pub struct PictureState {
    /// Best first.
    pub accepts: Vec<RuleId>,
    pub moves: Vec<(Ranges, usize)>,
    pub empty_moves: Vec<usize>,
    /// For the subset automaton, the numbers of its states in the NFA's picture.
    pub members: Vec<usize>,
}

/// Ranges of what a character's remaining bytes add to its number, each with its target.
type Endings = Rc<Vec<(u32, u32, u32)>>;

/// Follows moves on bytes to the ends of whole characters.
struct Decoder<'d> {
    edges: &'d dyn Fn(u32) -> Vec<(ByteSet, u32)>,
    text: bool,
    known: HashMap<u32, Endings>,
}

impl Decoder<'_> {
    fn endings(&mut self, state: u32, bytes_left: u32) -> Endings {
        if bytes_left == 0 {
            return Rc::new(vec![(0, 0, state)]);
        }
        if !self.known.contains_key(&state) {
            let endings = self.follow(state, |byte| (u32::from(byte & 0x3F), bytes_left - 1));
            self.known.insert(state, Rc::new(endings));
        }
        Rc::clone(&self.known[&state])
    }

    /// `decode` gives a byte's bits, and the number of bytes that follow it.
    fn follow(&mut self, state: u32, decode: impl Fn(u8) -> (u32, u32)) -> Vec<(u32, u32, u32)> {
        let mut found: Vec<(u32, u32, u32)> = Vec::new();
        for (set, next) in (self.edges)(state) {
            for (bits, bytes_left) in
                set.ranges().into_iter().flat_map(|(low, high)| low..=high).map(&decode)
            {
                let base = bits << (6 * bytes_left);
                for &(low, high, target) in self.endings(next, bytes_left).iter() {
                    match found.last_mut() {
                        Some(last) if (last.1 + 1, last.2) == (base + low, target) => {
                            last.1 = base + high;
                        }
                        _ => found.push((base + low, base + high, target)),
                    }
                }
            }
        }
        found
    }

    fn moves(&mut self, state: u32) -> Vec<(Ranges, u32)> {
        let text = self.text;
        let lead = |byte: u8| match byte.leading_ones() {
            length @ 2..=4 if text => (u32::from(byte) & (0x7F >> length), length - 1),
            _ => (u32::from(byte), 0),
        };
        let mut by_target: BTreeMap<u32, Vec<(u32, u32)>> = BTreeMap::new();
        for (low, high, target) in self.follow(state, lead) {
            by_target.entry(target).or_default().push((low, high));
        }
        let mut moves: Vec<(Ranges, u32)> =
            by_target.into_iter().map(|(target, it)| (Ranges::new(it), target)).collect();
        moves.sort_by_key(|(ranges, _)| ranges.0[0]);
        moves
    }
}

fn rules_of(automaton: &Automaton, labels: &[u32]) -> Vec<RuleId> {
    let mut rules: Vec<RuleId> =
        automaton.outcomes_of(labels).map(|outcome| outcome.rule).collect();
    rules.dedup();
    rules
}

impl Picture {
    pub fn new(spec: &Spec, automaton: &Automaton, stage: Stage, modes: &[ModeId]) -> Picture {
        let dfa = if stage == Stage::Minimal { &automaton.dfa } else { &automaton.subsets.dfa };
        if stage == Stage::Nfa {
            return Picture::of_nfa(spec, automaton, modes).0;
        }
        let (mut picture, originals) =
            Picture::of_dfa(dfa, spec.text, modes, |labels| rules_of(automaton, labels));
        if stage == Stage::Dfa {
            let nfa_states = Picture::of_nfa(spec, automaton, modes).1;
            for (state, &original) in picture.states.iter_mut().zip(&originals.values) {
                let members = automaton
                    .subsets
                    .sets
                    .get(original)
                    .iter()
                    .filter_map(|member| nfa_states.get(member));
                state.members = members.map(|member| member as usize).collect();
                state.members.sort_unstable();
            }
        }
        picture
    }

    pub(super) fn of_dfa(
        dfa: &Dfa,
        text: bool,
        modes: &[ModeId],
        accepts: impl Fn(&[u32]) -> Vec<RuleId>,
    ) -> (Picture, Numbering<u32>) {
        let members = dfa.classes.members();
        let start = |entry: usize| Some(dfa.starts[entry]).filter(|&start| start != DEAD);
        Picture::explore(text, modes, start, &|state| dfa.edges(state, &members), |state| {
            (accepts(dfa.labels(state)), Vec::new())
        })
    }

    fn of_nfa(spec: &Spec, automaton: &Automaton, modes: &[ModeId]) -> (Picture, Numbering<u32>) {
        let nfa = &automaton.nfa;
        let edges = |state: u32| match &nfa.nodes[state as usize] {
            Node::Step(edges) => {
                edges.iter().map(|&(set, target)| (nfa.sets[set as usize], target)).collect()
            }
            _ => Vec::new(),
        };
        // Without `^` a mode's two starts are alike, and one is enough to show.
        let starts = &automaton.subsets.dfa.starts;
        let start = |entry: usize| {
            Some(nfa.starts[if starts[entry] == starts[entry & !1] { entry & !1 } else { entry }])
        };
        Picture::explore(spec.text, modes, start, &edges, |state| {
            match &nfa.nodes[state as usize] {
                Node::Accept(label) => (rules_of(automaton, &[*label]), Vec::new()),
                Node::Split(targets) => (Vec::new(), targets.clone()),
                Node::Step(_) => (Vec::new(), Vec::new()),
            }
        })
    }

    /// `describe` gives a state's rules and its empty moves. Also returns the states' own numbers.
    fn explore(
        text: bool,
        modes: &[ModeId],
        start: impl Fn(usize) -> Option<u32>,
        edges: &dyn Fn(u32) -> Vec<(ByteSet, u32)>,
        describe: impl Fn(u32) -> (Vec<RuleId>, Vec<u32>),
    ) -> (Picture, Numbering<u32>) {
        let mut numbers = Numbering::beginning_with([]);
        let mut starts_of = |mode: ModeId| {
            [0, 1].map(|side| start(2 * mode + side).map(|it| numbers.number(it) as usize))
        };
        let starts = modes.iter().map(|&mode| (mode, starts_of(mode))).collect();
        let (mut decoder, mut states) =
            (Decoder { edges, text, known: HashMap::new() }, Vec::new());
        while let Some(&state) = numbers.values.get(states.len()) {
            let (accepts, empty_moves) = describe(state);
            let empty_moves =
                empty_moves.into_iter().map(|target| numbers.number(target) as usize).collect();
            let labelled = decoder
                .moves(state)
                .into_iter()
                .map(|(ranges, it)| (ranges, numbers.number(it) as usize))
                .collect();
            states.push(PictureState {
                accepts,
                moves: labelled,
                empty_moves,
                members: Vec::new(),
            });
        }
        (Picture { states, starts, text }, numbers)
    }
}
