//! What each action may do to the modes, and how sure that is.

use super::flow;
use lexgen_core::internal::spec::{
    ActionId, Effects, Fact, Method, MethodKind, ModeChange, ModeId, Spec, Tree, ValueKind,
};
use std::collections::BTreeSet;

/// How sure it is that the built lexer goes on as `lexgen run` does. The surest is least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trust {
    Certain,
    /// It does, unless code that lexgen cannot see changes the mode or moves the cursor.
    Likely,
    /// The action's own text shows that it may not.
    Doubtful,
}

#[derive(Clone, Debug)]
pub struct Behaviour {
    /// Each sequence of changes that the action's text shows it can make.
    pub choices: Vec<Vec<ModeChange>>,
    /// It may make others: it names no mode in a change, or calls code that lexgen cannot see.
    pub is_unknown: bool,
    /// The same holds, and the lexer has another mode that it could be led to.
    pub hides_change: bool,
    /// It calls these of `begin` and `push` with a mode that it computes.
    pub computed_changes: BTreeSet<Method>,
    /// It names these modes, or enters them through helpers.
    pub named_modes: BTreeSet<ModeId>,
    /// The next match may begin in another mode or at another place than `lexgen run` has it.
    pub may_mislead_run: bool,
    /// It may move the cursor, reject its match, or stop the lexer.
    pub may_interfere: bool,
    pub trust: Trust,
}

impl Behaviour {
    /// The behaviour of each action, together with the pre-action that runs before it.
    pub fn of_all(spec: &Spec) -> Vec<Behaviour> {
        let mut all: Vec<Behaviour> =
            spec.actions.iter().map(|action| Behaviour::of(spec, &action.effects)).collect();
        if let Some(pre_action) = &spec.pre_action {
            let before = Behaviour::of(spec, &pre_action.effects);
            let may_be_skipped = may_replace_action(&pre_action.effects);
            let actions: BTreeSet<ActionId> = spec.rules.iter().map(|rule| rule.action).collect();
            for action in actions {
                all[action].follow(&before, may_be_skipped);
            }
        }
        for (rule, may_reject) in spec.rules.iter().zip(spec.rejecting_rules()) {
            if may_reject {
                let behaviour = &mut all[rule.action];
                behaviour.may_interfere = true;
                behaviour.trust = behaviour.trust.max(Trust::Likely);
            }
        }
        for behaviour in &mut all {
            behaviour.hides_change = behaviour.is_unknown && spec.modes.len() > 1;
            behaviour.may_mislead_run |= behaviour.hides_change;
        }
        all
    }

    pub fn of(spec: &Spec, effects: &Effects) -> Self {
        let tree = effects.tree_of_changes();
        let sequences = flow::sequences(tree);
        let facts = spec.code.functions.facts_about(&effects.tree);
        let calls_any = |kind| {
            facts.iter().any(|fact| matches!(fact, Fact::Calls(method) if method.kind() == kind))
        };
        let runs_unseen_code =
            facts.contains(&Fact::RunsUnseenCode) || calls_any(MethodKind::RunsActions);
        let moves_cursor = calls_any(MethodKind::Extends)
            || calls_any(MethodKind::Rewinds)
            || facts.contains(&Fact::TakesInput);
        let may_interfere = facts.iter().copied().any(interferes);
        // A derived lexer has no modes, but its callbacks may move the cursor.
        let has_callback = spec.derive.is_some() && effects.uses_helpers;

        // `lexgen run` makes just the unconditional changes.
        let differs_from_run = sequences.known != [&effects.mode_changes[..]];
        let trust = if sequences.has_others || may_interfere || differs_from_run {
            Trust::Doubtful
        } else if runs_unseen_code || has_callback {
            Trust::Likely
        } else {
            Trust::Certain
        };

        // A change that only a `?` can skip is made on all sound input.
        let lacks_change =
            sequences.known.iter().any(|list| !effects.mode_changes.starts_with(list));
        let mut behaviour = Behaviour {
            choices: sequences.known,
            is_unknown: sequences.has_others || runs_unseen_code,
            hides_change: false,
            computed_changes: BTreeSet::new(),
            named_modes: effects.mentioned_modes.clone(),
            may_mislead_run: lacks_change || moves_cursor,
            may_interfere,
            trust,
        };
        for node in tree.nodes().filter(|node| node.changes_mode()) {
            match (node.mode_change(), node) {
                (Some(ModeChange::Begin(mode) | ModeChange::Push(mode)), _) => {
                    behaviour.named_modes.insert(mode);
                }
                (None, Tree::Method { method, .. }) => {
                    behaviour.computed_changes.insert(*method);
                }
                _ => {}
            }
        }
        behaviour
    }

    /// Takes the pre-action into account. If that gives a value, this action does not run.
    fn follow(&mut self, before: &Behaviour, may_be_skipped: bool) {
        if may_be_skipped && !self.choices.contains(&Vec::new()) {
            self.choices.push(Vec::new());
            self.trust = Trust::Doubtful;
        }
        self.is_unknown |= before.is_unknown;
        self.computed_changes.extend(&before.computed_changes);
        self.may_mislead_run |= before.may_mislead_run;
        self.may_interfere |= before.may_interfere;
        self.trust = self.trust.max(before.trust);
        if before.choices.iter().any(|changes| !changes.is_empty()) {
            self.is_unknown = true;
            self.trust = Trust::Doubtful;
        }
    }

    /// Whether the user is told that a sample may not hold after this action.
    pub fn is_uncertain(&self) -> bool {
        self.trust == Trust::Doubtful || self.hides_change
    }

    /// The changes that it makes every time, if it makes no others.
    pub fn certain_changes(&self) -> Option<&[ModeChange]> {
        match &self.choices[..] {
            [only] if !self.is_unknown => Some(only),
            _ => None,
        }
    }
}

/// Whether the pre-action seems to give a value for some matches, in place of their own action.
fn may_replace_action(pre_action: &Effects) -> bool {
    let returns_early = pre_action.tree.returns().next().is_some();
    let chooses_value =
        pre_action.tree.has_choice() && pre_action.final_value != ValueKind::Nothing;
    returns_early || chooses_value
}

fn interferes(fact: Fact) -> bool {
    match fact {
        // `more` moves the start of the next token, but not that of the next match.
        Fact::Calls(Method::More) | Fact::RunsUnseenCode => false,
        Fact::Calls(Method::Terminate | Method::SetLineStart) | Fact::TakesInput | Fact::Stops => {
            true
        }
        Fact::Calls(method) => matches!(
            method.kind(),
            MethodKind::Extends | MethodKind::Rewinds | MethodKind::RunsActions
        ),
    }
}
