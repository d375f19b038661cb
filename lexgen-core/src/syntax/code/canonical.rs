//! Spells an action so that two which differ only in ways that do not matter come out equal.

use super::{ModeNames, Token, closing};
use crate::spec::{Method, MethodKind, Word};

/// The canonical spelling of an action that calls the lexer `lexer`. It is empty if the action does
/// nothing.
pub fn canonical(tokens: &[Token<'_>], lexer: &str, modes: &ModeNames) -> Vec<Word> {
    let words = with_lexer_renamed(tokens, lexer);
    let words = without_return(without_outer_braces(&words));
    let mut spelling = Vec::new();
    for (index, &word) in words.iter().enumerate() {
        let may_be_mode = match words[..index] {
            [.., owner, "::"] => owner.ends_with("Mode"),
            [.., "."] => false,
            _ => true,
        };
        spelling.push(match modes.get(word) {
            Some(mode) if may_be_mode => Word::Mode(mode),
            _ => Word::Other(word.to_owned()),
        });
    }
    spelling
}

/// The tokens' texts, with the lexer called `lex` and no other variable called that.
fn with_lexer_renamed<'t>(tokens: &[Token<'t>], lexer: &str) -> Vec<&'t str> {
    let mut words = Vec::new();
    for token in tokens {
        let is_member = match words[..] {
            // Two dots make a range.
            [.., ".", "."] => false,
            [.., "." | "::"] => true,
            _ => false,
        };
        words.push(match token.text {
            text if is_member => text,
            text if text == lexer => "lex",
            "lex" => "r#lex",
            text => text,
        });
    }
    words
}

fn without_outer_braces<'w>(mut words: &'w [&'w str]) -> &'w [&'w str] {
    // Each layer takes a search for its closing brace, and real code has few.
    const MAX_LAYERS: usize = 4;
    for _ in 0..MAX_LAYERS {
        let (["{", inner @ .., "}"] | ["{", inner @ .., "}", ";"]) = words else { break };
        let ends_in_value = inner.last().is_some_and(|&last| last != ";");
        let drops_value = ends_in_value && words.last() == Some(&";");
        let is_one_block = closing(words.iter().copied()) == Some(inner.len() + 1);
        if drops_value || !is_one_block {
            break;
        }
        words = inner;
    }
    words
}

/// `return VALUE;` is `VALUE`, and a call with no value is the same with or without its `;`.
fn without_return<'w>(words: &'w [&'w str]) -> &'w [&'w str] {
    match words {
        ["(", ")"] => &[],
        _ if words.iter().all(|&word| word == ";") => &[],
        ["return", value @ .., ";"] | ["return", value @ ..]
            if !value.is_empty() && !value.contains(&";") =>
        {
            value
        }
        [call @ .., ";"] if is_call_without_value(call) => call,
        _ => words,
    }
}

fn is_call_without_value(words: &[&str]) -> bool {
    let ["lex", ".", name, arguments @ ..] = words else { return false };
    let Some(method) = Method::named(name) else { return false };
    let gives_nothing =
        method.kind() == MethodKind::ChangesMode || matches!(method, Method::More | Method::Echo);
    let is_whole = closing(arguments.iter().copied()).is_some_and(|end| end + 1 == arguments.len());
    gives_nothing && is_whole
}
