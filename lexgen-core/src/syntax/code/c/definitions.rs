//! Finds the functions and macros that C code defines.

use super::preprocessor::Preprocessed;
use crate::syntax::code::{Kind, Token};

/// C++ may have this many words between the parameters and the body, as in `const override`.
const MAX_QUALIFIERS: usize = 2;

pub struct Definition<'d, 't> {
    pub name: &'t str,
    pub body: &'d [Token<'t>],
}

pub fn find<'d, 't>(file: &'d Preprocessed<'t>) -> Vec<Definition<'d, 't>> {
    let mut definitions = functions(&file.code);
    definitions.extend(file.directives.iter().filter_map(|directive| as_macro(directive)));
    definitions
}

fn as_macro<'d, 't>(directive: &'d [Token<'t>]) -> Option<Definition<'d, 't>> {
    let [keyword, name, rest @ ..] = directive else { return None };
    if keyword.text != "define" {
        return None;
    }
    // After a blank, a parenthesis belongs to the body.
    let has_parameters =
        rest.first().is_some_and(|next| next.text == "(" && next.span.start == name.span.end);
    let body_start =
        if has_parameters { rest.iter().position(|token| token.text == ")")? + 1 } else { 0 };
    Some(Definition { name: name.text, body: &rest[body_start..] })
}

/// A function is a name, parentheses and braces, outside any other function.
fn functions<'d, 't>(code: &'d [Token<'t>]) -> Vec<Definition<'d, 't>> {
    let ends = bracket_ends(code);
    let body_after = |name: usize| {
        if code[name].kind != Kind::Word || code.get(name + 1)?.text != "(" {
            return None;
        }
        let parameters_end = ends[name + 1]?;
        let mut after = code[parameters_end..].iter().take(MAX_QUALIFIERS + 1);
        let start = parameters_end + after.position(|token| token.kind != Kind::Word)?;
        if code[start].text == "{" { Some(start..ends[start]?) } else { None }
    };

    let mut definitions = Vec::new();
    let mut at = 0;
    while at < code.len() {
        if let Some(body) = body_after(at) {
            definitions.push(Definition { name: code[at].text, body: &code[body.clone()] });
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
