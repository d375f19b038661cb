//! What each action may do to the modes, and how sure that is.

use super::flow;
use lexgen_core::internal::spec::{
    ActionId, Effects, Method, MethodKind, ModeChange, Spec, ValueKind,
};
use std::collections::BTreeSet;

/// After a call of one of these, no more input is lexed.
const STOPS: &[&str] = &[
    "YY_FATAL_ERROR",
    "abort",
    "exit",
    "panic",
    "panic_any",
    "resume_unwind",
    "todo",
    "unimplemented",
    "unreachable",
];

/// With these, C takes input by itself, or has other input lexed.
const C_INPUT_FUNCTIONS: &[&str] = &[
    "YY_FLUSH_BUFFER",
    "input",
    "yy_flush_buffer",
    "yy_scan_buffer",
    "yy_scan_bytes",
    "yy_scan_string",
    "yy_switch_to_buffer",
    "yypop_buffer_state",
    "yypush_buffer_state",
    "yyrestart",
];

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
    /// It may move the cursor, reject its match, or stop the lexer.
    pub may_interfere: bool,
    pub trust: Trust,
}

impl Behaviour {
    /// The behaviour of each action, together with the pre-action that runs before it.
    pub fn of_all(spec: &Spec) -> Vec<Behaviour> {
        let is_c = spec.c_evidence.is_some();
        let mut all: Vec<Behaviour> =
            spec.actions.iter().map(|action| Behaviour::of(&action.effects, is_c)).collect();
        if let Some(pre_action) = &spec.pre_action {
            let before = Behaviour::of(&pre_action.effects, is_c);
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
        all
    }

    fn of(effects: &Effects, is_c: bool) -> Self {
        let sequences = flow::sequences(&effects.tree);
        let helpers_change_mode =
            effects.helpers_methods.iter().any(|method| method.kind() == MethodKind::ChangesMode);
        let has_unlisted_changes = sequences.has_others || helpers_change_mode;
        let runs_unseen_code = runs_unseen_code(effects, is_c);
        let may_interfere = may_interfere(effects, is_c);

        // `lexgen run` makes just the unconditional changes.
        let differs_from_run = sequences.known != [&effects.mode_changes[..]];
        let trust = if has_unlisted_changes || may_interfere || differs_from_run {
            Trust::Doubtful
        } else if runs_unseen_code {
            Trust::Likely
        } else {
            Trust::Certain
        };
        let is_unknown = has_unlisted_changes || runs_unseen_code;
        Behaviour { choices: sequences.known, is_unknown, may_interfere, trust }
    }

    /// Takes the pre-action into account. If that gives a value, this action does not run.
    fn follow(&mut self, before: &Behaviour, may_be_skipped: bool) {
        if may_be_skipped && !self.choices.contains(&Vec::new()) {
            self.choices.push(Vec::new());
            self.trust = Trust::Doubtful;
        }
        self.is_unknown |= before.is_unknown;
        self.may_interfere |= before.may_interfere;
        self.trust = self.trust.max(before.trust);
        if before.choices.iter().any(|changes| !changes.is_empty()) {
            self.is_unknown = true;
            self.trust = Trust::Doubtful;
        }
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

/// Whether the action runs code that lexgen cannot see, and that may well change the mode.
fn runs_unseen_code(effects: &Effects, is_c: bool) -> bool {
    if !is_c {
        return effects.is_opaque();
    }
    // Nearly all C is opaque, so it takes more of a sign. A mode that the action neither enters nor
    // tests is passed to something, and may be entered there.
    let enters_or_tests_mode = effects.reached_methods().any(|method| {
        method.kind() == MethodKind::ChangesMode || matches!(method, Method::Mode | Method::Top)
    });
    let passes_mode = !effects.mentioned_modes.is_empty() && !enters_or_tests_mode;
    effects.uses_macros || passes_mode
}

fn may_interfere(effects: &Effects, is_c: bool) -> bool {
    let interferes = |method: Method| match method {
        // This one moves the start of the next token, but not that of the next match.
        Method::More => false,
        Method::Terminate | Method::SetLineStart => true,
        _ => matches!(
            method.kind(),
            MethodKind::Extends | MethodKind::Rewinds | MethodKind::RunsActions
        ),
    };
    effects.reached_methods().any(interferes)
        || effects.tree.calls_any_of(STOPS)
        || is_c && effects.tree.calls_any_of(C_INPUT_FUNCTIONS)
}
