//! The lexer as a pushdown automaton over characters. Each of its runs is an input, split exactly as
//! the lexer splits it.

use super::explore::{Detail, Event, Explored, Follow, explore};
use super::obligations::{Pending, Precision};
use crate::analysis::modes::{ModeAutomaton, ModeGraph, State, Trust};
use crate::pushdown::{Move, Operation, Pda};
use lexgen_core::internal::analysis::alphabet::{self, Symbol};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::escape::is_hidden;
use std::collections::HashMap;

/// What a search pays for a readable character, and for an error.
pub const CHARACTER: u64 = 1 << 12;
pub const ERROR: u64 = 1 << 32;

pub struct Characters<'c> {
    pub graph: &'c ModeGraph<'c>,
    pub automaton: ModeAutomaton<'c, Detail>,
    pub events: Vec<Event>,
    pub symbols: Vec<Symbol>,
    /// It has a run for every input.
    pub is_complete: bool,
    /// The shortest text after which the input may end.
    endings: HashMap<Pending, Vec<u8>>,
}

fn is_readable(symbol: &[u8]) -> bool {
    std::str::from_utf8(symbol).is_ok_and(|text| text == "\n" || !text.contains(is_hidden))
}

impl<'c> Characters<'c> {
    /// `None` if an exact one would be too large. Any other is cut short instead.
    pub fn new(
        graph: &'c ModeGraph<'c>,
        automaton: &Automaton,
        follow: Follow,
        precision: Precision,
    ) -> Option<Self> {
        let symbols = alphabet::symbols(&[&automaton.dfa], graph.spec.text);
        let Explored { automaton, events, is_complete, endings } =
            explore(graph, automaton, &symbols, follow, precision)?;
        Some(Characters { graph, automaton, events, symbols, is_complete, endings })
    }

    /// The exact one if it is small enough.
    pub fn best(graph: &'c ModeGraph<'c>, automaton: &Automaton, follow: Follow) -> Option<Self> {
        [Precision::Exact, Precision::Hasty]
            .into_iter()
            .find_map(|it| Characters::new(graph, automaton, follow, it))
    }

    pub fn pda(&self) -> &Pda {
        &self.automaton.pda
    }

    pub fn state(&self, number: u32) -> &State<'c, Detail> {
        &self.automaton.states[number as usize]
    }

    pub fn event(&self, step: &Move) -> Option<&Event> {
        step.read.map(|read| &self.events[read as usize])
    }

    pub fn is_between(&self, state: u32) -> bool {
        matches!(self.state(state), State { changing: None, detail: Detail::Between(..), .. })
    }

    pub fn is_readable(&self, symbol: usize) -> bool {
        is_readable(&self.symbols[symbol])
    }

    /// What a search pays for each move: a little for a character, more for one that cannot be read,
    /// still more for a doubtful rule, and most for an error.
    pub fn costs(&self) -> impl Fn(u32, &Move) -> Option<u64> + use<> {
        let price = |event: &Event| match event {
            Event::Read(symbols) => Some(if self.is_readable(symbols[0]) {
                CHARACTER + symbols[0] as u64
            } else {
                50 * CHARACTER
            }),
            &Event::Match(rule) if self.graph.spec.rules[rule].branches.is_empty() => Some(ERROR),
            &Event::Match(rule) => Some(match self.graph.behaviour(rule).trust {
                Trust::Certain => 0,
                Trust::Likely => CHARACTER / 2,
                Trust::Doubtful => 1000 * CHARACTER,
            }),
            Event::Error => Some(ERROR),
            Event::End(_) => None,
        };
        let prices: Vec<Option<u64>> = self.events.iter().map(price).collect();
        move |_, step| match step.read {
            Some(read) => prices[read as usize],
            None => Some(if step.operation == Operation::Empty { ERROR } else { 0 }),
        }
    }

    pub fn text(&self, run: &[Move]) -> Vec<u8> {
        let read = |step| match self.event(step) {
            Some(Event::Read(symbols)) => &self.symbols[symbols[0]][..],
            _ => &[],
        };
        run.iter().flat_map(read).copied().collect()
    }

    /// What must follow a run that ends in this state, such as a trailing context.
    pub fn ending(&self, state: u32) -> &[u8] {
        match self.state(state).detail {
            Detail::Between(_, pending) => self.endings.get(&pending).map_or(&[], Vec::as_slice),
            _ => &[],
        }
    }
}
