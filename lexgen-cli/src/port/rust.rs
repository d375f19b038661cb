//! Writes an action in Rust, with its comments in their places.
//!
//! An action that had one line keeps to one, so that a table of keywords stays a table.

use super::action::Ported;
use super::c_file::tokens_at;
use super::comments;
use super::expression::is_one_group;
use super::steps::{Outcome, Step, StepKind, always_return};
use super::token_enum::TokenEnum;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::syntax::code::{Kind, Token};

const INDENTATION: &str = "    ";

struct Line {
    depth: usize,
    text: String,
    /// This is the offset of the C that the line comes from, if it begins a statement.
    at: Option<usize>,
}

/// Returns the Rust for the C at `span`.
pub fn action(source: &Source, span: Span, ported: &Ported, tokens: &TokenEnum) -> String {
    let mut writer = Writer { source, span, tokens, lines: Vec::new() };
    match &ported.obstacle {
        None => writer.translated(&ported.steps),
        Some(obstacle) => writer.left_to_do(obstacle, ported),
    }
}

struct Writer<'w> {
    source: &'w Source,
    span: Span,
    tokens: &'w TokenEnum,
    lines: Vec<Line>,
}

impl<'w> Writer<'w> {
    fn c_tokens(&self) -> impl Iterator<Item = Token<'w>> + use<'w> {
        tokens_at(self.source, self.span).filter(|token| token.kind != Kind::Newline)
    }

    fn had_one_line(&self) -> bool {
        !self.source.text[self.span.range()].contains('\n')
    }

    fn translated(&mut self, steps: &[Step]) -> String {
        self.steps(steps, 0, true);
        let comments: Vec<Token<'_>> =
            self.c_tokens().filter(|token| token.kind == Kind::Comment).collect();
        if self.had_one_line() || self.lines.len() <= 1 && comments.is_empty() {
            let mut text = self.on_one_line();
            for comment in comments {
                let readable = comments::readable(self.source, comment.span);
                text.push_str(if comments::is_same_in_rust(&readable) { " " } else { " // " });
                text.push_str(&readable);
            }
            return text;
        }
        for comment in comments.iter().rev() {
            self.insert_comment(comment.span);
        }
        self.as_block()
    }

    fn left_to_do(&mut self, obstacle: &str, ported: &Ported) -> String {
        let c = comments::as_lines(&comments::readable(self.source, self.inside_braces()));
        let fits_one_line = self.had_one_line() && ported.possible_steps.is_empty();
        if !fits_one_line {
            for line in &c {
                self.add(0, line.clone(), None);
            }
        }
        if !ported.possible_steps.is_empty() {
            let steps = ported.possible_steps.iter().map(|step| self.expression(&step.kind));
            let list = steps.collect::<Vec<_>>().join("`, `");
            self.add(0, format!("// The port may need `{list}`."), None);
        }
        let todo = format!("todo!(\"this action {obstacle}\")");
        let statement = if ported.has_hidden_reject {
            format!("if {todo} {{ return lex.reject(); }}")
        } else if ported.steps.is_empty() {
            todo
        } else {
            todo + ";"
        };
        self.add(0, statement, None);
        self.steps(&ported.steps, 0, true);
        if fits_one_line { [self.on_one_line(), c.concat()].join(" ") } else { self.as_block() }
    }

    /// Returns the action's span, without the braces that stand around all of it.
    fn inside_braces(&self) -> Span {
        let tokens: Vec<Token<'_>> = self.c_tokens().collect();
        let words: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        match &tokens[..] {
            [first, .., last] if first.text == "{" && is_one_group(&words) => {
                Span::new(first.span.end, last.span.start)
            }
            _ => self.span,
        }
    }

    fn add(&mut self, depth: usize, text: String, at: Option<usize>) {
        self.lines.push(Line { depth, text, at });
    }

    /// If these steps `are_last` in the action, the last one's value needs no `return`.
    fn steps(&mut self, steps: &[Step], depth: usize, are_last: bool) {
        for (index, step) in steps.iter().enumerate() {
            let is_last = are_last && index + 1 == steps.len();
            let text = match &step.kind {
                StepKind::If { .. } => {
                    let gives_value = is_last && always_return(std::slice::from_ref(step));
                    self.branches(step, depth, gives_value);
                    continue;
                }
                StepKind::Call { .. } => format!("{};", self.expression(&step.kind)),
                StepKind::Return(Outcome::Nothing) if is_last => continue,
                StepKind::Return(Outcome::Nothing) => "return;".to_owned(),
                StepKind::Return(_) if is_last => self.expression(&step.kind),
                StepKind::Return(_) => format!("return {};", self.expression(&step.kind)),
            };
            self.add(depth, text, Some(step.at));
        }
    }

    /// Writes an `if`, and each `else if` after it.
    fn branches(&mut self, first: &Step, depth: usize, gives_value: bool) {
        let mut rest = std::slice::from_ref(first);
        let mut keyword = "if";
        while let [Step { at, kind: StepKind::If { condition, then, otherwise } }] = rest {
            self.add(depth, format!("{keyword} {condition} {{"), Some(*at));
            self.steps(then, depth + 1, gives_value);
            rest = otherwise;
            keyword = "} else if";
        }
        if !rest.is_empty() {
            self.add(depth, "} else {".to_owned(), None);
            self.steps(rest, depth + 1, gives_value);
        }
        self.add(depth, "}".to_owned(), None);
    }

    fn expression(&self, step: &StepKind) -> String {
        match step {
            StepKind::Call { method, argument, .. } => format!("lex.{}({argument})", method.name()),
            StepKind::If { condition, .. } => condition.clone(),
            StepKind::Return(Outcome::Token(value)) => self.tokens.in_rust(value),
            StepKind::Return(Outcome::Terminate) => "lex.terminate()".to_owned(),
            StepKind::Return(Outcome::Reject) => "lex.reject()".to_owned(),
            StepKind::Return(Outcome::Nothing) => "()".to_owned(),
        }
    }

    /// Puts a comment before the line for the first statement that does not stand above it.
    fn insert_comment(&mut self, comment: Span) {
        let line_start = super::line_start(self.source, comment.start);
        let next = self.lines.iter().position(|line| line.at.is_some_and(|at| at >= line_start));
        let index = next.unwrap_or(self.lines.len());
        let depth = self.lines.get(index).map_or(0, |line| line.depth);

        let text = comments::readable(self.source, comment);
        let is_kept = comments::is_same_in_rust(&text);
        let texts = if is_kept { vec![text] } else { comments::as_lines(&text) };
        let lines = texts.into_iter().map(|text| Line { depth, text, at: Some(comment.start) });
        self.lines.splice(index..index, lines);
    }

    fn on_one_line(&self) -> String {
        let texts: Vec<&str> = self.lines.iter().map(|line| line.text.as_str()).collect();
        let had_braces = self.c_tokens().find(Token::is_code).is_some_and(|it| it.text == "{");
        match texts[..] {
            [] if had_braces => "{}".to_owned(),
            [] => ";".to_owned(),
            [only] if !had_braces => only.to_owned(),
            _ => format!("{{ {} }}", texts.join(" ")),
        }
    }

    fn as_block(&self) -> String {
        let rule = &self.source.text[super::line_start(self.source, self.span.start)..];
        let margin = &rule[..rule.len() - rule.trim_start_matches([' ', '\t']).len()];
        let mut text = "{\n".to_owned();
        for line in &self.lines {
            text.extend([margin, &INDENTATION.repeat(line.depth + 1), &line.text, "\n"]);
        }
        text + margin + "}"
    }
}
