//! Mistakes that either front end would accept, and that then give the wrong tokens or a poor message.

use super::code::{self, Token};
use crate::diagnostic::Diagnostic;
use crate::spec::{Action, Notation, Spec};
use proc_macro2::TokenStream;

/// The length of the variant, with its arguments, that `tokens` begin with: as in `Token::Name(x)`.
fn variant_length(tokens: &[Token<'_>]) -> Option<usize> {
    let [_, separator, variant, rest @ ..] = tokens else { return None };
    if separator.text != "::" || !variant.text.starts_with(char::is_uppercase) {
        return None;
    }
    if !rest.first().is_some_and(|next| matches!(next.text, "(" | "{")) {
        return Some(3);
    }
    code::closing(rest.iter().map(|token| token.text)).map(|at| 4 + at)
}

/// `Token::Plus;` compiles, and silently skips the token. The error stands at that `;`.
pub fn dropped_token(action: &[Token<'_>], token_type: Option<&TokenStream>) -> Option<Diagnostic> {
    let token_type = token_type?.clone().into_iter().next()?.to_string();
    let begins_statement = |at: usize| at == 0 || matches!(action[at - 1].text, ";" | "{" | "}");
    let semicolon = (0..action.len())
        .filter(|&at| action[at].text == token_type && begins_statement(at))
        .filter_map(|at| action.get(at + variant_length(&action[at..])?))
        .find(|next| next.text == ";")?;
    let error = Diagnostic::error(semicolon.span, "a `;` throws this token away");
    Some(error.help("remove the `;`, or put `return` before the token"))
}

/// The first action whose value is plainly a token, in a lexer that has no type for one. Only
/// building needs that type, and C has such actions too.
pub fn missing_token_type(spec: &Spec) -> Option<Diagnostic> {
    let is_token = |action: &&Action| {
        let text = action.effects.spelled(|mode| spec.modes[mode].identifier());
        let value = code::rust_tokens(&text);
        let is_variant = variant_length(&value) == Some(value.len())
            && spec.error_type.is_none()
            && !matches!(value[0].text, "Option" | "Result");
        is_variant || matches!(&value[..], [only] if only.kind == code::Kind::Literal)
    };
    let action = spec.token_type.is_none().then(|| spec.actions.iter().find(is_token))??;
    let help = match spec.notation {
        Notation::Lex => "name it before the `%%` line, as in `%option token=\"Token\"`",
        Notation::Macro | Notation::Logos => {
            "name it after the `struct` line, as in `type Token = Token;`"
        }
    };
    Some(
        Diagnostic::error(
            action.span,
            "this action gives a token, but the lexer has no token type",
        )
        .help(help),
    )
}

/// Whether text that is matched as it is has a class, an escape or a repeat of a regex in it.
pub fn looks_like_regex(text: &[u8]) -> bool {
    let has_class = text.split(|&byte| byte == b'[').skip(1).any(|rest| {
        let Some(length) = rest.iter().position(|&byte| byte == b']') else { return false };
        let is_range = |it: &[u8]| it[1] == b'-' && it[0].is_ascii_alphanumeric() && it[0] < it[2];
        let is_repeated = matches!(rest.get(length + 1), Some(b'+' | b'*'));
        length > 1 && (is_repeated || rest[0] == b'^' || rest[..length].windows(3).any(is_range))
    });
    let has_piece = (0..text.len()).any(|at| match text[at..] {
        [b'\\', b'd' | b's' | b'w', b'+' | b'*', ..] => true,
        // Alone, or after one more sign, `.*` is an operator in some languages.
        [b'.', b'*' | b'+', ..] => at > 1 || text[..at] == *b"#",
        _ => false,
    });
    has_class || has_piece
}
