//! Makes the draft from the file by replacing some stretches of it, so that all else stays as it was.

use super::comments;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::spec::Spec;
use std::fmt::Write;

pub struct Edit {
    pub span: Span,
    pub text: String,
    /// This says why the text has a `todo!`, if it has one.
    pub obstacle: Option<String>,
}

impl Edit {
    pub fn new(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into(), obstacle: None }
    }
}

/// A `todo!` in the draft.
pub struct Todo {
    /// This is the draft's line on which the action begins.
    pub line: usize,
    pub obstacle: String,
}

/// The edits must not overlap. Those that insert at one place keep their order.
pub fn apply(source: &Source, spec: &Spec, mut edits: Vec<Edit>) -> (String, Vec<Todo>) {
    edits.extend(escaped_bytes(source, spec));
    edits.sort_by_key(|edit| edit.span);
    let mut text = String::new();
    let mut todos = Vec::new();
    let mut copied = 0;
    let mut line = 1;
    for edit in edits {
        let kept = comments::readable(source, Span::new(copied, edit.span.start));
        line += kept.matches('\n').count();
        if let Some(obstacle) = edit.obstacle {
            todos.push(Todo { line, obstacle });
        }
        line += edit.text.matches('\n').count();
        text.extend([kept, edit.text]);
        copied = edit.span.end;
    }
    text += &comments::readable(source, Span::new(copied, source.text.len()));
    (text, todos)
}

/// All that is not edited is copied as a comment would be, which could change a pattern's bytes. So
/// this gives an edit for each pattern, in which the bytes that are not UTF-8 are escapes.
fn escaped_bytes(source: &Source, spec: &Spec) -> Vec<Edit> {
    let rest_of_line = |name: Span| Span::new(name.end, super::line_end(source, name.end));
    let definitions = spec.definitions.iter().map(|definition| rest_of_line(definition.span));
    let mut edits = Vec::new();
    for span in definitions.chain(spec.rules.iter().map(|rule| rule.span)) {
        let mut text = String::new();
        for chunk in source.bytes()[span.range()].utf8_chunks() {
            text.push_str(chunk.valid());
            for byte in chunk.invalid() {
                let backslashes = text.bytes().rev().take_while(|&byte| byte == b'\\').count();
                let backslash = if backslashes % 2 == 0 { "\\" } else { "" };
                _ = write!(text, "{backslash}x{byte:02x}");
            }
        }
        // To flex these are plain characters.
        if text == "<<UNMATCHED>>" {
            text = format!("\"{text}\"");
        }
        edits.push(Edit::new(span, text));
    }
    edits
}
