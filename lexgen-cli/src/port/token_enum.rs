//! Declares the tokens that the actions return.
//!
//! A constant becomes a variant in camel case. All characters share one variant, since
//! `return '+'` and `return yytext[0]` may give the same token, and so do all plain numbers.

use super::action::Ported;
use super::steps::{Outcome, StepKind, TokenValue};
use std::collections::HashMap;
use std::fmt::Write;

pub const TYPE_NAME: &str = "Token";

#[derive(Default)]
pub struct TokenEnum {
    /// These are the enum's lines, in the order in which the file first returns each token.
    lines: Vec<String>,
    variants_by_constant: HashMap<String, String>,
    character_variant: String,
    number_variant: String,
    /// This tells for each name that is taken how many variants have asked for it.
    claims: HashMap<String, usize>,
}

impl TokenEnum {
    pub fn new(actions: &[Ported]) -> Self {
        let mut tokens = TokenEnum::default();
        tokens.claims.insert("Self".to_owned(), 1);
        let mut has_characters = false;
        let mut has_numbers = false;
        for step in actions.iter().flat_map(Ported::all_steps) {
            let StepKind::Return(Outcome::Token(value)) = &step.kind else { continue };
            match value {
                TokenValue::Constant(name) => tokens.add_constant(name),
                TokenValue::Character(_) => has_characters = true,
                TokenValue::Number(_) => has_numbers = true,
            }
        }
        // The file's own names come first, and many a language has tokens named `CHAR` and `INT`.
        if has_characters {
            tokens.character_variant = tokens.add_with_value(["Char", "Byte"], "u8");
        }
        if has_numbers {
            tokens.number_variant = tokens.add_with_value(["Code", "Other"], "i32");
        }
        tokens
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    fn add_constant(&mut self, constant: &str) {
        if self.variants_by_constant.contains_key(constant) {
            return;
        }
        let wanted = camel_case(constant.rsplit("::").next().unwrap_or(constant));
        let variant = self.claim(&wanted);
        if variant != wanted {
            self.lines.push(format!("/// This is `{constant}` in C."));
        }
        self.lines.push(format!("{variant},"));
        self.variants_by_constant.insert(constant.to_owned(), variant);
    }

    fn add_with_value(&mut self, [usual, other]: [&str; 2], value_type: &str) -> String {
        let variant = self.claim(if self.claims.contains_key(usual) { other } else { usual });
        self.lines.push(format!("{variant}({value_type}),"));
        variant
    }

    /// Returns the name, with a number after it if it is taken.
    fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.claims.contains_key(&name) {
            let count = self.claims.entry(wanted.to_owned()).or_default();
            *count += 1;
            name = format!("{wanted}{count}");
        }
        self.claims.insert(name.clone(), 1);
        name
    }

    pub fn in_rust(&self, value: &TokenValue) -> String {
        match value {
            TokenValue::Constant(name) => {
                format!("{TYPE_NAME}::{}", self.variants_by_constant[name])
            }
            TokenValue::Character(byte) => {
                format!("{TYPE_NAME}::{}({byte})", self.character_variant)
            }
            TokenValue::Number(number) => format!("{TYPE_NAME}::{}({number})", self.number_variant),
        }
    }

    pub fn declaration(&self) -> String {
        let mut text = format!("#[derive(Clone, Debug, PartialEq)]\npub enum {TYPE_NAME} {{\n");
        for line in &self.lines {
            _ = writeln!(text, "    {line}");
        }
        text + "}\n"
    }
}

/// `ELSE_IF` gives `ElseIf`, `tIDENT` gives `TIdent`, and `TokName` stays as it is.
fn camel_case(name: &str) -> String {
    let mut result = String::new();
    for part in name.split('_') {
        let mut previous = None;
        for letter in part.chars() {
            let begins_word = previous.is_none_or(|previous: char| {
                previous.is_ascii_lowercase() && letter.is_ascii_uppercase()
            });
            result.push(if begins_word {
                letter.to_ascii_uppercase()
            } else {
                letter.to_ascii_lowercase()
            });
            previous = Some(letter);
        }
    }
    if !result.starts_with(|first: char| first.is_ascii_alphabetic()) {
        result.insert(0, 'T');
    }
    result
}
