//! The states of the folded automaton, and their moves.
//!
//! To run on into the next token, a state must know that token's entry. So it holds the mode and
//! what its last byte is to `^`, beside the DFA's state.

use super::clues::{StringClues, string_clues};
use crate::automata::byte_set::{ByteClasses, ByteSet};
use crate::automata::dfa::{DEAD, Dfa, Numbering, State};
use crate::compile::{Automaton, BEFORES, Entry};
use crate::runtime::grammar::{BAIL, Before};
use crate::spec::{ModeChange, ModeId, Spec};
use crate::tables::quiet;
use std::collections::VecDeque;

/// Strings are looked for only in the first mode.
const CLUES_MODE: ModeId = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Phase {
    /// No byte of the block has been read.
    Start,
    /// The last byte was a token's first.
    First,
    /// The last byte went on with a token.
    Later,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FoldedState {
    mode: ModeId,
    /// This is `DEAD` after a byte that no rule begins with, and in place of a state that did not
    /// fit.
    state: State,
    pub phase: Phase,
    /// What the last byte is to a token that begins after it.
    last: Before,
}

impl FoldedState {
    pub fn in_string(clues: StringClues) -> Self {
        FoldedState { mode: CLUES_MODE, state: clues.body, phase: Phase::Later, last: Before::Text }
    }

    /// What stands in for this state if it is not in the table. That one bails at once.
    pub fn lost(self) -> Self {
        FoldedState { state: DEAD, last: Before::Text, ..self }
    }

    /// What was matched if the token ends here. `verdicts` are those of the DFA's states.
    pub fn verdict(self, verdicts: &[u16]) -> u16 {
        if self.phase == Phase::Start || self.state == DEAD {
            BAIL
        } else {
            verdicts[self.state as usize]
        }
    }
}

pub struct FoldedAutomaton<'f> {
    spec: &'f Spec,
    automaton: &'f Automaton,
    dfa: Dfa,
    members: Vec<ByteSet>,
    /// What each class of bytes is to `^`.
    befores: Vec<Before>,
    /// For each mode, the one that `pop` most likely returns to.
    callers: Vec<ModeId>,
    pub clues: Option<StringClues>,
}

impl<'f> FoldedAutomaton<'f> {
    pub fn new(spec: &'f Spec, automaton: &'f Automaton, dfa: &Dfa) -> Self {
        let clues = string_clues(dfa, automaton.start_in(dfa, Entry::within_line(CLUES_MODE)));
        let has_line_anchors = automaton.has_line_anchors(dfa);
        let before = |byte: u8| match byte {
            b'\n' if has_line_anchors => Before::LineFeed,
            b'\r' if automaton.entries.has_special_anchors() => Before::Return,
            _ => Before::Text,
        };
        // Bytes that differ to `^`, or as clues, now move differently and need their own classes.
        let dfa = dfa.refine(|byte| {
            let is_clue = clues.is_some_and(|clues| clues.bytes.contains(byte));
            2 * before(byte) as u8 + u8::from(is_clue)
        });
        FoldedAutomaton {
            spec,
            automaton,
            members: dfa.classes.members(),
            befores: dfa.classes.representatives.iter().map(|&byte| before(byte)).collect(),
            callers: callers(spec),
            clues,
            dfa,
        }
    }

    pub fn classes(&self) -> &ByteClasses {
        &self.dfa.classes
    }

    pub fn start(&self, entry: Entry) -> FoldedState {
        let state = self.dfa_start(entry);
        FoldedState { mode: entry.mode, state, phase: Phase::Start, last: Before::Text }
    }

    fn dfa_start(&self, entry: Entry) -> State {
        self.automaton.start_in(&self.dfa, entry)
    }

    /// Chooses up to `room` states: mode by mode, and nearest to the start first. Those that only
    /// bytes beyond ASCII lead to come after all the modes.
    pub fn likeliest_states(&self, room: usize) -> Vec<FoldedState> {
        let mut chosen = Numbering::default();
        let mut common = VecDeque::new();
        let mut rare = VecDeque::new();
        let mut modes = 0..self.spec.modes.len();
        while chosen.values.len() < room {
            // Begin the next mode with its starts, and with the stand-ins for what will not fit.
            if common.is_empty() {
                if let Some(mode) = modes.next() {
                    common.extend(BEFORES.map(|before| self.start(Entry { mode, before })));
                    let lost = self.start(Entry::within_line(mode)).lost();
                    common.push_back(FoldedState { phase: Phase::First, ..lost });
                    common.push_back(FoldedState { phase: Phase::Later, ..lost });
                }
            }

            let Some(state) = common.pop_front().or_else(|| rare.pop_front()) else { break };
            if chosen.get(&state).is_some() {
                continue;
            }
            chosen.number(state);

            // Queue its targets. Neighbouring classes often share one, which saves a look-up.
            let mut last_target = state;
            for (target, byte) in self.targets(state).zip(&self.dfa.classes.representatives) {
                if target != last_target && chosen.get(&target).is_none() {
                    let queue = if byte.is_ascii() { &mut common } else { &mut rare };
                    queue.push_back(target);
                }
                last_target = target;
            }
        }
        chosen.values
    }

    /// Gives the stops of a quiet state. A search may pass bytes only within a token.
    pub fn stops(&self, state: FoldedState) -> Option<[u8; 3]> {
        if state.phase != Phase::Later {
            return None;
        }
        quiet::stops(&self.dfa, &self.members, state.state, self.spec.text)
    }

    /// Where a state goes on each class.
    pub fn targets(&self, from: FoldedState) -> impl Iterator<Item = FoldedState> {
        // Find the moves that go on with this token. At a start there is none to go on with.
        let is_start = from.phase == Phase::Start;
        let going_on = self.dfa.row(if is_start { DEAD } else { from.state });

        // Find the moves that begin the next token.
        let next_mode = if is_start { from.mode } else { self.mode_after(from) };
        let is_stray = from.phase == Phase::First && from.state == DEAD;
        let next_start = match self.clues {
            _ if is_start => from.state,
            // A stray byte suggests that a lane began inside a string, and this puts it right.
            Some(clues) if is_stray && from.mode == CLUES_MODE => clues.body,
            _ => self.dfa_start(Entry { mode: next_mode, before: from.last }),
        };
        let beginning = self.dfa.row(next_start);
        let beginning_within_line = self.dfa.row(self.dfa_start(Entry::within_line(next_mode)));

        (0..going_on.len()).map(move |class| {
            let last = self.befores[class];
            let state = going_on[class];
            if state != DEAD {
                return FoldedState { mode: from.mode, state, phase: Phase::Later, last };
            }
            // No line begins between CR and LF.
            let is_crlf = from.last == Before::Return && last == Before::LineFeed;
            let state = if is_crlf { beginning_within_line[class] } else { beginning[class] };
            FoldedState { mode: next_mode, state, phase: Phase::First, last }
        })
    }

    /// Predicts the mode after a token that ends here. The engine checks once the action has run.
    fn mode_after(&self, end: FoldedState) -> ModeId {
        let mut mode = end.mode;
        if let Some(outcome) = self.automaton.outcomes_of(self.dfa.labels(end.state)).next() {
            for change in &self.spec.effects(outcome.rule).mode_changes {
                mode = match *change {
                    ModeChange::Begin(next) | ModeChange::Push(next) => next,
                    ModeChange::Pop => self.callers[mode],
                };
            }
        }
        mode
    }
}

/// Guesses for each mode the one that pushes it: the first other mode of the first rule that does.
fn callers(spec: &Spec) -> Vec<ModeId> {
    let mut callers = vec![0; spec.modes.len()];
    for (number, rule) in spec.rules.iter().enumerate().rev() {
        for change in &spec.effects(number).mode_changes {
            let &ModeChange::Push(pushed) = change else { continue };
            if let Some(&caller) = rule.modes.iter().find(|&&mode| mode != pushed) {
                callers[pushed] = caller;
            }
        }
    }
    callers
}
