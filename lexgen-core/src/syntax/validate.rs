//! Checks on a whole spec that are the same for every front end.

use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{MAX_MODES, MAX_RULES, Spec};

/// Also drops an error type that is only the generated one. An error about options that do not go
/// together stands at `options`.
pub fn validate(spec: &mut Spec, options: Span, diagnostics: &mut Vec<Diagnostic>) {
    if let Some(action) = spec.actions.get(MAX_RULES) {
        diagnostics.push(too_many(action.span, MAX_RULES, "rules"));
    }
    if let Some(mode) = spec.modes.get(MAX_MODES) {
        diagnostics.push(too_many(mode.span, MAX_MODES, "modes"));
    }
    // Naming the generated error is the same as naming none.
    let own_error = format!("{}Error", spec.name);
    if spec.derive.is_none() {
        spec.error_type.take_if(|error| error.to_string() == own_error);
    }
    check_combinations(spec, options, diagnostics);
}

/// Refuses each combination of options, types and code for which no lexer can be generated.
fn check_combinations(spec: &Spec, span: Span, diagnostics: &mut Vec<Diagnostic>) {
    let streams = spec.options.stream || spec.options.feed;
    let replaces_input = streams || spec.options.incremental;
    let state_borrows = spec.borrows(spec.state_type.as_ref());
    let mut refuse = |is_wrong: bool, message: &str, help: &str| {
        if is_wrong {
            diagnostics.push(Diagnostic::error(span, message).help(help));
        }
    };
    refuse(
        spec.token_type.as_ref().is_some_and(|token| token.to_string() == "()"),
        "the token type cannot be `()`, which as an action's value means \"go on\"",
        "use a unit struct, or name no token type",
    );
    refuse(
        state_borrows && replaces_input,
        "the state borrows from the input, which a stream or an edit replaces",
        "keep spans or owned text in the state, not `'src` slices",
    );
    refuse(
        spec.generics.bound_the_input() && replaces_input,
        "a bound names the input's lifetime, but a stream or an edit replaces the input",
        "leave that lifetime out of the bounds",
    );
    refuse(
        spec.options.main && spec.generics.parameters.len() > 1,
        "`main` cannot choose the lexer's generic arguments",
        "write a `main` of your own",
    );
    refuse(
        streams && spec.emits() && spec.items_borrow(),
        "emitted tokens wait while a stream moves on, so they cannot borrow from the input",
        "use a token type without `'src`",
    );
    refuse(
        streams && !spec.code.locals.is_empty(),
        "the code before the first rule would run again whenever a stream waits for input",
        "keep its variables in the state, and move its items before the `%%` line",
    );
    refuse(
        spec.options.parallel && (spec.echoes() || spec.options.debug),
        "a `parallel` lexer cannot echo or trace: its actions run out of order, and some more than once",
        "yield tokens and print those, or use the option `bulk`; a `.l` file without `token` echoes \
        unmatched input",
    );
    refuse(
        spec.options.no_alloc && (spec.options.bulk || spec.options.parallel),
        "`bulk` and `parallel` need an allocator, for the list of tokens",
        "drop one of the options",
    );
    let needs_heap = replaces_input || spec.options.main || spec.options.debug;
    refuse(
        spec.options.no_alloc && (needs_heap || spec.emits() || spec.echoes()),
        "this lexer needs an allocator: for a stream, a history, `emit`, `echo`, `debug` or `main`",
        "drop that feature, or the option against allocating",
    );
}

fn too_many(span: Span, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("a lexer may have at most {limit} {what}"))
        .help("split it into several lexers")
}
