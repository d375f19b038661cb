//! What both front ends produce: a lexer's modes, rules and code.

mod action;
mod branch;
mod options;
mod pattern;

pub use action::{Action, Effects, ModeChange};
pub use branch::{Branch, branches};
pub use options::{Engine, Options, Value};
pub use pattern::{Kind, MAX_NESTING, Pattern, nested_too_deeply};

use crate::diagnostic::Span;
use proc_macro2::TokenStream;

pub type ModeId = usize;
pub type RuleId = usize;
pub type ActionId = usize;

/// Modes and actions are numbered in 16 bits, below the scanner's own codes.
pub const MAX_RULES: usize = 60_000;
pub const MAX_MODES: usize = 10_000;

#[derive(Default)]
pub struct Spec {
    pub name: String,
    pub visibility: TokenStream,
    pub attributes: TokenStream,
    pub token_type: Option<TokenStream>,
    pub error_type: Option<TokenStream>,
    pub state_type: Option<TokenStream>,
    /// The input is `str` and not `[u8]`.
    pub text: bool,
    pub options: Options,
    /// The first is the initial mode.
    pub modes: Vec<Mode>,
    /// In order of priority.
    pub rules: Vec<Rule>,
    pub actions: Vec<Action>,
    /// Runs before the action of every match.
    pub pre_action: Option<Action>,
    pub definitions: Vec<Definition>,
    pub code: UserCode,
    /// Where the code shows itself to be C, if it does.
    pub c_evidence: Option<Span>,
    pub notation: Notation,
}

/// How advice should spell patterns and rules.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Lex,
    Macro,
}

/// The code around the rules, as written.
#[derive(Default)]
pub struct UserCode {
    pub before: String,
    /// Statements that run on each call of `next`, whose variables actions can use.
    pub locals: String,
    pub after: String,
    /// What all of it may do to the lexer.
    pub effects: Effects,
}

pub struct Mode {
    pub name: String,
    pub span: Span,
    pub end_action: Option<ActionId>,
    /// Another mode inherits its rules.
    pub is_inherited: bool,
}

pub struct Rule {
    /// The pattern's place.
    pub span: Span,
    pub line: usize,
    pub modes: Vec<ModeId>,
    pub branches: Vec<Branch>,
    pub action: ActionId,
}

pub struct Definition {
    pub name: String,
    pub span: Span,
    pub is_used: bool,
}

impl Mode {
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Mode { name: name.into(), span, end_action: None, is_inherited: false }
    }

    /// The name as a Rust identifier: lex allows `-` and Rust's keywords.
    pub fn identifier(&self) -> String {
        let name = self.name.replace('-', "_");
        match name.as_str() {
            "self" | "Self" | "super" | "crate" | "_" | "lex" => name + "_",
            _ if name == "gen" || syn::parse_str::<syn::Ident>(&name).is_err() => {
                format!("r#{name}")
            }
            _ => name,
        }
    }
}

impl Spec {
    pub fn mode_named(&self, name: &str) -> Option<ModeId> {
        self.modes.iter().position(|mode| mode.name == name)
    }

    pub fn effects(&self, rule: RuleId) -> &Effects {
        &self.actions[self.rules[rule].action].effects
    }

    /// The effects of every piece of the user's code.
    pub fn all_effects(&self) -> impl Iterator<Item = &Effects> {
        let actions = self.actions.iter().chain(&self.pre_action);
        actions.map(|action| &action.effects).chain([&self.code.effects])
    }

    /// Whether any of the user's code calls the lexer's method of this name.
    pub fn calls(&self, method: &str) -> bool {
        self.all_effects().any(|effects| effects.calls(method))
    }

    /// Unmatched input is copied to the output.
    pub fn is_filter(&self) -> bool {
        self.token_type.is_none() && !self.options.no_default
    }

    pub fn echoes(&self) -> bool {
        self.is_filter() || self.options.echo || self.calls("echo") || self.calls("set_output")
    }

    pub fn emits(&self) -> bool {
        self.options.emit || self.calls("emit")
    }

    /// Whether a type mentions `'src`.
    pub fn borrows(written: Option<&TokenStream>) -> bool {
        written.is_some_and(|tokens| tokens.to_string().contains("'src"))
    }

    pub fn items_borrow(&self) -> bool {
        Spec::borrows(self.token_type.as_ref()) || Spec::borrows(self.error_type.as_ref())
    }

    /// Whether the lexer or a checkpoint keeps something that borrows from the input.
    pub fn keeps_borrowed(&self) -> bool {
        Spec::borrows(self.state_type.as_ref()) || self.emits() && self.items_borrow()
    }

    /// `main` reads all its input at once if something could not outlast a refill of the buffer.
    pub fn streams(&self) -> bool {
        let main_streams =
            self.options.main && !self.keeps_borrowed() && self.code.locals.is_empty();
        self.options.stream || self.options.feed || main_streams
    }

    /// Whether the rule's action may look at input beyond its match.
    pub fn reads_ahead(&self, rule: RuleId) -> bool {
        ["rest", "next_char", "advance"].iter().any(|method| self.may_call(rule, method))
    }

    /// Whether the rule's action, a helper or the pre-action may call `method`.
    pub fn may_call(&self, rule: RuleId, method: &str) -> bool {
        let helpers_may = self.code.effects.calls(method) || self.options.declares(method);
        let may = |effects: &Effects| effects.calls(method) || effects.uses_helpers && helpers_may;
        may(self.effects(rule)) || self.pre_action.as_ref().is_some_and(|it| may(&it.effects))
    }
}
