//! An action, and what can be told about it without running it.

use super::ModeId;
use super::captures::Captures;
use super::derive::Variant;
use super::method::{Method, MethodKind};
use super::tree::{CallKind, Mention, Tree, ValueKind};
use crate::diagnostic::Span;
use proc_macro2::TokenStream;
use std::collections::BTreeSet;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Action {
    pub span: Span,
    pub line: usize,
    /// The name by which the action sees the lexer, if not `lex`.
    pub binding: Option<TokenStream>,
    /// The expression in the macro. It is empty for `skip`, and after an error.
    pub body: TokenStream,
    /// The syntax tree of `body`. The macro's parser leaves it here until all modes are known, and
    /// then takes it to read the effects.
    pub parsed: Option<Rc<syn::Expr>>,
    /// The code as a `.l` file has it.
    pub text: String,
    pub effects: Effects,
    /// The variant that the action makes, in a derived lexer.
    pub variant: Option<Variant>,
    /// An action that has captures belongs to one rule.
    pub captures: Option<Captures>,
}

impl Action {
    /// An action that does nothing needs no captures, and gets none.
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

/// The form of an action that is nothing but a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlainToken {
    Literal,
    /// An enum's variant, which might also be one of the error type.
    Variant,
}

/// What a piece of Rust or C may do to the lexer.
///
/// This is read off the code without types or name resolution, and so is only a guess. A wrong one
/// may cost speed or delay a token: whatever could change a token is either assumed to happen or
/// checked as the lexer runs.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub tree: Tree,
    /// The tree with the file's functions inlined, if the code changes the mode through any.
    pub inlined: Option<Tree>,
    /// The code without comments, layout, or the ways to spell one value that do not matter.
    pub canonical: Vec<Word>,
    /// The changes that the code makes whenever it runs, in order, with those of its helpers.
    pub mode_changes: Vec<ModeChange>,
    pub mentioned_modes: BTreeSet<ModeId>,
    /// The code may use a mode's constant as a pattern.
    pub matches_on_modes: bool,
    /// The lexer's methods that the code names, with C's under their Rust names.
    pub methods: BTreeSet<Method>,
    /// The methods that it reaches through the functions and macros of its own `.l` file.
    pub helpers_methods: BTreeSet<Method>,
    /// The code passes the lexer on, or calls something that may reach it.
    pub uses_helpers: bool,
    /// It calls a macro that is not the standard library's, which could name the lexer by itself.
    pub uses_macros: bool,
    /// It may branch on something outside the lexer, such as a static counter.
    pub reads_outside: bool,
    /// The action is only a value: a path, an integer, a `bool`, or a path applied to `lex.text()`.
    pub is_simple_value: bool,
    pub plain_token: Option<PlainToken>,
    /// The value that the code gives if it runs to its end.
    pub final_value: ValueKind,
}

impl Effects {
    /// Fills in all that follows from the tree alone.
    pub fn of(tree: Tree) -> Self {
        let mut effects = Effects::default();
        let mut branches = false;
        let mut names_outside = false;
        for node in tree.nodes() {
            match node {
                Tree::Sequence(_) | Tree::Inlined(_) | Tree::Return(_) => {}
                Tree::Choice(_) | Tree::Loop(_) => branches = true,
                Tree::Method { method, .. } => _ = effects.methods.insert(*method),
                Tree::Call(call) => {
                    effects.uses_helpers |= call.takes_lexer;
                    effects.uses_macros |= call.kind == CallKind::Macro;
                }
                Tree::Mention(Mention::Mode { mode, may_be_pattern }) => {
                    effects.mentioned_modes.insert(*mode);
                    effects.matches_on_modes |= may_be_pattern;
                }
                Tree::Mention(Mention::Outside) => names_outside = true,
                Tree::Mention(Mention::Lexer) | Tree::Unknown => effects.uses_helpers = true,
            }
        }
        effects.reads_outside = branches && names_outside;
        effects.mode_changes = tree.unconditional_mode_changes();
        effects.tree = tree;
        effects
    }

    /// The tree that has all the mode changes which the code is seen to make.
    pub fn tree_of_changes(&self) -> &Tree {
        self.inlined.as_ref().unwrap_or(&self.tree)
    }

    /// Whether some value of the action is neither plainly nothing nor plainly an error.
    pub fn may_give_token(&self) -> bool {
        self.final_value == ValueKind::Token || self.tree.returns().any(|it| it == ValueKind::Token)
    }

    /// Whether the action does nothing, so that its match is skipped.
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

    /// Whether the code calls this method, itself or through the functions of its file.
    pub fn reaches(&self, method: Method) -> bool {
        self.calls(method) || self.helpers_methods.contains(&method)
    }

    /// The methods that the code calls, itself or through the functions of its file.
    pub fn reached_methods(&self) -> impl Iterator<Item = Method> {
        self.methods.union(&self.helpers_methods).copied()
    }

    pub fn calls_any(&self, kind: MethodKind) -> bool {
        self.methods.iter().any(|method| method.kind() == kind)
    }

    /// Whether the code may call methods that are not in `methods`.
    pub fn is_opaque(&self) -> bool {
        self.uses_helpers || self.uses_macros || self.calls_any(MethodKind::RunsActions)
    }

    /// Whether the code leaves the lexer as it is, so that the same match would come again.
    pub fn is_inert(&self) -> bool {
        let only_looks = |method: &Method| {
            matches!(method.kind(), MethodKind::Observes | MethodKind::LooksAhead)
        };
        !self.is_opaque() && self.methods.iter().all(only_looks)
    }

    /// Whether the code may do something else when run again at the same place and in the same mode.
    pub fn may_vary(&self) -> bool {
        self.is_opaque() || self.reads_outside || self.calls(Method::State)
    }

    /// Whether the code may move the cursor, or change the mode in a way that `mode_changes` lacks.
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
