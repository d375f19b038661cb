//! Finds the C that flex runs by itself, and that belongs to no action.
//!
//! Most such code only keeps track of lines, and a warning is enough. If it may change what the
//! scanner does, the draft must not run without it, and so gets a `todo!`.

use super::c_file::{self, CFile};
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::spec::{Method, Tree};
use lexgen_core::internal::syntax::code::c::FlexName;
use lexgen_core::internal::syntax::lex::FlexFile;
use std::collections::HashSet;

pub struct Hook<'s> {
    pub span: Span,
    pub name: &'static str,
    pub help: &'static str,
    words: Vec<&'s str>,
}

const MACROS: [(&str, &str); 2] = [
    (
        "`YY_USER_ACTION`",
        "`lex.span()` and `lex.line_column()` give a token's place; for anything else, write \
        `%option pre-action=\"…\"`",
    ),
    ("`YY_USER_INIT`", "set the state and the mode when you make the lexer"),
];

pub fn find<'s>(source: &'s Source, flex_file: &FlexFile, file: &CFile<'s>) -> Vec<Hook<'s>> {
    let mut hooks = Vec::new();
    for (name, help) in MACROS {
        let definition = file.macros.named(name.trim_matches('`'));
        if let Some(definition) = definition.filter(|definition| !definition.words.is_empty()) {
            hooks.push(Hook { span: definition.span, name, help, words: definition.words.clone() });
        }
    }

    // This is how the versions after flex 2.6.4 spell `YY_USER_ACTION`.
    let spec = &flex_file.spec;
    if let Some(action) = &spec.pre_action {
        let name = "`%option pre-action`";
        hooks.push(Hook { span: action.span, name, help: "rewrite it in Rust", words: Vec::new() });
    }

    // flex puts a block that follows a rule where it never runs.
    let rules_start = spec.code.rules_start;
    let rules_end = spec.actions.first().map_or(rules_start, |action| action.span.start);
    let mut tokens = Vec::new();
    for &span in &flex_file.layout.code {
        if (rules_start..rules_end).contains(&span.start) {
            tokens.extend(c_file::preprocess(source, &[span]).code);
        }
    }
    if let Some(first) = tokens.first() {
        hooks.push(Hook {
            span: first.span,
            name: "the code before the first rule",
            help: "Rust in this place runs on each call of `next`",
            words: tokens.iter().map(|token| token.text).collect(),
        });
    }
    hooks
}

/// Tells whether the hooks may change the tokens or the output, through macros and functions too.
pub fn may_steer(hooks: &[Hook<'_>], flex_file: &FlexFile, file: &CFile<'_>) -> bool {
    // The C in this option would be taken for Rust, unless the `todo!` replaces it.
    if flex_file.spec.pre_action.is_some() {
        return true;
    }
    // Every action reaches the hooks, even one that has no code.
    let through_functions = flex_file.spec.code.functions.methods_reached_from(&Tree::default());
    if !hooks.is_empty() && through_functions.into_iter().any(steers) {
        return true;
    }
    let mut pending: Vec<&str> = hooks.iter().flat_map(|hook| hook.words.clone()).collect();
    let mut seen = HashSet::new();
    while let Some(word) = pending.pop() {
        let is_steering = matches!(word, "return" | "goto" | "input")
            || FlexName::find(word).is_some_and(|name| steers(name.method));
        if is_steering {
            return true;
        }
        if let (true, Some(definition)) = (seen.insert(word), file.macros.named(word)) {
            pending.extend(&definition.words);
        }
    }
    false
}

fn steers(method: Method) -> bool {
    use Method::{AtLineStart, LineColumn, Mode, State, Text, Top};
    !matches!(method, AtLineStart | LineColumn | Mode | State | Text | Top)
}
