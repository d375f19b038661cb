//! Parses the statements of C by recursive descent, and leaves expressions as tokens.
//!
//! Macros can give C nearly any shape, so the parser never fails. What it does not know is an
//! expression, and a missing `;` or bracket is taken to stand where it is needed.

use crate::diagnostic::Span;
use crate::syntax::code::{Kind, Token, closing};

/// Statements that nest more deeply are left unparsed, so that the stack cannot overflow.
const MAX_DEPTH: usize = 200;

pub type Expression<'s> = &'s [Token<'s>];

pub struct Statement<'s> {
    pub span: Span,
    /// The first token tells a `do` from the other loops.
    pub first_word: &'s str,
    pub kind: StatementKind<'s>,
}

pub enum StatementKind<'s> {
    /// An expression or a declaration, without its `;`.
    Expression(Expression<'s>),
    Block(Vec<Statement<'s>>),
    If {
        condition: Expression<'s>,
        then: Box<Statement<'s>>,
        otherwise: Option<Box<Statement<'s>>>,
    },
    Switch {
        subject: Expression<'s>,
        body: Box<Statement<'s>>,
    },
    /// A `while`, `for` or `do`. It also stands for any other block that follows an expression, as
    /// after `catch (…)` or a macro, since that may run any number of times.
    Loop {
        head: Expression<'s>,
        body: Box<Statement<'s>>,
    },
    /// A `case`, a `default` or the target of a `goto`, without its `:`.
    Label(Expression<'s>),
    Return(Expression<'s>),
    Goto(Expression<'s>),
    Break,
    Continue,
    /// The rest of the code, from where it nests too deeply.
    Unparsed(&'s [Token<'s>]),
}

/// The tokens must be without directives, comments and line breaks.
pub fn parse<'s>(tokens: &'s [Token<'s>]) -> Vec<Statement<'s>> {
    let mut parser = Parser { tokens, at: 0, depth: 0 };
    let mut statements = parser.statements();
    // A macro's body may close a block that it did not open.
    while parser.eat("}") {
        statements.extend(parser.statements());
    }
    statements
}

struct Parser<'s> {
    tokens: &'s [Token<'s>],
    at: usize,
    depth: usize,
}

impl<'s> Parser<'s> {
    /// The next token's text, which is empty at the end.
    fn peek(&self) -> &'s str {
        self.tokens.get(self.at).map_or("", |token| token.text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.peek() == text;
        if is_next {
            self.at += 1;
        }
        is_next
    }

    /// Parses up to the `}` of the current block.
    fn statements(&mut self) -> Vec<Statement<'s>> {
        let mut statements = Vec::new();
        while !matches!(self.peek(), "" | "}") {
            statements.push(self.statement());
        }
        statements
    }

    fn statement(&mut self) -> Statement<'s> {
        let start = self.at;
        let first_word = self.peek();
        self.depth += 1;
        let kind = if self.depth > MAX_DEPTH {
            self.at = self.tokens.len();
            StatementKind::Unparsed(&self.tokens[start..])
        } else {
            self.statement_kind()
        };
        self.depth -= 1;
        let span = match &self.tokens[start..self.at] {
            [] => Span::default(),
            [only] => only.span,
            [first, .., last] => first.span.to(last.span),
        };
        Statement { span, first_word, kind }
    }

    fn statement_kind(&mut self) -> StatementKind<'s> {
        if self.eat("{") {
            let statements = self.statements();
            self.eat("}");
            StatementKind::Block(statements)
        } else if self.eat("if") {
            let condition = self.parenthesized();
            let then = Box::new(self.statement());
            let otherwise = self.eat("else").then(|| Box::new(self.statement()));
            StatementKind::If { condition, then, otherwise }
        } else if self.eat("else") {
            // Its `if` is hidden in a macro, or in another branch of an `#if`.
            StatementKind::If { condition: &[], then: Box::new(self.statement()), otherwise: None }
        } else if self.eat("switch") {
            StatementKind::Switch {
                subject: self.parenthesized(),
                body: Box::new(self.statement()),
            }
        } else if self.eat("while") || self.eat("for") {
            StatementKind::Loop { head: self.parenthesized(), body: Box::new(self.statement()) }
        } else if self.eat("do") {
            let body = Box::new(self.statement());
            self.eat("while");
            let head = self.parenthesized();
            self.eat(";");
            StatementKind::Loop { head, body }
        } else if self.eat("return") {
            StatementKind::Return(self.through_semicolon())
        } else if self.eat("goto") {
            StatementKind::Goto(self.through_semicolon())
        } else if self.eat("break") {
            self.eat(";");
            StatementKind::Break
        } else if self.eat("continue") {
            self.eat(";");
            StatementKind::Continue
        } else if self.sees_label() {
            let label = self.until(|text| text == ":");
            self.eat(":");
            StatementKind::Label(label)
        } else {
            self.expression_statement()
        }
    }

    fn sees_label(&self) -> bool {
        match &self.tokens[self.at..] {
            [name, next, ..] => name.text == "case" || name.kind == Kind::Word && next.text == ":",
            _ => false,
        }
    }

    fn expression_statement(&mut self) -> StatementKind<'s> {
        // A macro may bring its own `;`, so the next statement's keyword ends an expression too.
        let expression = self.until(|text| matches!(text, ";" | "{") || begins_statement(text));
        if self.peek() == "{" {
            return StatementKind::Loop { head: expression, body: Box::new(self.statement()) };
        }
        self.eat(";");
        StatementKind::Expression(expression)
    }

    fn through_semicolon(&mut self) -> Expression<'s> {
        let expression = self.until(|text| text == ";");
        self.eat(";");
        expression
    }

    /// Takes a pair of parentheses with all between them, if one comes next.
    fn parenthesized(&mut self) -> Expression<'s> {
        let start = self.at;
        if self.peek() == "(" {
            self.advance();
        }
        &self.tokens[start..self.at]
    }

    /// Takes tokens up to the first outside brackets that `is_end` accepts, or to the block's end.
    fn until(&mut self, is_end: fn(&str) -> bool) -> Expression<'s> {
        let start = self.at;
        while !matches!(self.peek(), "" | "}") && !is_end(self.peek()) {
            self.advance();
        }
        &self.tokens[start..self.at]
    }

    /// Passes one token, or a pair of brackets with all between them.
    fn advance(&mut self) {
        let rest = &self.tokens[self.at..];
        if rest[0].nesting() > 0 {
            let last = closing(rest.iter().map(|token| token.text));
            self.at += last.map_or(rest.len(), |last| last + 1);
        } else {
            self.at += 1;
        }
    }
}

fn begins_statement(word: &str) -> bool {
    matches!(
        word,
        "if" | "else"
            | "switch"
            | "while"
            | "for"
            | "do"
            | "return"
            | "goto"
            | "break"
            | "continue"
    )
}
