//! An action, and what can be told about it without running it.

use super::ModeId;
use super::captures::Captures;
use super::derive::Variant;
use super::method::{Method, MethodKind};
use crate::diagnostic::Span;
use proc_macro2::TokenStream;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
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
    pub variant: Option<Variant>,
    /// An action that has captures belongs to one rule.
    pub captures: Option<Captures>,
}

impl Action {
    pub fn set_captures(&mut self, captures: Captures) {
        if !captures.list.is_empty() && !self.effects.is_empty() {
            self.effects.is_simple_value = false;
            self.captures = Some(captures);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ModeChange {
    Begin(ModeId),
    Push(ModeId),
    Pop,
}

/// One token of an action's code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Word {
    Mode(ModeId),
    Other(String),
}

/// Read off the tokens of Rust or C, and so only a guess. A wrong one may cost speed or delay a
/// token: whatever could change a token is either assumed to happen or checked as the lexer runs.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    /// The code without comments, layout, or the ways to spell one value that do not matter.
    pub canonical: Vec<Word>,
    /// The changes that the code makes whenever it runs, in order.
    pub mode_changes: Vec<ModeChange>,
    pub mentioned_modes: BTreeSet<ModeId>,
    /// The lexer's methods that the code names, with C's under their Rust names.
    pub methods: BTreeSet<Method>,
    /// Those that it reaches through the functions and macros of its own `.l` file.
    pub helpers_methods: BTreeSet<Method>,
    /// The code passes the lexer on, or calls something that may reach it.
    pub uses_helpers: bool,
    /// It calls a macro that is not the standard library's, which could name the lexer by itself.
    pub uses_macros: bool,
    /// It may branch on something outside the lexer, such as a static counter.
    pub reads_outside: bool,
    /// It may write to standard output other than by `print!` or `echo`, or end the program.
    pub bypasses_buffer: bool,
    /// The value is a path, a literal, or a path applied to `lex.text()`.
    pub is_simple_value: bool,
}

impl Effects {
    pub fn is_empty(&self) -> bool {
        self.canonical.is_empty()
    }

    /// The canonical code, with each mode as `spell` writes it.
    pub fn spelled(&self, spell: impl Fn(ModeId) -> String) -> String {
        let word = |word: &Word| match word {
            Word::Mode(mode) => spell(*mode),
            Word::Other(text) => text.clone(),
        };
        self.canonical.iter().map(word).collect::<Vec<_>>().join(" ")
    }

    pub fn calls(&self, method: Method) -> bool {
        self.methods.contains(&method)
    }

    pub fn calls_any(&self, kind: MethodKind) -> bool {
        self.methods.iter().any(|method| method.kind() == kind)
    }

    /// `methods` may lack some that the code calls.
    pub fn is_opaque(&self) -> bool {
        self.uses_helpers || self.uses_macros || self.calls_any(MethodKind::RunsActions)
    }

    /// Running it twice at one place would do the same twice.
    pub fn is_inert(&self) -> bool {
        let only_looks = |method: &Method| {
            matches!(method.kind(), MethodKind::Observes | MethodKind::LooksAhead)
        };
        !self.is_opaque() && self.methods.iter().all(only_looks)
    }

    /// It may do something else when run again at the same place and in the same mode.
    pub fn may_vary(&self) -> bool {
        self.is_opaque() || self.reads_outside || self.calls(Method::State)
    }

    /// It may move the cursor, or change the mode in a way that `mode_changes` lacks.
    pub fn may_change_what_follows(&self) -> bool {
        self.calls_any(MethodKind::Extends)
            || self.calls_any(MethodKind::Rewinds)
            || self.mode_changes.is_empty() && self.calls_any(MethodKind::ChangesMode)
    }

    pub fn may_change_mode(&self) -> bool {
        self.uses_helpers
            || self.calls_any(MethodKind::RunsActions)
            || self.calls_any(MethodKind::ChangesMode)
    }
}
