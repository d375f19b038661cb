//! An automaton as a table, a Graphviz drawing, JSON or a grammar.

use crate::analysis::ranges::Ranges;
use crate::analysis::views::{Picture, PictureState};
use crate::{specs, terminal};
use lexgen_core::internal::load::Loaded;
use serde_json::{Value, json};
use std::fmt::Write;

/// Each start's name and state.
pub fn starts(loaded: &Loaded, picture: &Picture) -> Vec<(String, usize)> {
    let mut starts = Vec::new();
    for &(mode, [within, at_start]) in &picture.starts {
        let name = &loaded.spec.modes[mode].name;
        starts.extend(within.map(|state| (name.clone(), state)));
        starts.extend(
            at_start.filter(|_| at_start != within).map(|state| (format!("{name} ^"), state)),
        );
    }
    starts
}

/// A class of hundreds of ranges is cut short.
pub fn label(ranges: &Ranges, text: bool, longest: usize) -> String {
    let pattern = ranges.to_pattern(text);
    if pattern.chars().count() <= longest {
        return pattern;
    }
    let kept: String = pattern.chars().take(longest - 10).collect();
    let whole_escapes = kept.rfind('\\').filter(|&at| at + 9 > kept.len()).unwrap_or(kept.len());
    format!("{}…] ({} ranges)", &kept[..whole_escapes], ranges.0.len())
}

fn members(state: &PictureState) -> String {
    format!("{{{}}}", state.members.iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
}

pub fn table(loaded: &Loaded, picture: &Picture) -> String {
    let (mut text, starts) =
        (format!("{} states\n", picture.states.len()), starts(loaded, picture));
    for (number, state) in picture.states.iter().enumerate() {
        let mut notes: Vec<String> = starts
            .iter()
            .filter(|start| start.1 == number)
            .map(|start| format!("starts {}", start.0))
            .collect();
        notes.extend((!state.members.is_empty()).then(|| format!("NFA {}", members(state))));
        notes.extend(
            state
                .accepts
                .iter()
                .map(|&rule| format!("accepts {}", specs::describe_rule(loaded, rule))),
        );
        _ = writeln!(text, "{}", format!("state {number}  {}", notes.join(", ")).trim_end());
        let moves =
            state.moves.iter().map(|(ranges, target)| (label(ranges, picture.text, 70), target));
        for (label, target) in
            state.empty_moves.iter().map(|target| ("ε".to_owned(), target)).chain(moves)
        {
            _ = writeln!(text, "    {label:<20} -> {target}");
        }
    }
    text
}

pub fn dot_string(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
    )
}

pub fn dot(loaded: &Loaded, picture: &Picture) -> String {
    let mut text = String::from(
        "digraph lexer {\n  rankdir=LR;\n  node [shape=circle, fontname=\"Helvetica\", fontsize=11];\n  edge [fontname=\"Courier\", fontsize=11];\n",
    );
    for (index, (name, state)) in starts(loaded, picture).iter().enumerate() {
        _ = writeln!(
            text,
            "  start{index} [shape=plaintext, label={}];\n  start{index} -> {state};",
            dot_string(name)
        );
    }
    for (number, state) in picture.states.iter().enumerate() {
        let mut lines = vec![number.to_string()];
        lines.extend((!state.members.is_empty()).then(|| members(state)));
        lines.extend(state.accepts.first().map(|&rule| specs::describe_rule(loaded, rule)));
        let style = match (state.accepts.is_empty(), state.members.is_empty()) {
            (false, _) => {
                ", shape=box, style=\"rounded,filled\", fillcolor=\"#e3f0ff\", peripheries=2"
            }
            (true, false) => ", shape=box, style=rounded",
            (true, true) => "",
        };
        _ = writeln!(text, "  {number} [label={}{style}];", dot_string(&lines.join("\n")));
        for target in &state.empty_moves {
            _ = writeln!(text, "  {number} -> {target} [label=\"ε\", style=dashed];");
        }
        for (ranges, target) in &state.moves {
            _ = writeln!(
                text,
                "  {number} -> {target} [label={}];",
                dot_string(&label(ranges, picture.text, 32))
            );
        }
    }
    text + "}\n"
}

pub fn json(loaded: &Loaded, picture: &Picture) -> String {
    let state = |(number, state): (usize, &PictureState)| {
        let edge = |(ranges, target): &(Ranges, usize)| json!({ "on": ranges.to_pattern(picture.text), "ranges": ranges.0, "to": target });
        terminal::json_line(&json!({
            "id": number,
            "accepts": state.accepts.iter().map(|&rule| loaded.spec.rules[rule].line).collect::<Value>(),
            "edges": state.moves.iter().map(edge).collect::<Value>(),
            "epsilon": state.empty_moves,
            "nfa_states": state.members,
        }))
    };
    let start = |&(mode, [within, at_start]): &(usize, [Option<usize>; 2])| json!({ "mode": loaded.spec.modes[mode].name, "state": within, "line_start_state": at_start });
    let (unit, starts) = (
        if picture.text { "char" } else { "byte" },
        picture.starts.iter().map(start).collect::<Value>(),
    );
    let states: Vec<String> = picture.states.iter().enumerate().map(state).collect();
    format!("{{\"unit\":\"{unit}\",\"starts\":{starts},\"states\":[\n{}\n]}}\n", states.join(",\n"))
}

pub fn grammar(picture: &Picture) -> String {
    let production = |(number, state): (usize, &PictureState)| {
        let moves = state
            .moves
            .iter()
            .map(|(ranges, target)| format!("{} S{target}", ranges.to_pattern(picture.text)));
        let choices: Vec<String> =
            moves.chain((!state.accepts.is_empty()).then(|| "ε".to_owned())).collect();
        format!("S{number} -> {}\n", choices.join(" | "))
    };
    if picture.states.is_empty() {
        "# It never wins.\n".to_owned()
    } else {
        picture.states.iter().enumerate().map(production).collect()
    }
}
