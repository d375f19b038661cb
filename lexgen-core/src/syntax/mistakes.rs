//! Mistakes that either front end would accept, and that then give the wrong tokens or a poor message.

use crate::diagnostic::Diagnostic;
use crate::spec::{Action, Notation, PlainToken, Spec};

/// Finds the first action whose value is plainly a token, in a lexer that has no type for one. This
/// is no check of a front end, since only building needs that type.
pub fn missing_token_type(spec: &Spec) -> Option<Diagnostic> {
    if spec.token_type.is_some() {
        return None;
    }
    let gives_token = |action: &&Action| match action.effects.plain_token {
        Some(PlainToken::Literal) => true,
        Some(PlainToken::Variant) => spec.error_type.is_none(),
        None => false,
    };
    let action = spec.actions.iter().find(gives_token)?;
    let help = match spec.notation {
        Notation::Lex => "name it before the `%%` line, as in `%option token=\"Token\"`",
        Notation::Macro | Notation::Logos => {
            "name it after the `struct` line, as in `type Token = Token;`"
        }
    };
    let message = "this action gives a token, but the lexer has no token type";
    Some(Diagnostic::error(action.span, message).help(help))
}

/// Whether text that is matched as it is has a class, a group, an escape, a choice or a repeat of a
/// regex in it.
pub fn looks_like_regex(text: &[u8]) -> bool {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let has_class = text.split(|&byte| byte == b'[').enumerate().skip(1).any(|(index, rest)| {
        let Some(length) = rest.iter().position(|&byte| byte == b']') else { return false };
        let members = &rest[..length];
        let is_range = |it: &[u8]| it[1] == b'-' && it[0].is_ascii_alphanumeric() && it[0] < it[2];
        let is_repeated = matches!(rest.get(length + 1), Some(b'+' | b'*' | b'?' | b'{'));
        let is_distinct = members.iter().enumerate().all(|(at, it)| !members[..at].contains(it));
        let is_signs =
            is_distinct && !members.iter().any(is_word) && (index > 1 || text[0] == b'[');
        let is_cases =
            length == 2 && members[0] != members[1] && members[0].eq_ignore_ascii_case(&members[1]);
        length > 1
            && (is_repeated
                || rest[0] == b'^'
                || is_signs
                || is_cases
                || members.windows(3).any(is_range))
    });
    let has_piece = (0..text.len()).any(|at| match text[at..] {
        [b'\\', b'd' | b's' | b'w' | b'D' | b'S' | b'W', b'+' | b'*' | b'?' | b'{', ..]
        | [b'\\', b'p', b'{', ..]
        | [b'(', b'?', b':' | b'&' | b'i' | b's' | b'x' | b'm' | b'u' | b'-' | b'P', _, ..]
        | [b'\r' | b'\n' | b'\t', b'?' | b'+' | b'*' | b'|', ..]
        | [b'\\', b'\\', b'[' | b'.', ..]
        | [b'\'', b'|', b'"']
        | [b'"', b'|', b'\'']
        | [b'\\', b'r' | b'n' | b't', b'?' | b'+' | b'*' | b'|', ..] => true,
        [b' ', b'+' | b'*'] => at == 0,
        // Alone, or after one more sign, `.*` is an operator in some languages.
        [b'.', b'*' | b'+', ..] => at > 1 || text[..at] == *b"#",
        [b')', b'?' | b'*' | b'+', ..] => {
            text[..at].iter().rposition(|&it| it == b'(').is_some_and(|open| at - open > 1)
        }
        [ref before, b'|', ref after, ..] => is_word(before) && is_word(after),
        _ => false,
    });
    has_class || has_piece
}

/// Whether text has backslashes before signs, as only a regex needs them.
pub fn has_escaped_signs(text: &[u8]) -> bool {
    text.windows(2).filter(|pair| pair[0] == b'\\' && b".*+?|()[]".contains(&pair[1])).count() > 1
}
