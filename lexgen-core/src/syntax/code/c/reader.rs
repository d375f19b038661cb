//! Turns the statements of C into a tree of effects.

use super::FlexName;
use super::preprocessor::Preprocessed;
use super::statements::{self, Statement, StatementKind};
use crate::spec::{Call, CallKind, Mention, Method, ModeId, Tree, ValueKind};
use crate::syntax::code::{Kind, ModeNames, Token};

/// The tree of an action, or of other statements that stand alone.
pub fn whole(code: &Preprocessed<'_>, modes: &ModeNames) -> Tree {
    let reader = Reader { modes, file: code, start: 0 };
    let mut steps = vec![reader.statements(&statements::parse(&code.code), Enclosing::NOTHING)];
    // A macro that is defined among the statements is in no table, so its body counts here.
    for directive in &code.directives {
        steps.push(reader.expression(directive).deferred());
    }
    Tree::Sequence(steps)
}

/// The tree of the body of a function or a macro in `file`.
pub fn body(tokens: &[Token<'_>], file: &Preprocessed<'_>, modes: &ModeNames) -> Tree {
    let start = tokens.first().map_or(0, |first| first.span.start);
    Reader { modes, file, start }.statements(&statements::parse(tokens), Enclosing::NOTHING)
}

/// A tree with each call and each name among the tokens, whatever their syntax.
pub fn unparsed(tokens: &[Token<'_>], modes: &ModeNames) -> Tree {
    Reader { modes, file: &Preprocessed::default(), start: 0 }.unparsed(tokens)
}

struct Reader<'r> {
    modes: &'r ModeNames,
    file: &'r Preprocessed<'r>,
    /// Where the code begins in the file. An `#if` around all of it makes no part of it optional.
    start: usize,
}

/// What stands around a statement, for `break` and `continue` to leave.
#[derive(Clone, Copy)]
struct Enclosing {
    has_loop: bool,
    has_switch: bool,
}

impl Enclosing {
    const NOTHING: Enclosing = Enclosing { has_loop: false, has_switch: false };
}

impl Reader<'_> {
    fn statements(&self, statements: &[Statement<'_>], enclosing: Enclosing) -> Tree {
        Tree::Sequence(statements.iter().map(|it| self.statement(it, enclosing)).collect())
    }

    fn statement(&self, statement: &Statement<'_>, enclosing: Enclosing) -> Tree {
        let steps = match &statement.kind {
            StatementKind::Expression(tokens) | StatementKind::Label(tokens) => {
                vec![self.expression(tokens)]
            }
            StatementKind::Block(statements) => vec![self.statements(statements, enclosing)],
            StatementKind::If { condition, then, otherwise } => {
                let then = self.statement(then, enclosing);
                let otherwise = otherwise.as_ref().map(|it| self.statement(it, enclosing));
                let choice = Tree::Choice(vec![then, otherwise.unwrap_or_default()]);
                vec![self.expression(condition), choice]
            }
            StatementKind::Switch { subject, body } => {
                let body = self.statement(body, Enclosing { has_switch: true, ..enclosing });
                vec![self.expression(subject), body.with_optional_steps()]
            }
            StatementKind::Loop { head, body } => {
                let body = self.statement(body, Enclosing { has_loop: true, ..enclosing });
                vec![Tree::Sequence(vec![self.expression(head), body]).repeated()]
            }
            // The parser runs next, and it may change the mode as any helper may.
            StatementKind::Return(value) => vec![
                self.expression(value),
                Tree::Mention(Mention::Lexer),
                Tree::Return(ValueKind::Token),
            ],
            // The label may be in another action.
            StatementKind::Goto(_) => vec![Tree::Unknown, Tree::Return(ValueKind::Nothing)],
            // The steps of a loop or a `switch` are all optional, which covers these jumps.
            StatementKind::Break if enclosing.has_loop || enclosing.has_switch => Vec::new(),
            StatementKind::Continue if enclosing.has_loop => Vec::new(),
            // flex puts each action in a `switch` within a loop, so these end it.
            StatementKind::Break | StatementKind::Continue => {
                vec![Tree::Return(ValueKind::Nothing)]
            }
            StatementKind::Unparsed(tokens) => vec![self.unparsed(tokens)],
        };
        let tree = Tree::Sequence(steps);
        if self.file.is_conditional(statement.span, self.start) {
            tree.with_optional_steps()
        } else {
            tree
        }
    }

    fn unparsed(&self, tokens: &[Token<'_>]) -> Tree {
        Tree::Sequence(vec![Tree::Unknown, self.expression(tokens).repeated()])
    }

    /// Reads the names from left to right. All that follows an operator which may skip its operand
    /// is taken to be optional.
    fn expression(&self, tokens: &[Token<'_>]) -> Tree {
        let may_skip = |token: &Token<'_>| matches!(token.text, "&&" | "||" | "?" | "{" | "if");
        let first_optional = tokens.iter().position(may_skip).unwrap_or(tokens.len());
        let mut steps = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            if token.kind == Kind::Word {
                let step = self.name(token.text, &tokens[index + 1..]);
                steps.push(if index < first_optional { step } else { step.with_optional_steps() });
            }
        }
        Tree::Sequence(steps)
    }

    /// `after` is the rest of the expression.
    fn name(&self, name: &str, after: &[Token<'_>]) -> Tree {
        if let Some(FlexName { method, .. }) = FlexName::find(name) {
            let call = Tree::Method { method, mode: self.mode_argument(after) };
            return match method {
                Method::Reject | Method::Terminate => {
                    Tree::Sequence(vec![call, Tree::Return(ValueKind::Nothing)])
                }
                _ => call,
            };
        }
        if let Some(mode) = self.modes.get(name) {
            return Tree::Mention(Mention::Mode { mode, may_be_pattern: false });
        }
        // A macro's arguments may hold statements.
        if name == "return" {
            return Tree::Return(ValueKind::Token).optional();
        }
        let has_arguments = after.first().is_some_and(|next| next.text == "(");
        let kind = if has_arguments { CallKind::Function } else { CallKind::BareName };
        Tree::Call(Call { name: name.to_owned(), kind, takes_lexer: true })
    }

    /// The mode that the first argument names. `BEGIN` needs no parentheses around it.
    fn mode_argument(&self, after: &[Token<'_>]) -> Option<ModeId> {
        let words: Vec<&str> = after.iter().take(5).map(|token| token.text).collect();
        match words.strip_prefix(&["("]).unwrap_or(&words) {
            ["0"] | ["0", ")" | ";" | ",", ..] => Some(0),
            [name] | [name, ")" | ";" | ",", ..] | [_, "::", name, ")", ..] => self.modes.get(name),
            _ => None,
        }
    }
}
