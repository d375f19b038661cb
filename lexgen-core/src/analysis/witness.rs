//! Finds a witness for each state of a DFA: a shortest input of whole characters that leads to it.

use super::alphabet::Symbol;
use super::search::{PathId, ShortestPaths};
use crate::automata::dfa::{DEAD, Dfa, State};
use crate::compile::{Automaton, Entry};
use crate::diagnostic::Example;
use crate::spec::{ModeId, Spec};

/// A state, with a handle on a shortest input that leads to it.
#[derive(Clone, Copy)]
pub struct Witness {
    pub state: State,
    path: PathId,
}

/// The witnesses that one search has found. `S` is what its caller knows each start by.
pub struct Witnesses<'w, S = Entry> {
    paths: ShortestPaths<Node, &'w Symbol>,
    starts: Vec<S>,
}

/// A state that an input reaches too early to count is reached again, as another node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    state: State,
    missing_characters: u32,
}

/// Gives the two entries of a mode that an `Example` can name. The start of a line comes first,
/// since an input begins with one.
pub fn example_entries(mode: ModeId) -> [Entry; 2] {
    [Entry::input_start(mode), Entry::within_line(mode)]
}

impl<'w> Witnesses<'w> {
    /// Finds inputs of at least `min_length` characters from some entries of either of a lexer's
    /// DFAs.
    pub fn from_entries(
        automaton: &Automaton,
        dfa: &Dfa,
        symbols: &'w [Symbol],
        entries: impl IntoIterator<Item = Entry>,
        min_length: u32,
    ) -> Self {
        let starts = entries.into_iter().map(|entry| (entry, automaton.start_in(dfa, entry)));
        Witnesses::search(dfa, symbols, starts, min_length, |_| true)
    }

    /// Does the same for the subset automaton, from every mode.
    pub fn of_subsets(automaton: &Automaton, symbols: &'w [Symbol], min_length: u32) -> Self {
        let entries = (0..automaton.mode_count).flat_map(example_entries);
        Witnesses::from_entries(automaton, &automaton.subsets.dfa, symbols, entries, min_length)
    }

    pub fn entry(&self, witness: Witness) -> Entry {
        self.starts[self.paths.start_of(witness.path)]
    }

    pub fn example(&self, spec: &Spec, witness: Witness) -> Example {
        example_at(spec, self.entry(witness), self.input(witness))
    }
}

impl<'w> Witnesses<'w, ()> {
    /// Finds inputs that are not empty, and lead on from `start` through states that are allowed.
    pub fn from_state(
        dfa: &Dfa,
        symbols: &'w [Symbol],
        start: State,
        is_allowed: impl Fn(State) -> bool,
    ) -> Self {
        Witnesses::search(dfa, symbols, [((), start)], 1, is_allowed)
    }
}

impl<'w, S> Witnesses<'w, S> {
    fn search(
        dfa: &Dfa,
        symbols: &'w [Symbol],
        starts: impl IntoIterator<Item = (S, State)>,
        min_length: u32,
        is_allowed: impl Fn(State) -> bool,
    ) -> Self {
        let mut paths = ShortestPaths::default();
        let mut distinct_starts = Vec::new();
        for (start, state) in starts {
            if paths.add_start(Node { state, missing_characters: min_length }) {
                distinct_starts.push(start);
            }
        }
        while let Some((path, node)) = paths.visit_next() {
            let missing_characters = node.missing_characters.saturating_sub(1);
            // Symbols in a row often share a target, and passing over those saves most look-ups.
            let mut last_target = DEAD;
            for symbol in symbols {
                let state = dfa.walk(node.state, symbol);
                if state != DEAD && state != last_target && is_allowed(state) {
                    paths.extend(path, symbol, Node { state, missing_characters });
                    last_target = state;
                }
            }
        }
        Witnesses { paths, starts: distinct_starts }
    }

    /// Gives one witness for each state that was reached, the shortest first.
    pub fn shortest_first(&self) -> impl Iterator<Item = Witness> {
        let nodes = self.paths.nodes().iter().enumerate();
        nodes
            .filter(|(_, node)| node.missing_characters == 0)
            .map(|(path, node)| Witness { state: node.state, path })
    }

    pub fn of_state(&self, state: State) -> Option<Witness> {
        let path = self.paths.path_to(&Node { state, missing_characters: 0 })?;
        Some(Witness { state, path })
    }

    pub fn input(&self, witness: Witness) -> Vec<u8> {
        self.paths.edges(witness.path).into_iter().copied().flatten().copied().collect()
    }
}

/// Makes an example of an input that begins at an entry.
pub fn example_at(spec: &Spec, entry: Entry, input: Vec<u8>) -> Example {
    let example = Example::new(&spec.modes[entry.mode].name, input);
    Example { at_line_start: entry.is_at_line_start(), ..example }
}
