//! Builds the automaton over characters: each state is one of the DFA, with the obligations that
//! earlier tokens have left.

use super::cuts::{Cuts, Heads};
use super::obligations::{Goal, Last, Obligation, Obligations, Pending, Precision};
use crate::analysis::modes::{Builder, ModeAutomaton, ModeGraph};
use lexgen_core::internal::analysis::alphabet::Symbol;
use lexgen_core::internal::automata::dfa::{self, DEAD, Numbering};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::runtime::grammar::{Before, Condition, Next};
use lexgen_core::internal::spec::{ActionId, ModeChange, ModeId, RuleId};
use std::collections::HashMap;

/// Which mode changes the automaton makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Follow {
    /// Those that `lexgen run` makes.
    Run,
    /// Each choice of each action.
    Choices,
    /// None, from this mode.
    Nothing(ModeId),
}

const MAX_STATES: usize = 300_000;
const MAX_STATES_IF_EXACT: usize = 20_000;

/// What a terminal stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Event {
    /// Any one of these symbols. The most readable is first.
    Read(Vec<usize>),
    Match(RuleId),
    /// The character that was just read is unmatched.
    Error,
    End(ActionId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Detail {
    Between(Last, Pending),
    Within {
        state: dfa::State,
        heads: Heads,
        last: Last,
        pending: Pending,
    },
    /// After the one character of an error.
    Unmatched(Last, Pending),
    Ended,
}

pub struct Explored<'c> {
    pub automaton: ModeAutomaton<'c, Detail>,
    pub events: Vec<Event>,
    pub is_complete: bool,
    pub endings: HashMap<Pending, Vec<u8>>,
}

/// For each symbol. Making fewer differences makes fewer states.
fn lasts(automaton: &Automaton, symbols: &[Symbol]) -> Vec<Last> {
    let has = |condition| automaton.outcomes.iter().any(|it| it.condition == condition);
    let has_anchors =
        (0..automaton.mode_count).any(|it| automaton.start(it, true) != automaton.start(it, false));
    let sees_returns = automaton.has_special_anchors() || has(Condition::AnyLineEnd);
    let (dfa, sees_ascii_words) = (&automaton.dfa, has(Condition::AsciiWordBoundary));
    let last = |symbol: &Symbol| Last {
        before: match Next::of(Some(symbol[0])) {
            Next::LineFeed if has_anchors || automaton.has_special_anchors() => Before::LineFeed,
            Next::Return if sees_returns => Before::Return,
            _ => Before::Text,
        },
        is_word: automaton
            .word_start
            .is_some_and(|it| !dfa.labels(dfa.walk(dfa.starts[it], symbol)).is_empty()),
        is_ascii_word: sees_ascii_words && Next::of(Some(symbol[0])) == Next::Word,
    };
    symbols.iter().map(last).collect()
}

struct Explorer<'c, 'e> {
    graph: &'c ModeGraph<'c>,
    automaton: &'e Automaton,
    follow: Follow,
    symbols: &'e [Symbol],
    lasts: &'e [Last],
    builder: Builder<'c, Detail>,
    obligations: Obligations<'e>,
    cuts: Cuts<'e>,
    events: Numbering<Event>,
    is_incomplete: bool,
}

fn changes<'c>(
    graph: &'c ModeGraph<'c>,
    follow: Follow,
    action: ActionId,
) -> Vec<&'c [ModeChange]> {
    match follow {
        Follow::Run => vec![&graph.spec.actions[action].effects.mode_changes],
        Follow::Choices => graph.behaviours[action].choices.iter().map(Vec::as_slice).collect(),
        Follow::Nothing(_) => vec![&[]],
    }
}

impl Explorer<'_, '_> {
    fn add(&mut self, event: Event, target: Detail) {
        let action = match event {
            Event::Match(rule) => Some(self.graph.spec.rules[rule].action),
            Event::End(action) => Some(action),
            Event::Read(_) | Event::Error => None,
        };
        let read = self.events.number(event);
        match action {
            None => self.builder.add_move(read, &[], target),
            Some(action) => {
                for list in changes(self.graph, self.follow, action) {
                    self.builder.add_move(read, list, target);
                }
            }
        }
    }

    /// Adds one move for all the symbols that have the same target.
    fn add_reads(&mut self, targets: Vec<(Detail, usize)>) {
        let (mut numbers, mut lists) = (Numbering::beginning_with([]), Vec::<Vec<usize>>::new());
        for (target, symbol) in targets {
            let number = numbers.number(target) as usize;
            lists.resize(numbers.values.len(), Vec::new());
            lists[number].push(symbol);
        }
        numbers
            .values
            .into_iter()
            .zip(lists)
            .for_each(|(target, list)| self.add(Event::Read(list), target));
    }

    fn step(
        &mut self,
        state: dfa::State,
        heads: Heads,
        symbol: usize,
        pending: Pending,
    ) -> Option<Detail> {
        let state =
            Some(self.automaton.dfa.walk(state, &self.symbols[symbol])).filter(|&it| it != DEAD)?;
        let heads = self.cuts.after(heads, &self.symbols[symbol], state);
        Some(Detail::Within { state, heads, last: self.lasts[symbol], pending })
    }

    fn between(&mut self, mode: ModeId, last: Last, pending: Pending) {
        let (spec, after, mut targets) =
            (self.graph.spec, self.obligations.choices(pending), Vec::new());
        let usual_start = self.automaton.start_after(mode, last.before);
        let usual_heads = self.cuts.first(usual_start);
        for (symbol, bytes) in self.symbols.iter().enumerate() {
            // At the very start, a byte-order mark may be passed over.
            let is_mark = last.before == Before::Nothing && bytes == "\u{FEFF}".as_bytes();
            let Some(pending) = after[symbol].filter(|_| !is_mark) else { continue };
            let (mut start, mut heads) = (usual_start, usual_heads);
            if last.before == Before::Return && bytes == b"\n" {
                start = self.automaton.start_after(mode, Before::Text);
                heads = self.cuts.first(start);
            }
            targets.extend(self.step(start, heads, symbol, pending).map(|target| (target, symbol)));
            targets.extend(self.unmatched(start, symbol, pending).map(|target| (target, symbol)));
        }
        self.add_reads(targets);
        self.add_empty_matches(usual_start, usual_heads, last, pending);
        if let Some(action) =
            spec.modes[mode].end_action.filter(|_| after[self.symbols.len()].is_some())
        {
            self.add(Event::End(action), Detail::Ended);
        }
    }

    fn unmatched(&mut self, start: dfa::State, symbol: usize, pending: Pending) -> Option<Detail> {
        let (state, last) =
            (self.automaton.dfa.walk(start, &self.symbols[symbol]), self.lasts[symbol]);
        if self.automaton.is_settled(self.automaton.dfa.labels(state)) {
            return None;
        }
        if state != DEAD && self.graph.spec.has_long_errors {
            self.is_incomplete = true;
            return None;
        }
        let pending = self
            .obligations
            .add(pending, Obligation { state, last: Some(last), goal: Goal::NoMatch })?;
        Some(Detail::Unmatched(last, pending))
    }

    fn end_unmatched(&mut self, mode: ModeId, last: Last, pending: Pending) {
        let Some(rule) = self.graph.spec.modes[mode].unmatched_rule else {
            return self.add(Event::Error, Detail::Between(last, pending));
        };
        self.is_incomplete = true;
        let state = self.automaton.start_after(
            mode,
            if last.before == Before::Return { Before::Text } else { last.before },
        );
        if let Some(pending) =
            self.obligations.add(pending, Obligation { state, last: None, goal: Goal::Matches })
        {
            self.add(Event::Match(rule), Detail::Between(last, pending));
        }
    }

    /// A rule with trailing context may match nothing, if it changes the mode.
    fn add_empty_matches(&mut self, state: dfa::State, heads: Heads, last: Last, pending: Pending) {
        for (label, goal) in self.cuts.goals(state, heads) {
            let rule = self.automaton.outcomes[label as usize].rule;
            let Some(pending) =
                self.obligations.add(pending, Obligation { state, last: None, goal })
            else {
                continue;
            };
            // A run of them that gets nowhere is an error, which this automaton lacks.
            self.is_incomplete = true;
            let changes = &self.graph.spec.effects(rule).mode_changes;
            if !changes.is_empty()
                && !matches!(self.follow, Follow::Nothing(_))
                && last.before != Before::Return
            {
                self.add(Event::Match(rule), Detail::Between(last, pending));
            }
        }
    }

    fn within(&mut self, state: dfa::State, heads: Heads, last: Last, pending: Pending) {
        for (label, goal) in self.cuts.goals(state, heads) {
            if let Some(pending) =
                self.obligations.add(pending, Obligation { state, last: Some(last), goal })
            {
                self.add(
                    Event::Match(self.automaton.outcomes[label as usize].rule),
                    Detail::Between(last, pending),
                );
            }
        }
        let after = self.obligations.choices(pending);
        let target = |symbol| Some((self.step(state, heads, symbol, after[symbol]?)?, symbol));
        let targets = (0..after.len() - 1).filter_map(target).collect();
        self.add_reads(targets);
    }
}

pub fn explore<'c>(
    graph: &'c ModeGraph<'c>,
    automaton: &Automaton,
    symbols: &[Symbol],
    follow: Follow,
    precision: Precision,
) -> Option<Explored<'c>> {
    let spec = graph.spec;
    let lasts = lasts(automaton, symbols);
    let all_changes = (0..spec.modes.len()).flat_map(|mode| {
        let actions = graph.winners[mode]
            .iter()
            .map(|&rule| spec.rules[rule].action)
            .chain(spec.modes[mode].end_action);
        actions.flat_map(move |action| changes(graph, follow, action)).map(move |list| (mode, list))
    });
    let first =
        Detail::Between(Last { before: Before::Nothing, is_word: false, is_ascii_word: false }, 0);
    let mut explorer = Explorer {
        graph,
        automaton,
        follow,
        symbols,
        lasts: &lasts,
        builder: Builder::new(
            if let Follow::Nothing(mode) = follow { mode } else { 0 },
            first,
            all_changes,
        ),
        obligations: Obligations::new(automaton, symbols, &lasts, precision),
        cuts: Cuts::new(automaton),
        events: Numbering::beginning_with([]),
        is_incomplete: false,
    };
    let (mut endings, mut is_cut_short) = (HashMap::new(), false);
    let limit = if precision == Precision::Exact { MAX_STATES_IF_EXACT } else { MAX_STATES };
    while let Some((mode, detail)) = explorer.builder.next_state().filter(|_| !is_cut_short) {
        match detail {
            Detail::Between(last, pending) => explorer.between(mode, last, pending),
            Detail::Within { state, heads, last, pending } => {
                explorer.within(state, heads, last, pending);
            }
            Detail::Unmatched(last, pending) => explorer.end_unmatched(mode, last, pending),
            Detail::Ended => {}
        }
        is_cut_short = explorer.builder.state_count() + explorer.obligations.set_count() > limit;
    }
    if is_cut_short && precision == Precision::Exact {
        return None;
    }
    let Explorer { builder, mut obligations, events, is_incomplete, .. } = explorer;
    let automaton = builder.finish(|detail| match detail {
        Detail::Between(_, pending) => {
            let ending = || {
                obligations
                    .ending(pending)
                    .iter()
                    .flat_map(|it| it.iter())
                    .flat_map(|&it| symbols[it].clone())
                    .collect()
            };
            endings.entry(pending).or_insert_with(ending) == &Vec::<u8>::new()
        }
        _ => false,
    });
    let is_complete = !(is_cut_short || is_incomplete || obligations.is_incomplete);
    Some(Explored { automaton, events: events.values, is_complete, endings })
}
