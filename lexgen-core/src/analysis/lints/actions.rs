//! Actions that do not do what their author is likely to expect.

use crate::diagnostic::Diagnostic;
use crate::emit::values::{self, Convert};
use crate::lint::Lint;
use crate::spec::{Action, ActionId, Method, MethodKind, ModeChange, Spec, Word};
use std::collections::BTreeSet;
use syn::Expr;

/// Actions for which a stream waits until its end.
pub fn held_tokens(spec: &Spec) -> Vec<Diagnostic> {
    let echoes = spec.echoes();
    let finding = |action: &Action, method: Method| {
        let message = format!(
            "this action reads ahead with `{}`, so a stream holds its token until the end of the input",
            method.name()
        );
        Diagnostic::lint(Lint::HeldToken, action.span, message).help(
            "where too little has arrived, call `lex.wait_for_input()` and return if it is true; \
            or match that text with the pattern, or as trailing context",
        )
    };
    if let (Some(action), Some(method)) = (&spec.pre_action, spec.method_needing_all(None, echoes))
    {
        return vec![finding(action, method)];
    }
    let actions: BTreeSet<ActionId> = spec.rules.iter().map(|rule| rule.action).collect();
    let held = |id| Some(finding(&spec.actions[id], spec.method_needing_all(Some(id), echoes)?));
    actions.into_iter().filter_map(held).collect()
}

/// End-of-input actions that close one block and give a token. flex would run them again.
pub fn repeating_ends(spec: &Spec) -> Vec<Diagnostic> {
    let actions: BTreeSet<ActionId> =
        spec.modes.iter().filter_map(|mode| mode.end_action).collect();
    let expects_more = |action: &&Action| {
        let effects = &action.effects;
        let calls = |method| effects.calls(method) || effects.helpers_methods.contains(&method);
        let has_word = |words: &[&str]| {
            effects
                .canonical
                .iter()
                .any(|it| matches!(it, Word::Other(word) if words.contains(&&**word)))
        };
        let counts_down = effects.helpers_methods.contains(&Method::State)
            || effects.calls(Method::State)
                && has_word(&["if", "match", "map", "?"])
                && has_word(&["pop", "pop_front", "pop_back", "take", "-"]);
        let enters_closing_mode = effects.mode_changes.iter().any(|change| {
            let ModeChange::Begin(mode) = *change else { return false };
            spec.modes[mode].end_action.is_some_and(|next| {
                !std::ptr::eq(*action, &raw const spec.actions[next])
                    && gives_token(&spec.actions[next])
            })
        });
        (calls(Method::Pop) || counts_down || enters_closing_mode)
            && !(calls(Method::Emit)
                || effects.calls(Method::Terminate) && !has_word(&["if", "match"]))
            && gives_token(action)
    };
    let finding = |action: &Action| {
        let message =
            "no end-of-input action runs after this one, so blocks that are still open stay so";
        Diagnostic::lint(Lint::EofRunsOnce, action.span, message)
            .help("flex would run one again; here, close them all in a loop, with `lex.emit(token)` for each")
    };
    let has_tokens = spec.token_type.is_some() && spec.c_evidence.is_none();
    actions
        .iter()
        .map(|&id| &spec.actions[id])
        .filter(|it| has_tokens && expects_more(it))
        .map(finding)
        .collect()
}

/// Whether some value of the action is neither plainly nothing nor plainly an error.
fn gives_token(action: &Action) -> bool {
    let mut search = TokenSearch(false);
    let code = if action.text.is_empty() { action.body.to_string() } else { action.text.clone() };
    if let Ok(mut body) = syn::parse_str(&format!("{{ {code}\n}}")) {
        values::convert(&mut body, &mut search);
    }
    search.0
}

struct TokenSearch(bool);

impl Convert for TokenSearch {
    fn value(&mut self, value: &mut Expr, function: &'static str) {
        let is_no_token = |method: Method| {
            method.kind() != MethodKind::Observes
                || matches!(method, Method::Error | Method::ErrorAt | Method::Echo)
        };
        self.0 |= match value {
            Expr::MethodCall(call) if matches!(*call.receiver, Expr::Path(_)) => {
                !Method::named(&call.method.to_string()).is_some_and(is_no_token)
            }
            Expr::Path(path) => !path.path.is_ident("None"),
            Expr::Tuple(tuple) => !tuple.elems.is_empty(),
            Expr::Assign(_) | Expr::ForLoop(_) | Expr::If(_) | Expr::Macro(_) | Expr::While(_) => {
                false
            }
            _ => function != "__fail",
        };
    }

    fn bare_return(&mut self, _: &mut syn::ExprReturn) {}

    fn unit_block(&mut self, _: &mut syn::Block) {}
}
