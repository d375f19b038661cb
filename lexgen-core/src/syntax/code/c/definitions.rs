//! Finds the functions that C code defines.

use crate::syntax::code::{Kind, Token};
use std::collections::HashSet;

/// C++ may have this many words between the parameters and the body, as in `const override`.
const MAX_QUALIFIERS: usize = 2;

pub struct Definition<'d, 't> {
    pub name: &'t str,
    /// These are the tokens between the parentheses.
    parameters: &'d [Token<'t>],
    /// The body includes its braces.
    pub body: &'d [Token<'t>],
}

impl<'t> Definition<'_, 't> {
    /// Gives each parameter's name, unless the body may give that another value.
    pub fn constant_parameters(&self) -> Vec<Option<&'t str>> {
        let mut changed = HashSet::new();
        for window in self.body.windows(4) {
            let words = [0, 1, 2, 3].map(|index| window[index].text);
            let is_changed = match words {
                [_, _, "=", next] if next != "=" => true,
                ["&" | "++" | "--", ..]
                | [_, _, "++" | "--", _]
                | [_, _, "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^", "="] => true,
                _ => false,
            };
            if is_changed {
                changed.insert(words[1]);
            }
        }

        // A parameter's name is the last word before its comma, or before its default value.
        let mut names = vec![None];
        let mut depth = 0;
        let mut is_in_default = false;
        for token in self.parameters {
            depth += token.nesting();
            match token.text {
                "<" => depth += 1,
                ">" => depth -= 1,
                "=" => is_in_default = true,
                "," if depth == 0 => {
                    names.push(None);
                    is_in_default = false;
                }
                name if token.kind == Kind::Word && depth == 0 && !is_in_default => {
                    names.pop();
                    names.push(if changed.contains(name) { None } else { Some(name) });
                }
                _ => {}
            }
        }
        names
    }
}

/// A function is a name, parentheses and braces, outside any other function.
pub fn find<'d, 't>(code: &'d [Token<'t>]) -> Vec<Definition<'d, 't>> {
    let ends = bracket_ends(code);
    let parts_after = |name: usize| {
        let is_keyword = matches!(code[name].text, "if" | "for" | "while" | "switch");
        if code[name].kind != Kind::Word || is_keyword || code.get(name + 1)?.text != "(" {
            return None;
        }
        let parameters_end = ends[name + 1]?;
        let mut after = code[parameters_end..].iter().take(MAX_QUALIFIERS + 1);
        let start = parameters_end + after.position(|token| token.kind != Kind::Word)?;
        if code[start].text == "{" {
            Some((name + 2..parameters_end - 1, start..ends[start]?))
        } else {
            None
        }
    };

    let mut definitions = Vec::new();
    let mut at = 0;
    while at < code.len() {
        if let Some((parameters, body)) = parts_after(at) {
            let name = code[at].text;
            definitions.push(Definition {
                name,
                parameters: &code[parameters],
                body: &code[body.clone()],
            });
            at = body.end;
        } else {
            at += 1;
        }
    }
    definitions
}

/// For each opening bracket, the index after the one that closes it.
fn bracket_ends(code: &[Token<'_>]) -> Vec<Option<usize>> {
    let mut ends = vec![None; code.len()];
    let mut open = Vec::new();
    for (index, token) in code.iter().enumerate() {
        if token.nesting() > 0 {
            open.push(index);
        } else if token.nesting() < 0 {
            if let Some(opening) = open.pop() {
                ends[opening] = Some(index + 1);
            }
        }
    }
    ends
}
