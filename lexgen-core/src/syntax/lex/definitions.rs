//! Expands `{name}` in a pattern, with or without parentheses, as flex does.

use super::cursor::{begins_name, continues_name};
use super::parser::{Parsed, Parser};
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{self, MAX_NESTING};

/// Bytes that definitions may expand to in one file, where they cannot be shared.
const EXPANSION_LIMIT: usize = 1 << 20;

impl Parser<'_> {
    pub fn name_ahead(&self) -> Option<String> {
        if self.input.peek(0) != b'{' || !begins_name(self.input.peek(1)) {
            return None;
        }
        let letters =
            self.input.ahead().skip(1).map(|next| next.0).take_while(|&byte| continues_name(byte));
        let name: String = letters.map(char::from).collect();
        (self.input.peek(name.len() + 1) == b'}').then_some(name)
    }

    /// Splices in the next `{name}` if it is one that flex puts no parentheses around.
    pub fn splice_bare_definition(&mut self, at_rule_start: bool) -> Parsed<bool> {
        let Some(name) = self.name_ahead() else { return Ok(false) };
        let Some(&(number, text)) = self.reading.declared.definitions.get(&name) else {
            return Ok(false);
        };
        let written = &self.source.text[text.range()];
        let ends_context = self.in_context
            && !self.flags.skips_blanks
            && self.input.peek(name.len() + 2).is_ascii_whitespace();
        if !(self.reading.declared.lex_compat
            || written.starts_with('^')
            || written.ends_with('$')
            || ends_context)
        {
            return Ok(false);
        }
        let start = self.input.here();
        self.input.skip(name.len() + 2);
        let span = self.input.since(start);
        if written.starts_with('^') && !at_rule_start {
            return Err(Diagnostic::error(
                span,
                format!("`{name}` begins with `^`, so it can only begin a rule"),
            )
            .help("move the `^` from the definition to the rules that need it"));
        }
        self.splice(number, text, span, false)?;
        Ok(true)
    }

    fn splice(&mut self, number: usize, text: Span, span: Span, closes_group: bool) -> Parsed<()> {
        let definition = &mut self.reading.spec.definitions[number];
        definition.is_used = true;
        if self.input.is_open(number) {
            return Err(Diagnostic::error(
                span,
                format!("`{}` is defined in terms of itself", definition.name),
            )
            .help("a pattern cannot nest; use `*` to repeat, or a mode with `push` and `pop`"));
        }
        if self.input.depth() >= MAX_NESTING {
            return Err(spec::nested_too_deeply(self.start));
        }
        self.memory.expanded += text.range().len();
        if self.memory.expanded > EXPANSION_LIMIT {
            let rule = Span::new(self.start.start, self.input.at);
            return Err(Diagnostic::error(
                rule,
                format!("this rule's definitions expand to more than {EXPANSION_LIMIT} bytes"),
            )
            .help("use fewer levels of definitions that repeat one another"));
        }
        self.input.splice(number, text, closes_group);
        Ok(())
    }

    pub fn grouped_definition(&mut self, name: &str, span: Span) -> Parsed {
        let definitions = &self.reading.declared.definitions;
        let Some(&(number, text)) = definitions.get(name) else {
            let error = Diagnostic::error(span, format!("`{name}` is not defined"));
            let help = "define it before the `%%` line, or quote the braces to match them";
            return Err(error.suggest(name, definitions.keys().map(String::as_str), help));
        };
        if let Some(pattern) = self.memory.groups.get(&(number, self.flags)) {
            return Ok(pattern.clone());
        }
        let depth = self.input.depth();
        self.splice(number, text, span, true)?;
        let pattern = self.group_body(text)?;
        if self.input.has_closed(depth, text) {
            self.memory.groups.insert((number, self.flags), pattern.clone());
        }
        Ok(pattern)
    }
}
