//! Writes a drawing for Graphviz, which lays it out itself.

use super::{Drawing, DrawnArrow, Vertex, VertexKind};
use std::fmt::Write;

const DEFAULTS: &str = r#"  rankdir=LR;
  node [shape=circle, fontname="Helvetica", fontsize=11];
  edge [fontname="Courier", fontsize=11];
"#;

/// Each vertex but a start is known to Graphviz by its index.
pub fn write(drawing: &Drawing, graph_name: &str) -> String {
    let mut dot = format!("digraph {graph_name} {{\n{DEFAULTS}");
    let mut arrows_from = vec![Vec::new(); drawing.vertices.len()];
    let mut start_count = 0;
    for arrow in &drawing.arrows {
        let from = &drawing.vertices[arrow.from];
        if from.kind == VertexKind::Start {
            let name = format!("start{start_count}");
            _ = writeln!(dot, "  {name} [shape=plaintext, label={}];", quoted(&from.lines));
            _ = writeln!(dot, "  {name} -> {};", arrow.to);
            start_count += 1;
        } else {
            arrows_from[arrow.from].push(arrow);
        }
    }
    for (index, vertex) in drawing.vertices.iter().enumerate() {
        if vertex.kind == VertexKind::Start {
            continue;
        }
        _ = writeln!(dot, "  {index} [label={}{}];", quoted(&vertex.lines), style(vertex));
        for DrawnArrow { to, lines, is_dashed, .. } in &arrows_from[index] {
            let style = if *is_dashed { ", style=dashed" } else { "" };
            _ = writeln!(dot, "  {index} -> {to} [label={}{style}];", quoted(lines));
        }
    }
    dot + "}\n"
}

fn style(vertex: &Vertex) -> &'static str {
    match vertex.kind {
        VertexKind::Start | VertexKind::Caption => ", shape=plaintext",
        // A state with only its number keeps the default circle.
        VertexKind::State if vertex.lines.len() == 1 => "",
        VertexKind::State | VertexKind::Mode => ", shape=box, style=rounded",
        VertexKind::AcceptingState => {
            ", shape=box, style=\"rounded,filled\", fillcolor=\"#e3f0ff\", peripheries=2"
        }
    }
}

/// Graphviz reads entities such as `&lt;` even in a plain string, so `&` is escaped too.
fn quoted(lines: &[String]) -> String {
    let text = lines.join("\n").replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", text.replace('&', "&amp;").replace('\n', "\\n"))
}
