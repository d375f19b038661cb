//! Writes a random text for a token, by a walk through the automaton over characters.
//!
//! A search backwards from the token's end gives each state its distance from there. The walk first
//! wanders for a random number of steps among the states that have a distance, which varies the
//! length and the shape of the text. Then it takes a shortest way to the end.

use super::characters::{CharacterPda, Event};
use super::members::{Kinds, Members, choose};
use super::tokens::Token;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::RuleId;
use oorandom::Rand32;
use rustc_hash::FxBuildHasher;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// The number of steps to wander is one of these, so most texts are short and a few are long.
const WANDERING_STEPS: [usize; 16] = [0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 6, 7, 9, 14, 33];
/// A move is chosen as often as it has members, up to this many, so that escapes still turn up.
const MAX_WEIGHT: usize = 8;
const UNREADABLE_DISTANCE: u64 = 1 << 20;
/// When this many distances are kept, they are dropped and found again as needed.
const MAX_DISTANCES_KEPT: usize = 4_000_000;

/// A token ends with the match of this rule that leads to this state.
type End = (RuleId, u32);
type Distances = HashMap<u32, u64, FxBuildHasher>;

/// A move that reads a character, seen from one of its ends.
#[derive(Clone, Copy)]
struct Read {
    other_end: u32,
    event: usize,
}

pub struct Texts {
    /// Each state has the moves that leave it, and those that lead to it.
    outgoing: Vec<Vec<Read>>,
    incoming: Vec<Vec<Read>>,
    /// Each event has the characters that it reads.
    members: Vec<Members>,
    last_states: HashMap<End, Vec<u32>>,
}

pub struct TextWriter<'t> {
    texts: &'t Texts,
    random: Rand32,
    distances: HashMap<End, Distances>,
    distance_count: usize,
}

impl Texts {
    pub fn new(characters: &CharacterPda<'_>, automaton: &Automaton) -> Self {
        let kinds = Kinds::new(characters.graph.spec, automaton, &characters.symbols);
        let members_of = |event: &Event| match event {
            Event::Read(symbols) => kinds.members(symbols),
            _ => Members::default(),
        };
        let state_count = characters.pda().moves.len();
        let mut texts = Texts {
            outgoing: vec![Vec::new(); state_count],
            incoming: vec![Vec::new(); state_count],
            members: characters.events.iter().map(members_of).collect(),
            last_states: HashMap::new(),
        };
        for state in 0..state_count as u32 {
            for step in characters.moves(state) {
                let Some(event) = step.read.map(|read| read as usize) else { continue };
                match characters.events[event] {
                    Event::Read(_) => {
                        texts.outgoing[state as usize].push(Read { other_end: step.to, event });
                        texts.incoming[step.to as usize].push(Read { other_end: state, event });
                    }
                    // A match between tokens would be empty.
                    Event::Match(rule) if !characters.is_between_tokens(state) => {
                        texts.last_states.entry((rule, step.to)).or_default().push(state);
                    }
                    _ => {}
                }
            }
        }
        texts
    }

    pub fn writer(&self, seed: u64) -> TextWriter<'_> {
        let random = Rand32::new(seed);
        TextWriter { texts: self, random, distances: HashMap::new(), distance_count: 0 }
    }

    fn length_of(&self, read: Read) -> u64 {
        if self.members[read.event].is_readable { 1 } else { UNREADABLE_DISTANCE }
    }

    /// Runs Dijkstra's algorithm backwards.
    fn distances_to(&self, end: End) -> Distances {
        let mut distances = Distances::default();
        let mut queue: BinaryHeap<Reverse<(u64, u32)>> =
            self.last_states[&end].iter().map(|&state| Reverse((0, state))).collect();
        while let Some(Reverse((distance, state))) = queue.pop() {
            if distances.contains_key(&state) {
                continue;
            }
            distances.insert(state, distance);
            for &read in &self.incoming[state as usize] {
                queue.push(Reverse((distance + self.length_of(read), read.other_end)));
            }
        }
        distances
    }
}

impl TextWriter<'_> {
    pub fn write(&mut self, token: &Token) -> Vec<u8> {
        let texts = self.texts;
        if self.distance_count > MAX_DISTANCES_KEPT {
            self.distances.clear();
            self.distance_count = 0;
        }
        let end = (token.rule, token.to);
        let distances = self.distances.entry(end).or_insert_with(|| {
            let distances = texts.distances_to(end);
            self.distance_count += distances.len();
            distances
        });

        let mut text = Vec::new();
        let mut state = token.from;
        let mut steps_left = *choose(&mut self.random, &WANDERING_STEPS);
        let mut candidates = Vec::new();
        loop {
            // A detour may be of any length, but may not need another unreadable character.
            let allowed_detour = if steps_left > 0 { UNREADABLE_DISTANCE / 2 } else { 0 };
            let longest = distances[&state] + allowed_detour;
            candidates.clear();
            for &read in &texts.outgoing[state as usize] {
                let Some(rest) = distances.get(&read.other_end) else { continue };
                if texts.length_of(read) + rest <= longest {
                    let weight = texts.members[read.event].count().min(MAX_WEIGHT);
                    candidates.extend(std::iter::repeat_n(read, weight));
                }
            }
            // Only a state at which the token can end has no move that brings it closer.
            if candidates.is_empty() {
                return text;
            }
            let read = *choose(&mut self.random, &candidates);
            texts.members[read.event].write_one(&mut self.random, &mut text);
            state = read.other_end;
            steps_left = steps_left.saturating_sub(1);
        }
    }
}
