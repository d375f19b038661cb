//! The lexer as a pushdown automaton over characters. Each of its runs is an input, split exactly as
//! the lexer splits it.

use super::explore::{Position, explore};
use super::obligations::{Pending, Precision};
use crate::analysis::modes::{ModeAutomaton, ModeGraph, State, Trust, returning_modes};
use crate::pushdown::{Move, Operation, Pda};
use lexgen_core::internal::analysis::alphabet::Symbol;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::escape::is_hidden;
use lexgen_core::internal::spec::{ActionId, ModeId, RuleId, Spec};
use std::collections::HashMap;

/// A search pays this for a readable character, and the index of its symbol on top. So shorter
/// inputs come first, and among those the more readable.
pub const CHARACTER_COST: u64 = 1 << 12;
const UNREADABLE_CHARACTER_COST: u64 = 50 * CHARACTER_COST;
const LIKELY_MATCH_COST: u64 = CHARACTER_COST / 2;
const DOUBTFUL_MATCH_COST: u64 = 1000 * CHARACTER_COST;
/// This is so high that a search takes an error only where there is no other way.
pub const ERROR_COST: u64 = 1 << 32;

/// Says which mode changes the automaton makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Follow {
    /// It makes those that `lexgen run` makes.
    Run,
    /// It makes each choice of each action.
    Choices,
    /// It makes none, and starts in this mode.
    Nothing(ModeId),
}

/// What a terminal stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Event {
    /// Any one of these symbols is read. The most readable is first.
    Read(Vec<usize>),
    /// The characters since the last item are this rule's token.
    Match(RuleId),
    /// The character that was just read is unmatched.
    Error,
    /// The input ends, and this action runs.
    End(ActionId),
}

impl Event {
    pub fn action(&self, spec: &Spec) -> Option<ActionId> {
        match *self {
            Event::Match(rule) => Some(spec.rules[rule].action),
            Event::End(action) => Some(action),
            Event::Read(_) | Event::Error => None,
        }
    }
}

pub struct CharacterPda<'c> {
    pub graph: &'c ModeGraph<'c>,
    pub automaton: ModeAutomaton<'c, Position>,
    /// A terminal is an index into this list.
    pub events: Vec<Event>,
    pub symbols: Vec<Symbol>,
    /// The automaton has a run for every input.
    pub is_complete: bool,
    /// Each set of obligations has the shortest text after which the input may end.
    pub(super) endings: HashMap<Pending, Vec<u8>>,
}

impl<'c> CharacterPda<'c> {
    /// Gives `None` if an exact automaton would be too large. Any other is cut short instead.
    pub fn new(
        graph: &'c ModeGraph<'c>,
        automaton: &Automaton,
        follow: Follow,
        precision: Precision,
    ) -> Option<Self> {
        explore(graph, automaton, follow, precision).ok()
    }

    /// Gives the exact automaton if it is small enough, and otherwise the smallest approximation.
    pub fn best(graph: &'c ModeGraph<'c>, automaton: &Automaton, follow: Follow) -> Option<Self> {
        CharacterPda::new(graph, automaton, follow, Precision::Exact)
            .or_else(|| CharacterPda::new(graph, automaton, follow, Precision::ShortestContexts))
    }

    /// Makes each push that `lexgen run` can never pop keep the stack. The inputs and their matches
    /// stay the same, but a search no longer has to tell stacks apart that make no difference.
    pub fn forget_lasting_pushes(&mut self) {
        let returns = returning_modes(self.graph);
        let ModeAutomaton { pda, states } = &mut self.automaton;
        for step in pda.moves.iter_mut().flatten() {
            let target = &states[step.to as usize];
            let is_lasting = target.changing.is_none() && !returns[target.mode];
            if is_lasting && matches!(step.operation, Operation::Push(_)) {
                step.operation = Operation::Keep;
            }
        }
    }

    pub fn pda(&self) -> &Pda {
        &self.automaton.pda
    }

    pub fn state(&self, number: u32) -> &State<'c, Position> {
        &self.automaton.states[number as usize]
    }

    pub fn moves(&self, state: u32) -> &[Move] {
        &self.pda().moves[state as usize]
    }

    pub fn event(&self, step: &Move) -> Option<&Event> {
        step.read.map(|read| &self.events[read as usize])
    }

    /// Tells whether a token can begin in this state, because the last action has finished.
    pub fn is_between_tokens(&self, state: u32) -> bool {
        matches!(self.state(state), State { changing: None, position: Position::Between(_), .. })
    }

    pub fn is_readable(&self, symbol: usize) -> bool {
        let text = std::str::from_utf8(&self.symbols[symbol]);
        text.is_ok_and(|text| text == "\n" || !text.contains(is_hidden))
    }

    /// Prices each move for a search that wants a short, readable input on which the built lexer
    /// does what this automaton does. No such input has reached its end.
    pub fn costs(&self) -> impl Fn(u32, &Move) -> Option<u64> + use<> {
        let costs: Vec<Option<u64>> = self.events.iter().map(|event| self.cost(event)).collect();
        move |_, step| match step.read {
            Some(read) => costs[read as usize],
            None if step.operation == Operation::Empty => Some(ERROR_COST),
            None => Some(0),
        }
    }

    fn cost(&self, event: &Event) -> Option<u64> {
        Some(match *event {
            Event::Read(ref symbols) if self.is_readable(symbols[0]) => {
                CHARACTER_COST + symbols[0] as u64
            }
            Event::Read(_) => UNREADABLE_CHARACTER_COST,
            // A rule without branches is the one for unmatched input.
            Event::Match(rule) if self.graph.spec.rules[rule].branches.is_empty() => ERROR_COST,
            Event::Match(rule) => match self.graph.behaviour(rule).trust {
                Trust::Certain => 0,
                Trust::Likely => LIKELY_MATCH_COST,
                Trust::Doubtful => DOUBTFUL_MATCH_COST,
            },
            Event::Error => ERROR_COST,
            Event::End(_) => return None,
        })
    }

    /// Spells a run with the most readable symbol of each move.
    pub fn text(&self, run: &[Move]) -> Vec<u8> {
        let mut text = Vec::new();
        for step in run {
            if let Some(Event::Read(symbols)) = self.event(step) {
                text.extend_from_slice(&self.symbols[symbols[0]]);
            }
        }
        text
    }

    /// Gives what must follow a run that ends in this state, such as a trailing context.
    pub fn ending(&self, state: u32) -> &[u8] {
        match self.state(state).position {
            Position::Between(past) => self.endings.get(&past.pending).map_or(&[], Vec::as_slice),
            _ => &[],
        }
    }
}
