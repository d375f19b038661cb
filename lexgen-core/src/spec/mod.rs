//! What every front end produces: a lexer's modes, rules and code.

mod action;
mod branch;
mod budget;
pub mod captures;
mod derive;
mod functions;
pub mod generics;
mod method;
mod options;
mod pattern;
mod tree;

pub use action::{Action, Effects, ModeChange, PlainToken, Word};
#[cfg(feature = "logos")]
pub use branch::branches_by_next_byte;
pub use branch::{Anchor, Branch, branches};
pub use budget::Budget;
pub use derive::Derive;
#[cfg(feature = "logos")]
pub use derive::{Attribute, Variant};
pub use functions::{Fact, Function, Functions, OutsideUse};
pub use method::{Method, MethodKind};
pub use options::{Engine, Options, Value};
pub use pattern::{Group, Kind, Pattern};
#[cfg(feature = "build")]
pub use pattern::{MAX_NESTING, nested_too_deeply};
pub use tree::{Argument, Call, CallKind, Mention, Tree, ValueKind};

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
    /// The first of these is the initial mode.
    pub modes: Vec<Mode>,
    /// The rules are in the order of their priority.
    pub rules: Vec<Rule>,
    pub actions: Vec<Action>,
    /// This runs before the action of every match.
    pub pre_action: Option<Action>,
    pub definitions: Vec<Definition>,
    pub code: UserCode,
    /// The place where the code shows itself to be C, if it does.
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

/// The code around the rules in a `.l` file.
#[derive(Default)]
pub struct UserCode {
    /// The `%top` blocks, which must come first in the output.
    pub top: Vec<Span>,
    /// The other items before the rules.
    pub before: Vec<Span>,
    /// The offset of the first `%%`.
    pub rules_start: usize,
    /// Statements that run on each call of `next`, whose variables actions can use. The list is
    /// empty if they are only comments.
    pub locals: Vec<Span>,
    /// The code after the second `%%`.
    pub after: Span,
    /// The code may write to standard output around the buffer of a `main` program, or may exit.
    pub defeats_buffering: bool,
    /// The methods and the modes that any of this code names.
    pub effects: Effects,
    pub functions: Functions,
}

impl UserCode {
    /// Whether the items before the rules may begin with inner attributes, which no item can precede.
    pub fn has_attributes(&self, file: &str) -> bool {
        let mut texts = self.before.iter().map(|span| &file[span.range()]);
        texts.any(|text| text.contains("#![") || text.contains("//!") || text.contains("/*!"))
    }
}

pub struct Mode {
    pub name: String,
    pub span: Span,
    pub end_action: Option<ActionId>,
    /// This rule takes each longest run of input that no other rule matches.
    pub unmatched_rule: Option<RuleId>,
    /// Another mode inherits its rules.
    pub is_inherited: bool,
}

pub struct Rule {
    /// The span of the pattern.
    pub span: Span,
    pub line: usize,
    pub modes: Vec<ModeId>,
    /// The rule for unmatched input has no branches.
    pub branches: Vec<Branch>,
    pub action: ActionId,
    /// A derived lexer's rules are sorted by this, and two that are equal must not compete for a text.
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

    /// The name as a Rust identifier, which differs since lex allows `-` and Rust's keywords.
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
        self.effects_of_actions().chain([&self.code.effects])
    }

    fn effects_of_actions(&self) -> impl Iterator<Item = &Effects> {
        self.actions.iter().chain(&self.pre_action).map(|action| &action.effects)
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

    /// Whether unmatched input is copied to the output.
    pub fn is_filter(&self) -> bool {
        self.token_type.is_none() && !self.options.no_default
    }

    pub fn echoes(&self) -> bool {
        self.is_filter()
            || self.options.echo
            || self.calls(Method::Echo)
            || self.calls(Method::SetOutput)
    }

    /// Whether an action reaches `source()`. Another type's method of that name does not count, as
    /// it would for `calls`.
    pub fn reads_source(&self) -> bool {
        self.effects_of_actions().any(|effects| effects.reaches(Method::Source))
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

    /// Whether the lexer may get its input in pieces.
    pub fn streams(&self) -> bool {
        // `main` reads all its input at once if something could not outlast a refill of the buffer.
        let main_streams =
            self.options.main && !self.keeps_borrowed() && self.code.locals.is_empty();
        self.options.stream || self.options.feed || main_streams
    }

    /// The effects of what runs on a match: this action, if there is one, and the pre-action.
    fn effects_with_pre_action(&self, action: Option<ActionId>) -> impl Iterator<Item = &Effects> {
        let own = action.map(|action| &self.actions[action]);
        own.into_iter().chain(&self.pre_action).map(|action| &action.effects)
    }

    /// Tells for each rule whether its match may be rejected.
    pub fn rejecting_rules(&self) -> Vec<bool> {
        let helpers_may_reject = self.rejects();
        let may_reject = |effects: &Effects| {
            // In C, `REJECT` is a jump, so only an action and the macros in it can have one.
            if self.c_evidence.is_some() {
                return effects.reaches(Method::Reject);
            }
            effects.calls(Method::Reject) || helpers_may_reject && effects.is_opaque()
        };
        let rules = self.rules.iter();
        rules.map(|rule| self.effects_with_pre_action(Some(rule.action)).any(may_reject)).collect()
    }

    /// Finds a method for which a stream holds this action's token until the end of the input.
    /// `echoes` is `self.echoes()`, which is too slow to ask for each action.
    pub fn method_needing_all(&self, action: Option<ActionId>, echoes: bool) -> Option<Method> {
        let needs_all = |method: &Method| match method.kind() {
            MethodKind::LooksAhead | MethodKind::Extends => true,
            // Such an action could be undone and run again, but what it echoes could not.
            MethodKind::RunsActions => echoes,
            _ => false,
        };
        self.effects_with_pre_action(action)
            // Code that can wait says for itself when it has seen too little.
            .filter(|effects| !effects.reaches(Method::WaitForInput))
            .find_map(|effects| effects.reached_methods().find(needs_all))
    }

    /// How far past its match this action may look. `echoes` is as for `method_needing_all`.
    pub fn lookahead(&self, action: Option<ActionId>, echoes: bool) -> Lookahead {
        let effects = || self.effects_with_pre_action(action);
        let reaches = |method| effects().any(|it| it.reaches(method));
        // Setting the line takes a look at the next byte, if a line may end in either CR or CR LF.
        let looks_for_line_end =
            self.options.any_line_ends && effects().any(|it| it.calls(Method::SetLine));
        if self.method_needing_all(action, echoes).is_some() {
            Lookahead::NeedsAll
        } else if reaches(Method::WaitForInput) {
            Lookahead::Waits
        } else if reaches(Method::Peek) || reaches(Method::Next) {
            Lookahead::Peeks
        } else if effects().any(Effects::is_opaque) || looks_for_line_end {
            Lookahead::Unknown
        } else {
            Lookahead::None
        }
    }
}
