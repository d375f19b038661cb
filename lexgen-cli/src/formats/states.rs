//! A finite automaton as a table or as JSON, and the labels that its drawings share with the table.

use super::rules::describe_rule;
use super::{join, json_line};
use crate::analysis::ranges::Ranges;
use crate::analysis::views::{ModeStarts, Picture};
use lexgen_core::internal::load::Loaded;
use serde_json::{Value, json};
use std::fmt::Write;

const MAX_LABEL_LENGTH: usize = 70;

/// Returns each start's name and state. A start that only `^` leads to has a name of its own.
pub fn named_starts(loaded: &Loaded, picture: &Picture) -> Vec<(String, usize)> {
    let mut named = Vec::new();
    for &ModeStarts { mode, within_line, at_line_start } in &picture.starts {
        let name = &loaded.spec.modes[mode].name;
        if let Some(state) = within_line {
            named.push((name.clone(), state));
        }
        if let Some(state) = at_line_start {
            if at_line_start != within_line {
                named.push((format!("{name} ^"), state));
            }
        }
    }
    named
}

/// Returns a move's characters as a pattern. A class of hundreds of ranges is cut short.
pub fn move_label(ranges: &Ranges, text: bool, max_length: usize) -> String {
    /// An escape is at most as long as `\u{fffff}`, but for those of the last plane.
    const ESCAPE_LENGTH: usize = 9;
    let pattern = ranges.to_pattern(text);
    if pattern.chars().count() <= max_length {
        return pattern;
    }
    let mut kept: String = pattern.chars().take(max_length - 10).collect();
    // An escape near the cut may have lost its end, so it goes too.
    if let Some(backslash) = kept.rfind('\\') {
        if backslash + ESCAPE_LENGTH > kept.len() {
            kept.truncate(backslash);
        }
    }
    format!("{kept}…] ({} ranges)", ranges.0.len())
}

/// Returns a set of states, such as `{1, 4, 5}`.
pub fn set_of(states: &[usize]) -> String {
    format!("{{{}}}", join(states, ", "))
}

pub fn table(loaded: &Loaded, picture: &Picture) -> String {
    let starts = named_starts(loaded, picture);
    let mut text = format!("{} states\n", picture.states.len());
    for (number, state) in picture.states.iter().enumerate() {
        let mut notes = Vec::new();
        for (name, start) in &starts {
            if *start == number {
                notes.push(format!("starts {name}"));
            }
        }
        if !state.members.is_empty() {
            notes.push(format!("NFA {}", set_of(&state.members)));
        }
        for &rule in &state.accepts {
            notes.push(format!("accepts {}", describe_rule(loaded, rule)));
        }
        let heading = format!("state {number}  {}", notes.join(", "));
        _ = writeln!(text, "{}", heading.trim_end());

        for target in &state.empty_moves {
            _ = writeln!(text, "    {:<20} -> {target}", "ε");
        }
        for (ranges, target) in &state.moves {
            let label = move_label(ranges, picture.text, MAX_LABEL_LENGTH);
            _ = writeln!(text, "    {label:<20} -> {target}");
        }
    }
    text
}

/// Writes one object, with a line for each state.
pub fn json(loaded: &Loaded, picture: &Picture) -> String {
    let mut starts = Vec::new();
    for &ModeStarts { mode, within_line, at_line_start } in &picture.starts {
        starts.push(json!({
            "mode": loaded.spec.modes[mode].name,
            "state": within_line,
            "line_start_state": at_line_start,
        }));
    }
    let mut states = Vec::new();
    for (number, state) in picture.states.iter().enumerate() {
        let mut edges = Vec::new();
        for (ranges, target) in &state.moves {
            let pattern = ranges.to_pattern(picture.text);
            edges.push(json!({ "on": pattern, "ranges": ranges.0, "to": target }));
        }
        let rule_lines = state.accepts.iter().map(|&rule| loaded.spec.rules[rule].line);
        states.push(json_line(&json!({
            "id": number,
            "accepts": rule_lines.collect::<Value>(),
            "edges": edges,
            "epsilon": state.empty_moves,
            "nfa_states": state.members,
        })));
    }
    let unit = if picture.text { "char" } else { "byte" };
    let starts = Value::Array(starts);
    let states = states.join(",\n");
    format!("{{\"unit\":\"{unit}\",\"starts\":{starts},\"states\":[\n{states}\n]}}\n")
}
