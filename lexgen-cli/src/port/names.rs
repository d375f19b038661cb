//! Tells which names in a file's C are constants, and so may become tokens.
//!
//! The headers are out of sight, and most tokens are declared there. So a name is a constant if the
//! file declares it as one. It is none if the file declares it as a variable, or changes it. Any
//! other name must be written as C's constants are.

use super::literals;
use lexgen_core::internal::syntax::code::{Kind, Token, closing};
use std::collections::{HashMap, HashSet};

/// Names in lower case are constants if this many with one prefix are returned, as `tok_if` may be.
const MIN_FAMILY_SIZE: usize = 3;

#[derive(Default)]
pub struct Names<'s> {
    /// The constants that the file declares, with their values where those are plain.
    constants: HashMap<&'s str, Option<i32>>,
    variables: HashSet<&'s str>,
    /// The names that are returned, by their parts before the first `_`.
    families: HashMap<&'s str, HashSet<&'s str>>,
}

impl<'s> Names<'s> {
    /// Takes all the file's C, without comments and line breaks.
    pub fn new(code: &[Token<'s>]) -> Self {
        let words: Vec<&str> = code.iter().map(|token| token.text).collect();
        let mut names = Names::default();
        for (index, token) in code.iter().enumerate() {
            if token.text == "enum" {
                names.add_enum(&words[index + 1..]);
            } else if token.kind == Kind::Word {
                names.add_use(&code[..index], token.text, &words[index + 1..]);
            }
        }
        names
    }

    /// `words` follow the keyword `enum`.
    fn add_enum(&mut self, words: &[&'s str]) {
        const MAX_WORDS_BEFORE_BRACE: usize = 8;
        let mut head = words.iter().take(MAX_WORDS_BEFORE_BRACE);
        let Some(start) = head.position(|&word| matches!(word, "{" | ";" | "(" | ")" | "=")) else {
            return;
        };
        if words[start] != "{" {
            return;
        }
        let body = &words[start + 1..];
        let length = body.iter().position(|&word| matches!(word, "{" | "}")).unwrap_or(body.len());
        let mut next_value = Some(0);
        for member in body[..length].split(|&word| word == ",") {
            let (name, value) = match *member {
                [] => continue,
                [name] => (name, next_value),
                [name, "=", ref value @ ..] => (name, plain_value(value)),
                [name, ..] => (name, None),
            };
            self.add_constant(name, value);
            next_value = value.and_then(|value| value.checked_add(1));
        }
    }

    /// A name that is declared twice, as in the branches of an `#if`, has no one value.
    pub fn add_constant(&mut self, name: &'s str, value: Option<i32>) {
        let known = self.constants.entry(name).or_insert(value);
        if *known != value {
            *known = None;
        }
    }

    fn add_use(&mut self, before: &[Token<'s>], name: &'s str, after: &[&'s str]) {
        let previous = before.last().map_or("", |token| token.text);
        if previous == "return" {
            if let Some((prefix, _)) = name.split_once('_') {
                self.families.entry(prefix).or_default().insert(name);
            }
        }
        let follows_type = before.last().is_some_and(|token| token.kind == Kind::Word)
            && !matches!(previous, "return" | "else" | "define" | "BEGIN");
        let is_declared = follows_type && matches!(after.first(), Some(&(";" | "," | ")" | "=")));
        let is_const = |token: &Token<'_>| matches!(token.text, "const" | "constexpr");
        if is_declared && after[0] == "=" && before.iter().rev().take(3).any(is_const) {
            let mut values = after[1..].split(|&word| word == ";");
            self.add_constant(name, values.next().and_then(plain_value));
        } else if is_declared || is_changed(previous, after) {
            self.variables.insert(name);
        }
    }

    pub fn is_constant(&self, name: &str) -> bool {
        if self.constants.contains_key(name) {
            return true;
        }
        !self.variables.contains(name) && (has_capitals_of_constant(name) || self.has_family(name))
    }

    pub fn value_of(&self, name: &str) -> Option<i32> {
        self.constants.get(name).copied().flatten()
    }

    fn has_family(&self, name: &str) -> bool {
        let family = name.split_once('_').and_then(|(prefix, _)| self.families.get(prefix));
        family.is_some_and(|family| {
            let unchanged = family.iter().filter(|member| !self.variables.contains(*member));
            unchanged.take(MIN_FAMILY_SIZE).count() == MIN_FAMILY_SIZE
        })
    }
}

/// Reads a number that may have a sign and parentheses.
pub fn plain_value(mut words: &[&str]) -> Option<i32> {
    if words.first() == Some(&"(") && closing(words.iter().copied()) == Some(words.len() - 1) {
        words = &words[1..words.len() - 1];
    }
    match words {
        [literal] => literals::number(literal),
        ["-", literal] => literals::number(literal).map(|number| -number),
        _ => None,
    }
}

fn is_changed(previous: &str, after: &[&str]) -> bool {
    match after {
        ["=", "=", ..] => false,
        ["=" | "++" | "--", ..] | ["+" | "-" | "*" | "/" | "|" | "&" | "^", "=", ..] => true,
        _ => matches!(previous, "++" | "--"),
    }
}

/// `NUMBER`, `Number`, `tNUMBER` and `kw_Number` have them, and `lastToken` has not.
fn has_capitals_of_constant(name: &str) -> bool {
    let Some(first_capital) = name.find(char::is_uppercase) else { return false };
    let (prefix, rest) = name.split_at(first_capital);
    prefix.is_empty() || !rest.contains(char::is_lowercase) || name.contains('_')
}
