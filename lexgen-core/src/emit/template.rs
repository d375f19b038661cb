//! Fills the templates: `$name` or `${name}` for a value, and lines of `#if feature`, `#else`
//! and `#end` around what only some lexers have.

use std::collections::HashMap;

#[derive(Default)]
pub struct Template {
    values: HashMap<&'static str, String>,
    features: HashMap<&'static str, bool>,
}

impl Template {
    pub fn set(&mut self, name: &'static str, value: impl Into<String>) {
        self.values.insert(name, value.into());
    }

    pub fn switch(&mut self, feature: &'static str, is_on: bool) {
        self.features.insert(feature, is_on);
    }

    pub fn has(&self, feature: &str) -> bool {
        self.features[feature]
    }

    /// Values are put in as they are, so a `$` or a `#if` in the user's code means nothing.
    pub fn fill(&self, template: &str) -> String {
        let (mut text, mut conditions) = (String::new(), Vec::new());
        for line in template.lines() {
            if let Some(feature) = line.strip_prefix("#if ") {
                conditions.push(self.has(feature));
            } else if line == "#else" {
                let was_on = conditions.pop();
                conditions.push(was_on == Some(false));
            } else if line == "#end" {
                conditions.pop();
            } else if !conditions.contains(&false) {
                self.fill_line(line, &mut text);
            }
        }
        text
    }

    /// For a part of a line.
    pub fn fill_inline(&self, template: &str) -> String {
        self.fill(template).trim_end().to_owned()
    }

    fn fill_line(&self, line: &str, text: &mut String) {
        let start = text.len();
        let mut pieces = line.split('$');
        text.push_str(pieces.next().unwrap_or_default());
        for piece in pieces {
            let (name, rest) = piece
                .strip_prefix('{')
                .and_then(|piece| piece.split_once('}'))
                .unwrap_or_else(|| {
                    piece.split_at(
                        piece
                            .bytes()
                            .take_while(|&byte| byte.is_ascii_alphabetic() || byte == b'_')
                            .count(),
                    )
                });
            text.push_str(&self.values[name]);
            text.push_str(rest);
        }
        // A line that held only an empty value goes altogether.
        if line.is_empty() || text.len() > start {
            text.push('\n');
        }
    }
}

/// Our own code on one line, without its comments.
pub fn flattened(wiring: &str) -> String {
    let code = wiring.lines().map(|line| line.split("// ").next().unwrap_or_default().trim());
    code.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}
