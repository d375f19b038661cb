//! Shows diagnostics as a compiler does, with excerpts of the source.

use super::Source;
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::escape::{is_hidden, one_line};
use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::{self, termcolor::Buffer};
use std::fmt::Write;

const MAX_DIAGNOSTICS_SHOWN: usize = 200;
/// A longer line is named, and not quoted.
const MAX_LINE_LENGTH: usize = 1000;

/// A diagnostic for `codespan-reporting`, which knows each file by its index.
type Report = codespan::Diagnostic<usize>;

impl Source {
    pub fn render(&self, diagnostics: &[Diagnostic], colour: bool) -> String {
        let mut files = SimpleFiles::new();
        for (index, file) in self.files.iter().enumerate() {
            let text = &self.text[self.file_span(index).range()];
            files.add(&file.name, text.chars().map(printable).collect::<String>());
        }

        let mut shown: Vec<&Diagnostic> = diagnostics.iter().collect();
        if shown.len() > MAX_DIAGNOSTICS_SHOWN {
            // Errors go first, so that warnings cannot crowd them out.
            shown.sort_by_key(|diagnostic| diagnostic.severity);
            shown.truncate(MAX_DIAGNOSTICS_SHOWN);
        }

        let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
        let config = term::Config { chars: term::Chars::ascii(), ..term::Config::default() };
        for diagnostic in &shown {
            // This cannot fail: spans are widened into the text, and a buffer takes any write.
            _ = term::emit_to_write_style(&mut buffer, &config, &files, &self.report(diagnostic));
        }
        let mut text = String::from_utf8_lossy(buffer.as_slice()).into_owned();
        if shown.len() < diagnostics.len() {
            _ = writeln!(text, "and {} more", diagnostics.len() - shown.len());
        }
        text
    }

    fn report(&self, diagnostic: &Diagnostic) -> Report {
        let severity = match diagnostic.severity {
            Severity::Error => codespan::Severity::Error,
            Severity::Warning => codespan::Severity::Warning,
        };
        let mut report = Report::new(severity).with_message(one_line(&diagnostic.message));
        report.code = diagnostic.lint.map(|lint| lint.name().to_owned());
        self.add_label(&mut report, LabelStyle::Primary, diagnostic.span, "");
        for (span, text) in &diagnostic.labels {
            self.add_label(&mut report, LabelStyle::Secondary, *span, text);
        }
        for note in diagnostic.notes() {
            report.notes.push(one_line(&note));
        }
        report
    }

    fn add_label(&self, report: &mut Report, style: LabelStyle, span: Span, text: &str) {
        let (line, column) = self.line_column(span.start);
        let line_start = self.line_starts[line - 1];
        let line_end = self.line_starts.get(line).copied().unwrap_or(self.text.len());
        if line_end - line_start > MAX_LINE_LENGTH {
            let (name, line) = self.file_and_line(span.start);
            let note = format!("at {name}:{line}:{column}, on a line too long to show {text}");
            report.notes.push(note);
            return;
        }
        // A label counts from the start of its own file, and ends there too.
        let file = self.file_at(span.start);
        let file_span = self.file_span(file);
        let span = self.widen(span);
        let start = span.start - file_span.start;
        let end = span.end.min(file_span.end) - file_span.start;
        report.labels.push(Label::new(style, file, start..end).with_message(text));
    }
}

/// Keeps control characters off the terminal. A stand-in has as many bytes as the character that
/// it replaces, so that spans stay right.
fn printable(character: char) -> char {
    if matches!(character, '\n' | '\t') || !is_hidden(character) {
        return character;
    }
    match character.len_utf8() {
        1 => '?',
        2 => '¿',
        _ => char::REPLACEMENT_CHARACTER,
    }
}
