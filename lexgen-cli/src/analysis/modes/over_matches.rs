//! The pushdown automaton whose terminals are rules. It lets any rule that can win in a mode follow
//! any other, whatever their texts.

use super::automaton::{Builder, ModeAutomaton};
use super::behaviour::Behaviour;
use super::pop_targets::PopTargets;
use crate::analysis::budget::Task;
use crate::pushdown::{self, Grammar, Operation, Terminal, TooLarge, Triple};
use lexgen_core::internal::automata::dfa::State;
use lexgen_core::internal::automata::graph;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::{ModeChange, ModeId, OutsideUse, RuleId, Spec};
use std::collections::{BTreeMap, BTreeSet};

pub struct ModeGraph<'g> {
    pub spec: &'g Spec,
    /// Each action has its behaviour here.
    pub behaviours: Vec<Behaviour>,
    /// Each mode has the rules that can win in it, in rising order.
    pub winners: Vec<Vec<RuleId>>,
}

/// One thing that a rule can do in one mode.
pub struct Transition<'t> {
    pub from: ModeId,
    pub rule: RuleId,
    /// This is `None` for changes that lexgen cannot see.
    pub changes: Option<&'t [ModeChange]>,
    /// The action can also do something else.
    pub is_choice: bool,
    /// The modes that it can end in. A pop has none if nothing is seen to push before it.
    pub to: Vec<ModeId>,
}

fn winners_in(spec: &Spec, automaton: &Automaton, mode: ModeId) -> Vec<RuleId> {
    let mut rules = BTreeSet::from_iter(spec.modes[mode].unmatched_rule);
    for state in ModeGraph::states_of(automaton, mode) {
        rules.extend(automaton.candidates(state).map(|outcome| outcome.rule));
    }
    rules.into_iter().collect()
}

impl<'g> ModeGraph<'g> {
    pub fn new(spec: &'g Spec, automaton: &Automaton) -> Self {
        let winners = (0..spec.modes.len()).map(|mode| winners_in(spec, automaton, mode)).collect();
        ModeGraph { spec, behaviours: Behaviour::of_all(spec), winners }
    }

    /// Gives the states of the minimal DFA that some input of at least one byte leads to in a mode.
    pub fn states_of(automaton: &Automaton, mode: ModeId) -> impl Iterator<Item = State> {
        let dfa = &automaton.dfa;
        let starts = automaton.entries.of_mode(mode).map(|entry| automaton.start_of(entry));
        let first_states = starts.flat_map(|start| dfa.successors(start as usize));
        let states = graph::breadth_first(first_states, |state| dfa.successors(state));
        states.values.into_iter().map(|state| state as State)
    }

    pub fn behaviour(&self, rule: RuleId) -> &Behaviour {
        &self.behaviours[self.spec.rules[rule].action]
    }

    /// Tells what the file's code does with modes, other than on behalf of an action.
    pub fn outside_use(&self) -> OutsideUse {
        let actions = self.spec.actions.iter().chain(&self.spec.pre_action);
        let code = &self.spec.code;
        let mut outside = code.functions.outside_of(actions.map(|action| &action.effects.tree));
        // A mode that the file names, and that no action is seen to enter, is for some other code.
        let entered: BTreeSet<ModeId> =
            self.behaviours.iter().flat_map(|behaviour| &behaviour.named_modes).copied().collect();
        outside.mentioned_modes.extend(code.effects.mentioned_modes.difference(&entered));
        outside
    }

    /// Gives the rules that can win in some mode.
    pub fn live_rules(&self) -> BTreeSet<RuleId> {
        self.winners.iter().flatten().copied().collect()
    }

    /// Gives each rule of a mode with each sequence of changes that it can make.
    fn choices(&self, mode: ModeId) -> impl Iterator<Item = (RuleId, &[ModeChange])> {
        self.winners[mode].iter().flat_map(|&rule| {
            self.behaviour(rule).choices.iter().map(move |list| (rule, list.as_slice()))
        })
    }

    pub(crate) fn automaton(&self) -> ModeAutomaton<'_, ()> {
        let all_changes = (0..self.spec.modes.len())
            .flat_map(|mode| self.choices(mode).map(move |(_, list)| (mode, list)));
        let mut builder = Builder::new(0, (), all_changes);
        while let Some((mode, ())) = builder.next_state() {
            for (rule, list) in self.choices(mode) {
                builder.add_move(rule as Terminal, list, ());
            }
        }
        builder.finish(|()| true)
    }

    /// Lists the transitions of every mode, reached or not, in the order of modes and rules.
    pub fn transitions(&self) -> Vec<Transition<'_>> {
        // Where a pop leads depends on the stack, so that takes a search from the start.
        let reachable = self.automaton().reachable(Task::PopTargets).unwrap_or_default();
        let mut targets = BTreeMap::<_, BTreeSet<ModeId>>::new();
        for (changes, to) in reachable.transitions {
            let rule = changes.read as RuleId;
            targets.entry((changes.origin, rule, changes.list)).or_default().insert(to);
        }
        // That search has seen every run only if no other code enters modes.
        let is_complete = reachable.modes.len() == self.winners.len()
            && !self.outside_use().changes_mode
            && self.behaviours.iter().all(|behaviour| behaviour.computed_changes.is_empty());
        let other_targets = if is_complete { None } else { PopTargets::new(self).ok() };

        let mut transitions = Vec::new();
        for (from, rules) in self.winners.iter().enumerate() {
            for &rule in rules {
                let behaviour = self.behaviour(rule);
                let is_choice = behaviour.choices.len() > 1;
                for list in behaviour.choices.iter().map(Vec::as_slice) {
                    let to = match list.last() {
                        None => continue,
                        Some(&(ModeChange::Begin(to) | ModeChange::Push(to))) => vec![to],
                        Some(ModeChange::Pop) => {
                            let mut ends = targets.remove(&(from, rule, list)).unwrap_or_default();
                            if let Some(other_targets) = &other_targets {
                                ends.extend(other_targets.ends(from, list));
                            }
                            ends.into_iter().collect()
                        }
                    };
                    transitions.push(Transition { from, rule, changes: Some(list), is_choice, to });
                }
                if behaviour.is_unknown {
                    let to = Vec::new();
                    transitions.push(Transition {
                        from,
                        rule,
                        changes: None,
                        is_choice: false,
                        to,
                    });
                }
            }
        }
        transitions
    }

    /// Gives the grammar of the sequences of matches that pop all that they push, and no more. Its
    /// terminals are rules.
    pub fn grammar(&self) -> Result<Grammar, TooLarge> {
        let ModeAutomaton { mut pda, states } = self.automaton();
        for moves in &mut pda.moves {
            moves.retain(|step| step.operation != Operation::Empty);
        }
        let mode_name = |mode: ModeId| self.spec.modes[mode].name.as_str();
        // A mode has several states within actions, so those need their numbers too.
        let state_name = |number: u32| {
            let state = states[number as usize];
            match state.changing {
                None => mode_name(state.mode).to_owned(),
                Some(_) => format!("{}#{number}", mode_name(state.mode)),
            }
        };
        let triple_name = |Triple { from, until }| match until {
            None => format!("[{}]", state_name(from)),
            Some((saved, to)) => {
                format!("[{},{},{}]", state_name(from), mode_name(saved as ModeId), state_name(to))
            }
        };
        let grammar = pushdown::to_grammar(&pda.joined(), &triple_name)?;
        Ok(pushdown::without_useless(&grammar))
    }
}
