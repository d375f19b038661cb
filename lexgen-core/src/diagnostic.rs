//! Errors and warnings about a spec, as data.

mod spelling;

use crate::escape::quoted;
use crate::lint::Lint;
use std::fmt;
use std::ops::Range;

/// A range of bytes in a spec's source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }

    /// Returns the span from the start of this one to the end of `last`.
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
    /// The input stands at the start of a line, rather than after other text on it.
    pub at_line_start: bool,
    pub input: Vec<u8>,
    /// This text may be repeated after `input` any number of times.
    pub repeated: Vec<u8>,
    /// This text leads a new lexer to that mode and place. It is `None` until a command has
    /// searched for it and found it.
    pub prefix: Option<Vec<u8>>,
}

impl Example {
    /// Makes an example that stands at the start of a line.
    pub fn new(mode: &str, input: Vec<u8>) -> Self {
        Example {
            mode: mode.to_owned(),
            at_line_start: true,
            input,
            repeated: Vec::new(),
            prefix: None,
        }
    }

    /// Returns an input that shows the finding to a new lexer, if one is known.
    pub fn whole_input(&self) -> Option<Vec<u8>> {
        self.prefix.as_ref().map(|prefix| [&prefix[..], &self.input].concat())
    }

    /// Returns a line that gives the whole input, if that is more than the example.
    pub fn whole_input_note(&self) -> Option<String> {
        let whole = self.whole_input()?;
        if whole == self.input {
            return None;
        }
        Some(format!("whole input: {}", quoted(&whole)))
    }
}

impl fmt::Display for Example {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", quoted(&self.input))?;
        if !self.repeated.is_empty() {
            write!(f, " then {} again and again", quoted(&self.repeated))?;
        }
        write!(f, " in mode {}", self.mode)?;
        if !self.at_line_start {
            write!(f, ", not at the start of a line")?;
        }
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A diagnostic without a lint is an error that no setting can allow.
    pub lint: Option<Lint>,
    /// The finding is very likely a mistake, so it is reported by default even if its lint is
    /// only advice.
    pub is_likely_mistake: bool,
    pub message: String,
    pub span: Span,
    /// These are the other places that bear on it, each with a remark.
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
        match spelling::nearest(wrong, known) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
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

    /// Returns the lines that follow the source excerpt.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(example) = &self.example {
            notes.push(format!("example: {example}"));
            if let Some(note) = example.whole_input_note() {
                notes.push(note);
            }
        }
        if let Some(help) = &self.help {
            notes.push(format!("help: {help}"));
        }
        notes
    }
}
