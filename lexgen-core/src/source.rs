//! A spec's text, and the files, lines and columns that offsets into it stand for.

mod encoding;
mod render;

pub use encoding::Encoding;

use crate::diagnostic::{Diagnostic, Span};
use crate::escape::one_line;

#[derive(Clone)]
pub struct Source {
    /// This is the name of the first file.
    pub name: String,
    /// The text has no byte-order mark, and its lines end in plain line feeds. It has `?` for each
    /// byte that is not UTF-8, so that its offsets are those of `bytes`.
    pub text: String,
    bytes: Vec<u8>,
    line_starts: Vec<usize>,
    files: Vec<JoinedFile>,
}

/// One of the files that were joined into the text.
#[derive(Clone)]
struct JoinedFile {
    name: String,
    start: usize,
}

impl Source {
    /// Does what `join` does, for one file.
    pub fn decode(name: &str, saved: &[u8]) -> (Source, Option<Diagnostic>) {
        Self::join(&[(name, saved)])
    }

    /// Joins one or more files, each given as its name and its contents. If a file cannot be
    /// decoded, the text ends before it and comes with an error.
    pub fn join(saved: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> (Source, Option<Diagnostic>) {
        let mut bytes = Vec::new();
        let mut files = Vec::new();
        let mut error = None;
        for (name, contents) in saved {
            let start = bytes.len();
            files.push(JoinedFile { name: one_line(name.as_ref()), start });
            match encoding::normalize(contents.as_ref()) {
                Ok(normalized) => bytes.extend(normalized),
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
            text.extend(std::iter::repeat_n('?', chunk.invalid().len()));
        }
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        let name = files[0].name.clone();
        (Source { name, text, bytes, line_starts, files }, error)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Tells whether the `?` at this offset stands for a byte that is not UTF-8.
    pub fn is_undecodable(&self, at: usize) -> bool {
        self.bytes.get(at) != self.text.as_bytes().get(at)
    }

    /// Returns the line of the joined text that holds this offset, counting from 1.
    pub fn line_of(&self, at: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= at)
    }

    /// Returns the line and the column, both counting from 1. Columns count characters.
    pub fn line_column(&self, at: usize) -> (usize, usize) {
        let line = self.line_of(at);
        let before = &self.text.as_bytes()[self.line_starts[line - 1]..at.min(self.text.len())];
        let begins_character = |byte: u8| byte & 0xC0 != 0x80;
        (line, 1 + before.iter().filter(|&&byte| begins_character(byte)).count())
    }

    /// Returns the name of the file that holds this offset, and the line within that file.
    pub fn file_and_line(&self, at: usize) -> (&str, usize) {
        let file = self.file_at(at);
        let first_line = self.line_of(self.file_span(file).start);
        (&self.files[file].name, 1 + self.line_of(at) - first_line)
    }

    /// Returns the text within `span`, widened to whole characters.
    pub fn quote(&self, span: Span) -> &str {
        &self.text[self.widen(span).range()]
    }

    /// Returns the index of the file that holds this offset.
    fn file_at(&self, at: usize) -> usize {
        self.files.partition_point(|file| file.start <= at) - 1
    }

    /// Returns a file's part of the text. A character that is split between two files belongs to
    /// the second.
    fn file_span(&self, file: usize) -> Span {
        let start = self.boundary_at_or_before(self.files[file].start);
        let end = match self.files.get(file + 1) {
            Some(next) => self.boundary_at_or_before(next.start),
            None => self.text.len(),
        };
        Span::new(start, end)
    }

    /// Returns the smallest span of whole characters that covers the text within `span`.
    fn widen(&self, span: Span) -> Span {
        let start = self.boundary_at_or_before(span.start);
        let mut end = span.end.clamp(start, self.text.len());
        while !self.text.is_char_boundary(end) {
            end += 1;
        }
        Span::new(start, end)
    }

    fn boundary_at_or_before(&self, at: usize) -> usize {
        let mut at = at.min(self.text.len());
        while !self.text.is_char_boundary(at) {
            at -= 1;
        }
        at
    }
}
