//! Reads a regex's text before it is parsed, to find what `regex-syntax` does not know of: each
//! `{name}`, and the `)` that ends a regex within a `.l` pattern.

use std::ops::Range;

/// Finds each `{name}`. The ranges include the braces.
pub fn find_names(regex: &str) -> Vec<Range<usize>> {
    let mut names = Vec::new();
    for (start, character) in Structure::new(regex, true) {
        if character != '{' {
            continue;
        }
        let rest = &regex[start + 1..];
        let after =
            rest.trim_start_matches(|next: char| next.is_alphanumeric() || "_-".contains(next));
        let is_name = rest.starts_with(|first: char| first.is_alphabetic() || first == '_');
        if is_name && after.starts_with('}') {
            names.push(start..regex.len() - after.len() + 1);
        }
    }
    names
}

/// Finds the `)` that closes a group, in a text that begins just after the group's `(`. The group
/// must end on its own line, so a `#` begins no comment here.
#[cfg(feature = "build")]
pub fn find_group_end(text: &str) -> Option<usize> {
    let mut depth = 1;
    for (at, character) in Structure::new(text, false) {
        match character {
            '\n' => return None,
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            // A class or an escape may have hidden a line break.
            return if text[..at].contains('\n') { None } else { Some(at) };
        }
    }
    None
}

/// Yields the characters of a regex that are in no class, escape or comment, with their offsets.
struct Structure<'r> {
    regex: &'r str,
    at: usize,
    class_depth: usize,
    /// If this is false, the flag `x` is ignored.
    allows_comments: bool,
    /// The flag `x` is on, so blanks are skipped and `#` begins a comment.
    is_verbose: bool,
    /// For each open group, the value that `is_verbose` takes after it.
    verbose_after_group: Vec<bool>,
}

impl<'r> Structure<'r> {
    fn new(regex: &'r str, allows_comments: bool) -> Self {
        Structure {
            regex,
            at: 0,
            class_depth: 0,
            allows_comments,
            is_verbose: false,
            verbose_after_group: Vec::new(),
        }
    }

    fn rest(&self) -> &'r str {
        &self.regex[self.at..]
    }

    fn take(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        Some(character)
    }

    /// Takes `character` if it comes next, after any blanks and comments that `x` allows.
    fn eat(&mut self, character: char) -> bool {
        self.skip_blanks();
        self.rest().starts_with(character) && self.take().is_some()
    }

    fn skip_blanks(&mut self) {
        let is_skipped = |next: char| next == '#' || next.is_whitespace();
        while self.is_verbose && self.rest().starts_with(is_skipped) {
            if self.take() == Some('#') {
                self.at += self.rest().find('\n').unwrap_or(self.rest().len());
            }
        }
    }

    /// Skips what follows a backslash. The braces of `\p{Greek}` and its like hold no definition.
    fn skip_escape(&mut self) -> Option<()> {
        if matches!(self.take()?, 'p' | 'P' | 'u' | 'U' | 'x' | 'b') && self.eat('{') {
            self.at += self.rest().find('}')? + 1;
        }
        Some(())
    }

    /// Looks at the flags after a `(`, without taking them.
    fn open_group(&mut self) {
        self.skip_blanks();
        let mut after_group = self.is_verbose;
        if self.allows_comments && self.rest().starts_with('?') {
            let rest = &self.rest()[1..];
            let after =
                rest.trim_start_matches(|next: char| next.is_ascii_alphabetic() || next == '-');
            let flags = &rest[..rest.len() - after.len()];
            if let Some((before_x, _)) = flags.split_once('x') {
                self.is_verbose = !before_x.contains('-');
            }
            // Flags with no `:`, as in `(?x)`, hold to the end of the group around them.
            if after.starts_with(')') {
                after_group = self.is_verbose;
            }
        }
        self.verbose_after_group.push(after_group);
    }

    fn close_group(&mut self) {
        if let Some(is_verbose) = self.verbose_after_group.pop() {
            self.is_verbose = is_verbose;
        }
    }
}

impl Iterator for Structure<'_> {
    type Item = (usize, char);

    fn next(&mut self) -> Option<(usize, char)> {
        loop {
            self.skip_blanks();
            let start = self.at;
            let character = self.take()?;
            match character {
                '\\' => self.skip_escape()?,
                '[' => {
                    self.class_depth += 1;
                    // A `]` that comes first is a member.
                    self.eat('^');
                    self.eat(']');
                }
                ']' if self.class_depth > 0 => self.class_depth -= 1,
                _ if self.class_depth > 0 => {}
                _ => {
                    if character == '(' {
                        self.open_group();
                    } else if character == ')' {
                        self.close_group();
                    }
                    return Some((start, character));
                }
            }
        }
    }
}
