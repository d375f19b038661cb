//! Graphs for Graphviz.

use super::{Drawing, VertexKind};
use crate::analysis::views::Picture;
use crate::formats::rules::describe_rule;
use crate::formats::states::{move_label, named_starts, set_of};
use lexgen_core::internal::load::Loaded;
use std::fmt::Write;

fn dot_string(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
    )
}

pub fn of_states(loaded: &Loaded, picture: &Picture) -> String {
    let mut text = String::from(
        "digraph lexer {\n  rankdir=LR;\n  node [shape=circle, fontname=\"Helvetica\", fontsize=11];\n  edge [fontname=\"Courier\", fontsize=11];\n",
    );
    for (index, (name, state)) in named_starts(loaded, picture).iter().enumerate() {
        _ = writeln!(
            text,
            "  start{index} [shape=plaintext, label={}];\n  start{index} -> {state};",
            dot_string(name)
        );
    }
    for (number, state) in picture.states.iter().enumerate() {
        let mut lines = vec![number.to_string()];
        lines.extend((!state.members.is_empty()).then(|| set_of(&state.members)));
        lines.extend(state.accepts.first().map(|&rule| describe_rule(loaded, rule)));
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
                dot_string(&move_label(ranges, picture.text, 32))
            );
        }
    }
    text + "}\n"
}

pub fn of_modes(drawing: &Drawing) -> String {
    let mut text = String::from(
        "digraph modes {\n  rankdir=LR;\n  node [fontname=\"Helvetica\", fontsize=11];\n  edge [fontname=\"Courier\", fontsize=11];\n",
    );
    for (index, node) in drawing.vertices.iter().enumerate() {
        let shape = if node.kind != VertexKind::Mode { "plaintext" } else { "box, style=rounded" };
        _ = writeln!(
            text,
            "  {index} [label={}, shape={shape}];",
            dot_string(&node.lines.join("\n"))
        );
    }
    for edge in &drawing.arrows {
        let style = if edge.is_dashed { ", style=dashed" } else { "" };
        _ = writeln!(
            text,
            "  {} -> {} [label={}{style}];",
            edge.from,
            edge.to,
            dot_string(&edge.lines.join("\n"))
        );
    }
    text + "}\n"
}
