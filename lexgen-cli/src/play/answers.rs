//! What the playground says about one version of a spec, as JSON.

use super::question::Query;
use super::stepping::Stepper;
use crate::analysis::modes::Behaviour;
use crate::formats;
use crate::formats::rules::excerpt;
use crate::interpret::{Interpreter, Item, Modes};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::escape::reversible;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::RuleId;
use serde_json::{Value, json};

/// A browser can lay out this many matches between two keystrokes.
const MATCHES_PER_PAGE: usize = 2000;
const MAX_TEXT_LENGTH: usize = 4000;

pub struct Answers<'a> {
    loaded: &'a Loaded,
    /// Each action has its behaviour here.
    behaviours: Vec<Behaviour>,
    /// This is `None` while the spec has errors.
    lexer: Option<RunnableLexer<'a>>,
}

struct RunnableLexer<'a> {
    interpreter: Interpreter<'a>,
    stepper: Stepper<'a>,
}

/// The matches of an input.
struct Matches {
    items: Vec<Item>,
    /// This is the index of the match that the query means, or 0 if there are none.
    chosen: usize,
}

impl<'a> Answers<'a> {
    pub fn new(loaded: &'a Loaded, automaton: Option<&'a Automaton>) -> Self {
        let lexer = automaton.map(|automaton| RunnableLexer {
            interpreter: Interpreter::for_short_inputs(&loaded.spec, automaton, Modes::Follow),
            stepper: Stepper::new(loaded, automaton),
        });
        Answers { loaded, behaviours: Behaviour::of_all(&loaded.spec), lexer }
    }

    /// `first_input` is what the page begins with in its input field.
    pub fn spec(&self, first_input: &[u8]) -> Value {
        let Loaded { source, spec, diagnostics } = self.loaded;
        let mut rules = Vec::new();
        for (number, rule) in spec.rules.iter().enumerate() {
            let effects = spec.effects(number);
            rules.push(json!({
                "line": rule.line,
                "pattern": excerpt(self.loaded, rule.span),
                "skips": effects.is_empty(),
                "unsure": self.is_unsure(number),
            }));
        }
        let findings =
            diagnostics.iter().map(|finding| formats::diagnostics::json(source, finding));
        json!({
            "name": source.name,
            "lines": source.text.lines().map(|line| visible(line.as_bytes())).collect::<Value>(),
            "modes": spec.modes.iter().map(|mode| mode.name.as_str()).collect::<Value>(),
            "rules": rules,
            "findings": findings.collect::<Value>(),
            "input": first_input,
        })
    }

    /// Returns the page of matches that holds the chosen one, or else a problem for the user.
    pub fn tokens(&mut self, query: &Query, input: &[u8]) -> Result<Value, String> {
        let Matches { items, chosen } = self.scan(query, input)?;
        let first = chosen - chosen % MATCHES_PER_PAGE;
        let mut tokens = Vec::new();
        for item in items[first..].iter().take(MATCHES_PER_PAGE) {
            tokens.push(json!({
                "rule": item.rule,
                "mode": item.mode,
                "start": item.span.start,
                "end": item.span.end,
                "text": visible(&input[item.span.clone()]),
            }));
        }
        Ok(json!({
            "count": items.len(),
            "unmatched": items.iter().filter(|item| item.rule.is_none()).count(),
            "first_unsure": items.iter().position(|item| item.rule.is_some_and(|rule| self.is_unsure(rule))),
            "first": first,
            "chosen": chosen,
            "tokens": tokens,
        }))
    }

    /// Returns the chosen match's way through the automata, or else a problem for the user.
    pub fn steps(&mut self, query: &Query, input: &[u8]) -> Result<Value, String> {
        let Matches { items, chosen } = self.scan(query, input)?;
        let item = items.get(chosen).ok_or("There is no input.")?;
        let start = item.span.start;
        let is_first = start == items[0].span.start;
        let at_line_start =
            if is_first { !query.is_within_line } else { input[start - 1] == b'\n' };
        Ok(self.lexer()?.stepper.steps(item, at_line_start, &input[start..], query.wants_all))
    }

    /// Whether the built lexer may go on differently after a match of this rule.
    fn is_unsure(&self, rule: RuleId) -> bool {
        self.behaviours[self.loaded.spec.rules[rule].action].may_mislead_run
    }

    fn lexer(&mut self) -> Result<&mut RunnableLexer<'a>, &'static str> {
        self.lexer.as_mut().ok_or("The spec has errors. Fix them, and save it.")
    }

    fn scan(&mut self, query: &Query, input: &[u8]) -> Result<Matches, String> {
        let spec = &self.loaded.spec;
        let interpreter = &self.lexer()?.interpreter;
        if spec.text {
            if let Err(error) = std::str::from_utf8(input) {
                let at = error.valid_up_to();
                return Err(format!(
                    "This lexer reads text, and the input is not UTF-8 at byte {at}."
                ));
            }
        }
        // The page may still show a mode of the spec's last version.
        let mode = if query.mode < spec.modes.len() { query.mode } else { 0 };
        let items = interpreter.scan_from(mode, !query.is_within_line, input);
        let wanted = match query.index {
            Some(index) => index,
            None => items.partition_point(|item| item.span.end < query.offset),
        };
        let chosen = wanted.min(items.len().saturating_sub(1));
        Ok(Matches { items, chosen })
    }
}

/// Cuts a long text short and escapes what cannot be seen. Line feeds, tabs and backslashes stay.
fn visible(bytes: &[u8]) -> String {
    // A cut within a character moves to that character's end.
    let mut end = bytes.len().min(MAX_TEXT_LENGTH);
    let continues_character = |byte: &u8| byte & 0xC0 == 0x80;
    while bytes.get(end).is_some_and(continues_character) && end < MAX_TEXT_LENGTH + 3 {
        end += 1;
    }
    let stays = |byte: &u8| matches!(byte, b'\n' | b'\t' | b'\\');
    let mut text = String::new();
    for piece in bytes[..end].split_inclusive(stays) {
        match piece.split_last() {
            Some((last, before)) if stays(last) => {
                text += &reversible(before);
                text.push(char::from(*last));
            }
            _ => text += &reversible(piece),
        }
    }
    if end < bytes.len() {
        text.push('…');
    }
    text
}
