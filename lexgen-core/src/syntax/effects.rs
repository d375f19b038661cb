//! Reads off an action's tokens what it does to the lexer.

use super::code::{Kind, Language, Token, closing};
use crate::spec::{Effects, Method, MethodKind, Mode, ModeChange, ModeId, Word};
use std::collections::HashMap;

/// Macros of the standard library, which reach the lexer only through their arguments.
pub const STANDARD_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq \
    debug_assert_ne env eprint eprintln file format format_args include_bytes include_str line matches \
    panic print println stringify todo unimplemented unreachable vec write writeln";

pub const KEYWORDS: &str =
    "as break continue else false for if in let loop match mut return true while";

pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// flex's names, the method that does the same, and how to write it.
pub const FLEX_NAMES: &[(&str, Method, &str)] = &[
    ("BEGIN", Method::Begin, "lex.begin(MODE)"),
    ("ECHO", Method::Echo, "lex.echo()"),
    ("REJECT", Method::Reject, "return lex.reject()"),
    ("YY_AT_BOL", Method::AtLineStart, "lex.at_line_start()"),
    ("YY_START", Method::Mode, "lex.mode()"),
    ("unput", Method::Less, "lex.less(n)"),
    ("yy_pop_state", Method::Pop, "lex.pop()"),
    ("yy_push_state", Method::Push, "lex.push(MODE)"),
    ("yy_set_bol", Method::SetLineStart, "lex.set_line_start(true)"),
    ("yy_top_state", Method::Top, "lex.top()"),
    ("yyextra", Method::State, "lex.state"),
    ("yyinput", Method::NextChar, "lex.next_char()"),
    ("yyleng", Method::Text, "lex.text().len()"),
    ("yyless", Method::Less, "lex.less(n)"),
    ("yylineno", Method::LineColumn, "lex.line_column().0"),
    ("yylval", Method::Text, "Token::Name(value)"),
    ("yymore", Method::More, "lex.more()"),
    ("yyterminate", Method::Terminate, "lex.terminate()"),
    ("yytext", Method::Text, "lex.text()"),
];

pub struct Reader {
    language: Language,
    modes: HashMap<String, ModeId>,
}

impl Reader {
    pub fn new(language: Language, modes: &[Mode]) -> Self {
        let name = |mode: &Mode| mode.identifier().trim_start_matches("r#").to_owned();
        Reader { language, modes: modes.iter().map(name).zip(0..).collect() }
    }

    /// The effects of an action that sees the lexer as `binding`.
    pub fn action(&self, tokens: &[Token<'_>], binding: &str) -> Effects {
        let words = renamed(tokens, binding);
        let mut effects = self.mentions(&words, &with_aliases(&words, vec!["lex"]));
        if self.language == Language::C {
            // Any other name may be a macro or a global variable.
            let is_known = |token: &Token<'_>| {
                token.kind != Kind::Word
                    || self.modes.contains_key(token.text)
                    || FLEX_NAMES.iter().any(|name| name.0 == token.text)
            };
            effects.uses_helpers = !tokens.iter().all(is_known);
        }
        effects.uses_macros = words.windows(3).any(|triple| {
            matches!(triple, [name, "!", "(" | "[" | "{"]
                if is_name(name) && !is_among(name, STANDARD_MACROS) && !is_among(name, KEYWORDS))
        });
        effects.reads_outside = self.reads_outside(&words);
        let statements = without_outer_braces(&words);
        effects.mode_changes = self.mode_changes(statements);
        let value = without_return(statements);
        effects.is_simple_value = is_simple_value(value);
        effects.canonical = (0..value.len()).map(|index| self.word(value, index)).collect();
        effects
    }

    /// The effects of code that may know the lexer by any name.
    pub fn helpers(&self, tokens: &[Token<'_>]) -> Effects {
        let words: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        let mut effects = self.mentions(&words, &[]);
        let called = words.windows(3).filter(|triple| triple[0] == "." && triple[2] == "(");
        // Nearly any type has one of the others.
        let is_telling =
            |method: &Method| !matches!(method, Method::Next | Method::Peek | Method::Clone);
        let methods = called.filter_map(|triple| Method::named(triple[1])).filter(is_telling);
        effects.methods.extend(methods.filter(|_| self.language == Language::Rust));
        effects
    }

    /// What code does to a lexer that it knows by these names.
    pub fn mentions(&self, words: &[&str], names: &[&str]) -> Effects {
        let mut effects = Effects::default();
        for (index, &word) in words.iter().enumerate() {
            effects.mentioned_modes.extend(self.modes.get(word));
            if self.language == Language::C {
                let flex_name = FLEX_NAMES.iter().find(|name| name.0 == word);
                effects.methods.extend(flex_name.map(|name| name.1));
            } else if names.contains(&word) {
                let method = match words[index + 1..] {
                    [".", name, ..] => Method::named(name),
                    _ => None,
                };
                effects.methods.extend(method);
                effects.uses_helpers |= method.is_none();
            }
        }
        effects
    }

    fn word(&self, words: &[&str], index: usize) -> Word {
        let may_be_mode = match words[..index] {
            [.., owner, "::"] => owner.ends_with("Mode"),
            [.., "."] => false,
            _ => true,
        };
        match self.modes.get(words[index]).filter(|_| may_be_mode) {
            Some(&mode) => Word::Mode(mode),
            None => Word::Other(words[index].to_owned()),
        }
    }

    /// Whether code that branches names anything but the lexer, its modes, types and variants.
    fn reads_outside(&self, words: &[&str]) -> bool {
        let is_outside = |pair: &[&str]| {
            let (before, word) = (pair[0], pair[1]);
            let is_type = word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
            is_name(word)
                && !(before == "." || word == "lex" || is_type)
                && !(self.modes.contains_key(word) || is_among(word, KEYWORDS))
        };
        let branches = |word: &&str| is_among(word, "if match while for else ? && ||");
        words.iter().any(branches) && words.windows(2).any(is_outside)
    }

    fn mode_changes(&self, words: &[&str]) -> Vec<ModeChange> {
        let (mut changes, mut depth, mut at_statement) = (Vec::new(), 0_usize, true);
        for (index, &word) in words.iter().enumerate() {
            if at_statement {
                let statement = &words[index..];
                changes.extend(
                    self.mode_change(statement.strip_prefix(&["return"]).unwrap_or(statement)),
                );
            }
            match word {
                "return" | "goto" | "REJECT" | "yyterminate" => break,
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            at_statement = depth == 0 && matches!(word, ";" | "}");
        }
        changes
    }

    /// The change that the first words make.
    pub fn mode_change(&self, statement: &[&str]) -> Option<ModeChange> {
        let mode = |arguments: &[&str]| match arguments {
            ["0", ")" | ";", ..] => Some(0),
            [name, ")" | ";" | ",", ..] | [_, "::", name, ")", ..] | ["r", "#", name, ")", ..] => {
                self.modes.get(*name).copied()
            }
            _ => None,
        };
        match (self.language, statement) {
            (Language::Rust, ["lex", ".", "begin", "(", arguments @ ..])
            | (Language::C, ["BEGIN", "(", arguments @ ..]) => {
                mode(arguments).map(ModeChange::Begin)
            }
            (Language::C, ["BEGIN", arguments @ ..]) => mode(arguments).map(ModeChange::Begin),
            (Language::Rust, ["lex", ".", "push", "(", arguments @ ..])
            | (Language::C, ["yy_push_state", "(", arguments @ ..]) => {
                mode(arguments).map(ModeChange::Push)
            }
            (Language::Rust, ["lex", ".", "pop", "(", ..])
            | (Language::C, ["yy_pop_state", "(", ..]) => Some(ModeChange::Pop),
            _ => None,
        }
    }
}

/// The tokens' texts, with the lexer called `lex` and nothing else called that.
fn renamed<'t>(tokens: &[Token<'t>], binding: &str) -> Vec<&'t str> {
    let word = |(index, token): (usize, &Token<'t>)| match token.text {
        text if index > 0 && matches!(tokens[index - 1].text, "." | "::") => {
            // After `..` it is the lexer all the same.
            if text == binding && index > 1 && tokens[index - 2].text == "." { "lex" } else { text }
        }
        text if text == binding => "lex",
        "lex" => "r#lex",
        text => text,
    };
    tokens.iter().enumerate().map(word).collect()
}

/// The lexer's names, with those that a `let` binds to a reference to it.
pub fn with_aliases<'w>(words: &[&'w str], mut names: Vec<&'w str>) -> Vec<&'w str> {
    for statement in words.split(|&word| word == ";") {
        let Some(start) = statement.iter().rposition(|&word| word == "let") else { continue };
        let Some(sign) = statement.iter().rposition(|&word| word == "=") else { continue };
        let is_plain = |word: &&&str| !matches!(**word, "&" | "*" | "mut");
        let value: Vec<&&str> = statement[sign + 1..].iter().filter(is_plain).collect();
        if matches!(value[..], [name] if names.contains(name)) {
            names.extend(statement[start + 1..].iter().find(is_plain));
        }
    }
    names
}

fn without_outer_braces<'w>(mut words: &'w [&'w str]) -> &'w [&'w str] {
    // More layers are not worth a search each.
    for _ in 0..4 {
        if let ["{", inner @ .., "}"] | ["{", inner @ .., "}", ";"] = words {
            let drops_value =
                words.last() == Some(&";") && inner.last().is_some_and(|&last| last != ";");
            if !drops_value && closing(words.iter().copied()) == Some(inner.len() + 1) {
                words = inner;
            }
        }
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
    let gives_nothing = |it: Method| {
        it.kind() == MethodKind::ChangesMode || matches!(it, Method::More | Method::Echo)
    };
    Method::named(name).is_some_and(gives_nothing)
        && closing(arguments.iter().copied()).is_some_and(|end| end + 1 == arguments.len())
}

fn is_simple_value(value: &[&str]) -> bool {
    let path = value.strip_suffix(&["(", "lex", ".", "text", "(", ")", ")"]).unwrap_or(value);
    let is_segment = |word: &str| is_name(word) || word.starts_with(char::is_numeric);
    path.len() % 2 == 1
        && path
            .iter()
            .enumerate()
            .all(|(index, &word)| if index % 2 == 0 { is_segment(word) } else { word == "::" })
}
