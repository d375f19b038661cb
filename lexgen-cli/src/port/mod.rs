//! Writes a first draft of a flex file with Rust in place of its C.
//!
//! The draft is the file with some `edits`, so its patterns, modes and comments stay as they were.
//!
//! 1. `c_file`, `macros` and `names` read the C around the actions, and `shape` the texts they see.
//! 2. `action` has each action translated into `steps`, by `statement` and `expression`. They know
//!    only code that does the same in both languages on every input. Any other is an obstacle, and
//!    leaves the whole action to the user. `end_actions` and `hooks` find obstacles between actions.
//! 3. `token_enum` declares what the steps return, and `rust` writes them.
//! 4. All other C becomes `comments`, and `differences` warns of what is left to know.

mod action;
mod c_file;
mod comments;
mod differences;
mod edits;
mod end_actions;
mod expression;
mod hooks;
mod literals;
mod macros;
mod names;
mod options;
mod rust;
mod shape;
mod statement;
mod steps;
mod token_enum;

pub use edits::Todo;

use action::Ported;
use c_file::CFile;
use differences::Differences;
use edits::Edit;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::diagnostic::{Diagnostic, Span};
use lexgen_core::internal::source::Source;
use lexgen_core::internal::spec::{Spec, ValueKind};
use lexgen_core::internal::syntax::lex::{FlexFile, Overrides};
use token_enum::TokenEnum;

pub struct Draft {
    pub text: String,
    /// Each action that is not done has one of these.
    pub todos: Vec<Todo>,
    /// This stands for the code that flex runs between the actions, if the lexer needs that.
    pub hook_todo: Option<Todo>,
    /// The warnings point into the flex file.
    pub warnings: Vec<Diagnostic>,
}

/// The file must have no errors. `overrides` are those with which it was read.
pub fn draft(
    source: &Source,
    flex_file: &FlexFile,
    automaton: &Automaton,
    overrides: &Overrides,
) -> Draft {
    let spec = &flex_file.spec;
    let code = c_file::all_code(source, flex_file);
    let pasted_names = macros::pasted_names(&code);
    let file = CFile::new(source, flex_file, &code, &pasted_names);
    let mut actions = action::port_all(source, spec, &file);
    end_actions::leave_chains_to_user(spec, &mut actions);
    let tokens = TokenEnum::new(&actions);
    let has_tokens = !tokens.is_empty() || may_return_unseen_tokens(spec, &actions);

    let mut edits = options::remove(source, &flex_file.layout.options_for_c);
    let mut added_options = options::for_flags(overrides);
    // A filter's `main` only scans, as a rule. One that takes tokens is a parser, and cannot be made up.
    if !has_tokens && !spec.options.main && file.function_named("main").is_some() {
        added_options.push("main".to_owned());
    }
    edits.push(declarations(spec, added_options, has_tokens.then_some(&tokens)));
    let hooks = hooks::find(source, flex_file, &file);
    let hooks_steer = hooks::may_steer(&hooks, flex_file, &file);
    if hooks_steer {
        edits.push(todo_for_hooks(spec, &hooks));
    }
    edits.extend(comment_out_c(source, flex_file));
    for (action, ported) in spec.actions.iter().zip(&actions) {
        edits.extend(replace_action(source, action.span, ported, &tokens));
    }

    let (text, mut todos) = edits::apply(source, spec, edits);
    let hook_todo = hooks_steer.then(|| todos.remove(0));
    let differences = Differences {
        flex_file,
        file: &file,
        automaton,
        actions: &actions,
        hooks: &hooks,
        has_tokens,
    };
    Draft { text, todos, hook_todo, warnings: differences.warnings() }
}

fn may_return_unseen_tokens(spec: &Spec, actions: &[Ported]) -> bool {
    spec.actions.iter().zip(actions).any(|(action, ported)| {
        let mut returns = action.effects.tree.returns();
        ported.obstacle.is_some() && returns.any(|value| value == ValueKind::Token)
    })
}

/// Adds the options and the token type just before the `%%` line.
fn declarations(spec: &Spec, mut options: Vec<String>, tokens: Option<&TokenEnum>) -> Edit {
    let mut text = String::new();
    if let Some(tokens) = tokens {
        options.push(format!("token=\"{}\"", token_enum::TYPE_NAME));
        text = format!("%{{\n{}%}}\n\n", tokens.declaration());
    }
    if !options.is_empty() {
        text = format!("%option {}\n{text}", options.join(" "));
    }
    Edit::new(Span::new(spec.code.rules_start, spec.code.rules_start), text)
}

/// A pre-action runs on each match, so the user cannot miss this.
fn todo_for_hooks(spec: &Spec, hooks: &[hooks::Hook<'_>]) -> Edit {
    let names: Vec<&str> = hooks.iter().map(|hook| hook.name).collect();
    let obstacle = format!("{} may change what the lexer does", names.join(" or "));
    let text = format!("%option pre-action=\"todo!()\" // Here, {obstacle}.\n");
    let at = spec.code.rules_start;
    Edit { span: Span::new(at, at), text, obstacle: Some(obstacle) }
}

fn comment_out_c(source: &Source, flex_file: &FlexFile) -> Vec<Edit> {
    let mut edits = Vec::new();
    let layout = &flex_file.layout;
    for &span in layout.code.iter().chain(&layout.ignored_code) {
        let mut text = comments::readable(source, span);
        if !comments::has_only_comments(source, span, &[]) {
            text = comments::commented_out(&text);
        }
        // A comment must not hide a `%}` or a `}` that closes the block on its last line.
        let last_line = text.rsplit('\n').next().unwrap_or_default();
        let is_closed_here = span.end < line_end(source, span.end);
        if is_closed_here && last_line.contains("//") {
            text.push('\n');
        }
        edits.push(Edit::new(span, text));
    }
    edits
}

fn replace_action(
    source: &Source,
    span: Span,
    ported: &Ported,
    tokens: &TokenEnum,
) -> Option<Edit> {
    if ported.obstacle.is_none() && comments::has_only_comments(source, span, &["{", "}", ";"]) {
        return None;
    }
    let mut text = rust::action(source, span, ported, tokens);
    let mut replaced = span;
    // Rust needs no `%{ %}` around an action, and a comment could hide the `%}`.
    let rest_of_line = Span::new(span.end, line_end(source, span.end));
    if source.text[rest_of_line.range()].starts_with("%}") {
        replaced = Span::new(span.start - "%{".len(), rest_of_line.end);
        let rest = comments::readable(source, Span::new(span.end + "%}".len(), rest_of_line.end));
        if !rest.trim().is_empty() {
            text = format!("{text} // {}", rest.trim());
        }
    }
    // An empty action may follow its pattern with no blank.
    if !source.text[..replaced.start].ends_with([' ', '\t']) {
        text.insert(0, ' ');
    }
    Some(Edit { span: replaced, text, obstacle: ported.obstacle.clone() })
}

fn line_start(source: &Source, at: usize) -> usize {
    source.text[..at].rfind('\n').map_or(0, |line_break| line_break + 1)
}

fn line_end(source: &Source, at: usize) -> usize {
    source.text[at..].find('\n').map_or(source.text.len(), |length| at + length)
}
