//! Decides what becomes of each action: steps that do the same, or work for the user.

use super::c_file::{CFile, preprocess, tokens_at};
use super::expression::{self, Scope, Translated, Words};
use super::shape::{Shape, Shapes};
use super::statement::{Translator, runs_once, words_of};
use super::steps::{self, Outcome, Step, StepKind, TokenValue};
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::spec::{ActionId, Method, Spec};
use lexgen_core::internal::syntax::code::c::preprocessor::Preprocessed;
use lexgen_core::internal::syntax::code::c::statements::{self, Statement, StatementKind};
use lexgen_core::internal::syntax::code::{Kind, Token};

/// lexgen refuses Rust that nests too deeply, and each token of a condition may be a level. So an
/// action's conditions may have only this many bytes, with a few more for each `if` around them.
const MAX_CONDITION_BYTES: usize = 1900;
const BYTES_PER_BRANCH: usize = 12;

#[derive(Default)]
pub struct Ported {
    /// If there is an obstacle, these are only the steps that stand outside all other statements.
    pub steps: Vec<Step>,
    /// This says why the action is left to the user, if it is.
    pub obstacle: Option<String>,
    /// These are the tokens and the mode changes within the statements that were not translated.
    pub possible_steps: Vec<Step>,
    /// The C has a `REJECT` that `steps` lack. The draft needs one too, or later rules would lose
    /// the matches that they can get from this one.
    pub has_hidden_reject: bool,
}

impl Ported {
    pub fn all_steps(&self) -> impl Iterator<Item = &Step> {
        steps::all_within(&self.steps).chain(&self.possible_steps)
    }
}

pub fn port_all<'s>(source: &'s Source, spec: &'s Spec, file: &'s CFile<'s>) -> Vec<Ported> {
    let mut is_end_action = vec![false; spec.actions.len()];
    for action in spec.modes.iter().filter_map(|mode| mode.end_action) {
        is_end_action[action] = true;
    }
    let mut ported = Vec::new();
    for (id, shape) in text_shapes(spec).into_iter().enumerate() {
        let text = match shape {
            Some(shape) if !is_end_action[id] && file.keeps_text => Ok(shape.after_any_text()),
            Some(shape) if !is_end_action[id] => Ok(shape),
            _ => Err("needs a match at the end of the input"),
        };
        ported.push(port(source, id, Scope { spec, file, text }, is_end_action[id]));
    }
    ported
}

/// Gives for each action the shape of the texts of all the rules that share it.
fn text_shapes(spec: &Spec) -> Vec<Option<Shape>> {
    let mut shapes = Shapes::default();
    let mut by_action: Vec<Option<Shape>> = vec![None; spec.actions.len()];
    for rule in &spec.rules {
        for branch in &rule.branches {
            let mut shape = shapes.of(&branch.head);
            // No rule matches the empty string, unless its context makes up for that.
            if branch.context.is_none() {
                shape.min_length = shape.min_length.max(1);
            }
            let known = &mut by_action[rule.action];
            *known = Some(known.map_or(shape, |known| known.or(shape)));
        }
    }
    by_action
}

fn port<'s>(source: &'s Source, id: ActionId, scope: Scope<'s>, is_end_action: bool) -> Ported {
    let span = scope.spec.actions[id].span;
    let mut action = preprocess(source, &[span]);
    action.code = scope.file.macros.expand(&action.code);
    let statements = statements::parse(&action.code);
    let translator = Translator::new(scope, is_end_action);

    let may_reject = scope.spec.actions[id].effects.reaches(Method::Reject);
    let translated = check_form(source, span, &action)
        .and_then(|()| scope.file.macros.refuse_unexpanded(&action.code))
        .and_then(|()| translator.clone().statements(&statements))
        .and_then(check_size)
        .and_then(|steps| check_end(steps, scope.file));
    let obstacle = match translated {
        Ok(steps) if may_reject && !has_reject(&steps) => "may reject its match".to_owned(),
        Ok(steps) => return Ported { steps, ..Ported::default() },
        Err(obstacle) => obstacle,
    };

    let mut salvage = Salvage { translator, file: scope.file, ported: Ported::default() };
    for statement in &statements {
        salvage.statement(statement, action.directives.is_empty());
    }
    let has_hidden_reject = may_reject && !has_reject(&salvage.ported.steps);
    Ported { obstacle: Some(obstacle), has_hidden_reject, ..salvage.ported }
}

fn has_reject(steps: &[Step]) -> bool {
    steps::all_within(steps).any(|step| step.kind == StepKind::Return(Outcome::Reject))
}

/// Fails if the compiler would see other statements than the parser of statements does.
fn check_form(source: &Source, span: Span, action: &Preprocessed<'_>) -> Translated<()> {
    if !action.directives.is_empty() {
        return Err("has a line for the preprocessor".to_owned());
    }
    let joins_lines = |token: Token<'_>| token.kind == Kind::Comment && token.text.ends_with('\\');
    if tokens_at(source, span).any(joins_lines) {
        return Err("has a comment that goes on in the next line".to_owned());
    }
    let rest_of_line = Span::new(span.end, super::line_end(source, span.end));
    let after_block = preprocess(source, &[rest_of_line]).code.len() > "%}".len();
    if after_block || action.code.iter().map(Token::nesting).sum::<isize>() != 0 {
        return Err("is not whole by itself".to_owned());
    }
    Ok(())
}

fn check_size(steps: Vec<Step>) -> Translated<Vec<Step>> {
    let mut size = 0;
    for step in steps::all_within(&steps) {
        if let StepKind::If { condition, .. } = &step.kind {
            size += BYTES_PER_BRANCH + condition.len();
        }
    }
    if size > MAX_CONDITION_BYTES { Err("has too many conditions".to_owned()) } else { Ok(steps) }
}

fn check_end(steps: Vec<Step>, file: &CFile<'_>) -> Translated<Vec<Step>> {
    let has_own_break = file.macros.named("YY_BREAK").is_some_and(|it| it.words != ["break", ";"]);
    if has_own_break && !steps::always_return(&steps) {
        return Err("ends in the file's own `YY_BREAK`".to_owned());
    }
    Ok(steps)
}

/// Collects what can be seen of an action that cannot be translated whole.
struct Salvage<'s> {
    translator: Translator<'s>,
    file: &'s CFile<'s>,
    ported: Ported,
}

impl Salvage<'_> {
    /// The statement `is_outermost` if nothing but braces stands around it.
    fn statement(&mut self, statement: &Statement<'_>, is_outermost: bool) {
        match &statement.kind {
            StatementKind::Block(statements) => {
                for inner in statements {
                    self.statement(inner, is_outermost);
                }
            }
            StatementKind::If { then, otherwise, .. } => {
                self.statement(then, false);
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise, false);
                }
            }
            StatementKind::Switch { body, .. } => self.statement(body, false),
            StatementKind::Loop { head, body } => {
                self.statement(body, is_outermost && runs_once(statement, head));
            }
            StatementKind::Expression(tokens) | StatementKind::Return(tokens) => {
                self.simple_statement(statement, tokens, is_outermost);
            }
            _ => {}
        }
    }

    fn simple_statement(
        &mut self,
        statement: &Statement<'_>,
        tokens: &[Token<'_>],
        is_outermost: bool,
    ) {
        let translated = self
            .file
            .macros
            .refuse_unexpanded(tokens)
            .and_then(|()| self.translator.clone().statement(statement))
            .and_then(check_size);
        match (translated, &statement.kind) {
            (Ok(steps), _) if is_outermost && !steps::always_return(&self.ported.steps) => {
                self.ported.steps.extend(steps);
            }
            (Ok(steps), _) => {
                for step in steps::all_within(&steps) {
                    self.add_possible(step);
                }
            }
            (Err(_), StatementKind::Return(_)) => {
                self.returned(&words_of(tokens).unwrap_or_default(), statement.span.start);
            }
            (Err(_), _) => {}
        }
    }

    /// Finds the tokens in a choice with any condition, and in bison's `make_TOKEN(…)`.
    fn returned(&mut self, value: Words<'_>, at: usize) {
        if let Some([_, then, otherwise]) = expression::split_choice(value) {
            self.returned(then, at);
            self.returned(otherwise, at);
            return;
        }
        let callee = value.split(|&word| word == "(").next().and_then(expression::last_of_path);
        if let Some(name) = callee.and_then(|name| name.strip_prefix("make_")) {
            if self.file.names.is_constant(name) {
                let kind = StepKind::Return(Outcome::Token(TokenValue::Constant(name.to_owned())));
                self.add_possible(&Step { at, kind });
            }
        } else if value.iter().all(|word| self.file.macros.named(word).is_none()) {
            for step in self.translator.clone().return_value(value, at).unwrap_or_default() {
                self.add_possible(&step);
            }
        }
    }

    fn add_possible(&mut self, step: &Step) {
        let is_wanted = step.kind.changes_mode() || step.kind.gives_token();
        if is_wanted && !self.ported.possible_steps.contains(step) {
            self.ported.possible_steps.push(step.clone());
        }
    }
}
