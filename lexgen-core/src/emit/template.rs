//! Fills the templates. `$name` or `${name}` stands for a value. Lines of `#if Feature` or
//! `#if not Feature`, `#else` and `#end` stand around what only some lexers have. `@name` stands for
//! a parameter whose name users read, and a line of `#declare` ends the block around such
//! parameters, as `hygiene` explains.

use super::features::{Feature, Features};
use super::hygiene::{self, ParameterNames};
use std::collections::{BTreeSet, HashMap};

pub struct Template {
    pub features: Features,
    parameter_names: ParameterNames,
    values: HashMap<&'static str, String>,
}

impl Template {
    pub fn new(features: Features, parameter_names: ParameterNames) -> Self {
        Template { features, parameter_names, values: HashMap::new() }
    }

    pub fn set(&mut self, name: &'static str, value: impl Into<String>) {
        self.values.insert(name, value.into());
    }

    /// Values are put in as they are, so a `$` or a `#if` in the user's code means nothing.
    pub fn fill(&self, template: &str) -> String {
        let mut text = String::new();
        let mut open_conditions = Vec::new();
        let mut parameters = BTreeSet::new();
        for line in template.lines() {
            if let Some(condition) = line.strip_prefix("#if ") {
                open_conditions.push(self.holds(condition));
            } else if line == "#else" {
                let was_on = open_conditions.pop();
                open_conditions.push(was_on == Some(false));
            } else if line == "#end" {
                open_conditions.pop();
            } else if open_conditions.contains(&false) {
                // The line belongs to a feature that the lexer lacks.
            } else if line == "#declare" {
                text += &hygiene::declarations(&std::mem::take(&mut parameters));
                text.push('\n');
            } else {
                self.fill_line(&self.name_parameters(line, &mut parameters), &mut text);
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

    /// Spells each `@name` of the line, and adds it to `parameters`.
    fn name_parameters(&self, line: &str, parameters: &mut BTreeSet<String>) -> String {
        let mut pieces = line.split('@');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, rest) = split_name(piece);
            let spelling = self.parameter_names.spell(name);
            text.extend([&spelling, rest]);
            parameters.insert(spelling);
        }
        text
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

/// Splits what follows a `$` or an `@` into the name and the rest.
fn split_name(piece: &str) -> (&str, &str) {
    if let Some(braced) = piece.strip_prefix('{') {
        return braced.split_once('}').expect("a template closes its braces");
    }
    let is_in_name = |byte: &u8| byte.is_ascii_alphabetic() || *byte == b'_';
    piece.split_at(piece.bytes().take_while(is_in_name).count())
}
