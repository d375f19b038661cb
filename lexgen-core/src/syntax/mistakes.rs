//! Mistakes that either front end would accept, and that then give the wrong tokens or a poor message.
//! Those that show within one action are found by `code::rust::mistakes`.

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
    has_class(text) || (0..text.len()).any(|at| begins_regex_piece(&text[..at], &text[at..]))
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn has_class(text: &[u8]) -> bool {
    let after_brackets = text.split(|&byte| byte == b'[').skip(1);
    after_brackets.enumerate().any(|(index, rest)| {
        // Signs in a first pair of brackets after other text are common in operators.
        let may_be_operator = index == 0 && text[0] != b'[';
        begins_with_class(rest, may_be_operator)
    })
}

/// `rest` is what follows a `[`.
fn begins_with_class(rest: &[u8], may_be_operator: bool) -> bool {
    let Some(length) = rest.iter().position(|&byte| byte == b']') else { return false };
    let members = &rest[..length];
    if members.len() < 2 {
        return false;
    }
    let is_repeated = matches!(rest.get(length + 1), Some(b'+' | b'*' | b'?' | b'{'));
    let is_negated = members[0] == b'^';
    let has_range = members.windows(3).any(
        |triple| matches!(*triple, [low, b'-', high] if low.is_ascii_alphanumeric() && low < high),
    );
    let is_both_cases = matches!(*members, [a, b] if a != b && a.eq_ignore_ascii_case(&b));
    let is_new_sign = |at: usize| !is_word(members[at]) && !members[..at].contains(&members[at]);
    let is_set_of_signs = !may_be_operator && (0..members.len()).all(is_new_sign);
    is_repeated || is_negated || has_range || is_both_cases || is_set_of_signs
}

/// Whether `rest`, which follows `before`, begins with something that only a regex is likely to have.
fn begins_regex_piece(before: &[u8], rest: &[u8]) -> bool {
    match *rest {
        // These are escapes for classes, as in `\d+` and `\p{L}`.
        [b'\\', b'd' | b's' | b'w' | b'D' | b'S' | b'W', b'+' | b'*' | b'?' | b'{', ..]
        | [b'\\', b'p', b'{', ..]
        // This is a group with flags or with a name.
        | [b'(', b'?', b':' | b'&' | b'i' | b's' | b'x' | b'm' | b'u' | b'-' | b'P', _, ..]
        // These are operators after a line break or a tab, be it escaped or not.
        | [b'\r' | b'\n' | b'\t', b'?' | b'+' | b'*' | b'|', ..]
        | [b'\\', b'r' | b'n' | b't', b'?' | b'+' | b'*' | b'|', ..]
        // These are a choice of quotes.
        | [b'\'', b'|', b'"']
        | [b'"', b'|', b'\''] => true,
        [b' ', b'+' | b'*'] => before.is_empty(),
        // Alone, or after one more sign, `.*` is an operator in some languages.
        [b'.', b'*' | b'+', ..] => before.len() > 1 || before == b"#",
        // A repeated group has something in it.
        [b')', b'?' | b'*' | b'+', ..] => {
            let opening = before.iter().rposition(|&byte| byte == b'(');
            opening.is_some_and(|opening| opening + 1 < before.len())
        }
        [left, b'|', right, ..] => is_word(left) && is_word(right),
        _ => false,
    }
}

/// Whether text has backslashes that only a regex needs: several before signs, or an escaped one
/// before a class or a dot. In flex's quotes a backslash must be escaped, so this does not apply there.
#[cfg(feature = "macro")]
pub fn has_escaped_signs(text: &[u8]) -> bool {
    let is_escaped_sign = |pair: &&[u8]| pair[0] == b'\\' && b".*+?|()[]".contains(&pair[1]);
    let is_escaped_backslash = |triple: &[u8]| matches!(triple, [b'\\', b'\\', b'[' | b'.']);
    text.windows(2).filter(is_escaped_sign).count() > 1 || text.windows(3).any(is_escaped_backslash)
}
