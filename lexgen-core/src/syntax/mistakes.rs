//! Mistakes that either front end would accept, and that then give the wrong tokens or a poor message.

use super::code::{self, Token};
use crate::diagnostic::Diagnostic;
use crate::lint::Lint;
use crate::spec::{Action, Mode, Notation, Spec};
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

/// `let Comment = …` takes the mode's constant for a pattern, which the compiler explains poorly.
pub fn mode_as_variable(action: &[Token<'_>], modes: &[Mode]) -> Option<Diagnostic> {
    let text = |at: usize| action.get(at).map_or("", |token| token.text);
    let name = (0..action.len()).filter(|&at| text(at) == "let").find_map(|at| {
        let name = at + 1 + usize::from(text(at + 1) == "mut");
        let mut statement = (name..action.len()).map(text).take_while(|&word| word != ";");
        let is_test = matches!(text(at.wrapping_sub(1)), "if" | "while" | "&&")
            || statement.any(|word| matches!(word, "else" | "mode" | "top"));
        let is_mode = modes.iter().any(|mode| mode.name == text(name));
        (is_mode && !is_test && matches!(text(name + 1), "=" | ":" | ";")).then(|| action[name])
    })?;
    let message = format!("`{}` is a mode, so no variable can have that name", name.text);
    Some(Diagnostic::error(name.span, message).help("rename the variable or the mode"))
}

/// A call of a method that logos's lexer has, and ours has under another name. It is no error, since
/// the user may have added such a method.
pub fn logos_method(action: &[Token<'_>], binding: &str) -> Option<Diagnostic> {
    action.windows(3).filter(|call| call[0].text == binding && call[1].text == ".").find_map(
        |call| {
            let ours = match call[2].text {
                "slice" => "text()",
                "bump" => "advance(n)",
                "remainder" => "rest()",
                "extras" => "state",
                _ => return None,
            };
            let message =
                format!("`{}` belongs to logos's lexer, and not to this one", call[2].text);
            Some(
                Diagnostic::lint(Lint::LogosMethod, call[2].span, message)
                    .help(format!("write `{binding}.{ours}`")),
            )
        },
    )
}

/// Code that takes the text of a `.l` file's lexer for a `str`, where it is bytes. `items` is the
/// code outside the actions.
pub fn text_as_str(code: &[Token<'_>], items: &[Token<'_>], lexer: &str) -> Option<Diagnostic> {
    const METHODS: &str = "as_bytes char_indices chars lines parse replace split_once split_whitespace \
        to_lowercase to_string to_uppercase trim trim_end trim_matches trim_start";
    let words: Vec<&str> = code.iter().map(|token| token.text).collect();
    let holds_str = |variant: &str| {
        let begins_with = |at: usize, texts: &[&str]| {
            items[at..].iter().map(|it| it.text).take(texts.len()).eq(texts.iter().copied())
        };
        (0..items.len()).any(|at| {
            begins_with(at, &[variant, "(", "&", "'", "src", "str"])
                || begins_with(at, &[variant, "(", "String", ")"])
        })
    };
    let at = (0..words.len()).find(|&at| match words[at..] {
        ["lex", ".", "text", "(", ")", ".", method, ..]
            if METHODS.split(' ').any(|it| it == method) =>
        {
            true
        }
        [variant, "(", "lex", ".", "text", "(", ")", ")", ..]
        | [
            variant,
            "(",
            "lex",
            ".",
            "text",
            "(",
            ")",
            ".",
            "into" | "to_owned",
            "(",
            ")",
            ")",
            ..,
        ] => holds_str(variant),
        [name, "::", "new", "(", literal, ")", ..] => name == lexer && literal.starts_with('"'),
        _ => false,
    })?;
    let message =
        "this needs a `str`, but without `%option unicode` the input and `lex.text()` are bytes";
    Some(
        Diagnostic::lint(Lint::MissingUnicode, code[at].span, message)
            .help("add `%option unicode` before the `%%` line"),
    )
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
