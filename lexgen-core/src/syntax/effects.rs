//! Reads off an action's tokens what it does to the lexer.

use super::code::{Kind, Language, Token, closing};
use crate::spec::{Effects, Mode, ModeChange, ModeId};
use std::collections::HashMap;

/// The generated lexer's methods and its field.
pub const MEMBERS: &[&str] = &[
    "advance",
    "at_line_start",
    "begin",
    "echo",
    "emit",
    "error",
    "less",
    "line_column",
    "mode",
    "more",
    "next_char",
    "pop",
    "push",
    "reject",
    "rest",
    "set_line",
    "set_line_start",
    "set_output",
    "span",
    "state",
    "terminate",
    "text",
    "top",
    "wait_for_input",
];

/// flex's names, the member that does the same, and how to write it.
pub const FLEX_NAMES: &[(&str, &str, &str)] = &[
    ("BEGIN", "begin", "lex.begin(MODE)"),
    ("ECHO", "echo", "lex.echo()"),
    ("REJECT", "reject", "return lex.reject()"),
    ("YY_AT_BOL", "at_line_start", "lex.at_line_start()"),
    ("YY_START", "mode", "lex.mode()"),
    ("unput", "less", "lex.less(n)"),
    ("yy_pop_state", "pop", "lex.pop()"),
    ("yy_push_state", "push", "lex.push(MODE)"),
    ("yy_set_bol", "set_line_start", "lex.set_line_start(true)"),
    ("yy_top_state", "top", "lex.top()"),
    ("yyextra", "state", "lex.state"),
    ("yyinput", "next_char", "lex.next_char()"),
    ("yyleng", "text", "lex.text().len()"),
    ("yyless", "less", "lex.less(n)"),
    ("yylineno", "line_column", "lex.line_column().0"),
    ("yylval", "text", "Token::Name(value)"),
    ("yymore", "more", "lex.more()"),
    ("yyterminate", "terminate", "lex.terminate()"),
    ("yytext", "text", "lex.text()"),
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
        let words: Vec<&str> =
            tokens.iter().map(|it| if it.text == binding { "lex" } else { it.text }).collect();
        let mut effects = self.mentions(&words, false);
        if self.language == Language::C {
            // Any other name may be a macro or a global variable.
            let is_known = |token: &Token<'_>| {
                token.kind != Kind::Word
                    || self.modes.contains_key(token.text)
                    || FLEX_NAMES.iter().any(|name| name.0 == token.text)
            };
            effects.uses_helpers = !tokens.iter().all(is_known);
        }
        let statements = without_outer_braces(&words);
        effects.mode_changes = self.mode_changes(statements);
        let value = without_return(statements);
        effects.is_simple_value = is_simple_value(value);
        let spell = |word: &&str| {
            if self.modes.contains_key(*word) { word.to_lowercase() } else { (*word).to_owned() }
        };
        effects.canonical = value.iter().map(spell).collect::<Vec<_>>().join(" ");
        effects
    }

    /// The effects of code that may know the lexer by any name.
    pub fn helpers(&self, tokens: &[Token<'_>]) -> Effects {
        self.mentions(&tokens.iter().map(|token| token.text).collect::<Vec<_>>(), true)
    }

    fn mentions(&self, words: &[&str], any_receiver: bool) -> Effects {
        let mut effects = Effects::default();
        for (index, &word) in words.iter().enumerate() {
            effects.mentioned_modes.extend(self.modes.get(word));
            let member = match (self.language, &words[index..]) {
                (Language::C, _) => {
                    FLEX_NAMES.iter().find(|name| name.0 == word).map(|name| name.1)
                }
                (_, [".", member, "(", ..]) if any_receiver && MEMBERS.contains(member) => {
                    Some(*member)
                }
                (_, ["lex", ".", member, ..]) if MEMBERS.contains(member) => Some(*member),
                _ => {
                    effects.uses_helpers |= word == "lex";
                    None
                }
            };
            effects.members.extend(member.map(str::to_owned));
        }
        effects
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

    fn mode_change(&self, statement: &[&str]) -> Option<ModeChange> {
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
        [call @ .., ";"]
            if matches!(call, ["lex", ".", "begin" | "push" | "pop" | "more" | "echo", ..]) =>
        {
            call
        }
        _ => words,
    }
}

fn is_simple_value(value: &[&str]) -> bool {
    let path = value.strip_suffix(&["(", "lex", ".", "text", "(", ")", ")"]).unwrap_or(value);
    let is_name =
        |word: &str| word.starts_with(|first: char| first.is_alphanumeric() || first == '_');
    path.len() % 2 == 1
        && path
            .iter()
            .enumerate()
            .all(|(index, &word)| if index % 2 == 0 { is_name(word) } else { word == "::" })
}
