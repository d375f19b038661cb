//! Builds the automaton over characters: each state is one of the DFA, with the obligations that
//! earlier tokens have left.
//!
//! The automaton guesses where each token ends. Within a token it may read on, or end the token for
//! any branch that could end there. That adds an obligation, which refuses every later text on
//! which the guess would have been wrong. Only the states that some input reaches are built.

use super::characters::{CharacterPda, Event, Follow};
use super::goal::Goal;
use super::obligations::{NONE_PENDING, Obligation, Obligations, Pending, Precision};
use super::token_ends::{Heads, TokenEnds};
use crate::analysis::budget::{Task, WorkBudget};
use crate::analysis::modes::{Builder, ModeGraph};
use crate::pushdown::TooLarge;
use lexgen_core::internal::analysis::alphabet::{self, Symbol};
use lexgen_core::internal::analysis::winner::{Lookaround, Neighbour};
use lexgen_core::internal::automata::dfa::{self, DEAD, Numbering};
use lexgen_core::internal::compile::{Automaton, Entry};
use lexgen_core::internal::runtime::grammar::{BOM, Before};
use lexgen_core::internal::spec::{ActionId, ModeChange, ModeId};
use std::collections::HashMap;

/// Says where in an item the automaton is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Position {
    /// The next character begins an item.
    Between(Past),
    /// A token has begun.
    Within(Token, Past),
    /// The one character of an error has been read.
    Unmatched(Past),
    /// The input has ended.
    Ended,
}

/// What the input so far means for the rest of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Past {
    last: Neighbour,
    pub pending: Pending,
}

/// Says how far the current token has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Token {
    state: dfa::State,
    heads: Heads,
}

/// Fails only if an exact automaton would be too large.
pub fn explore<'c>(
    graph: &'c ModeGraph<'c>,
    automaton: &Automaton,
    follow: Follow,
    precision: Precision,
) -> Result<CharacterPda<'c>, TooLarge> {
    let symbols = alphabet::symbols(&[&automaton.dfa], graph.spec.text);
    let lookaround = Lookaround::of(&[automaton]);
    let first_mode = if let Follow::Nothing(mode) = follow { mode } else { 0 };
    let first_position = Position::Between(Past { last: Neighbour::Edge, pending: NONE_PENDING });
    let mut explorer = Explorer {
        graph,
        automaton,
        follow,
        symbols: &symbols,
        lasts: symbols.iter().map(|symbol| lookaround.as_last(symbol)).collect(),
        builder: Builder::new(first_mode, first_position, all_changes(graph, follow)),
        obligations: Obligations::new(automaton, &symbols, &lookaround, precision),
        token_ends: TokenEnds::new(automaton),
        events: Numbering::beginning_with([]),
        is_incomplete: false,
    };
    if precision == Precision::Exact {
        explorer.add_all_moves(Task::ExactAutomaton)?;
    } else if explorer.add_all_moves(Task::ApproximateAutomaton).is_err() {
        explorer.is_incomplete = true;
    }

    // A state accepts if it lies between items, and no obligation needs more text.
    let Explorer { builder, mut obligations, events, is_incomplete, .. } = explorer;
    let mut endings = HashMap::new();
    let automaton = builder.finish(|position| {
        let Position::Between(Past { pending, .. }) = position else { return false };
        let ending: &Vec<u8> = endings.entry(pending).or_insert_with(|| {
            let ending = obligations.ending(pending).unwrap_or_default();
            ending.iter().flat_map(|&symbol| &symbols[symbol]).copied().collect()
        });
        ending.is_empty()
    });
    let is_complete = !is_incomplete && !obligations.is_incomplete;
    Ok(CharacterPda { graph, automaton, events: events.values, symbols, is_complete, endings })
}

/// Lists the sequences of mode changes that the automaton can make for an action.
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

/// Lists each mode with each sequence of changes that can be made in it.
fn all_changes<'c>(
    graph: &'c ModeGraph<'c>,
    follow: Follow,
) -> impl Iterator<Item = (ModeId, &'c [ModeChange])> {
    let spec = graph.spec;
    (0..spec.modes.len()).flat_map(move |mode| {
        let rule_actions = graph.winners[mode].iter().map(|&rule| spec.rules[rule].action);
        let actions = rule_actions.chain(spec.modes[mode].end_action);
        let lists = actions.flat_map(move |action| changes(graph, follow, action));
        lists.map(move |list| (mode, list))
    })
}

struct Explorer<'c, 'e> {
    graph: &'c ModeGraph<'c>,
    automaton: &'e Automaton,
    follow: Follow,
    symbols: &'e [Symbol],
    /// This says what each symbol is to the place after it.
    lasts: Vec<Neighbour>,
    builder: Builder<'c, Position>,
    obligations: Obligations<'e>,
    token_ends: TokenEnds<'e>,
    events: Numbering<Event>,
    /// Some input has no run.
    is_incomplete: bool,
}

impl Explorer<'_, '_> {
    fn add_all_moves(&mut self, task: Task) -> Result<(), TooLarge> {
        let budget = WorkBudget::new(task);
        while let Some((mode, position)) = self.builder.next_state() {
            match position {
                Position::Between(past) => self.add_moves_between(mode, past),
                Position::Within(token, past) => self.add_moves_within(token, past),
                Position::Unmatched(past) => self.add_end_of_unmatched(mode, past),
                Position::Ended => {}
            }
            budget.charge_up_to(self.builder.state_count() + self.obligations.set_count())?;
        }
        Ok(())
    }

    fn add_moves_between(&mut self, mode: ModeId, past: Past) {
        let successors = self.obligations.successors(past.pending);
        // Nearly every symbol has the same start, so that is found only once.
        let usual_before = past.last.before(&[]);
        let usual_start = self.start_token(mode, usual_before);

        // Each symbol that the obligations allow may begin a token, or be unmatched.
        let mut reads = Vec::new();
        for (symbol, bytes) in self.symbols.iter().enumerate() {
            let Some(pending) = successors.after_symbol[symbol] else { continue };
            // At the very start, the lexer may pass over a byte-order mark.
            if past.last == Neighbour::Edge && bytes == BOM {
                continue;
            }
            let before = past.last.before(bytes);
            let start =
                if before == usual_before { usual_start } else { self.start_token(mode, before) };
            if let Some(target) = self.read_in_token(start, symbol, pending) {
                reads.push((symbol, target));
            }
            if let Some(target) = self.read_unmatched(start, symbol, pending) {
                reads.push((symbol, target));
            }
        }
        self.add_reads(reads);

        self.add_empty_matches(usual_start, past);
        if let Some(action) = self.graph.spec.modes[mode].end_action {
            if successors.may_end {
                self.add_move(Event::End(action), Position::Ended);
            }
        }
    }

    fn add_moves_within(&mut self, token: Token, past: Past) {
        // The token may end here, for each branch that some later text lets win.
        for (label, goal) in self.token_ends.goals(token.state, token.heads) {
            let obligation = Obligation { state: token.state, last: Some(past.last), goal };
            if let Some(pending) = self.obligations.add(past.pending, obligation) {
                let rule = self.automaton.outcomes[label as usize].rule;
                self.add_move(Event::Match(rule), Position::Between(Past { pending, ..past }));
            }
        }

        // Or it may go on, with a symbol that the earlier tokens' obligations allow.
        let successors = self.obligations.successors(past.pending);
        let mut reads = Vec::new();
        for (symbol, &pending) in successors.after_symbol.iter().enumerate() {
            let Some(pending) = pending else { continue };
            if let Some(target) = self.read_in_token(token, symbol, pending) {
                reads.push((symbol, target));
            }
        }
        self.add_reads(reads);
    }

    /// A rule with trailing context may have an empty token, if it changes the mode.
    fn add_empty_matches(&mut self, start: Token, past: Past) {
        for (label, goal) in self.token_ends.goals(start.state, start.heads) {
            let obligation = Obligation { state: start.state, last: None, goal };
            let Some(pending) = self.obligations.add(past.pending, obligation) else { continue };
            // A run of empty tokens that gets nowhere is an error, which this automaton lacks.
            self.is_incomplete = true;
            let rule = self.automaton.outcomes[label as usize].rule;
            let changes_mode = !self.graph.spec.effects(rule).mode_changes.is_empty()
                && !matches!(self.follow, Follow::Nothing(_));
            let is_start_certain = past.last.before_any_text().is_some();
            if changes_mode && is_start_certain {
                self.add_move(Event::Match(rule), Position::Between(Past { pending, ..past }));
            }
        }
    }

    fn add_end_of_unmatched(&mut self, mode: ModeId, past: Past) {
        let Some(rule) = self.graph.spec.modes[mode].unmatched_rule else {
            self.add_move(Event::Error, Position::Between(past));
            return;
        };
        // The rule for unmatched input takes a whole run of it. This automaton has only runs of one
        // character, so a match must come next. Where an anchor is in doubt, it counts on none.
        self.is_incomplete = true;
        let before = past.last.before_any_text().unwrap_or(Before::Text);
        let state = self.automaton.start_of(Entry { mode, before });
        let obligation = Obligation { state, last: None, goal: Goal::NextCharacterMatches };
        if let Some(pending) = self.obligations.add(past.pending, obligation) {
            self.add_move(Event::Match(rule), Position::Between(Past { pending, ..past }));
        }
    }

    fn start_token(&mut self, mode: ModeId, before: Before) -> Token {
        let state = self.automaton.start_of(Entry { mode, before });
        Token { state, heads: self.token_ends.first_heads(state) }
    }

    /// Gives the position after a symbol, if the token can go on with it. `pending` is what that
    /// symbol leaves of the obligations.
    fn read_in_token(&mut self, token: Token, symbol: usize, pending: Pending) -> Option<Position> {
        let bytes = &self.symbols[symbol];
        let state = self.automaton.dfa.walk(token.state, bytes);
        if state == DEAD {
            return None;
        }
        let heads = self.token_ends.heads_after(token.heads, bytes, state);
        Some(Position::Within(Token { state, heads }, Past { last: self.lasts[symbol], pending }))
    }

    /// Does the same if the symbol can be unmatched, which it is if no match begins with it.
    fn read_unmatched(
        &mut self,
        start: Token,
        symbol: usize,
        pending: Pending,
    ) -> Option<Position> {
        let dfa = &self.automaton.dfa;
        let state = dfa.walk(start.state, &self.symbols[symbol]);
        if self.automaton.is_settled(dfa.labels(state)) {
            return None;
        }
        // This error could cover more than one character, and the automaton has no such errors.
        if state != DEAD && self.graph.spec.has_long_errors {
            self.is_incomplete = true;
            return None;
        }
        let last = self.lasts[symbol];
        let obligation = Obligation { state, last: Some(last), goal: Goal::NoMatch };
        let pending = self.obligations.add(pending, obligation)?;
        Some(Position::Unmatched(Past { last, pending }))
    }

    /// Adds one move for all the symbols that have the same target.
    fn add_reads(&mut self, reads: Vec<(usize, Position)>) {
        let mut targets = Numbering::beginning_with([]);
        let mut symbol_lists: Vec<Vec<usize>> = Vec::new();
        for (symbol, target) in reads {
            let number = targets.number(target) as usize;
            if number == symbol_lists.len() {
                symbol_lists.push(Vec::new());
            }
            symbol_lists[number].push(symbol);
        }
        for (target, symbols) in targets.values.into_iter().zip(symbol_lists) {
            self.add_move(Event::Read(symbols), target);
        }
    }

    /// Adds a move for an event, or one for each way in which its action can change the mode.
    fn add_move(&mut self, event: Event, target: Position) {
        let action = event.action(self.graph.spec);
        let read = self.events.number(event);
        let Some(action) = action else {
            self.builder.add_move(read, &[], target);
            return;
        };
        for list in changes(self.graph, self.follow, action) {
            self.builder.add_move(read, list, target);
        }
    }
}
