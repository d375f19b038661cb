//! The structure of a pattern in flex's syntax: alternatives, repeats and groups.
//!
//! ```text
//! rule           = "^"? alternation ("/" alternation | "$")?
//! alternation    = series ("|" series)*
//! series         = (set_expression repeat*)*
//! set_expression = operand (("{-}" | "{+}" | "{&}") operand)*
//! operand        = "{!}"* atom
//! atom           = group | quoted | class | "." | "{" NAME "}" | character
//! ```
//!
//! This differs from the `regex` crate's grammar because it is flex's. The anchors and `/` belong
//! to the rule, so they cover all its alternatives, and elsewhere `^` and `$` are plain characters.
//! Repeats stack, so `a+?` is `(a+)?`. A blank that is not quoted ends the pattern, since the action
//! follows on the same line.

use super::captures::RulePatterns;
use super::class::range;
use super::parser::{Parsed, PatternParser};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::spec::{self, Anchor, Branch, Group, Kind, MAX_NESTING, Pattern};
use crate::syntax::mistakes;

impl PatternParser<'_> {
    /// Reads a rule's whole pattern, up to the blank before its action.
    pub fn rule(&mut self) -> Parsed<(Vec<Branch>, RulePatterns)> {
        self.rule_branches().map_err(|error| {
            // Definitions come before all rules, so an earlier place is in one of them.
            if error.span.start < self.start.start {
                error.label(self.rule_so_far(), "in a definition that this rule uses")
            } else {
                error
            }
        })
    }

    fn rule_branches(&mut self) -> Parsed<(Vec<Branch>, RulePatterns)> {
        // The `^` may come from a definition.
        while !self.input.sees("^") && self.splice_bare_definition(true)? {}
        let at_line_start = self.input.eat("^");
        let head = self.alternation()?;
        let context = if self.input.eat("/") {
            self.in_context = true;
            Some(self.alternation()?)
        } else if self.input.eat("$") {
            // To flex, `$` is just `/\n`. So it fails at the end of the input, and the line break
            // counts toward the longest match.
            Some(Pattern::literal("\n"))
        } else {
            None
        };
        self.check_pattern_end()?;
        let mut branches = spec::branches(&head, context.as_ref(), self.rule_so_far())?;
        if at_line_start {
            // A `^` within `(?r:…)` may have set a stricter anchor already.
            for branch in &mut branches {
                branch.anchor = branch.anchor.max(Anchor::Line);
            }
        }
        Ok((branches, RulePatterns { head, context }))
    }

    /// Fails unless the parser has stopped at a blank in the rule's own text, or at its line's end.
    fn check_pattern_end(&self) -> Parsed<()> {
        let here = self.input.here();
        let (message, help) = match self.input.peek(0) {
            b')' => ("this `)` closes no group", "write `\\)` or `\")\"` for a parenthesis"),
            b'/' => ("a rule can have only one `/`, which begins its trailing context", SLASH_HELP),
            b'$' => (
                "a rule with trailing context cannot also end in `$`",
                "write `\\n` at the end of the context",
            ),
            _ if self.input.is_within_definition() => return Err(blank_in_definition(here)),
            _ => return Ok(()),
        };
        Err(Diagnostic::error(here, message).help(help))
    }

    fn alternation(&mut self) -> Parsed {
        let mut alternatives = vec![self.series()?];
        while self.input.eat("|") {
            alternatives.push(self.series()?);
        }
        Pattern::union(alternatives).within_nesting_limit(self.start)
    }

    /// Moves to the next byte that has a meaning. This skips comments and any blanks in `(?x:…)`,
    /// and splices in the definitions that get no parentheses.
    fn skip_to_next_part(&mut self) -> Parsed<()> {
        loop {
            if self.input.sees("(?#") && !self.is_posix() {
                self.skip_comment(")")?;
            } else if self.flags.skips_blanks && self.input.sees("/*") {
                self.skip_comment("*/")?;
            } else if self.flags.skips_blanks && self.sees_space() {
                self.input.take();
            } else if !self.splice_bare_definition(false)? {
                return Ok(());
            }
        }
    }

    fn sees_space(&self) -> bool {
        !self.input.is_done() && is_space(self.input.peek(0))
    }

    fn skip_comment(&mut self, closer: &str) -> Parsed<()> {
        let opening = self.input.here();
        self.input.skip(2);
        while !self.input.eat(closer) {
            if self.input.is_done() {
                let error = Diagnostic::error(opening, "this comment is never closed");
                return Err(error.help(format!("close it with `{closer}`")));
            }
            self.input.take();
        }
        Ok(())
    }

    fn at_series_end(&self) -> bool {
        match self.input.peek(0) {
            b'|' | b')' | b'/' => true,
            // Only a `$` that ends the whole pattern is an anchor.
            b'$' => is_space(self.input.peek(1)),
            byte => is_space(byte),
        }
    }

    fn series(&mut self) -> Parsed {
        let mut parts = Vec::new();
        self.skip_to_next_part()?;
        while !self.at_series_end() {
            let mut part = self.set_expression()?;
            let mut follows_repeat = false;
            while let Some(Repeat { min, max, is_counted }) = self.repeat(follows_repeat)? {
                // In POSIX's lex a count binds more loosely than a sequence: `ab{2}` is `abab`.
                if is_counted && self.is_posix() {
                    parts.push(part);
                    part = Pattern::concat(std::mem::take(&mut parts));
                }
                part = part.repeat(min, max).within_nesting_limit(self.start)?;
                follows_repeat = true;
                self.skip_to_next_part()?;
            }
            parts.push(part);
        }
        // flex refuses every empty series. Within a group one is allowed here, since `(a|)` can
        // only mean that `a` is optional.
        if parts.is_empty() && self.depth == 0 {
            let help = match self.input.peek(0) {
                b'/' => SLASH_HELP,
                b'|' => "write `\\|` or `\"|\"` for a bar",
                _ => "quote `^`, `$`, `/` and `|` to match them, as in `\"$\"`",
            };
            return Err(Diagnostic::error(self.input.here(), "expected a pattern here").help(help));
        }
        Ok(Pattern::concat(parts))
    }

    /// Reads a repeat operator, if one comes next.
    fn repeat(&mut self, follows_repeat: bool) -> Parsed<Option<Repeat>> {
        let start = self.input.here();
        let (min, max) = match self.input.peek(0) {
            b'*' => (0, None),
            b'+' => (1, None),
            b'?' => (0, Some(1)),
            b'{' if self.input.peek(1).is_ascii_digit() => return self.counted_repeat().map(Some),
            _ => return Ok(None),
        };
        let sign = self.input.take();
        if sign == b'?' && follows_repeat {
            let help = "for a lazy repeat write `(?r:…)` around the pattern; \
                to make it optional, put it in parentheses";
            self.warn(start, "this `?` makes the repeat optional, as in flex, and not lazy", help);
        }
        Ok(Some(Repeat { min, max, is_counted: false }))
    }

    /// Reads `{2}`, `{2,}` or `{2,5}`.
    fn counted_repeat(&mut self) -> Parsed<Repeat> {
        let start = self.input.here();
        self.input.take();
        let min = self.count().unwrap_or(0);
        let max = if self.input.eat(",") { self.count() } else { Some(min) };
        let is_closed = self.input.eat("}");
        let span = self.input.since(start);
        if !is_closed {
            let error = Diagnostic::error(span, "this repeat count has no closing `}`");
            return Err(error.help(BRACE_HELP));
        }
        if max.is_some_and(|max| max < min) {
            let message = "this repeat's lower count is above its upper count";
            return Err(Diagnostic::error(span, message).help("put the lower count first"));
        }
        Ok(Repeat { min, max, is_counted: true })
    }

    /// A count that overflows becomes the greatest one, which the limit on states then refuses.
    fn count(&mut self) -> Option<u32> {
        self.input.take_while(|byte| byte == b' ');
        let digits = self.input.take_while(|byte| byte.is_ascii_digit());
        if digits.is_empty() { None } else { Some(digits.parse().unwrap_or(u32::MAX)) }
    }

    /// Reads operands joined by `{-}`, `{+}` and `{&}`. These bind tighter than repeats, because in
    /// flex the first two join only classes.
    fn set_expression(&mut self) -> Parsed {
        let mut is_left_negated = self.input.sees("[^");
        let mut left = self.operand()?;
        loop {
            self.skip_to_next_part()?;
            let start = self.input.here();
            let operator = ["{-}", "{+}", "{&}"].into_iter().find(|sign| self.input.eat(sign));
            let Some(operator) = operator else { return Ok(left) };
            let span = self.input.since(start);
            if operator == "{+}" && (is_left_negated || self.input.sees("[^")) {
                self.reading.layout.unions_with_negation.push(span);
            }
            is_left_negated = false;
            let operands = [left, self.operand()?];
            left = match operator {
                "{-}" => Pattern::set_operation(Kind::Difference(operands), span)?,
                "{&}" => Pattern::set_operation(Kind::Intersection(operands), span)?,
                _ => Pattern::union(operands.into()).within_nesting_limit(self.start)?,
            };
        }
    }

    /// Reads an atom after any number of `{!}`. They are counted, so that they need no recursion.
    fn operand(&mut self) -> Parsed {
        self.skip_to_next_part()?;
        let start = self.input.here();
        let mut complements = 0;
        while self.input.eat("{!}") {
            complements += 1;
            self.skip_to_next_part()?;
        }
        let mut pattern = self.atom()?;
        for _ in 0..complements {
            pattern = pattern.complement(self.is_unicode(), start)?;
        }
        Ok(pattern)
    }

    fn atom(&mut self) -> Parsed {
        let here = self.input.here();
        let refuse = |message: &str, help: &str| Err(Diagnostic::error(here, message).help(help));
        match self.input.peek(0) {
            _ if self.at_series_end() => {
                refuse("expected a pattern here", "a set operator needs a pattern on its right")
            }
            b'(' => self.group(),
            b'"' => self.quoted(),
            b'[' => self.bracket_class(),
            b'.' => {
                self.input.take();
                let mut class = range('\0', char::MAX);
                if !self.flags.dot_matches_newline {
                    class.difference(&range('\n', '\n'));
                }
                Ok(self.class_pattern(class))
            }
            b'{' => match self.name_ahead() {
                Some(name) => {
                    let span = self.take_name(&name);
                    self.grouped_definition(&name, span)
                }
                None => refuse(
                    "this `{` begins no `{name}`, and follows nothing that it could repeat",
                    BRACE_HELP,
                ),
            },
            b'}' => refuse("this `}` closes nothing", BRACE_HELP),
            byte @ (b'*' | b'+' | b'?') => {
                let sign = char::from(byte);
                refuse(
                    &format!("this `{sign}` has nothing to repeat"),
                    &format!("write `\\{sign}` or `\"{sign}\"` to match it"),
                )
            }
            _ if self.input.sees("<<EOF>>") => {
                refuse("`<<EOF>>` must be a rule's whole pattern", "give it a rule of its own")
            }
            _ => self.character(),
        }
    }

    /// Reads a string. It is one atom, so `"ab"+` repeats both letters. Escapes work within it.
    fn quoted(&mut self) -> Parsed {
        let opening = self.input.here();
        self.input.take();
        let mut parts = Vec::new();
        while !self.input.eat("\"") {
            if self.input.peek(0) == b'\n' {
                return Err(Diagnostic::error(opening, "this string has no closing quote")
                    .help("close it on the same line, or write `\\\"` for a quote"));
            }
            parts.push(self.character()?);
        }
        let span = self.input.since(opening);
        if self.source.bytes().get(span.range()).is_some_and(mistakes::looks_like_regex) {
            let message = "this looks like a regex, but text in quotes is matched as it is";
            let help = "write a regex with no quotes and no `r`, as in `[a-z]+`";
            let warning = Diagnostic::lint(Lint::Misquoted, span, message);
            self.reading.diagnostics.push(warning.help(help));
        }
        Ok(Pattern::concat(parts))
    }

    /// flex refuses `(?r:` and `(?<`, so no file that it accepts changes its meaning through them.
    fn group(&mut self) -> Parsed {
        let opening = self.input.here();
        self.input.take();
        if self.is_posix() || !self.input.eat("?") {
            return self.group_body(opening);
        }
        if self.input.eat("r:") {
            return self.regex_group(opening);
        }
        if self.input.eat("<") || self.input.eat("P<") {
            return self.named_group(opening);
        }
        let outer = self.flags;
        self.group_flags()?;
        let pattern = self.group_body(opening);
        self.flags = outer;
        pattern
    }

    fn named_group(&mut self, opening: Span) -> Parsed {
        let start = self.input.here();
        let name = self.input.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let span = self.input.since(start);
        let is_name = name.starts_with(|first: char| !first.is_ascii_digit());
        if !is_name || !self.input.eat(">") {
            return Err(Diagnostic::error(start, "expected a group's name, and then `>`")
                .help("write `(?<name>pattern)`; to look behind, use a mode"));
        }
        Ok(self.group_body(opening)?.named(Group { name, span, is_in_regex: false }))
    }

    /// Reads the flags after `(?`, through the `:`. Those after a `-` are switched off.
    fn group_flags(&mut self) -> Parsed<()> {
        let mut is_on = true;
        while !self.input.eat(":") {
            match self.input.peek(0).to_ascii_lowercase() {
                b'-' if is_on => is_on = false,
                b'i' => self.flags.case_insensitive = is_on,
                b's' => self.flags.dot_matches_newline = is_on,
                b'x' => self.flags.skips_blanks = is_on,
                _ => {
                    let message = "expected one of the flags `i`, `s` and `x`, or `:`";
                    let help = "flags apply to a group, as in `(?i:text)`; \
                        to look ahead, write `token/context`";
                    return Err(Diagnostic::error(self.input.here(), message).help(help));
                }
            }
            self.input.take();
        }
        Ok(())
    }

    /// Reads what a group holds, and its `)`.
    pub fn group_body(&mut self, opening: Span) -> Parsed {
        if self.depth >= MAX_NESTING {
            return Err(spec::nested_too_deeply(self.start));
        }
        self.depth += 1;
        let pattern = self.alternation()?;
        self.depth -= 1;
        let here = self.input.here();
        match self.input.peek(0) {
            b')' => {
                self.input.take();
                Ok(pattern)
            }
            b'/' => {
                let message = "trailing context cannot begin inside a group or a definition";
                Err(Diagnostic::error(here, message).help(SLASH_HELP))
            }
            b' ' | b'\t' if self.input.is_within_definition() => Err(blank_in_definition(here)),
            _ => Err(Diagnostic::error(opening, "this group has no closing `)`")
                .help("a blank ends a pattern unless it is quoted; write `\\(` for a parenthesis")),
        }
    }
}

struct Repeat {
    min: u32,
    max: Option<u32>,
    /// The repeat is written with braces.
    is_counted: bool,
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n')
}

const SLASH_HELP: &str = "write `\\/` or `\"/\"` for a slash";
const BRACE_HELP: &str =
    "write `{name}`, `{2}`, `{2,}` or `{2,5}`, or `\"{\"` and `\"}\"` for braces";

fn blank_in_definition(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a definition cannot hold a blank that is not quoted")
        .help("write `NAME pattern`, with no `=`, and `\" \"` to match a blank")
}
