//! `lexgen check`.

use crate::analysis::lints::check_all;
use crate::arguments::{Check, MessageFormat};
use crate::specs;
use crate::terminal::{self, Fallible, Progress, Status};
use lexgen_core::internal::diagnostic::{Diagnostic, Example, Span};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::source::Source;
use serde_json::{Value, json};

pub fn check(arguments: &Check) -> Fallible {
    let mut overrides = arguments.reading.overrides();
    arguments.lints.apply(&mut overrides)?;
    let mut fails = false;
    for mut loaded in arguments.reading.load_all(&arguments.spec, &overrides)? {
        let progress = Progress::start();
        loaded.compile_and_lint(check_all, &|states| progress.tick(states));
        drop(progress);
        fails |= arguments.lints.fail(&loaded);
        match arguments.message_format {
            MessageFormat::Human => specs::show_diagnostics(&loaded),
            MessageFormat::Json => {
                let lines = loaded
                    .diagnostics
                    .iter()
                    .map(|it| terminal::json_line(&as_json(&loaded.source, it)) + "\n");
                terminal::print(&lines.collect::<String>())?;
            }
        }
    }
    Ok(Status::finding_if(fails))
}

pub fn as_json(source: &Source, diagnostic: &Diagnostic) -> Value {
    let place = |span: Span, message: &str| {
        let ((line, column), (end_line, end_column)) =
            (source.line_column(span.start), source.line_column(span.end));
        json!({ "message": message, "line": line, "column": column, "end_line": end_line, "end_column": end_column })
    };
    let example = |example: &Example| {
        json!({
            "mode": example.mode,
            "at_line_start": example.at_line_start,
            "input": String::from_utf8_lossy(&example.input),
            "input_bytes": example.input,
            "repeated": String::from_utf8_lossy(&example.repeated),
            "repeated_bytes": example.repeated,
            "whole_input": example.whole_input().as_deref().map(String::from_utf8_lossy),
            "whole_input_bytes": example.whole_input(),
        })
    };
    let mut object = place(diagnostic.span, &diagnostic.message);
    object["file"] = json!(source.name);
    object["severity"] = json!(if diagnostic.is_error() { "error" } else { "warning" });
    object["lint"] = json!(diagnostic.lint.map(Lint::name));
    object["labels"] = diagnostic.labels.iter().map(|(span, text)| place(*span, text)).collect();
    object["help"] = json!(diagnostic.help);
    object["example"] = json!(diagnostic.example.as_deref().map(example));
    object
}
