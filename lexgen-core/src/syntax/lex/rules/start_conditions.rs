//! The start conditions of a rule: a list such as `<A,B>` before it, and the scopes around it.

use super::Rules;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::ModeId;
use crate::syntax::lex::cursor::leading_name;

/// The modes that are named for a rule, or `None` if no list applies to it. A faulty list is still
/// a list, though perhaps an empty one.
pub type StartConditions = Option<Vec<ModeId>>;

/// A `<A,B>{` whose `}` has not come yet.
pub struct Scope {
    pub brace: Span,
    /// These include the conditions of the scopes around this one.
    conditions: StartConditions,
}

/// Whether `text` begins with a `{` that is not part of a pattern.
pub fn opens_scope(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('{') else { return false };
    let name = leading_name(rest);
    let is_definition = !name.is_empty() && rest[name.len()..].starts_with('}');
    let is_complement = rest.starts_with("!}");
    let is_count = rest.starts_with(|first: char| first.is_ascii_digit());
    !is_definition && !is_complement && !is_count
}

impl Rules<'_, '_> {
    pub(super) fn open_scope(&mut self) {
        let brace = self.cursor.ahead(1);
        // A scope with no conditions is most likely an action that begins on a line of its own.
        if self.prefix.is_none() {
            let message =
                "this `{` opens a scope, and the lines in it are read as rules, as in flex";
            self.warn(brace, message, "an action must begin on the line of its pattern");
        }
        self.cursor.at += 1;
        let conditions = self.take_conditions();
        self.scopes.push(Scope { brace, conditions });
    }

    /// Gives the conditions for the next rule or scope. In flex, a list within a scope adds to the
    /// scope's conditions, and does not narrow them.
    pub(super) fn take_conditions(&mut self) -> StartConditions {
        let of_scope = self.scopes.last().and_then(|scope| scope.conditions.clone());
        let own = self.prefix.take();
        if of_scope.is_none() && own.is_none() {
            return None;
        }
        let mut modes = of_scope.unwrap_or_default();
        modes.extend(own.unwrap_or_default());
        modes.sort_unstable();
        modes.dedup();
        Some(modes)
    }

    /// Reads a list from its `<` through its `>`. It may run over several lines.
    pub(super) fn condition_list(&mut self) -> Result<Vec<ModeId>, Diagnostic> {
        let opening = self.cursor.ahead(1);
        let malformed = || {
            let message = "a `<` at the start of a rule must begin a list of start conditions";
            let help = "write `<NAME>` or `<*>`, or `\"<\"` to match the character";
            Diagnostic::error(opening, message).help(help)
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
                self.report_undeclared(name, self.cursor.since(start));
            }
            let end_of_name = self.cursor.at;
            self.cursor.eat_while(char::is_whitespace);
            if self.cursor.eat(">") {
                return Ok(modes);
            }
            if !self.cursor.eat(",") {
                // The white space may have held a line break, and the next line is another rule.
                self.cursor.at = end_of_name;
                return Err(malformed());
            }
        }
    }

    fn report_undeclared(&mut self, name: &str, span: Span) {
        let error =
            Diagnostic::error(span, format!("the start condition `{name}` is not declared"));
        let help = match name {
            "EOF" => "write `<<EOF>>` for the end of the input".to_owned(),
            _ => format!("declare it with `%x {name}` before the `%%` line"),
        };
        let known = self.reading.declared.modes.keys().map(String::as_str);
        self.reading.diagnostics.push(error.suggest(name, known, help));
    }
}
