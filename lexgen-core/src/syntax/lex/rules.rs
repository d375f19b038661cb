//! The second section: rules, with their start conditions and scopes.

use super::captures::Written;
use super::cursor::{Cursor, is_blank, leading_name};
use super::parser::{Memory, Parser};
use super::{Reading, action, declarations};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::{Level, Lint};
use crate::lint_levels::lints_named;
use crate::spec::{Action, ModeId, Pattern, Rule};
use crate::syntax::code;

/// Start conditions as written. A faulty list is still a list, though perhaps an empty one.
type Conditions = Option<Vec<ModeId>>;

const UNMATCHED: &str = "<<UNMATCHED>>";

struct Rules<'r, 's> {
    cursor: &'r mut Cursor<'s>,
    reading: &'r mut Reading,
    memory: Memory,
    /// Each open `{`, with the conditions that hold inside it.
    scopes: Vec<(Span, Conditions)>,
    /// A list that waits for its rule or its scope.
    prefix: Conditions,
    /// A `|` that waits for the next action.
    shared: Option<Span>,
}

pub(super) fn parse(cursor: &mut Cursor<'_>, reading: &mut Reading) {
    let mut rules = Rules {
        cursor,
        reading,
        memory: Memory::default(),
        scopes: Vec::new(),
        prefix: None,
        shared: None,
    };
    if let Err(error) = rules.prologue() {
        rules.reading.diagnostics.push(error);
    }
    while !rules.cursor.is_done() && !rules.cursor.sees("%%") {
        if let Err(error) = rules.line() {
            rules.reading.diagnostics.push(error);
        }
        rules.cursor.eat_line();
    }
    rules.finish();
}

impl Rules<'_, '_> {
    fn warn(&mut self, span: Span, message: impl Into<String>, help: &str) {
        self.reading
            .diagnostics
            .push(Diagnostic::lint(Lint::FlexSurprise, span, message).help(help));
    }

    /// Passes a comment where a rule could begin.
    fn comment(&mut self) -> Result<bool, Diagnostic> {
        let patterns = ["//.*", "//.+", "//[^", "/*.*", "/*[^", "/*([^", "/*(.|"];
        if patterns.iter().any(|pattern| self.cursor.sees(pattern)) {
            let (message, help) = (
                "this begins a comment, and not a rule",
                "to match it, put it in quotes, as in `\"//\".*`",
            );
            let warning = Diagnostic::lint(Lint::Misquoted, self.cursor.ahead(2), message);
            self.reading.diagnostics.push(warning.help(help));
        }
        self.cursor.eat_comment()
    }

    /// Before the first rule, what is indented is code.
    fn prologue(&mut self) -> Result<(), Diagnostic> {
        while !self.cursor.is_done() {
            if self.cursor.sees("%{") {
                self.reading.declared.locals.push(declarations::code_block(self.cursor)?);
            } else if self.cursor.line().starts_with(is_blank) {
                self.reading.declared.locals.push(self.cursor.ahead(self.cursor.line().len()));
            } else if !self.comment()? && !self.cursor.at_line_end() {
                break;
            }
            self.cursor.eat_line();
        }
        Ok(())
    }

    fn finish(&mut self) {
        if let Some(bar) = self.shared {
            self.warn(
                bar,
                "no rule follows whose action this one could share",
                "write `;` for an action that does nothing",
            );
            self.reading
                .spec
                .actions
                .push(Action { span: Span::new(bar.end, bar.end), ..Action::default() });
        }
        // After code that never ends, the closing braces were simply not reached.
        if let (Some((brace, _)), None) = (self.scopes.first(), self.reading.faulty_code) {
            let error = Diagnostic::error(*brace, "this scope is never closed")
                .help("close it with `}` on a line of its own");
            self.reading.diagnostics.push(error);
        }
        self.cursor.eat_line();
        self.reading.declared.after.push(self.cursor.ahead(self.cursor.rest().len()));
    }

    fn line(&mut self) -> Result<(), Diagnostic> {
        self.cursor.eat_blanks();
        if self.cursor.sees("%{") {
            let code = self.code();
            self.reading.declared.locals.push(code);
            return Ok(());
        }
        if self.comment()? {
            self.ignore_rest("a comment");
            return Ok(());
        }
        let mut last = None;
        if self.cursor.sees("<") && !self.cursor.sees("<<EOF>>") && !self.sees_unmatched() {
            let conditions = self.conditions().inspect_err(|_| self.skip_rule())?;
            self.prefix.get_or_insert_default().extend(conditions);
            last = Some("the start conditions");
        }
        loop {
            let rest = self.cursor.rest();
            if self.cursor.at_line_end() || rest.starts_with(is_blank) {
                self.ignore_rest(last.unwrap_or_default());
                return Ok(());
            } else if let Some(length) = lone_pattern_comment(rest) {
                self.cursor.at += length;
                last = Some("a comment");
                continue;
            } else if opens_scope(rest) {
                self.open_scope();
            } else if rest.starts_with('}') && self.scopes.pop().is_some() {
                self.cursor.at += 1;
            } else {
                return self.rule();
            }
            self.cursor.eat_comment()?;
            last = Some("a scope's brace");
        }
    }

    fn open_scope(&mut self) {
        let brace = self.cursor.ahead(1);
        if self.prefix.is_none() {
            let help = "an action must begin on the line of its pattern";
            self.warn(
                brace,
                "this `{` opens a scope, and the lines in it are read as rules, as in flex",
                help,
            );
        }
        self.cursor.at += 1;
        let conditions = self.take_conditions();
        self.scopes.push((brace, conditions));
    }

    /// Scopes and prefixes add to one another.
    fn take_conditions(&mut self) -> Conditions {
        let lists = [self.scopes.last().and_then(|scope| scope.1.clone()), self.prefix.take()];
        let mut modes =
            lists.into_iter().flatten().reduce(|outer, inner| [outer, inner].concat())?;
        modes.sort_unstable();
        modes.dedup();
        Some(modes)
    }

    fn code(&mut self) -> Span {
        let start = self.cursor.ahead(0);
        action::read(self.cursor, self.reading.language).unwrap_or_else(|error| {
            self.reading.report_faulty_code(error);
            start
        })
    }

    /// flex takes whatever follows for code that never runs.
    fn ignore_rest(&mut self, after: &str) {
        self.cursor.eat_blanks();
        let code = self.code();
        if let Some(first) =
            code::code_tokens(&self.cursor.source.text, code, self.reading.language).first()
        {
            let message = format!("what follows {after} here is ignored, as in flex");
            self.warn(first.span, message, "to make it a rule or a scope, leave no blank after `>`, or give it a line of its own");
        }
    }

    fn conditions(&mut self) -> Result<Vec<ModeId>, Diagnostic> {
        let opening = self.cursor.ahead(1);
        let malformed = || {
            Diagnostic::error(
                opening,
                "a `<` at the start of a rule must begin a list of start conditions",
            )
            .help("write `<NAME>` or `<*>`, or `\"<\"` to match the character")
        };
        let mut modes = Vec::new();
        self.cursor.at += 1;
        loop {
            self.cursor.eat_while(char::is_whitespace);
            let start = self.cursor.at;
            let name = self.cursor.eat_name();
            let known = &self.reading.declared.modes;
            if name.is_empty() && self.cursor.eat("*") {
                modes.extend(0..known.len());
            } else if name.is_empty() {
                return Err(malformed());
            } else if let Some(&mode) = known.get(name) {
                modes.push(mode);
            } else {
                let error = Diagnostic::error(
                    self.cursor.since(start),
                    format!("the start condition `{name}` is not declared"),
                );
                let help = match name {
                    "EOF" => "write `<<EOF>>` for the end of the input".to_owned(),
                    _ => format!("declare it with `%x {name}` before the `%%` line"),
                };
                self.reading.diagnostics.push(error.suggest(
                    name,
                    known.keys().map(String::as_str),
                    help,
                ));
            }
            let end = self.cursor.at;
            self.cursor.eat_while(char::is_whitespace);
            if self.cursor.eat(">") {
                return Ok(modes);
            }
            if !self.cursor.eat(",") {
                self.cursor.at = end;
                return Err(malformed());
            }
        }
    }

    /// After an error, passes the lines of the rule's action, which are not rules.
    fn skip_rule(&mut self) {
        let line = self.cursor.line();
        let brace = line.match_indices('{').find(|(at, _)| line[..*at].ends_with(is_blank));
        let before = self.cursor.at;
        if let Some((at, _)) = brace {
            self.cursor.at += at;
            if action::read(self.cursor, self.reading.language).is_err() {
                self.cursor.at = before;
            }
        }
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let (source, start) = (self.cursor.source, self.cursor.at);
        let (conditions, action) = (self.take_conditions(), self.reading.spec.actions.len());
        if self.cursor.eat("<<EOF>>") {
            self.end_rule(conditions, self.cursor.since(start));
        } else if self.sees_unmatched() {
            self.cursor.at += UNMATCHED.len();
            self.unmatched_rule(conditions, self.cursor.since(start));
        } else {
            let mut parser = Parser::new(source, start, self.reading, &mut self.memory);
            let branches = parser.rule();
            let end = parser.input.at;
            let (branches, written) = branches.inspect_err(|_| self.skip_rule())?;
            self.reading.written.push(written);
            self.cursor.at = end;
            let modes = conditions.unwrap_or_else(|| self.reading.declared.inclusive_modes.clone());
            let (span, line) = (self.cursor.since(start), source.line_of(start));
            self.reading.spec.rules.push(Rule {
                span,
                line,
                modes,
                branches,
                action,
                priority: None,
            });
        }
        self.action();
        self.lint_levels(self.cursor.since(start))
    }

    /// To flex these are plain characters, so in a file with C actions they stay that.
    fn sees_unmatched(&self) -> bool {
        let rest = self.cursor.rest().strip_prefix(UNMATCHED);
        let is_whole = rest.is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace));
        is_whole && self.reading.language == code::Language::Rust
    }

    /// As for `<<EOF>>`, a rule with no conditions serves each mode that has none yet.
    fn unmatched_rule(&mut self, conditions: Conditions, span: Span) {
        let spec = &mut self.reading.spec;
        let is_free = |mode: &ModeId| spec.modes[*mode].unmatched_rule.is_none();
        let modes = conditions.unwrap_or_else(|| (0..spec.modes.len()).filter(is_free).collect());
        if modes.is_empty() || !modes.iter().all(is_free) {
            let name = &spec.modes[modes.iter().copied().find(|it| !is_free(it)).unwrap_or(0)].name;
            let error =
                Diagnostic::error(span, format!("`{name}` already has an `{UNMATCHED}` rule"));
            self.reading.diagnostics.push(
                error.help("put the rules for single start conditions before the general one"),
            );
        }
        for &mode in &modes {
            spec.modes[mode].unmatched_rule = Some(spec.rules.len());
        }
        let (line, action) = (self.cursor.source.line_of(span.start), spec.actions.len());
        spec.rules.push(Rule { span, line, modes, branches: Vec::new(), action, priority: None });
        self.reading.written.push(Written { head: Pattern::literal([]), context: None });
    }

    fn end_rule(&mut self, conditions: Conditions, span: Span) {
        let spec = &mut self.reading.spec;
        let is_free = |mode: &ModeId| spec.modes[*mode].end_action.is_none();
        let modes = conditions.unwrap_or_else(|| (0..spec.modes.len()).filter(is_free).collect());
        let (free, taken): (Vec<ModeId>, Vec<ModeId>) = modes.into_iter().partition(is_free);
        for &mode in &free {
            spec.modes[mode].end_action = Some(spec.actions.len());
        }
        if !taken.is_empty()
            || free.is_empty() && self.reading.diagnostics.iter().all(|it| !it.is_error())
        {
            let name = &spec.modes[taken.first().copied().unwrap_or(0)].name;
            let message = format!("`{name}` already has an `<<EOF>>` rule, which stays in force");
            self.warn(
                span,
                message,
                "put the rules for single start conditions before the general one",
            );
        }
    }

    fn action(&mut self) {
        self.cursor.eat_blanks();
        if self.cursor.sees("|") {
            self.shared = Some(self.cursor.ahead(1));
            let line = self.cursor.ahead(self.cursor.line().len());
            let is_closure = self.cursor.sees("|lex|");
            self.cursor.at = line.end;
            if is_closure {
                let error = Diagnostic::error(
                    line,
                    "an action cannot be a closure: `|` shares the next rule's action",
                );
                return self
                    .reading
                    .diagnostics
                    .push(error.help("remove `|lex|`; an action sees `lex` without it"));
            }
            if let Some(next) =
                code::code_tokens(&self.cursor.source.text, line, code::Language::C).get(1)
            {
                let help = "leave out the blanks for an alternative, as in `a|b`";
                self.warn(next.span, "this rule shares the next one's action, and what follows the `|` is ignored, as in flex", help);
            }
            return;
        }
        let span = self.code();
        self.shared = None;
        let line = self.cursor.source.line_of(span.start);
        self.reading.spec.actions.push(Action { span, line, ..Action::default() });
    }

    /// Heeds comments such as `// lexgen: allow(dead-rule)` within a rule.
    fn lint_levels(&mut self, rule: Span) -> Result<(), Diagnostic> {
        for request in self.cursor.source.text[rule.range()].split("lexgen:").skip(1) {
            let Some((level, rest)) = request.trim_start().split_once('(') else { continue };
            let (Some(level), Some((names, _))) = (Level::named(level), rest.split_once(')'))
            else {
                continue;
            };
            for name in names.split(',') {
                self.reading.spec.options.lints.set_within(
                    rule,
                    &lints_named(name.trim(), rule)?,
                    level,
                );
            }
        }
        Ok(())
    }
}

/// The length of the `(?#…)` comments that `text` begins with, if no pattern follows them.
fn lone_pattern_comment(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix("(?#")?.split_once(')')?.1;
    while let Some(next) = rest.strip_prefix("(?#") {
        rest = next.split_once(')')?.1;
    }
    rest.chars()
        .next()
        .is_none_or(|next| next == '\n' || is_blank(next))
        .then_some(text.len() - rest.len())
}

/// Whether `text` begins with a `{` that is not part of a pattern.
fn opens_scope(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|rest| {
        let name = leading_name(rest);
        let is_definition = !name.is_empty() && rest[name.len()..].starts_with('}');
        !is_definition
            && !rest.starts_with("!}")
            && !rest.starts_with(|first: char| first.is_ascii_digit())
    })
}
