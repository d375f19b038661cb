//! An automaton as a person thinks of it: over characters, and without its dead state.

use super::characters::{ByteMoves, Decoder};
use crate::analysis::ranges::Ranges;
use lexgen_core::internal::automata::dfa::{DEAD, Dfa, Numbering, State};
use lexgen_core::internal::automata::nfa::{Label, Node};
use lexgen_core::internal::compile::{Automaton, Entry};
use lexgen_core::internal::spec::{ModeId, RuleId, Spec};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Nfa,
    Dfa,
    Minimal,
}

pub struct Picture {
    /// The states are numbered breadth first from the starts.
    pub states: Vec<PictureState>,
    /// There is one of these for each mode shown.
    pub starts: Vec<ModeStarts>,
    /// The moves are on characters, and not on bytes.
    pub text: bool,
}

/// A mode's start states. A DFA has none at a place where no rule can match.
#[derive(Clone, Copy)]
pub struct ModeStarts {
    pub mode: ModeId,
    pub within_line: Option<usize>,
    pub at_line_start: Option<usize>,
}

#[derive(Default)]
pub struct PictureState {
    /// The best rule comes first.
    pub accepts: Vec<RuleId>,
    pub moves: Vec<(Ranges, usize)>,
    pub empty_moves: Vec<usize>,
    /// These are the states that this one stands for, in the picture of the stage before.
    pub members: Vec<usize>,
}

impl PictureState {
    /// Lists the target of each move, with those of the empty moves first.
    pub fn targets(&self) -> impl Iterator<Item = usize> + Clone {
        self.empty_moves.iter().copied().chain(self.moves.iter().map(|&(_, target)| target))
    }

    /// Lists the states that this character leads to. A DFA has at most one.
    pub fn targets_on(&self, character: u32) -> impl Iterator<Item = usize> {
        let moves = self.moves.iter().filter(move |(ranges, _)| ranges.contains(character));
        moves.map(|&(_, target)| target)
    }
}

/// The NFA or a DFA, as `explore` reads it.
struct ByteAutomaton<'a> {
    start: &'a dyn Fn(Entry) -> Option<u32>,
    byte_moves: ByteMoves<'a>,
    empty_moves: &'a dyn Fn(u32) -> Vec<u32>,
    accepts: &'a dyn Fn(u32) -> Vec<RuleId>,
}

pub(super) struct Explored {
    pub picture: Picture,
    /// This gives the automaton's own state for each number in the picture, and the reverse.
    originals: Numbering<u32>,
}

impl Picture {
    pub fn new(spec: &Spec, automaton: &Automaton, stage: Stage, modes: &[ModeId]) -> Picture {
        let explore_stage = |dfa: &Dfa| {
            let start = |entry| automaton.start_in(dfa, entry);
            explore_dfa(dfa, spec.text, modes, start, |labels| rules_of(automaton, labels))
        };
        match stage {
            Stage::Nfa => explore_nfa(automaton, spec.text, modes).picture,
            Stage::Dfa => {
                let subsets = explore_stage(&automaton.subsets.dfa);
                with_nfa_members(subsets, &explore_nfa(automaton, spec.text, modes), automaton)
            }
            Stage::Minimal => explore_stage(&automaton.dfa).picture,
        }
    }
}

/// Lists each rule that the labels stand for once, with the best first.
pub(super) fn rules_of(automaton: &Automaton, labels: &[Label]) -> Vec<RuleId> {
    let mut rules: Vec<RuleId> =
        automaton.outcomes_of(labels).map(|outcome| outcome.rule).collect();
    rules.dedup();
    rules
}

/// Gives each state of the subset DFA its members, by their numbers in the NFA's picture.
fn with_nfa_members(subsets: Explored, nfa: &Explored, automaton: &Automaton) -> Picture {
    let mut picture = subsets.picture;
    for (state, &original) in picture.states.iter_mut().zip(&subsets.originals.values) {
        for member in automaton.subsets.sets.get(original) {
            if let Some(number) = nfa.originals.get(member) {
                state.members.push(number as usize);
            }
        }
        state.members.sort_unstable();
    }
    picture
}

pub(super) fn explore_dfa(
    dfa: &Dfa,
    text: bool,
    modes: &[ModeId],
    start: impl Fn(Entry) -> State,
    rules_of_labels: impl Fn(&[Label]) -> Vec<RuleId>,
) -> Explored {
    let class_members = dfa.classes.members();
    let automaton = ByteAutomaton {
        start: &|entry| Some(start(entry)).filter(|&state| state != DEAD),
        byte_moves: &|state| dfa.edges(state, &class_members),
        empty_moves: &|_| Vec::new(),
        accepts: &|state| rules_of_labels(dfa.labels(state)),
    };
    automaton.explore(text, modes)
}

fn explore_nfa(automaton: &Automaton, text: bool, modes: &[ModeId]) -> Explored {
    let nfa = &automaton.nfa;
    let start = |entry: Entry| {
        // Without `^` a mode's two starts are alike, and one is enough to show.
        let within_line = Entry::within_line(entry.mode);
        let subset = |entry| automaton.start_in(&automaton.subsets.dfa, entry);
        let shown = if subset(entry) == subset(within_line) { within_line } else { entry };
        Some(nfa.starts[automaton.entries.index(shown)])
    };
    let byte_moves = |state: u32| match &nfa.nodes[state as usize] {
        Node::Step(edges) => {
            edges.iter().map(|&(set, target)| (nfa.sets[set as usize], target)).collect()
        }
        _ => Vec::new(),
    };
    let empty_moves = |state: u32| match &nfa.nodes[state as usize] {
        Node::Split(targets) => targets.clone(),
        _ => Vec::new(),
    };
    let accepts = |state: u32| match &nfa.nodes[state as usize] {
        Node::Accept(label) => rules_of(automaton, &[*label]),
        _ => Vec::new(),
    };
    let nfa = ByteAutomaton {
        start: &start,
        byte_moves: &byte_moves,
        empty_moves: &empty_moves,
        accepts: &accepts,
    };
    nfa.explore(text, modes)
}

impl ByteAutomaton<'_> {
    /// Makes a picture of the states that whole characters lead to from the starts of these modes.
    fn explore(&self, text: bool, modes: &[ModeId]) -> Explored {
        // Number the starts first.
        let mut originals = Numbering::beginning_with([]);
        let mut starts = Vec::new();
        for &mode in modes {
            let mut number_of = |entry| Some(originals.number((self.start)(entry)?) as usize);
            let within_line = number_of(Entry::within_line(mode));
            let at_line_start = number_of(Entry::input_start(mode));
            starts.push(ModeStarts { mode, within_line, at_line_start });
        }
        // Describe each numbered state in turn, which numbers its targets.
        let mut decoder = Decoder::new(self.byte_moves, text);
        let mut states = Vec::new();
        while let Some(&original) = originals.values.get(states.len()) {
            let mut state =
                PictureState { accepts: (self.accepts)(original), ..Default::default() };
            for target in (self.empty_moves)(original) {
                state.empty_moves.push(originals.number(target) as usize);
            }
            for (ranges, target) in decoder.moves(original) {
                state.moves.push((ranges, originals.number(target) as usize));
            }
            states.push(state);
        }
        Explored { picture: Picture { states, starts, text }, originals }
    }
}
