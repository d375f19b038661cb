//! Errors and warnings about a spec, as data.

use crate::lint::Lint;
use std::ops::Range;

/// Bytes of a spec's source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }

    pub fn to(self, last: Span) -> Self {
        Span::new(self.start, last.end.max(self.end))
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

/// An input that shows a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub mode: String,
    /// Whether the input stands at the start of a line or after other text on it.
    pub at_line_start: bool,
    pub input: Vec<u8>,
    /// What may be repeated after `input` any number of times.
    pub repeated: Vec<u8>,
    /// What leads a new lexer to that mode and place, if it has been sought and found.
    pub prefix: Option<Vec<u8>>,
}

impl Example {
    /// One at the start of a line.
    pub fn new(mode: &str, input: Vec<u8>) -> Self {
        Example {
            mode: mode.to_owned(),
            at_line_start: true,
            input,
            repeated: Vec::new(),
            prefix: None,
        }
    }

    pub fn whole_input(&self) -> Option<Vec<u8>> {
        self.prefix.as_ref().map(|prefix| [&prefix[..], &self.input].concat())
    }

    /// A line that gives the whole input, if that is more than the example.
    pub fn whole_input_note(&self) -> Option<String> {
        let whole = self.whole_input().filter(|whole| *whole != self.input)?;
        Some(format!("whole input: {}", crate::escape::quoted(&whole)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub lint: Option<Lint>,
    /// Reported by default even if its lint is only advice, because it is very likely a mistake.
    pub is_likely_mistake: bool,
    pub message: String,
    pub span: Span,
    /// Other places that bear on it.
    pub labels: Vec<(Span, String)>,
    pub help: Option<String>,
    pub example: Option<Box<Example>>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Diagnostic {
            severity: Severity::Error,
            lint: None,
            is_likely_mistake: false,
            message: message.into(),
            span,
            labels: Vec::new(),
            help: None,
            example: None,
        }
    }

    pub fn lint(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, lint: Some(lint), ..Self::error(span, message) }
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help = Some(text.into());
        self
    }

    /// Suggests the known name nearest to a misspelt one, or else gives the `fallback` advice.
    pub fn suggest<'n>(
        self,
        wrong: &str,
        known: impl IntoIterator<Item = &'n str>,
        fallback: impl Into<String>,
    ) -> Self {
        let distances = known.into_iter().map(|name| (edit_distance(wrong, name), name));
        match distances.filter(|&(distance, _)| distance <= wrong.len().div_ceil(4)).min() {
            Some((_, name)) => self.help(format!("did you mean `{name}`?")),
            None => self.help(fallback),
        }
    }

    pub fn example(mut self, example: Example) -> Self {
        self.example = Some(Box::new(example));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The lines that follow the source excerpt.
    pub fn notes(&self) -> Vec<String> {
        let example = self.example.iter().map(|example| format!("example: {example}"));
        let whole = self.example.iter().filter_map(|example| example.whole_input_note());
        example.chain(whole).chain(self.help.iter().map(|help| format!("help: {help}"))).collect()
    }
}

impl std::fmt::Display for Example {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", crate::escape::quoted(&self.input))?;
        if !self.repeated.is_empty() {
            write!(f, " then {} again and again", crate::escape::quoted(&self.repeated))?;
        }
        let place = if self.at_line_start { "" } else { ", not at the start of a line" };
        write!(f, " in mode {}{place}", self.mode)
    }
}

/// Edits between two names, ignoring case, with a swap of neighbours counted as one.
fn edit_distance(left: &str, right: &str) -> usize {
    if left.len().abs_diff(right.len()) > 8 || left.len() > 64 {
        return usize::MAX;
    }
    let (left, right) =
        (left.to_ascii_lowercase().into_bytes(), right.to_ascii_lowercase().into_bytes());
    let mut table = vec![vec![0; right.len() + 1]; left.len() + 1];
    for i in 0..=left.len() {
        for j in 0..=right.len() {
            table[i][j] = if i == 0 || j == 0 {
                i + j
            } else {
                let replace = table[i - 1][j - 1] + usize::from(left[i - 1] != right[j - 1]);
                let best = replace.min(table[i - 1][j] + 1).min(table[i][j - 1] + 1);
                let swapped =
                    i > 1 && j > 1 && (left[i - 1], left[i - 2]) == (right[j - 2], right[j - 1]);
                if swapped { best.min(table[i - 2][j - 2] + 1) } else { best }
            };
        }
    }
    table[left.len()][right.len()]
}
