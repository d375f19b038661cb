//! Finds what the functions and macros of a file in C do to the scanner.

use super::functions::Functions;
use crate::spec::{Effects, Method};
use crate::syntax::code::{Kind, Token, closing};
use crate::syntax::effects::{FLEX_NAMES, is_among};
use std::collections::{HashMap, HashSet};

/// flex puts these into every action.
const HOOKS: [&str; 3] = ["YY_USER_ACTION", "YY_USER_INIT", "YY_BREAK"];

pub struct CFunctions<'t> {
    functions: Functions<'t>,
    defined: HashSet<&'t str>,
}

/// The length of a function's parameters and body, if `code` begins with them.
fn function_length(code: &[Token<'_>]) -> Option<usize> {
    let close = |at: usize| Some(at + 1 + closing(code[at..].iter().map(|it| it.text))?);
    let head = close(0)?;
    let body = head + code[head..].iter().take(3).position(|it| it.kind != Kind::Word)?;
    if code[body].text == "{" { close(body) } else { None }
}

/// Each function and macro with its tokens. A macro's end at the first line break without a backslash.
fn definitions<'c, 't>(code: &'c [Token<'t>], file: &str) -> Vec<(&'t str, &'c [Token<'t>])> {
    let (mut found, mut function_end) = (Vec::new(), 0);
    for at in 0..code.len().saturating_sub(2) {
        let (name, rest) = (code[at + 1], &code[at + 2..]);
        if code[at].text == "define" {
            let goes_on = |pair: &&[Token<'_>]| {
                pair[0].text == "\\"
                    || !file
                        .get(pair[0].span.end..pair[1].span.start)
                        .is_none_or(|it| it.contains('\n'))
            };
            found.push((name.text, &rest[..code[at + 1..].windows(2).take_while(goes_on).count()]));
        } else if at >= function_end && name.kind == Kind::Word && rest[0].text == "(" {
            if let Some(length) = function_length(rest) {
                found.push((name.text, &rest[..length]));
                function_end = at + 1 + length;
            }
        }
    }
    found
}

impl<'t> CFunctions<'t> {
    /// `locals` runs on each call of `yylex`.
    pub fn read(code: &[Token<'t>], locals: &[Token<'t>], file: &str) -> Self {
        let (mut callers, mut calls) =
            (HashMap::<&str, Vec<&str>>::new(), Vec::<(&str, Method)>::new());
        let all = definitions(code, file);
        for (name, body) in all.iter().copied().chain([(HOOKS[0], locals)]) {
            for word in body.iter().filter(|it| it.kind == Kind::Word) {
                calls.extend(FLEX_NAMES.iter().find(|it| it.0 == word.text).map(|it| (name, it.1)));
                callers.entry(word.text).or_default().push(name);
            }
        }
        CFunctions {
            functions: Functions::closure(&callers, calls),
            defined: all.iter().map(|it| it.0).collect(),
        }
    }

    pub fn complete(&self, effects: &mut Effects, action: &[Token<'_>]) {
        effects.helpers_methods =
            self.functions.methods_of(action.iter().map(|it| it.text).chain(HOOKS));
        // Only a macro from a header could reach the scanner unseen, and macros are in capitals.
        let is_foreign = |word: &str| {
            !word.contains(char::is_lowercase)
                && !self.defined.contains(word)
                && !is_among(word, "BEGIN YY_AT_BOL YY_FATAL_ERROR")
        };
        effects.uses_macros |= action
            .windows(2)
            .any(|it| it[0].kind == Kind::Word && it[1].text == "(" && is_foreign(it[0].text));
    }
}
