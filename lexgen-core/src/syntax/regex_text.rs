//! Reads a regex's text before it is parsed, to find what `regex-syntax` does not know of.

use std::ops::Range;

/// The characters of a regex that are in no class, escape or comment, with their offsets.
struct Structure<'r> {
    regex: &'r str,
    at: usize,
    class_depth: usize,
    heeds_x: bool,
    /// The flag `x`, and its value outside each open group.
    is_verbose: bool,
    outer: Vec<bool>,
}

/// Without `heeds_x`, a `#` never begins a comment.
pub fn structure(regex: &str, heeds_x: bool) -> impl Iterator<Item = (usize, char)> {
    Structure { regex, at: 0, class_depth: 0, heeds_x, is_verbose: false, outer: Vec::new() }
}

impl Structure<'_> {
    fn rest(&self) -> &str {
        &self.regex[self.at..]
    }

    fn take(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|character| self.at += character.len_utf8())
    }

    /// Takes `character` if it comes next, after what `x` passes over.
    fn eat(&mut self, character: char) -> bool {
        self.pass_blanks();
        self.rest().starts_with(character) && self.take().is_some()
    }

    fn pass_blanks(&mut self) {
        while self.is_verbose && self.rest().starts_with(|it: char| it == '#' || it.is_whitespace())
        {
            if self.take() == Some('#') {
                self.at += self.rest().find('\n').unwrap_or(self.rest().len());
            }
        }
    }

    fn escape(&mut self) -> Option<()> {
        if matches!(self.take()?, 'p' | 'P' | 'u' | 'U' | 'x' | 'b') && self.eat('{') {
            self.at += self.rest().find('}')? + 1;
        }
        Some(())
    }

    /// After a `(`. Flags with no `:` hold to the end of the group around them.
    fn open_group(&mut self) {
        self.pass_blanks();
        let mut is_verbose = self.is_verbose;
        let mut enclosing = self.is_verbose;
        if let Some(rest) = self.rest().strip_prefix('?').filter(|_| self.heeds_x) {
            let after = rest.trim_start_matches(|it: char| it.is_ascii_alphabetic() || it == '-');
            let flags = &rest[..rest.len() - after.len()];
            if let Some(at) = flags.find('x') {
                is_verbose = !flags[..at].contains('-');
            }
            if after.starts_with(')') {
                enclosing = is_verbose;
            }
        }
        self.outer.push(enclosing);
        self.is_verbose = is_verbose;
    }
}

impl Iterator for Structure<'_> {
    type Item = (usize, char);

    fn next(&mut self) -> Option<(usize, char)> {
        loop {
            self.pass_blanks();
            let (start, character) = (self.at, self.take()?);
            match character {
                '\\' => self.escape()?,
                '[' => {
                    self.class_depth += 1;
                    // A `]` that comes first is a member.
                    self.eat('^');
                    self.eat(']');
                }
                _ if self.class_depth > 0 => self.class_depth -= usize::from(character == ']'),
                _ => {
                    if character == '(' {
                        self.open_group();
                    } else if character == ')' {
                        self.is_verbose = self.outer.pop().unwrap_or(self.is_verbose);
                    }
                    return Some((start, character));
                }
            }
        }
    }
}

/// Each `{name}`, with its braces.
pub fn find_names(regex: &str) -> Vec<Range<usize>> {
    let name_at = |start: usize| {
        let rest = &regex[start + 1..];
        let length = rest.find(|it: char| !(it.is_alphanumeric() || it == '_' || it == '-'))?;
        let is_name = rest.starts_with(|it: char| it.is_alphabetic() || it == '_');
        (is_name && rest[length..].starts_with('}')).then_some(start..start + length + 2)
    };
    structure(regex, true)
        .filter(|found| found.1 == '{')
        .filter_map(|found| name_at(found.0))
        .collect()
}
