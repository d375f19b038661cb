//! The second section: rules, each with a pattern and an action.
//!
//! Layout has a meaning here, as in flex. A blank ends the part of a line that can be a rule, and
//! what follows it is code. After a pattern that code is the action. Anywhere else flex copies it
//! to a place where it never runs, so here it is skipped with a warning.

mod start_conditions;

use super::captures::RulePatterns;
use super::cursor::{Cursor, is_blank};
use super::parser::{ExpandedDefinitions, PatternParser};
use super::{Reading, action, declarations};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::{Level, Lint};
use crate::lint_levels::lints_named;
use crate::spec::{Action, Branch, ModeId, Pattern, Rule};
use crate::syntax::code::{self, Language};
use start_conditions::{Scope, StartConditions, opens_scope};

const END_OF_INPUT: &str = "<<EOF>>";
const UNMATCHED: &str = "<<UNMATCHED>>";
const ORDER_HELP: &str = "put the rules for single start conditions before the general one";

struct Rules<'r, 's> {
    cursor: &'r mut Cursor<'s>,
    reading: &'r mut Reading,
    expanded: ExpandedDefinitions,
    /// The innermost scope is last.
    scopes: Vec<Scope>,
    /// This list waits for its rule or its scope, which may come on a later line.
    prefix: StartConditions,
    /// The span of a `|` that waits for the next action.
    waiting_bar: Option<Span>,
}

pub(super) fn parse(cursor: &mut Cursor<'_>, reading: &mut Reading) {
    let mut rules = Rules {
        cursor,
        reading,
        expanded: ExpandedDefinitions::default(),
        scopes: Vec::new(),
        prefix: None,
        waiting_bar: None,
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
        let warning = Diagnostic::lint(Lint::FlexSurprise, span, message);
        self.reading.diagnostics.push(warning.help(help));
    }

    /// Reads the lines before the first rule. There, and only there, an indented line is code.
    fn prologue(&mut self) -> Result<(), Diagnostic> {
        while !self.cursor.is_done() {
            if self.cursor.sees("%{") {
                self.reading.declared.locals.push(declarations::code_block(self.cursor)?);
            } else if self.cursor.line().starts_with(is_blank) {
                self.reading.declared.locals.push(self.cursor.line_span());
            } else if !self.eat_comment()? && !self.cursor.at_line_end() {
                break;
            }
            self.cursor.eat_line();
        }
        Ok(())
    }

    /// Reports what was left open, and takes the third section.
    fn finish(&mut self) {
        if let Some(bar) = self.waiting_bar {
            let message = "no rule follows whose action this one could share";
            self.warn(bar, message, "write `;` for an action that does nothing");
            let span = Span::new(bar.end, bar.end);
            self.reading.spec.actions.push(Action { span, ..Action::default() });
        }
        // After code that never ends, the closing braces were simply not reached.
        if let (Some(outermost), None) = (self.scopes.first(), self.reading.faulty_code) {
            let error = Diagnostic::error(outermost.brace, "this scope is never closed");
            self.reading.diagnostics.push(error.help("close it with `}` on a line of its own"));
        }
        self.cursor.eat_line();
        self.reading.declared.after.push(self.cursor.ahead(self.cursor.rest().len()));
    }

    /// Reads a line, and any further lines of an action that begins on it. Stops before the line
    /// break.
    fn line(&mut self) -> Result<(), Diagnostic> {
        self.cursor.eat_blanks();
        if self.cursor.sees("%{") {
            let code = self.take_code();
            self.reading.declared.locals.push(code);
            return Ok(());
        }
        if self.eat_comment()? {
            self.ignore_rest("a comment");
            return Ok(());
        }
        // This names the last thing that was read, for the warning about what follows it.
        let mut last_read = "";
        if self.cursor.sees("<") && !self.cursor.sees(END_OF_INPUT) && !self.sees_unmatched() {
            let modes = self.condition_list().inspect_err(|_| self.skip_action())?;
            self.prefix.get_or_insert_default().extend(modes);
            last_read = "the start conditions";
        }
        // Braces of scopes and comments may come before the rule, with no blanks between them.
        loop {
            let rest = self.cursor.rest();
            if self.cursor.at_line_end() || rest.starts_with(is_blank) {
                self.ignore_rest(last_read);
                return Ok(());
            }
            if let Some(length) = lone_pattern_comment(rest) {
                self.cursor.at += length;
                last_read = "a comment";
                continue;
            }
            if opens_scope(rest) {
                self.open_scope();
            } else if rest.starts_with('}') && !self.scopes.is_empty() {
                self.scopes.pop();
                self.cursor.at += 1;
            } else {
                return self.rule();
            }
            self.cursor.eat_comment()?;
            last_read = "a scope's brace";
        }
    }

    /// Skips a comment where a rule could begin. Warns if it looks like a pattern for comments
    /// whose quotes were forgotten.
    fn eat_comment(&mut self) -> Result<bool, Diagnostic> {
        let patterns = ["//.*", "//.+", "//[^", "/*.*", "/*[^", "/*([^", "/*(.|"];
        if patterns.iter().any(|pattern| self.cursor.sees(pattern)) {
            let message = "this begins a comment, and not a rule";
            let help = "to match it, put it in quotes, as in `\"//\".*`";
            let warning = Diagnostic::lint(Lint::Misquoted, self.cursor.ahead(2), message);
            self.reading.diagnostics.push(warning.help(help));
        }
        self.cursor.eat_comment()
    }

    /// Takes code that ends where an action would. Faulty code is reported, and counts as empty.
    fn take_code(&mut self) -> Span {
        let empty = self.cursor.ahead(0);
        action::read(self.cursor, self.reading.language).unwrap_or_else(|error| {
            self.reading.report_faulty_code(error);
            empty
        })
    }

    /// Skips what flex takes for code that never runs, and warns unless that is only comments.
    fn ignore_rest(&mut self, last_read: &str) {
        self.cursor.eat_blanks();
        let code = self.take_code();
        self.reading.layout.ignored_code.push(code);
        let tokens = code::code_tokens(&self.cursor.source.text, code, self.reading.language);
        if let Some(first) = tokens.first() {
            let message = format!("what follows {last_read} here is ignored, as in flex");
            let help = "to make it a rule or a scope, leave no blank after `>`, \
                or give it a line of its own";
            self.warn(first.span, message, help);
        }
    }

    /// After an error in a rule, skips the lines of its action, so that they are not read as rules.
    /// The action is taken to begin at the line's first `{` that follows a blank.
    fn skip_action(&mut self) {
        let line = self.cursor.line();
        let mut braces = line.match_indices('{').map(|(at, _)| at);
        let Some(brace) = braces.find(|&at| line[..at].ends_with(is_blank)) else { return };
        let before = self.cursor.at;
        self.cursor.at += brace;
        if action::read(self.cursor, self.reading.language).is_err() {
            self.cursor.at = before;
        }
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let start = self.cursor.at;
        let conditions = self.take_conditions();
        if self.cursor.eat(END_OF_INPUT) {
            self.end_rule(conditions, self.cursor.since(start));
        } else if self.sees_unmatched() {
            self.cursor.at += UNMATCHED.len();
            self.unmatched_rule(conditions, self.cursor.since(start));
        } else {
            self.pattern_rule(conditions).inspect_err(|_| self.skip_action())?;
        }
        self.cursor.eat_blanks();
        if self.cursor.sees("|") {
            self.shared_action();
        } else {
            self.own_action();
        }
        self.apply_lint_comments(self.cursor.since(start))
    }

    fn pattern_rule(&mut self, conditions: StartConditions) -> Result<(), Diagnostic> {
        let start = self.cursor.at;
        let mut parser =
            PatternParser::new(self.cursor.source, start, self.reading, &mut self.expanded);
        let (branches, written) = parser.rule()?;
        self.cursor.at = parser.input.at;
        let modes = conditions.unwrap_or_else(|| self.reading.declared.inclusive_modes.clone());
        self.add_rule(self.cursor.since(start), modes, branches, written);
        Ok(())
    }

    /// Adds a rule whose action is the next one to be read, which is also how `|` shares it.
    fn add_rule(
        &mut self,
        span: Span,
        modes: Vec<ModeId>,
        branches: Vec<Branch>,
        written: RulePatterns,
    ) {
        let spec = &mut self.reading.spec;
        let line = self.cursor.source.line_of(span.start);
        let action = spec.actions.len();
        spec.rules.push(Rule { span, line, modes, branches, action, priority: None });
        self.reading.written.push(written);
    }

    /// To flex these are plain characters, so in a file with C actions they stay that.
    fn sees_unmatched(&self) -> bool {
        let Some(after) = self.cursor.rest().strip_prefix(UNMATCHED) else { return false };
        let is_whole_pattern = after.chars().next().is_none_or(char::is_whitespace);
        is_whole_pattern && self.reading.language == Language::Rust
    }

    /// As for `<<EOF>>`, a rule with no conditions serves each mode that has none yet.
    fn unmatched_rule(&mut self, conditions: StartConditions, span: Span) {
        let spec = &mut self.reading.spec;
        let is_free = |&mode: &ModeId| spec.modes[mode].unmatched_rule.is_none();
        let modes = conditions.unwrap_or_else(|| (0..spec.modes.len()).filter(is_free).collect());
        let taken = modes.iter().copied().find(|mode| !is_free(mode));
        if taken.is_some() || modes.is_empty() {
            let name = &spec.modes[taken.unwrap_or(0)].name;
            let message = format!("`{name}` already has an `{UNMATCHED}` rule");
            self.reading.diagnostics.push(Diagnostic::error(span, message).help(ORDER_HELP));
        }
        for &mode in &modes {
            spec.modes[mode].unmatched_rule = Some(spec.rules.len());
        }
        let written = RulePatterns { head: Pattern::literal([]), context: None };
        self.add_rule(span, modes, Vec::new(), written);
    }

    /// In flex, an `<<EOF>>` with no conditions serves each mode that has none yet, exclusive ones
    /// too. A mode keeps the first that it gets.
    fn end_rule(&mut self, conditions: StartConditions, span: Span) {
        let spec = &mut self.reading.spec;
        let is_free = |&mode: &ModeId| spec.modes[mode].end_action.is_none();
        let modes = conditions.unwrap_or_else(|| (0..spec.modes.len()).filter(is_free).collect());
        let (free, taken): (Vec<ModeId>, Vec<ModeId>) = modes.into_iter().partition(is_free);
        for &mode in &free {
            spec.modes[mode].end_action = Some(spec.actions.len());
        }
        // After an error, the list may be empty only because its names were not declared.
        let all_were_taken =
            free.is_empty() && !self.reading.diagnostics.iter().any(Diagnostic::is_error);
        if !taken.is_empty() || all_were_taken {
            let name = &spec.modes[taken.first().copied().unwrap_or(0)].name;
            let message =
                format!("`{name}` already has an `{END_OF_INPUT}` rule, which stays in force");
            self.warn(span, message, ORDER_HELP);
        }
    }

    fn own_action(&mut self) {
        let span = self.take_code();
        let line = self.cursor.source.line_of(span.start);
        self.reading.spec.actions.push(Action { span, line, ..Action::default() });
        self.waiting_bar = None;
    }

    /// To flex, any action that begins with `|` shares the next rule's, and the rest of its line is
    /// dropped. So neither a closure nor `a | b` means what it seems to.
    fn shared_action(&mut self) {
        self.waiting_bar = Some(self.cursor.ahead(1));
        let line = self.cursor.line_span();
        let is_closure = self.cursor.sees("|lex|");
        self.cursor.at = line.end;
        if is_closure {
            let message = "an action cannot be a closure: `|` shares the next rule's action";
            let help = "remove `|lex|`; an action sees `lex` without it";
            self.reading.diagnostics.push(Diagnostic::error(line, message).help(help));
            return;
        }
        let tokens = code::code_tokens(&self.cursor.source.text, line, Language::C);
        if let [_bar, ignored, ..] = &tokens[..] {
            let message = "this rule shares the next one's action, \
                and what follows the `|` is ignored, as in flex";
            let help = "leave out the blanks for an alternative, as in `a|b`";
            self.warn(ignored.span, message, help);
        }
    }

    /// Obeys comments such as `// lexgen: allow(dead-rule)` within a rule.
    fn apply_lint_comments(&mut self, rule: Span) -> Result<(), Diagnostic> {
        for request in self.cursor.source.text[rule.range()].split("lexgen:").skip(1) {
            let Some((level, rest)) = request.trim_start().split_once('(') else { continue };
            let Some(level) = Level::named(level) else { continue };
            let Some((names, _)) = rest.split_once(')') else { continue };
            for name in names.split(',') {
                let lints = lints_named(name.trim(), rule)?;
                self.reading.spec.options.lints.set_within(rule, &lints, level);
            }
        }
        Ok(())
    }
}

/// The length of the `(?#…)` comments that `text` begins with, if no pattern follows them.
fn lone_pattern_comment(text: &str) -> Option<usize> {
    let mut rest = text;
    while let Some(comment) = rest.strip_prefix("(?#") {
        (_, rest) = comment.split_once(')')?;
    }
    let length = text.len() - rest.len();
    let is_alone = rest.chars().next().is_none_or(|next| next == '\n' || is_blank(next));
    (length > 0 && is_alone).then_some(length)
}
