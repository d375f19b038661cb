//! Lists the characters that a move of the automaton over characters can read.
//!
//! That automaton has one symbol for each kind of character. Random input should have the others
//! too, and above all the edges of a class, where a lexer written by hand tends to go wrong. Every
//! single byte is sorted into its kind. Of the longer characters, only the edges of the spec's own
//! classes are.

use crate::analysis::ranges::Ranges;
use lexgen_core::internal::analysis::alphabet::Symbol;
use lexgen_core::internal::analysis::winner::{Lookaround, Neighbour};
use lexgen_core::internal::automata::dfa::{DEAD, State};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::escape::is_hidden;
use lexgen_core::internal::spec::{Kind, Pattern, Spec};
use oorandom::Rand32;
use std::collections::{BTreeSet, HashMap, HashSet};

/// Each of these characters takes a step from every state to be sorted.
const MAX_WIDE_EDGES: usize = 256;
/// A large class such as `\p{L}` gives the edges of about this many of its ranges.
const RANGES_PER_CLASS: usize = 16;
/// A class of no more bytes than this has named each of them, so even a control character is meant.
const MAX_SMALL_CLASS: usize = 8;

/// Each symbol has the characters of its kind here.
pub struct Kinds(Vec<Vec<Symbol>>);

/// The characters that one move can read.
#[derive(Default)]
pub struct Members {
    /// These are the single bytes, and those among them that lack a neighbour on some side.
    bytes: Vec<u8>,
    edges: Vec<u8>,
    wide: Vec<Symbol>,
    pub is_readable: bool,
}

impl Kinds {
    pub fn new(spec: &Spec, automaton: &Automaton, symbols: &[Symbol]) -> Self {
        let dfa = &automaton.dfa;
        let mut kinds = vec![Vec::new(); symbols.len()];

        // A byte is known by its class, and by what it is to a condition.
        let kind_of_byte = |byte| (dfa.classes.class(byte), Neighbour::of_byte(Some(byte)));
        let last_byte = if spec.text { 0x7F } else { 0xFF };
        for (members, symbol) in kinds.iter_mut().zip(symbols) {
            let &[example] = &symbol[..] else { continue };
            let alike = (0..=last_byte).filter(|&byte| kind_of_byte(byte) == kind_of_byte(example));
            members.extend(alike.map(|byte| vec![byte]));
        }
        if !spec.text {
            return Kinds(kinds);
        }

        // A longer character is known by where it leads from each state that takes any.
        let lookaround = Lookaround::of(&[automaton]);
        let takes_wide = |&state: &State| (0xC2..=0xF4).any(|lead| dfa.step(state, lead) != DEAD);
        let states: Vec<State> = dfa.states().filter(takes_wide).collect();
        let kind_of_wide = |character: &[u8]| {
            let targets: Vec<State> =
                states.iter().map(|&state| dfa.walk(state, character)).collect();
            (targets, lookaround.as_last(character), lookaround.readings(character))
        };
        let mut symbol_of_kind = HashMap::new();
        for (index, symbol) in symbols.iter().enumerate().filter(|(_, symbol)| symbol.len() > 1) {
            symbol_of_kind.entry(kind_of_wide(symbol)).or_insert(index);
            kinds[index].push(symbol.clone());
        }
        for edge in wide_edges(spec) {
            let bytes = edge.to_string().into_bytes();
            if let Some(&index) = symbol_of_kind.get(&kind_of_wide(&bytes)) {
                kinds[index].push(bytes);
            }
        }
        Kinds(kinds)
    }

    /// Gives the readable characters of these symbols' kinds, or all of them if none is readable.
    pub fn members(&self, symbols: &[usize]) -> Members {
        let mut all: Vec<&Symbol> = symbols.iter().flat_map(|&symbol| &self.0[symbol]).collect();
        all.sort_unstable();
        let is_small = all.len() <= MAX_SMALL_CLASS;
        let is_wanted = |character: &&Symbol| match std::str::from_utf8(character) {
            Ok("\n" | "\t") => true,
            Ok("\r" | "\x0B" | "\x0C") => is_small,
            Ok(text) => !text.contains(is_hidden),
            Err(_) => false,
        };
        let is_readable = all.iter().any(is_wanted);
        if is_readable {
            all.retain(is_wanted);
        }

        let mut members = Members { is_readable, ..Members::default() };
        for character in all {
            match character[..] {
                [byte] => members.bytes.push(byte),
                _ => members.wide.push(character.clone()),
            }
        }
        for run in members.bytes.chunk_by(|&low, &high| high - low == 1) {
            members.edges.extend([run[0], run[run.len() - 1]]);
        }
        members
    }
}

impl Members {
    pub fn count(&self) -> usize {
        self.bytes.len() + self.wide.len()
    }

    /// Appends one member. A third are edges, and a few are wide.
    pub fn write_one(&self, random: &mut Rand32, text: &mut Vec<u8>) {
        let roll = random.rand_range(0..12);
        if self.bytes.is_empty() || roll == 0 && !self.wide.is_empty() {
            let character: &Symbol = choose(random, &self.wide);
            text.extend_from_slice(character);
        } else if roll <= 4 {
            text.push(*choose(random, &self.edges));
        } else {
            text.push(*choose(random, &self.bytes));
        }
    }
}

pub fn choose<'i, T>(random: &mut Rand32, items: &'i [T]) -> &'i T {
    &items[random.rand_range(0..items.len() as u32) as usize]
}

/// Lists edges of the spec's classes that lie beyond ASCII.
fn wide_edges(spec: &Spec) -> BTreeSet<char> {
    let branches = spec.rules.iter().flat_map(|rule| &rule.branches);
    let mut pending: Vec<&Pattern> = branches.map(|branch| &branch.head).collect();
    let mut seen = HashSet::new();
    let mut edges = BTreeSet::new();
    while let Some(pattern) = pending.pop() {
        if !seen.insert(pattern.identity()) {
            continue;
        }
        pending.extend(pattern.kind.children());
        let Kind::Class(class) = &pattern.kind else { continue };
        let Ranges(ranges) = Ranges::of_class(class);
        for &(low, high) in ranges.iter().step_by(1 + ranges.len() / RANGES_PER_CLASS) {
            for edge in [low, high].into_iter().filter_map(char::from_u32) {
                // A negated class ends with a number that no text has.
                if !edge.is_ascii() && edge != char::MAX && edges.len() < MAX_WIDE_EDGES {
                    edges.insert(edge);
                }
            }
        }
    }
    edges
}
