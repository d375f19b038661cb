//! Translates an action's statements into steps, or says why it cannot.
//!
//! The statements are followed in order, with what is known about the text at each place: `yyless`
//! shortens it, and a test of `yyleng` tells more about it. Where two branches meet, only what both
//! know is kept.

use super::expression::{self, Comparison, Index, Scope, Translated, Value, Words};
use super::literals;
use super::shape::Shape;
use super::steps::{Outcome, Step, StepKind, TokenValue, always_return};
use lexgen_core::internal::automata::byte_set::ByteSet;
use lexgen_core::internal::spec::Method;
use lexgen_core::internal::syntax::code::Token;
use lexgen_core::internal::syntax::code::c::statements::{Statement, StatementKind};

/// With this argument, `set_line_start` keeps `^` as it was before `less`.
pub const CURRENT_LINE_START: &str = "lex.at_line_start()";

/// Follows one way through an action.
#[derive(Clone)]
pub struct Translator<'t> {
    scope: Scope<'t>,
    is_end_action: bool,
    /// A `break` here would leave a loop or a `switch`, and not the action.
    is_within_breakable: bool,
    has_kept_text: bool,
    has_given_back: bool,
}

impl<'t> Translator<'t> {
    pub fn new(scope: Scope<'t>, is_end_action: bool) -> Self {
        Translator {
            scope,
            is_end_action,
            is_within_breakable: false,
            has_kept_text: false,
            has_given_back: false,
        }
    }

    pub fn statements(&mut self, statements: &[Statement<'_>]) -> Translated<Vec<Step>> {
        let mut steps = Vec::new();
        for statement in statements {
            // Code after a `return` is read too, since another action could jump to a label in it.
            let next = self.statement(statement)?;
            if !always_return(&steps) {
                steps.extend(next);
            }
        }
        Ok(steps)
    }

    pub fn statement(&mut self, statement: &Statement<'_>) -> Translated<Vec<Step>> {
        let at = statement.span.start;
        match &statement.kind {
            StatementKind::Expression(tokens) => self.call(&words_of(tokens)?, at),
            StatementKind::Block(statements) => self.statements(statements),
            StatementKind::If { condition, then, otherwise } => self.branch(
                &words_of(condition)?,
                at,
                |inner| inner.statement(then),
                |inner| otherwise.as_ref().map_or(Ok(Vec::new()), |it| inner.statement(it)),
            ),
            StatementKind::Switch { subject, body } => self.switch(&words_of(subject)?, body, at),
            StatementKind::Loop { head, body } if runs_once(statement, head) => {
                self.within_breakable(|inner| inner.statement(body))
            }
            StatementKind::Loop { head, .. } => Err(match words_of(head)?[..] {
                ["(", ..] => "has a loop".to_owned(),
                ref words => self.scope.obstacle(words),
            }),
            StatementKind::Return([]) => Err("returns no value".to_owned()),
            StatementKind::Return(value) => self.return_value(&words_of(value)?, at),
            StatementKind::Break | StatementKind::Continue if self.is_within_breakable => {
                Err("jumps out of a `switch` or a loop".to_owned())
            }
            // flex puts each action in a `switch` within a loop, so these end it.
            StatementKind::Break | StatementKind::Continue => Ok(ending(Outcome::Nothing, at)),
            StatementKind::Label(_) | StatementKind::Goto(_) => Err("uses a label".to_owned()),
            StatementKind::Unparsed(_) => Err("nests too deeply".to_owned()),
        }
    }

    fn within_breakable<T>(&mut self, translate: impl FnOnce(&mut Self) -> T) -> T {
        let was_within = std::mem::replace(&mut self.is_within_breakable, true);
        let result = translate(self);
        self.is_within_breakable = was_within;
        result
    }

    fn branch(
        &mut self,
        condition: Words<'_>,
        at: usize,
        then: impl FnOnce(&mut Self) -> Translated<Vec<Step>>,
        otherwise: impl FnOnce(&mut Self) -> Translated<Vec<Step>>,
    ) -> Translated<Vec<Step>> {
        let condition = self.scope.condition(condition)?;
        let knowing = |length| Translator { scope: self.scope.with_min_length(length), ..*self };
        let mut after_then = knowing(condition.min_length_if_true);
        let mut after_otherwise = knowing(condition.min_length_if_false);
        let then = then(&mut after_then)?;
        let otherwise = otherwise(&mut after_otherwise)?;
        *self = if always_return(&then) {
            after_otherwise
        } else if always_return(&otherwise) {
            after_then
        } else {
            after_then.or(&after_otherwise)
        };
        Ok(vec![Step { at, kind: StepKind::If { condition: condition.rust, then, otherwise } }])
    }

    /// Returns what is known after either way has been taken.
    fn or(mut self, other: &Self) -> Self {
        self.scope.text = self.scope.text.and_then(|text| Ok(text.or(other.scope.text?)));
        self.has_kept_text |= other.has_kept_text;
        self.has_given_back |= other.has_given_back;
        self
    }

    /// Turns a `switch` into a chain of `if`s, unless a case falls into the next.
    fn switch(
        &mut self,
        subject: Words<'_>,
        body: &Statement<'_>,
        at: usize,
    ) -> Translated<Vec<Step>> {
        const MAX_CASES: usize = 50;
        let obstacle = || "has a `switch` with no exact counterpart".to_owned();
        self.scope.value(subject)?;
        let StatementKind::Block(statements) = &body.kind else { return Err(obstacle()) };
        let cases = cases(subject, statements).ok_or_else(obstacle)?;
        if cases.len() > MAX_CASES {
            return Err(obstacle());
        }
        let mut steps = self.within_breakable(|inner| inner.cases(&cases))?;
        if let Some(first) = steps.first_mut() {
            first.at = at;
        }
        Ok(steps)
    }

    fn cases(&mut self, cases: &[Case<'_>]) -> Translated<Vec<Step>> {
        let Some((case, later)) = cases.split_first() else { return Ok(Vec::new()) };
        let body = |inner: &mut Self| {
            let steps = inner.statements(case.body)?;
            if case.falls_through && !always_return(&steps) {
                return Err("has a `case` that falls into the next".to_owned());
            }
            Ok(steps)
        };
        match &case.condition {
            Some(condition) => self.branch(condition, case.at, body, |inner| inner.cases(later)),
            None => body(self),
        }
    }

    /// Translates a statement that takes one value, which may be a choice made with `?`.
    fn choose(
        &mut self,
        value: Words<'_>,
        at: usize,
        take: fn(&mut Self, &Value, usize) -> Translated<Vec<Step>>,
    ) -> Translated<Vec<Step>> {
        match expression::split_choice(value) {
            Some([condition, then, otherwise]) => self.branch(
                condition,
                at,
                |inner| inner.choose(then, at, take),
                |inner| inner.choose(otherwise, at, take),
            ),
            None => take(self, &self.scope.value(value)?, at),
        }
    }

    pub fn return_value(&mut self, value: Words<'_>, at: usize) -> Translated<Vec<Step>> {
        self.choose(value, at, Self::give)
    }

    /// To whoever calls `yylex`, a 0 is the end of the input, even where it is a byte of the text.
    fn give(&mut self, value: &Value, at: usize) -> Translated<Vec<Step>> {
        let token = |token| ending(Outcome::Token(token), at);
        Ok(match *value {
            Value::Number(0) | Value::Character(0) => ending(Outcome::Terminate, at),
            Value::Constant { number: Some(0), .. } if self.is_end_action => {
                ending(Outcome::Terminate, at)
            }
            Value::Constant { ref name, number: Some(0) } => {
                return Err(format!("returns `{name}`, whose value 0 also ends the input"));
            }
            Value::Number(..0) | Value::Constant { number: Some(..0), .. } => {
                return Err("returns a negative number".to_owned());
            }
            Value::Constant { ref name, .. } => token(TokenValue::Constant(name.clone())),
            Value::Number(number) => token(TokenValue::Number(number)),
            Value::Character(byte) => token(TokenValue::Character(literals::byte_in_rust(byte))),
            Value::Byte(index) => {
                let mut steps = Vec::new();
                let is_zero = self.scope.compare(value, Comparison::Equal, &Value::Number(0));
                if let (Some(is_zero), true) = (is_zero, self.bytes_at(index)?.contains(0)) {
                    let then = ending(Outcome::Terminate, at);
                    let kind =
                        StepKind::If { condition: is_zero.rust, then, otherwise: Vec::new() };
                    steps.push(Step { at, kind });
                }
                steps.extend(token(TokenValue::Character(self.scope.byte_in_rust(index))));
                steps
            }
            Value::Mode(_) | Value::CurrentMode | Value::TopMode | Value::Length { .. } => {
                return Err("returns a mode or a length".to_owned());
            }
        })
    }

    fn bytes_at(&self, index: Index) -> Translated<ByteSet> {
        let text = self.scope.text()?;
        Ok(match index {
            Index::FromStart(0) => text.first_bytes,
            Index::FromEnd(1) => text.last_bytes,
            _ => text.all_bytes,
        })
    }

    /// Translates a statement that is an expression.
    fn call(&mut self, words: Words<'_>, at: usize) -> Translated<Vec<Step>> {
        let Some((&name, rest)) = words.split_first() else { return Ok(Vec::new()) };
        let call =
            |method, argument: &str| Ok(vec![Step { at, kind: StepKind::call(method, argument) }]);
        let has_arguments = rest.first() == Some(&"(") && expression::is_one_group(rest);
        let arguments = if has_arguments { Some(&rest[1..rest.len() - 1]) } else { None };
        match (name, arguments) {
            ("BEGIN", Some(mode)) => self.choose(mode, at, Self::begin),
            // flex defines `BEGIN` as `start = 1 + 2 *`, so only one word can do without brackets.
            ("BEGIN", None) if rest.len() == 1 => self.choose(rest, at, Self::begin),
            // In a reentrant scanner, the last argument of these two is the scanner.
            ("yy_push_state", Some([mode @ .., ",", _] | mode)) => {
                self.choose(mode, at, Self::push)
            }
            ("yy_pop_state", Some([] | [_])) => call(Method::Pop, ""),
            ("yyterminate", Some([])) => Ok(ending(Outcome::Terminate, at)),
            ("yyless", Some(length)) => self.choose(length, at, Self::less),
            ("unput", Some(byte)) => self.choose(byte, at, Self::unput),
            ("yy_set_bol", Some(flag)) => call(
                Method::SetLineStart,
                if self.scope.count(flag)? == 0 { "false" } else { "true" },
            ),
            ("yymore", Some([])) => {
                self.scope.text()?;
                self.has_kept_text = true;
                call(Method::More, "")
            }
            ("ECHO", None) if rest.is_empty() => {
                self.scope.text()?;
                call(Method::Echo, "")
            }
            ("REJECT", None) if rest.is_empty() => self.reject(at),
            ("yytext", _) if words.contains(&"=") => Err("changes `yytext`".to_owned()),
            _ => Err(self.scope.obstacle(words)),
        }
    }

    fn begin(&mut self, mode: &Value, at: usize) -> Translated<Vec<Step>> {
        self.change_mode(Method::Begin, mode, at)
    }

    fn push(&mut self, mode: &Value, at: usize) -> Translated<Vec<Step>> {
        self.change_mode(Method::Push, mode, at)
    }

    fn change_mode(&self, method: Method, value: &Value, at: usize) -> Translated<Vec<Step>> {
        let mode = self.scope.as_mode(value);
        let argument = match (value, mode) {
            (_, Some(mode)) => self.scope.spec.modes[mode].identifier(),
            (Value::CurrentMode, _) => "lex.mode()".to_owned(),
            (Value::TopMode, _) => "lex.top().ok_or(\"the mode stack is empty\")?".to_owned(),
            _ => return Err("enters a mode that it does not name".to_owned()),
        };
        Ok(vec![Step { at, kind: StepKind::Call { method, argument, mode } }])
    }

    fn reject(&self, at: usize) -> Translated<Vec<Step>> {
        self.scope.text()?;
        if self.has_kept_text {
            return Err("calls `yymore` before `REJECT`".to_owned());
        }
        if self.has_given_back {
            return Err("calls `yyless` before `REJECT`".to_owned());
        }
        Ok(ending(Outcome::Reject, at))
    }

    fn less(&mut self, length: &Value, at: usize) -> Translated<Vec<Step>> {
        let text = self.scope.text()?;
        if self.scope.file.has_text_array && self.scope.file.keeps_text {
            return Err(
                "calls `yyless`, which counts otherwise after `yymore` in an array".to_owned()
            );
        }
        let (argument, min_length) = match (length, length.as_count()) {
            (&Value::Length { minus }, _) => {
                (expression::length_in_rust(minus), text.min_length - minus)
            }
            (_, Some(count)) => {
                self.scope.require_length(count)?;
                (count.to_string(), count)
            }
            _ => return Err("gives `yyless` a length that is not plain".to_owned()),
        };

        // flex decides `^` by the end of the whole match, and lexgen by the end of what is kept.
        let mut steps = Vec::new();
        let both_end_within_line = min_length > 0 && !text.all_bytes.contains(b'\n');
        if self.scope.file.has_anchors && !both_end_within_line {
            let kind = StepKind::call(Method::SetLineStart, CURRENT_LINE_START);
            steps.push(Step { at, kind });
        }
        steps.push(Step { at, kind: StepKind::call(Method::Less, argument) });

        let last_bytes = text.all_bytes;
        self.scope.text = Ok(Shape { min_length, fixed_length: None, last_bytes, ..text });
        self.has_given_back = true;
        Ok(steps)
    }

    /// To put back the byte that was just read is to keep one byte less.
    fn unput(&mut self, byte: &Value, at: usize) -> Translated<Vec<Step>> {
        let text = self.scope.text()?;
        let is_last_byte = match *byte {
            Value::Byte(Index::FromEnd(minus)) => minus == 1,
            Value::Byte(Index::FromStart(offset)) => text.fixed_length == Some(offset + 1),
            Value::Character(byte) => text.last_bytes == ByteSet::single(byte),
            _ => false,
        };
        if !is_last_byte || text.min_length == 0 || self.has_kept_text {
            return Err("calls `unput` with other text than it has just read".to_owned());
        }
        let steps = self.less(&Value::Length { minus: 1 }, at)?;
        self.scope.text = Err("uses the text after `unput`");
        Ok(steps)
    }
}

/// The labels of a `switch` that share one body.
struct Case<'c> {
    at: usize,
    /// This is C that tests for the labels. The case with `default` has none.
    condition: Option<Vec<&'c str>>,
    /// The body is without its `break`.
    body: &'c [Statement<'c>],
    falls_through: bool,
}

/// Splits the body of a `switch` at its labels. The case with `default` comes last.
fn cases<'c>(subject: Words<'c>, mut statements: &'c [Statement<'c>]) -> Option<Vec<Case<'c>>> {
    let is_label = |statement: &Statement<'_>| matches!(statement.kind, StatementKind::Label(_));
    let mut cases = Vec::new();
    while let Some(first) = statements.first() {
        let mut tests = Vec::new();
        let mut is_default = false;
        while let [Statement { kind: StatementKind::Label(label), .. }, rest @ ..] = statements {
            match words_of(label).ok()?[..] {
                ["default"] => is_default = true,
                ["case", value] => tests.push([subject, &["=", "=", value]].concat()),
                _ => return None,
            }
            statements = rest;
        }
        let condition = tests.join(&"||");
        if condition.is_empty() && !is_default || condition.len() > expression::MAX_WORDS {
            return None;
        }

        let (mut body, rest) =
            statements.split_at(statements.iter().position(is_label).unwrap_or(statements.len()));
        let mut falls_through = !rest.is_empty();
        if let [before @ .., Statement { kind: StatementKind::Break, .. }] = body {
            body = before;
            falls_through = false;
        }
        let condition = if is_default { None } else { Some(condition) };
        cases.push(Case { at: first.span.start, condition, body, falls_through });
        statements = rest;
    }
    cases.sort_by_key(|case| case.condition.is_none());
    Some(cases)
}

/// Tells whether the loop with this head is `do … while (0)`, with which macros group statements.
pub fn runs_once(statement: &Statement<'_>, head: &[Token<'_>]) -> bool {
    statement.first_word == "do" && matches!(head, [_, it, _] if matches!(it.text, "0" | "false"))
}

fn ending(outcome: Outcome, at: usize) -> Vec<Step> {
    vec![Step { at, kind: StepKind::Return(outcome) }]
}

pub fn words_of<'w>(tokens: &[Token<'w>]) -> Translated<Vec<&'w str>> {
    if tokens.len() > expression::MAX_WORDS {
        return Err("has a very long expression".to_owned());
    }
    Ok(tokens.iter().map(|token| token.text).collect())
}
