//! Expands `{name}` in a pattern, with or without parentheses, as flex does.
//!
//! To flex a definition is text, which it reads in place of the name. It puts parentheses around
//! that text, so that `{name}+` repeats all of it. But `^` and `$` are anchors only outside
//! parentheses, so flex leaves them off if the text begins with `^` or ends with `$`, even with an
//! escaped `\$`. It also leaves them off at the end of trailing context, and always with
//! `lex-compat`. A `|` or a repeat then binds across the definition's edge. Files depend on this,
//! so definitions are spliced in as text here too, and cannot simply be parsed once.

use super::cursor::{begins_name, continues_name};
use super::declarations::DefinitionText;
use super::parser::{Parsed, PatternParser};
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{self, MAX_NESTING};

/// A file's definitions may expand to this many bytes. Those without parentheses are not shared,
/// so each level of them can double the size.
const MAX_EXPANDED_BYTES: usize = 1 << 20;

impl PatternParser<'_> {
    /// The name in a `{name}` that comes next.
    pub fn name_ahead(&self) -> Option<String> {
        if self.input.peek(0) != b'{' || !begins_name(self.input.peek(1)) {
            return None;
        }
        let letters = self.input.bytes_ahead().skip(1).take_while(|&byte| continues_name(byte));
        let name: String = letters.map(char::from).collect();
        (self.input.peek(name.len() + 1) == b'}').then_some(name)
    }

    /// Takes a `{name}` that `name_ahead` has found, and returns its span.
    pub fn take_name(&mut self, name: &str) -> Span {
        let start = self.input.here();
        self.input.skip(name.len() + 2);
        self.input.since(start)
    }

    /// Splices in the next `{name}` if flex puts no parentheses around it, and tells whether it did.
    pub fn splice_bare_definition(&mut self, at_rule_start: bool) -> Parsed<bool> {
        let Some(name) = self.name_ahead() else { return Ok(false) };
        let Some(&definition) = self.reading.declared.definitions.get(&name) else {
            return Ok(false);
        };
        let text = &self.source.text[definition.text.range()];
        let has_anchor = text.starts_with('^') || text.ends_with('$');
        let ends_context = self.in_context
            && !self.flags.skips_blanks
            && self.input.peek(name.len() + 2).is_ascii_whitespace();
        let is_bare = has_anchor || ends_context || self.reading.declared.lex_compat;
        if !is_bare {
            return Ok(false);
        }
        let span = self.take_name(&name);
        if text.starts_with('^') && !at_rule_start {
            let message = format!("`{name}` begins with `^`, so it can only begin a rule");
            let help = "move the `^` from the definition to the rules that need it";
            return Err(Diagnostic::error(span, message).help(help));
        }
        self.splice(definition, span, false)?;
        Ok(true)
    }

    /// Reads a definition as if it stood in parentheses. `span` is the place of its use.
    pub fn grouped_definition(&mut self, name: &str, span: Span) -> Parsed {
        let definitions = &self.reading.declared.definitions;
        let Some(&definition) = definitions.get(name) else {
            let error = Diagnostic::error(span, format!("`{name}` is not defined"));
            let help = "define it before the `%%` line, or quote the braces to match them";
            return Err(error.suggest(name, definitions.keys().map(String::as_str), help));
        };
        if let Some(pattern) = self.expanded.groups.get(&(definition.index, self.flags)) {
            return Ok(pattern.clone());
        }
        let depth = self.input.depth();
        self.splice(definition, span, true)?;
        let pattern = self.group_body(definition.text)?;
        // A text with unbalanced parentheses, such as `a)(b`, is not one group and cannot be shared.
        if self.input.has_closed(depth, definition.text) {
            self.expanded.groups.insert((definition.index, self.flags), pattern.clone());
        }
        Ok(pattern)
    }

    fn splice(&mut self, definition: DefinitionText, span: Span, closes_group: bool) -> Parsed<()> {
        let DefinitionText { index, text } = definition;
        let definition = &mut self.reading.spec.definitions[index];
        definition.is_used = true;
        if self.input.is_open(index) {
            let message = format!("`{}` is defined in terms of itself", definition.name);
            let help = "a pattern cannot nest; use `*` to repeat, or a mode with `push` and `pop`";
            return Err(Diagnostic::error(span, message).help(help));
        }
        if self.input.depth() >= MAX_NESTING {
            return Err(spec::nested_too_deeply(self.start));
        }
        self.expanded.byte_count += text.range().len();
        if self.expanded.byte_count > MAX_EXPANDED_BYTES {
            let message =
                format!("this rule's definitions expand to more than {MAX_EXPANDED_BYTES} bytes");
            let help = "use fewer levels of definitions that repeat one another";
            return Err(Diagnostic::error(self.rule_so_far(), message).help(help));
        }
        self.input.splice(index, text, closes_group);
        Ok(())
    }
}
