//! Turns the statements of C into a tree of effects.

use super::expressions::Names;
use super::macros::{Macros, TooLarge};
use super::preprocessor::Preprocessed;
use super::statements::{self, Statement, StatementKind};
use crate::spec::{Argument, Budget, Mention, Method, Tree, ValueKind};
use crate::syntax::code::{ModeNames, Token};

pub struct Reader<'r, 't> {
    pub modes: &'r ModeNames,
    pub macros: &'r Macros<'t>,
    pub budget: Budget,
}

impl<'t> Reader<'_, 't> {
    /// Expands and reads statements of `file`. An `#if` before the offset `start` makes no part of
    /// them optional. `parameters` are those of the function whose body they are.
    pub fn read(
        &self,
        code: &[Token<'t>],
        file: &Preprocessed<'t>,
        start: usize,
        parameters: &[Option<&str>],
    ) -> Tree {
        let reader =
            StatementReader { names: Names { modes: self.modes, parameters }, file, start };
        let read = |tokens: &[Token<'_>]| {
            reader.statements(&statements::parse(tokens), Enclosing::NOTHING)
        };
        self.budget.begin_piece();
        match self.macros.expand(code, &self.budget) {
            Ok(expansions) if expansions.len() == 1 => read(&expansions[0]),
            Ok(expansions) => Tree::Choice(expansions.iter().map(|tokens| read(tokens)).collect()),
            // The macros could do anything, so they count as a change to an unknown mode.
            Err(TooLarge) => {
                let unknown = Tree::Method { method: Method::Begin, mode: Argument::Other };
                Tree::Sequence(vec![unknown, read(code)])
            }
        }
    }
}

struct StatementReader<'r> {
    names: Names<'r>,
    file: &'r Preprocessed<'r>,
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

impl StatementReader<'_> {
    fn statements(&self, statements: &[Statement<'_>], enclosing: Enclosing) -> Tree {
        Tree::Sequence(statements.iter().map(|it| self.statement(it, enclosing)).collect())
    }

    fn statement(&self, statement: &Statement<'_>, enclosing: Enclosing) -> Tree {
        let steps = match &statement.kind {
            StatementKind::Expression(tokens) => vec![self.names.statement(tokens)],
            StatementKind::Label(tokens) => vec![self.expression(tokens)],
            StatementKind::Block(statements) => vec![self.statements(statements, enclosing)],
            StatementKind::If { condition, then, otherwise } => {
                let then = self.statement(then, enclosing);
                let otherwise = otherwise.as_ref().map(|it| self.statement(it, enclosing));
                let otherwise = otherwise.unwrap_or_default();
                let choice = match constant(condition) {
                    Some(true) => then,
                    Some(false) => otherwise,
                    None => Tree::Choice(vec![then, otherwise]),
                };
                vec![self.expression(condition), choice]
            }
            StatementKind::Switch { subject, body } => {
                let body = self.statement(body, Enclosing { has_switch: true, ..enclosing });
                vec![self.expression(subject), body.with_optional_steps()]
            }
            // This is how a macro makes one statement of several.
            StatementKind::Loop { head, body }
                if statement.first_word == "do" && constant(head) == Some(false) =>
            {
                let once = self.statement(body, Enclosing { has_loop: true, ..enclosing });
                vec![if has_jump(body) { once.with_optional_steps() } else { once }]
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
            StatementKind::Unparsed(tokens) => vec![self.names.unparsed(tokens)],
        };
        let tree = Tree::Sequence(steps);
        if self.file.is_conditional(statement.span, self.start) {
            tree.with_optional_steps()
        } else {
            tree
        }
    }

    fn expression(&self, tokens: &[Token<'_>]) -> Tree {
        self.names.expression(tokens)
    }
}

/// The value of a condition that is a constant in parentheses.
fn constant(condition: &[Token<'_>]) -> Option<bool> {
    match condition {
        [_, value, _] if matches!(value.text, "0" | "false" | "FALSE") => Some(false),
        [_, value, _] if matches!(value.text, "1" | "true" | "TRUE") => Some(true),
        _ => None,
    }
}

/// Whether a `break` or a `continue` may leave the loop that has this body.
fn has_jump(body: &Statement<'_>) -> bool {
    match &body.kind {
        StatementKind::Break | StatementKind::Continue => true,
        StatementKind::Block(statements) => statements.iter().any(has_jump),
        StatementKind::If { then, otherwise, .. } => {
            has_jump(then) || otherwise.as_deref().is_some_and(has_jump)
        }
        StatementKind::Switch { body, .. } => has_jump(body),
        _ => false,
    }
}
