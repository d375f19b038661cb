//! What every front end produces: a lexer's modes, rules and code.

mod action;
mod branch;
pub mod captures;
mod derive;
mod functions;
pub mod generics;
mod method;
mod options;
mod pattern;
mod tree;

pub use action::{Action, Effects, ModeChange, PlainToken, Word};
pub use branch::{Anchor, Branch, branches, branches_by_next_byte};
pub use derive::{Derive, Variant};
pub use functions::Functions;
pub use method::{Method, MethodKind};
pub use options::{Engine, Options, Value};
pub use pattern::{Group, Kind, MAX_NESTING, Pattern, nested_too_deeply};
pub use tree::{Call, CallKind, Mention, Tree, ValueKind};

use crate::diagnostic::Span;
use crate::runtime::grammar::Lookahead;
use generics::Generics;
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
    pub generics: Generics,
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
    /// An error covers all that was read in vain, and not just one character.
    pub has_long_errors: bool,
    pub derive: Option<Derive>,
}

/// How advice should spell patterns and rules.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Lex,
    Macro,
    Logos,
}

/// Where the code around the rules stands in a `.l` file.
#[derive(Default)]
pub struct UserCode {
    /// What must come first in the output, and the other items before the rules.
    pub top: Vec<Span>,
    pub before: Vec<Span>,
    /// Of the first `%%`.
    pub rules_start: usize,
    /// Statements that run on each call of `next`, whose variables actions can use. Empty if they
    /// are only comments.
    pub locals: Vec<Span>,
    pub after: Span,
    /// The code may write to standard output around the buffer of a `main` program, or may exit.
    pub defeats_buffering: bool,
    /// What all of it may do to the lexer.
    pub effects: Effects,
    pub functions: Functions,
}

impl UserCode {
    /// Whether the items before the rules may begin with inner attributes, which no item can precede.
    pub fn has_attributes(&self, file: &str) -> bool {
        self.before
            .iter()
            .any(|span| ["#![", "//!", "/*!"].iter().any(|it| file[span.range()].contains(it)))
    }
}

pub struct Mode {
    pub name: String,
    pub span: Span,
    pub end_action: Option<ActionId>,
    /// Takes each longest run of input that no other rule matches.
    pub unmatched_rule: Option<RuleId>,
    /// Another mode inherits its rules.
    pub is_inherited: bool,
}

pub struct Rule {
    /// The pattern's place.
    pub span: Span,
    pub line: usize,
    pub modes: Vec<ModeId>,
    /// The rule for unmatched input has none.
    pub branches: Vec<Branch>,
    pub action: ActionId,
    /// The rules are sorted by it, and two that have the same must not compete for a text.
    pub priority: Option<usize>,
}

pub struct Definition {
    pub name: String,
    pub span: Span,
    pub is_used: bool,
}

impl Mode {
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Mode {
            name: name.into(),
            span,
            end_action: None,
            unmatched_rule: None,
            is_inherited: false,
        }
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

    /// Whether any of the user's code calls this method.
    pub fn calls(&self, method: Method) -> bool {
        self.all_effects().any(|effects| effects.calls(method))
    }

    /// Whether some `^` tells apart the three places at which a line can begin.
    pub fn has_special_anchors(&self) -> bool {
        let mut branches = self.rules.iter().flat_map(|rule| &rule.branches);
        branches.any(|branch| matches!(branch.anchor, Anchor::AnyLine | Anchor::Input))
    }

    /// Unmatched input is copied to the output.
    pub fn is_filter(&self) -> bool {
        self.token_type.is_none() && !self.options.no_default
    }

    pub fn echoes(&self) -> bool {
        self.is_filter()
            || self.options.echo
            || self.calls(Method::Echo)
            || self.calls(Method::SetOutput)
    }

    /// Another type's `source()` in the file's own code does not count.
    pub fn reads_source(&self) -> bool {
        let mut effects = self.actions.iter().chain(&self.pre_action).map(|action| &action.effects);
        effects.any(|it| it.calls(Method::Source) || it.helpers_methods.contains(&Method::Source))
    }

    pub fn emits(&self) -> bool {
        self.options.emit || self.calls(Method::Emit)
    }

    pub fn rejects(&self) -> bool {
        self.options.reject || self.calls(Method::Reject)
    }

    /// Whether a type mentions the input's lifetime.
    pub fn borrows(&self, written: Option<&TokenStream>) -> bool {
        written.is_some_and(|tokens| generics::mentions(tokens, self.generics.input_lifetime()))
    }

    pub fn items_borrow(&self) -> bool {
        self.borrows(self.token_type.as_ref()) || self.borrows(self.error_type.as_ref())
    }

    /// Whether the lexer or a checkpoint keeps something that borrows from the input.
    pub fn keeps_borrowed(&self) -> bool {
        self.borrows(self.state_type.as_ref()) || self.emits() && self.items_borrow()
    }

    /// `main` reads all its input at once if something could not outlast a refill of the buffer.
    pub fn streams(&self) -> bool {
        let main_streams =
            self.options.main && !self.keeps_borrowed() && self.code.locals.is_empty();
        self.options.stream || self.options.feed || main_streams
    }

    /// What runs on a match of this action's rule. Without an action, only the pre-action does.
    fn effects_with_pre_action(&self, action: Option<ActionId>) -> impl Iterator<Item = &Effects> {
        let own = action.map(|action| &self.actions[action]);
        own.into_iter().chain(&self.pre_action).map(|action| &action.effects)
    }

    /// For each rule, whether its match may be rejected.
    pub fn rejecting_rules(&self) -> Vec<bool> {
        // In C every name may be a helper, but only the file's own code can name `REJECT`.
        let helpers_may = if self.c_evidence.is_some() {
            self.code.effects.calls(Method::Reject)
        } else {
            self.rejects()
        };
        let may = |it: &Effects| it.calls(Method::Reject) || helpers_may && it.is_opaque();
        self.rules
            .iter()
            .map(|rule| self.effects_with_pre_action(Some(rule.action)).any(may))
            .collect()
    }

    /// A method for which a stream holds this action's token until the end of the input.
    pub fn method_needing_all(&self, action: Option<ActionId>, echoes: bool) -> Option<Method> {
        let needs_all = |method: &Method| match method.kind() {
            MethodKind::LooksAhead | MethodKind::Extends => true,
            // Such an action could be undone and run again, but what it echoes could not.
            MethodKind::RunsActions => echoes,
            _ => false,
        };
        self.effects_with_pre_action(action).find_map(|effects| {
            let mut methods = effects.methods.union(&effects.helpers_methods).copied();
            let waits = methods.clone().any(|method| method == Method::WaitForInput);
            methods.find(needs_all).filter(|_| !waits)
        })
    }

    /// `echoes` is `self.echoes()`, which takes a search.
    pub fn lookahead(&self, action: Option<ActionId>, echoes: bool) -> Lookahead {
        let any =
            |holds: &dyn Fn(&Effects) -> bool| self.effects_with_pre_action(action).any(holds);
        let names = |it: &Effects, method| it.calls(method) || it.helpers_methods.contains(&method);
        if self.method_needing_all(action, echoes).is_some() {
            Lookahead::NeedsAll
        } else if any(&|it| names(it, Method::WaitForInput)) {
            Lookahead::Waits
        } else if any(&|it| names(it, Method::Peek) || names(it, Method::Next)) {
            Lookahead::Peeks
        } else if any(&Effects::is_opaque)
            || self.options.any_line_ends && any(&|it| it.calls(Method::SetLine))
        {
            Lookahead::Unknown
        } else {
            Lookahead::None
        }
    }
}
