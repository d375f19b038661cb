//! Actions that do not do what their author is likely to expect.

use crate::diagnostic::Diagnostic;
use crate::lint::Lint;
use crate::spec::{Action, ActionId, Effects, Method, ModeChange, Spec};
use std::collections::BTreeSet;

/// Finds the actions for which a stream waits until its end.
pub fn held_tokens(spec: &Spec) -> Vec<Diagnostic> {
    let echoes = spec.echoes();
    // The pre-action holds every token, so one finding says it all.
    if let Some(pre_action) = &spec.pre_action {
        if let Some(method) = spec.method_needing_all(None, echoes) {
            return vec![held_token(pre_action, method)];
        }
    }
    let actions: BTreeSet<ActionId> = spec.rules.iter().map(|rule| rule.action).collect();
    let mut findings = Vec::new();
    for action in actions {
        if let Some(method) = spec.method_needing_all(Some(action), echoes) {
            findings.push(held_token(&spec.actions[action], method));
        }
    }
    findings
}

fn held_token(action: &Action, method: Method) -> Diagnostic {
    let message = format!(
        "this action reads ahead with `{}`, so a stream holds its token until the end of the input",
        method.name()
    );
    Diagnostic::lint(Lint::HeldToken, action.span, message).help(
        "where too little has arrived, call `lex.wait_for_input()` and return if it is true; \
        or match that text with the pattern, or as trailing context",
    )
}

/// Finds the end-of-input actions that close one block and give a token. flex would run them again.
pub fn repeating_ends(spec: &Spec) -> Vec<Diagnostic> {
    if spec.token_type.is_none() || spec.c_evidence.is_some() {
        return Vec::new();
    }
    let actions: BTreeSet<ActionId> =
        spec.modes.iter().filter_map(|mode| mode.end_action).collect();
    let mut findings = Vec::new();
    for action in actions {
        if expects_another_run(spec, action) {
            let message =
                "no end-of-input action runs after this one, so blocks that are still open stay so";
            let help = "flex would run one again; here, close them all in a loop, with `lex.emit(token)` for each";
            let span = spec.actions[action].span;
            findings.push(Diagnostic::lint(Lint::EofRunsOnce, span, message).help(help));
        }
    }
    findings
}

fn expects_another_run(spec: &Spec, action: ActionId) -> bool {
    let effects = &spec.actions[action].effects;
    let closes_one_block =
        effects.reaches(Method::Pop) || counts_down(effects) || enters_closing_mode(spec, action);
    let always_terminates = effects.calls(Method::Terminate) && !effects.tree.has_choice();
    let is_meant_as_last = effects.reaches(Method::Emit) || always_terminates;
    closes_one_block && !is_meant_as_last && effects.may_give_token()
}

/// Whether the action seems to take one open block off a stack or a counter in the lexer's state.
fn counts_down(effects: &Effects) -> bool {
    if effects.helpers_methods.contains(&Method::State) {
        return true;
    }
    let tests = effects.tree.has_choice() || effects.tree.calls_any_of(&["map"]);
    let removes = effects.tree.calls_any_of(&["pop", "pop_front", "pop_back", "take", "sub"]);
    effects.calls(Method::State) && tests && removes
}

/// Whether the action enters a mode in which another end-of-input action would give a token.
fn enters_closing_mode(spec: &Spec, action: ActionId) -> bool {
    spec.actions[action].effects.mode_changes.iter().any(|&change| {
        let ModeChange::Begin(mode) = change else { return false };
        let Some(next) = spec.modes[mode].end_action else { return false };
        next != action && spec.actions[next].effects.may_give_token()
    })
}
