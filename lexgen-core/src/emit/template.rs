//! Fills the templates. `$name` or `${name}` stands for a value. Lines of `#if Feature` or
//! `#if not Feature`, `#else` and `#end` stand around what only some lexers have.

use super::features::{Feature, Features};
use std::collections::HashMap;

pub struct Template {
    pub features: Features,
    values: HashMap<&'static str, String>,
}

impl Template {
    pub fn new(features: Features) -> Self {
        Template { features, values: HashMap::new() }
    }

    pub fn set(&mut self, name: &'static str, value: impl Into<String>) {
        self.values.insert(name, value.into());
    }

    /// Values are put in as they are, so a `$` or a `#if` in the user's code means nothing.
    pub fn fill(&self, template: &str) -> String {
        let mut text = String::new();
        let mut open_conditions = Vec::new();
        for line in template.lines() {
            if let Some(condition) = line.strip_prefix("#if ") {
                open_conditions.push(self.holds(condition));
            } else if line == "#else" {
                let was_on = open_conditions.pop();
                open_conditions.push(was_on == Some(false));
            } else if line == "#end" {
                open_conditions.pop();
            } else if !open_conditions.contains(&false) {
                self.fill_line(line, &mut text);
            }
        }
        text
    }

    fn holds(&self, condition: &str) -> bool {
        match condition.strip_prefix("not ") {
            Some(opposite) => !self.holds(opposite),
            None => self.features.has(Feature::named(condition).expect("a feature has this name")),
        }
    }

    /// Fills a template that is a part of a line.
    pub fn fill_inline(&self, template: &str) -> String {
        self.fill(template).trim_end().to_owned()
    }

    fn fill_line(&self, line: &str, text: &mut String) {
        let start = text.len();
        let mut pieces = line.split('$');
        text.push_str(pieces.next().unwrap_or_default());
        for piece in pieces {
            let (name, rest) = split_name(piece);
            text.push_str(&self.values[name]);
            text.push_str(rest);
        }
        // A line that held only an empty value goes altogether.
        if line.is_empty() || text.len() > start {
            text.push('\n');
        }
    }
}

/// Splits what follows a `$` into the name and the rest.
fn split_name(piece: &str) -> (&str, &str) {
    if let Some(braced) = piece.strip_prefix('{') {
        return braced.split_once('}').expect("a template closes its braces");
    }
    let is_in_name = |byte: &u8| byte.is_ascii_alphabetic() || *byte == b'_';
    piece.split_at(piece.bytes().take_while(is_in_name).count())
}
