//! The pushdown automaton whose terminals are rules. It lets any rule that can win in a mode follow
//! any other, whatever their texts.

use super::automaton::{Builder, ModeAutomaton};
use super::behaviour::Behaviour;
use crate::pushdown::{self, Grammar, MAX_SYMBOLS, Operation, TooLarge, Triple};
use lexgen_core::internal::automata::dfa::DEAD;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::runtime::grammar::Before;
use lexgen_core::internal::spec::{ModeChange, ModeId, RuleId, Spec};
use std::collections::{BTreeMap, BTreeSet};

pub struct ModeGraph<'g> {
    pub spec: &'g Spec,
    /// For each action.
    pub behaviours: Vec<Behaviour>,
    /// For each mode, the rules that can win in it.
    pub winners: Vec<Vec<RuleId>>,
}

/// One thing that a rule can do in one mode.
pub struct Transition<'t> {
    pub from: ModeId,
    pub rule: RuleId,
    /// `None` for changes that lexgen cannot see.
    pub changes: Option<&'t [ModeChange]>,
    /// The action can also do something else.
    pub is_choice: bool,
    /// The modes that it can end in. After a pop, only those that a run from the start shows.
    pub to: Vec<ModeId>,
}

fn winners(spec: &Spec, automaton: &Automaton) -> Vec<Vec<RuleId>> {
    let (dfa, mut seen_in) = (&automaton.dfa, vec![usize::MAX; automaton.dfa.state_count()]);
    let of_mode = |mode: ModeId| {
        let places = [Before::Text, Before::Nothing, Before::LineFeed, Before::Return];
        let mut pending = places.map(|before| automaton.start_after(mode, before)).to_vec();
        let mut rules = BTreeSet::from_iter(spec.modes[mode].unmatched_rule);
        while let Some(state) = pending.pop() {
            for &next in dfa.row(state).iter().filter(|&&next| next != DEAD) {
                if std::mem::replace(&mut seen_in[next as usize], mode) != mode {
                    rules.extend(automaton.candidates(next).map(|outcome| outcome.rule));
                    pending.push(next);
                }
            }
        }
        rules.into_iter().collect()
    };
    (0..spec.modes.len()).map(of_mode).collect()
}

impl<'g> ModeGraph<'g> {
    pub fn new(spec: &'g Spec, automaton: &Automaton) -> Self {
        ModeGraph { spec, behaviours: Behaviour::of_all(spec), winners: winners(spec, automaton) }
    }

    pub fn behaviour(&self, rule: RuleId) -> &Behaviour {
        &self.behaviours[self.spec.rules[rule].action]
    }

    /// The rules that can win in some mode.
    pub fn live_rules(&self) -> BTreeSet<RuleId> {
        self.winners.iter().flatten().copied().collect()
    }

    /// Each rule of a mode with each of its choices.
    fn choices(&self, mode: ModeId) -> impl Iterator<Item = (RuleId, &[ModeChange])> {
        let of_rule =
            |&rule: &RuleId| self.behaviour(rule).choices.iter().map(move |it| (rule, &it[..]));
        self.winners[mode].iter().flat_map(of_rule)
    }

    pub(crate) fn automaton(&self) -> ModeAutomaton<'_, ()> {
        let all =
            (0..self.winners.len()).flat_map(|mode| self.choices(mode).map(move |it| (mode, it.1)));
        let mut builder = Builder::new(0, (), all);
        while let Some((mode, ())) = builder.next_state() {
            self.choices(mode).for_each(|(rule, list)| builder.add_move(rule as u32, list, ()));
        }
        builder.finish(|()| true)
    }

    /// For every mode, reached or not, in the order of modes and rules.
    pub fn transitions(&self) -> Vec<Transition<'_>> {
        let mut after_pops = BTreeMap::<_, Vec<ModeId>>::new();
        for (changes, to) in
            self.automaton().reach(MAX_SYMBOLS).into_iter().flat_map(|it| it.transitions)
        {
            after_pops
                .entry((changes.origin, changes.read as usize, changes.list))
                .or_default()
                .push(to);
        }
        let mut transitions = Vec::new();
        for (from, rules) in self.winners.iter().enumerate() {
            for &rule in rules {
                let behaviour = self.behaviour(rule);
                for list in &behaviour.choices {
                    let to = match list.last() {
                        None => continue,
                        Some(&(ModeChange::Begin(to) | ModeChange::Push(to))) => vec![to],
                        Some(ModeChange::Pop) => {
                            after_pops.remove(&(from, rule, &list[..])).unwrap_or_default()
                        }
                    };
                    transitions.push(Transition {
                        from,
                        rule,
                        changes: Some(list),
                        is_choice: behaviour.choices.len() > 1,
                        to,
                    });
                }
                transitions.extend(behaviour.is_unknown.then(|| Transition {
                    from,
                    rule,
                    changes: None,
                    is_choice: false,
                    to: Vec::new(),
                }));
            }
        }
        transitions
    }

    /// Of the sequences of matches that pop all that they push, and no more. Its terminals are rules.
    pub fn grammar(&self) -> Result<Grammar, TooLarge> {
        let ModeAutomaton { mut pda, states } = self.automaton();
        pda.moves.iter_mut().for_each(|moves| moves.retain(|it| it.operation != Operation::Empty));
        let mode = |mode: usize| self.spec.modes[mode].name.as_str();
        let state = |number: u32| match states[number as usize] {
            state if state.changing.is_none() => mode(state.mode).to_owned(),
            state => format!("{}#{number}", mode(state.mode)),
        };
        let name = |Triple { from, until }| match until {
            None => format!("[{}]", state(from)),
            Some((saved, to)) => {
                format!("[{},{},{}]", state(from), mode(saved as usize), state(to))
            }
        };
        Ok(pushdown::without_useless(&pushdown::to_grammar(&pda.joined(), &name)?))
    }
}
