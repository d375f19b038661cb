//! A diagnostic as JSON, for `lexgen check` and for the playground.

use lexgen_core::internal::diagnostic::{Diagnostic, Example, Span};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::source::Source;
use serde_json::{Value, json};

pub fn json(source: &Source, diagnostic: &Diagnostic) -> Value {
    let labels = diagnostic.labels.iter().map(|(span, text)| message_at(source, *span, text));
    let mut object = message_at(source, diagnostic.span, &diagnostic.message);
    object["file"] = json!(source.name);
    object["severity"] = json!(if diagnostic.is_error() { "error" } else { "warning" });
    object["lint"] = json!(diagnostic.lint.map(Lint::name));
    object["labels"] = labels.collect();
    object["help"] = json!(diagnostic.help);
    object["example"] = json!(diagnostic.example.as_deref().map(example_json));
    object
}

fn message_at(source: &Source, span: Span, message: &str) -> Value {
    let (line, column) = source.line_column(span.start);
    let (end_line, end_column) = source.line_column(span.end);
    json!({
        "message": message,
        "line": line,
        "column": column,
        "end_line": end_line,
        "end_column": end_column,
    })
}

fn example_json(example: &Example) -> Value {
    let whole_input = example.whole_input();
    json!({
        "mode": example.mode,
        "at_line_start": example.at_line_start,
        "input": String::from_utf8_lossy(&example.input),
        "input_bytes": example.input,
        "repeated": String::from_utf8_lossy(&example.repeated),
        "repeated_bytes": example.repeated,
        "whole_input": whole_input.as_deref().map(String::from_utf8_lossy),
        "whole_input_bytes": whole_input,
    })
}
