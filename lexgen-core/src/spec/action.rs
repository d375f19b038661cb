//! An action, and what can be told about it without running it.

use super::ModeId;
use crate::diagnostic::Span;
use proc_macro2::TokenStream;
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Action {
    pub span: Span,
    pub line: usize,
    /// The name by which the action sees the lexer, if not `lex`.
    pub binding: Option<TokenStream>,
    /// The macro's expression. Empty for `skip`, and after an error.
    pub body: TokenStream,
    /// The code as a `.l` file has it.
    pub text: String,
    pub effects: Effects,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Begin(ModeId),
    Push(ModeId),
    Pop,
}

/// Read off the tokens of Rust or C. Tokens never depend on these being complete: what a
/// helper may do is checked when the lexer runs.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    /// The code without comments, layout, or the ways to spell one value that do not matter.
    pub canonical: String,
    /// The changes that the code makes whenever it runs, in order.
    pub mode_changes: Vec<ModeChange>,
    pub mentioned_modes: BTreeSet<ModeId>,
    /// The lexer's methods and fields that the code names, with C's under their Rust names.
    pub members: BTreeSet<String>,
    /// The code passes the lexer on, or calls something that may reach it.
    pub uses_helpers: bool,
    /// The value is a path, a literal, or a path applied to `lex.text()`.
    pub is_simple_value: bool,
}

/// Members that cannot change what matches next.
const OBSERVERS: &[&str] = &[
    "text",
    "span",
    "rest",
    "line_column",
    "mode",
    "top",
    "error",
    "echo",
    "emit",
    "at_line_start",
];

const MODE_CHANGERS: &[&str] = &["begin", "push", "pop"];

impl Effects {
    pub fn is_empty(&self) -> bool {
        self.canonical.is_empty()
    }

    pub fn calls(&self, member: &str) -> bool {
        self.members.contains(member)
    }

    fn calls_any(&self, members: &[&str]) -> bool {
        members.iter().any(|member| self.calls(member))
    }

    /// Running it twice at one place would do the same twice.
    pub fn is_inert(&self) -> bool {
        !self.uses_helpers && self.members.iter().all(|member| OBSERVERS.contains(&member.as_str()))
    }

    pub fn may_change_state(&self) -> bool {
        self.uses_helpers || self.calls("state")
    }

    /// It may move the cursor, or change the mode in a way that `mode_changes` lacks.
    pub fn may_change_what_follows(&self) -> bool {
        self.calls_any(&["less", "more", "advance", "next_char", "reject"])
            || self.mode_changes.is_empty() && self.calls_any(MODE_CHANGERS)
    }

    pub fn may_change_mode(&self) -> bool {
        self.uses_helpers || self.calls_any(MODE_CHANGERS)
    }
}
