//! The error type of a generated lexer.

use crate::runtime::store::{self, Message};
use core::fmt;
use core::ops::Range;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches this character.
    Unmatched,
    /// An action made this error, with `error` or with `?`.
    Custom,
    /// `pop` found the mode stack empty.
    EmptyStack,
    /// `push` found the mode stack full, which only happens without an allocator.
    FullStack,
    /// The rules keep matching here without consuming anything.
    NoProgress,
    /// A length or an offset lies outside the text or inside a character.
    BadOffset,
    /// A stream holds bytes that are not UTF-8.
    InvalidUtf8,
    /// A token in a stream is longer than the limit.
    TokenTooLong,
    /// An action read past what has arrived of a stream, without calling `wait_for_input`.
    InputNotArrived,
    /// Reading the input or writing the output failed.
    Io,
}

/// An error item: what went wrong, and where.
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    span: Range<usize>,
    detail: Detail,
}

#[derive(Clone)]
enum Detail {
    None,
    Character(char),
    Byte(u8),
    Message(Message),
}

impl Error {
    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the input that the error is about.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The cause alone, without the place that `Display` adds.
    #[must_use]
    pub fn message(&self) -> impl fmt::Display + '_ {
        Cause(self)
    }
}

pub fn plain(kind: ErrorKind, span: Range<usize>) -> Error {
    Error { kind, span, detail: Detail::None }
}

#[cold]
pub fn with_message(kind: ErrorKind, span: Range<usize>, text: Message) -> Error {
    Error { kind, span, detail: Detail::Message(text) }
}

pub fn message(text: &dyn fmt::Display) -> Message {
    // No standard type heeds the `-` flag. `Error` does, so that its place is not stated twice.
    store::message(format_args!("{text:-}"))
}

#[cold]
pub fn unmatched(span: Range<usize>, bytes: &[u8]) -> Error {
    let detail = match core::str::from_utf8(bytes).ok().and_then(|text| text.chars().next_back()) {
        Some(character) => Detail::Character(character),
        None => bytes.last().map_or(Detail::None, |&byte| Detail::Byte(byte)),
    };
    Error { kind: ErrorKind::Unmatched, span, detail }
}

struct Cause<'e>(&'e Error);

impl fmt::Display for Cause<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.detail {
            Detail::Character(character) => write!(f, "unexpected character {character:?}"),
            Detail::Byte(byte) => write!(f, "unexpected byte {byte:#04x}"),
            Detail::Message(text) => f.write_str(text),
            Detail::None => f.write_str(match self.0.kind {
                ErrorKind::EmptyStack => "pop from an empty mode stack",
                ErrorKind::FullStack => "the mode stack is full",
                ErrorKind::NoProgress => "the rules match without consuming anything",
                ErrorKind::BadOffset => "an offset outside the text or inside a character",
                ErrorKind::InvalidUtf8 => "invalid UTF-8",
                ErrorKind::InputNotArrived => "an action read input that had not arrived",
                _ => "unexpected input",
            }),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Cause(self).fmt(f)?;
        if f.sign_minus() { Ok(()) } else { write!(f, " at byte {}", self.span.start) }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}: {}", self.kind, self.span, Cause(self))
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let same_detail = match (&self.detail, &other.detail) {
            (Detail::None, Detail::None) => true,
            (Detail::Character(ours), Detail::Character(theirs)) => ours == theirs,
            (Detail::Byte(ours), Detail::Byte(theirs)) => ours == theirs,
            (Detail::Message(ours), Detail::Message(theirs)) => **ours == **theirs,
            _ => false,
        };
        same_detail && self.kind == other.kind && self.span == other.span
    }
}

impl Eq for Error {}

impl core::error::Error for Error {}
