//! The structure of a pattern in flex's syntax: alternatives, repeats and groups.

use super::captures::Written;
use super::class::range;
use super::expansion::Expansion;
use super::parser::{Parsed, Parser};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::spec::{self, Anchor, Branch, Group, Kind, MAX_NESTING, Pattern};
use crate::syntax::mistakes;

impl Parser<'_> {
    pub fn rule(&mut self) -> Parsed<(Vec<Branch>, Written)> {
        self.rule_branches().map_err(|error| {
            let is_elsewhere = error.span.start < self.start.start;
            let rule = Span::new(self.start.start, self.input.at);
            if is_elsewhere {
                error.label(rule, "in a definition that this rule uses")
            } else {
                error
            }
        })
    }

    fn rule_branches(&mut self) -> Parsed<(Vec<Branch>, Written)> {
        while !self.input.sees("^") && self.splice_bare_definition(true)? {}
        let at_line_start = self.input.eat("^");
        let head = self.alternation()?;
        let mut context = None;
        if self.input.eat("/") {
            self.in_context = true;
            context = Some(self.alternation()?);
        }
        if context.is_none() && self.input.eat("$") {
            context = Some(Pattern::literal("\n"));
        }
        let here = self.input.here();
        let (message, help) = match self.input.peek(0) {
            b')' => ("this `)` closes no group", "write `\\)` or `\")\"` for a parenthesis"),
            b'/' => ("a rule can have only one `/`, which begins its trailing context", SLASH_HELP),
            b'$' => (
                "a rule with trailing context cannot also end in `$`",
                "write `\\n` at the end of the context",
            ),
            _ if self.input.is_within_definition() => return Err(blank_in_definition(here)),
            _ => {
                let span = Span::new(self.start.start, self.input.at);
                let mut branches = spec::branches(&head, context.as_ref(), span)?;
                for branch in &mut branches {
                    branch.anchor =
                        branch.anchor.max(if at_line_start { Anchor::Line } else { Anchor::None });
                }
                return Ok((branches, Written { head, context }));
            }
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

    /// Passes what means nothing, and splices in definitions that get no parentheses.
    fn prepare(&mut self) -> Parsed<()> {
        loop {
            let opening = self.input.here();
            let closer = if self.input.sees("(?#") && !self.is_posix() {
                ")"
            } else if self.flags.skips_blanks && self.input.sees("/*") {
                "*/"
            } else {
                let skips = self.flags.skips_blanks;
                let blanks =
                    self.input.take_while(usize::MAX, |byte| skips && b" \t\n".contains(&byte));
                if blanks.is_empty() && !self.splice_bare_definition(false)? {
                    return Ok(());
                }
                continue;
            };
            self.input.skip(2);
            while !self.input.eat(closer) {
                if self.input.is_done() {
                    return Err(Diagnostic::error(opening, "this comment is never closed")
                        .help(format!("close it with `{closer}`")));
                }
                self.input.take();
            }
        }
    }

    fn at_series_end(&self) -> bool {
        let is_space = |byte| matches!(byte, b' ' | b'\t' | b'\n');
        match self.input.peek(0) {
            b'|' | b')' | b'/' => true,
            b'$' => is_space(self.input.peek(1)),
            byte => is_space(byte),
        }
    }

    fn series(&mut self) -> Parsed {
        let mut parts = Vec::new();
        self.prepare()?;
        while !self.at_series_end() {
            let mut part = self.set_expression()?;
            let mut was_repeat = false;
            while let Some((min, max)) = self.repeat(was_repeat)? {
                let is_counted = self.source.bytes()[self.input.last.start] == b'}';
                if is_counted && self.is_posix() {
                    parts.push(part);
                    part = Pattern::concat(std::mem::take(&mut parts));
                }
                part = part.repeat(min, max).within_nesting_limit(self.start)?;
                was_repeat = true;
                self.prepare()?;
            }
            parts.push(part);
        }
        // Within a group, `(a|)` can only mean that `a` is optional.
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

    /// The bounds of the repeat operator that comes next, if one does.
    fn repeat(&mut self, follows_repeat: bool) -> Parsed<Option<(u32, Option<u32>)>> {
        let start = self.input.here();
        let bounds = match (self.input.peek(0), self.input.peek(1)) {
            (b'*', _) => (0, None),
            (b'+', _) => (1, None),
            (b'?', _) => (0, Some(1)),
            (b'{', b'0'..=b'9') => return self.counted_repeat().map(Some),
            _ => return Ok(None),
        };
        if self.input.take() == b'?' && follows_repeat {
            let help = "for a lazy repeat write `(?r:…)` around the pattern; to make it optional, put it in parentheses";
            self.warn(start, "this `?` makes the repeat optional, as in flex, and not lazy", help);
        }
        Ok(Some(bounds))
    }

    fn counted_repeat(&mut self) -> Parsed<(u32, Option<u32>)> {
        let start = self.input.here();
        self.input.take();
        let number = |input: &mut Expansion<'_>| {
            input.take_while(usize::MAX, |byte| byte == b' ');
            let digits = input.take_while(usize::MAX, |byte| byte.is_ascii_digit());
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
        };
        let min = number(&mut self.input).unwrap_or(0);
        let max = if self.input.eat(",") { number(&mut self.input) } else { Some(min) };
        if !self.input.eat("}") {
            return Err(Diagnostic::error(
                self.input.since(start),
                "this repeat count has no closing `}`",
            )
            .help(BRACE_HELP));
        }
        if max.is_some_and(|max| max < min) {
            return Err(Diagnostic::error(
                self.input.since(start),
                "this repeat's lower count is above its upper count",
            )
            .help("put the lower count first"));
        }
        Ok((min, max))
    }

    /// Atoms joined by `{-}`, `{+}` and `{&}`, which bind tighter than repeats.
    fn set_expression(&mut self) -> Parsed {
        let mut left = self.operand()?;
        loop {
            self.prepare()?;
            let start = self.input.here();
            let Some(operator) = ["{-}", "{+}", "{&}"].into_iter().find(|it| self.input.eat(it))
            else {
                return Ok(left);
            };
            let span = self.input.since(start);
            let operands = [left, self.operand()?];
            left = match operator {
                "{-}" => Pattern::set_operation(Kind::Difference(operands), span)?,
                "{&}" => Pattern::set_operation(Kind::Intersection(operands), span)?,
                _ => Pattern::union(operands.into()).within_nesting_limit(self.start)?,
            };
        }
    }

    /// An atom after any number of `{!}`.
    fn operand(&mut self) -> Parsed {
        self.prepare()?;
        let (start, mut complements) = (self.input.here(), 0);
        while self.input.eat("{!}") {
            complements += 1;
            self.prepare()?;
        }
        (0..complements).try_fold(self.atom()?, |pattern, _| {
            Pattern::set_operation(
                Kind::Difference([Pattern::anything(self.is_unicode()), pattern]),
                start,
            )
        })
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
                    self.input.skip(name.len() + 2);
                    self.grouped_definition(&name, self.input.since(here))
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
            _ => self.item().map(|item| self.item_pattern(item)),
        }
    }

    fn quoted(&mut self) -> Parsed {
        let opening = self.input.here();
        self.input.take();
        let mut parts = Vec::new();
        while !self.input.eat("\"") {
            if self.input.peek(0) == b'\n' {
                return Err(Diagnostic::error(opening, "this string has no closing quote")
                    .help("close it on the same line, or write `\\\"` for a quote"));
            }
            parts.push(self.item().map(|item| self.item_pattern(item))?);
        }
        let span = self.input.since(opening);
        if self.source.bytes().get(span.range()).is_some_and(mistakes::looks_like_regex) {
            let message = "this looks like a regex, but text in quotes is matched as it is";
            let warning = Diagnostic::lint(Lint::Misquoted, span, message);
            self.reading
                .diagnostics
                .push(warning.help("write a regex with no quotes and no `r`, as in `[a-z]+`"));
        }
        Ok(Pattern::concat(parts))
    }

    fn group(&mut self) -> Parsed {
        let (opening, outer) = (self.input.here(), self.flags);
        self.input.take();
        if !self.is_posix() && self.input.eat("?r:") {
            return self.regex_group(opening);
        }
        if !self.is_posix() && (self.input.eat("?<") || self.input.eat("?P<")) {
            return self.named_group(opening);
        }
        if !self.is_posix() && self.input.eat("?") {
            self.group_flags()?;
        }
        let pattern = self.group_body(opening);
        self.flags = outer;
        pattern
    }

    fn named_group(&mut self, opening: Span) -> Parsed {
        let start = self.input.here();
        let name = self.input.take_while(usize::MAX, |it| it.is_ascii_alphanumeric() || it == b'_');
        let span = self.input.since(start);
        if !name.starts_with(|it: char| !it.is_ascii_digit()) || !self.input.eat(">") {
            return Err(Diagnostic::error(start, "expected a group's name, and then `>`")
                .help("write `(?<name>pattern)`; to look behind, use a mode"));
        }
        Ok(self.group_body(opening)?.named(Group { name, span, is_in_regex: false }))
    }

    fn group_flags(&mut self) -> Parsed<()> {
        let mut on = true;
        loop {
            let here = self.input.here();
            match self.input.peek(0).to_ascii_lowercase() {
                b':' => {}
                b'-' if on => on = false,
                b'i' => self.flags.case_insensitive = on,
                b's' => self.flags.dot_matches_newline = on,
                b'x' => self.flags.skips_blanks = on,
                _ => {
                    return Err(Diagnostic::error(here, "expected one of the flags `i`, `s` and `x`, or `:`")
                        .help("flags apply to a group, as in `(?i:text)`; to look ahead, write `token/context`"));
                }
            }
            if self.input.take() == b':' {
                return Ok(());
            }
        }
    }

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
            b'/' => Err(Diagnostic::error(
                here,
                "trailing context cannot begin inside a group or a definition",
            )
            .help(SLASH_HELP)),
            b' ' | b'\t' if self.input.is_within_definition() => Err(blank_in_definition(here)),
            _ => Err(Diagnostic::error(opening, "this group has no closing `)`")
                .help("a blank ends a pattern unless it is quoted; write `\\(` for a parenthesis")),
        }
    }
}

const SLASH_HELP: &str = "write `\\/` or `\"/\"` for a slash";
const BRACE_HELP: &str =
    "write `{name}`, `{2}`, `{2,}` or `{2,5}`, or `\"{\"` and `\"}\"` for braces";

fn blank_in_definition(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a definition cannot hold a blank that is not quoted")
        .help("write `NAME pattern`, with no `=`, and `\" \"` to match a blank")
}
