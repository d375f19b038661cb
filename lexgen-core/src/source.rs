//! A spec's text, however it was saved.

use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::escape;
use codespan_reporting::diagnostic as report;
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term::{self, termcolor};

pub struct Source {
    /// Of the first file.
    pub name: String,
    /// Without a byte-order mark, with plain line feeds, and with `?` for each byte that is not
    /// UTF-8, so that its offsets are those of `bytes`.
    pub text: String,
    bytes: Vec<u8>,
    line_starts: Vec<usize>,
    /// The name of each file that was joined into the text, and its offset there.
    files: Vec<(String, usize)>,
}

/// The encoding that bytes other than UTF-8 are likely to be in.
pub fn likely_encoding(bytes: &[u8]) -> &'static str {
    let head = &bytes[..bytes.len().min(64)];
    let is_zero_at = |parity: usize| {
        head.len() >= 4
            && head.chunks_exact(2).all(|pair| pair[parity] == 0 && pair[1 - parity] != 0)
    };
    match head {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "UTF-32",
        [0xFF, 0xFE, ..] => "UTF-16LE",
        [0xFE, 0xFF, ..] => "UTF-16BE",
        _ if is_zero_at(1) => "UTF-16LE",
        _ if is_zero_at(0) => "UTF-16BE",
        _ if head.starts_with(b"%") && head.get(1) == Some(&0) => "UTF-16LE",
        _ => "Latin-1 or Windows-1252",
    }
}

fn to_utf8(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let unit = match likely_encoding(bytes) {
        "UTF-16LE" => u16::from_le_bytes,
        "UTF-16BE" => u16::from_be_bytes,
        "UTF-32" => return Err("this file is in UTF-32".to_owned()),
        _ => return Ok(bytes.to_vec()),
    };
    let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
    let text = String::from_utf16(&units).ok().filter(|_| bytes.len() % 2 == 0);
    text.map(String::into_bytes)
        .ok_or_else(|| "this file begins as UTF-16, but is not valid UTF-16".to_owned())
}

/// Drops the CR of each CR LF. In a file with no LF at all, CR is the line break.
fn with_line_feeds(bytes: &[u8]) -> Vec<u8> {
    if !bytes.contains(&b'\n') {
        return bytes.iter().map(|&byte| if byte == b'\r' { b'\n' } else { byte }).collect();
    }
    let lines = bytes.split(|&byte| byte == b'\n');
    lines
        .map(|line| {
            &line[..line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1)]
        })
        .collect::<Vec<_>>()
        .join(&b'\n')
}

impl Source {
    pub fn decode(name: &str, saved: &[u8]) -> (Source, Option<Diagnostic>) {
        Self::join(&[(name, saved)])
    }

    /// One or more files, each a name and contents. One that cannot be decoded is empty, and comes
    /// with an error.
    pub fn join(saved: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> (Source, Option<Diagnostic>) {
        let (mut bytes, mut files, mut error) = (Vec::new(), Vec::new(), None);
        for (name, saved) in saved {
            let start = bytes.len();
            files.push((escape::one_line(name.as_ref()), start));
            match to_utf8(saved.as_ref()) {
                Ok(own) => bytes.extend(with_line_feeds(
                    own.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&own),
                )),
                Err(message) => {
                    let span = Span::new(start, start);
                    error = Some(Diagnostic::error(span, message).help("save it as UTF-8"));
                    break;
                }
            }
        }
        let mut text = String::with_capacity(bytes.len());
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|_| '?'));
        }
        let line_starts =
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        (Source { name: files[0].0.clone(), text, bytes, line_starts, files }, error)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn is_undecodable(&self, at: usize) -> bool {
        self.bytes.get(at) != self.text.as_bytes().get(at)
    }

    /// From 1.
    pub fn line_of(&self, at: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= at)
    }

    /// From 1, with columns in characters.
    pub fn line_column(&self, at: usize) -> (usize, usize) {
        let line = self.line_of(at);
        let before = &self.text.as_bytes()[self.line_starts[line - 1]..at.min(self.text.len())];
        (line, 1 + before.iter().filter(|&&byte| byte & 0xC0 != 0x80).count())
    }

    /// The number of the file that holds this offset, and that file's part of the text.
    fn file_at(&self, at: usize) -> (usize, Span) {
        let number = self.files.partition_point(|file| file.1 <= at) - 1;
        (number, self.file_span(number))
    }

    fn file_span(&self, number: usize) -> Span {
        let boundary = |file: &(String, usize)| self.widen(Span::new(file.1, file.1)).start;
        let end = self.files.get(number + 1).map_or(self.text.len(), boundary);
        Span::new(boundary(&self.files[number]), end)
    }

    /// The name of the file that holds this offset, and the line within it.
    pub fn file_and_line(&self, at: usize) -> (&str, usize) {
        let (number, span) = self.file_at(at);
        (&self.files[number].0, 1 + self.line_of(at) - self.line_of(span.start))
    }

    /// The text within `span`, widened to whole characters.
    pub fn quote(&self, span: Span) -> &str {
        &self.text[self.widen(span).range()]
    }

    fn widen(&self, span: Span) -> Span {
        let (length, is_boundary) = (self.text.len(), |at: &usize| self.text.is_char_boundary(*at));
        let start = (0..=span.start.min(length)).rfind(is_boundary).unwrap_or(0);
        Span::new(start, (span.end.max(start)..length).find(is_boundary).unwrap_or(length))
    }

    /// Diagnostics as a compiler shows them.
    pub fn render(&self, diagnostics: &[Diagnostic], colour: bool) -> String {
        const MAX_SHOWN: usize = 200;
        let mut buffer =
            if colour { termcolor::Buffer::ansi() } else { termcolor::Buffer::no_color() };
        let config = term::Config { chars: term::Chars::ascii(), ..term::Config::default() };
        // Stand-ins of the same length keep control characters off the terminal.
        let shown = |character: char| match character.len_utf8() {
            _ if matches!(character, '\n' | '\t') || !escape::is_hidden(character) => character,
            1 => '?',
            2 => '¿',
            _ => char::REPLACEMENT_CHARACTER,
        };
        let mut files = SimpleFiles::new();
        for (number, (name, _)) in self.files.iter().enumerate() {
            let text = &self.text[self.file_span(number).range()];
            files.add(name, text.chars().map(shown).collect::<String>());
        }
        let mut by_weight: Vec<&Diagnostic> = diagnostics.iter().collect();
        if diagnostics.len() > MAX_SHOWN {
            by_weight.sort_by_key(|diagnostic| diagnostic.severity);
        }
        for diagnostic in by_weight.into_iter().take(MAX_SHOWN) {
            // Spans are widened into the text, and a buffer takes any write.
            _ = term::emit_to_write_style(&mut buffer, &config, &files, &self.report(diagnostic));
        }
        let rest = diagnostics.len().checked_sub(MAX_SHOWN).filter(|&count| count > 0);
        String::from_utf8_lossy(buffer.as_slice()).into_owned()
            + &rest.map(|count| format!("and {count} more\n")).unwrap_or_default()
    }

    fn report(&self, diagnostic: &Diagnostic) -> report::Diagnostic<usize> {
        const LONGEST_LINE: usize = 1000;
        let severity = match diagnostic.severity {
            Severity::Error => report::Severity::Error,
            Severity::Warning => report::Severity::Warning,
        };
        let mut report =
            report::Diagnostic::new(severity).with_message(escape::one_line(&diagnostic.message));
        report.code = diagnostic.lint.map(|lint| lint.name().to_owned());
        let others = diagnostic
            .labels
            .iter()
            .map(|(span, text)| (report::LabelStyle::Secondary, *span, text.as_str()));
        for (style, span, text) in
            [(report::LabelStyle::Primary, diagnostic.span, "")].into_iter().chain(others)
        {
            let (line, column) = self.line_column(span.start);
            let line_end = self.line_starts.get(line).copied().unwrap_or(self.text.len());
            if line_end - self.line_starts[line - 1] > LONGEST_LINE {
                let (name, line) = self.file_and_line(span.start);
                report
                    .notes
                    .push(format!("at {name}:{line}:{column}, on a line too long to show {text}"));
            } else {
                let (span, (number, file)) = (self.widen(span), self.file_at(span.start));
                let range = span.start - file.start..span.end.min(file.end) - file.start;
                report.labels.push(report::Label::new(style, number, range).with_message(text));
            }
        }
        report.notes.extend(diagnostic.notes().iter().map(|note| escape::one_line(note)));
        report
    }
}
