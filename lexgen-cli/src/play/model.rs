//! What the playground says about one version of a spec, as JSON.

use super::server::{Place, Topic};
use super::stepping::Stepper;
use crate::formats;
use crate::formats::rules::excerpt;
use crate::interpret::{Interpreter, Item, Modes};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::escape::reversible;
use lexgen_core::internal::load::Loaded;
use serde_json::{Value, json};

/// A browser lays out so many matches between two keystrokes.
const PAGE: usize = 2000;
const LONGEST_TEXT: usize = 4000;

pub struct Model<'m> {
    loaded: &'m Loaded,
    first_input: &'m [u8],
    /// Absent while the spec has errors.
    lexer: Option<(Interpreter<'m>, Stepper<'m>)>,
}

/// With what cannot be seen escaped, but for line breaks and tabs.
fn visible(bytes: &[u8]) -> String {
    let piece = |piece: &[u8]| match piece.split_last() {
        Some((&last @ (b'\n' | b'\t' | b'\\'), rest)) => {
            format!("{}{}", reversible(rest), char::from(last))
        }
        _ => reversible(piece),
    };
    let mut end = bytes.len().min(LONGEST_TEXT);
    while bytes.get(end).is_some_and(|byte| byte & 0xC0 == 0x80) && end < LONGEST_TEXT + 3 {
        end += 1;
    }
    let pieces = bytes[..end].split_inclusive(|byte| b"\n\t\\".contains(byte));
    pieces.map(piece).chain((end < bytes.len()).then(|| "…".to_owned())).collect()
}

impl<'m> Model<'m> {
    pub fn new(
        loaded: &'m Loaded,
        automaton: Option<&'m Automaton>,
        first_input: &'m [u8],
    ) -> Self {
        let lexer = automaton.map(|automaton| {
            (
                Interpreter::for_short_inputs(&loaded.spec, automaton, Modes::Follow),
                Stepper::new(loaded, automaton),
            )
        });
        Model { loaded, first_input, lexer }
    }

    pub fn answer(&mut self, topic: Topic, place: &Place, input: &[u8]) -> Value {
        if topic == Topic::Spec {
            return self.spec();
        }
        let spec = &self.loaded.spec;
        let Some((interpreter, stepper)) = &mut self.lexer else {
            return json!({ "problem": "The spec has errors. Fix them, and save it." });
        };
        if let Some(error) = std::str::from_utf8(input).err().filter(|_| spec.text) {
            let at = error.valid_up_to();
            return json!({ "problem": format!("This lexer reads text, and the input is not UTF-8 at byte {at}.") });
        }
        let mode = if place.mode < spec.modes.len() { place.mode } else { 0 };
        let items = interpreter.scan_from(mode, !place.is_within_line, input);
        let at_offset = || items.partition_point(|item| item.span.end < place.offset);
        let index = place.index.unwrap_or_else(at_offset).min(items.len().saturating_sub(1));
        match items.get(index) {
            Some(item) if topic == Topic::Steps => {
                let at_line_start = if item.span.start == items[0].span.start {
                    !place.is_within_line
                } else {
                    input[item.span.start - 1] == b'\n'
                };
                stepper.steps(item, at_line_start, &input[item.span.start..], place.wants_all)
            }
            None if topic == Topic::Steps => json!({ "problem": "There is no input." }),
            _ => page(&items, index, input),
        }
    }

    fn spec(&self) -> Value {
        let Loaded { source, spec, diagnostics, .. } = self.loaded;
        let rule = |rule: usize| {
            json!({
                "line": spec.rules[rule].line,
                "pattern": excerpt(self.loaded, spec.rules[rule].span),
                "skips": spec.effects(rule).is_empty(),
                "unsure": spec.effects(rule).may_change_what_follows(),
            })
        };
        json!({
            "name": source.name,
            "lines": source.text.lines().map(|line| visible(line.as_bytes())).collect::<Value>(),
            "modes": spec.modes.iter().map(|mode| mode.name.as_str()).collect::<Value>(),
            "rules": (0..spec.rules.len()).map(rule).collect::<Value>(),
            "findings": diagnostics.iter().map(|it| formats::diagnostics::json(source, it)).collect::<Value>(),
            "input": self.first_input,
        })
    }
}

/// The page of matches that holds the one at `index`.
fn page(items: &[Item], index: usize, input: &[u8]) -> Value {
    let first = index - index % PAGE;
    let token = |item: &Item| {
        let (start, end) = (item.span.start, item.span.end);
        json!({ "rule": item.rule, "mode": item.mode, "start": start, "end": end, "text": visible(&input[start..end]) })
    };
    json!({
        "count": items.len(),
        "unmatched": items.iter().filter(|item| item.rule.is_none()).count(),
        "first": first,
        "chosen": index,
        "tokens": items[first..].iter().take(PAGE).map(token).collect::<Value>(),
    })
}
