//! The error type of a generated lexer.

use super::core::fmt;
use super::core::ops::Range;
use super::store::{self, Boxed, Message};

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
    /// An action needed more of a stream than had arrived, and could not be run again.
    InputNotArrived,
    /// Reading the input or writing the output failed.
    Io,
}

/// An error item: what went wrong, and where.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Repr);

/// This takes only two words, since every item has room for an error. Each error has one form.
#[derive(Clone, PartialEq, Eq)]
enum Repr {
    Character { at: usize, character: char },
    Byte { at: usize, byte: u8 },
    Plain { at: usize, length: u32, kind: ErrorKind },
    Large(Boxed<Large>),
}

/// An error that does not fit two words.
#[derive(Clone, PartialEq, Eq)]
struct Large {
    kind: ErrorKind,
    span: Range<usize>,
    message: Option<Message>,
}

impl Error {
    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match &self.0 {
            Repr::Character { .. } | Repr::Byte { .. } => ErrorKind::Unmatched,
            Repr::Plain { kind, .. } => *kind,
            Repr::Large(large) => large.kind,
        }
    }

    /// The bytes of the input that the error is about.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        match self.0 {
            Repr::Character { at, character } => at..at + character.len_utf8(),
            Repr::Byte { at, .. } => at..at + 1,
            Repr::Plain { at, length, .. } => at..at + length as usize,
            Repr::Large(ref large) => large.span.clone(),
        }
    }

    /// The cause alone, without the place that `Display` adds.
    #[must_use]
    pub fn message(&self) -> impl fmt::Display + '_ {
        Cause(self)
    }
}

pub fn plain(kind: ErrorKind, span: Range<usize>) -> Error {
    Error(match u32::try_from(span.len()) {
        Ok(length) => Repr::Plain { at: span.start, length, kind },
        Err(_) => Repr::Large(Boxed::new(Large { kind, span, message: None })),
    })
}

#[cold]
pub fn with_message(kind: ErrorKind, span: Range<usize>, text: Message) -> Error {
    Error(Repr::Large(Boxed::new(Large { kind, span, message: Some(text) })))
}

pub fn message(text: &dyn fmt::Display) -> Message {
    // No standard type heeds the `-` flag. `Error` does, so that its place is not stated twice.
    store::message(core::format_args!("{text:-}"))
}

/// `bytes` are one character, or one byte.
#[inline(always)]
pub fn unmatched(at: usize, bytes: &[u8]) -> Error {
    match *bytes {
        [byte @ 0..=0x7F] => Error(Repr::Character { at, character: byte.into() }),
        _ => unmatched_beyond_ascii(at, bytes),
    }
}

fn unmatched_beyond_ascii(at: usize, bytes: &[u8]) -> Error {
    Error(match core::str::from_utf8(bytes).ok().and_then(|text| text.chars().next()) {
        Some(character) => Repr::Character { at, character },
        None => Repr::Byte { at, byte: bytes.first().copied().unwrap_or(0) },
    })
}

/// Displays an error without its place.
struct Cause<'e>(&'e Error);

impl fmt::Display for Cause<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Cause(error) = self;
        let message = match &error.0 {
            Repr::Character { character, .. } => {
                return core::write!(f, "unexpected character {character:?}");
            }
            Repr::Byte { byte, .. } => return core::write!(f, "unexpected byte {byte:#04x}"),
            Repr::Plain { .. } => None,
            Repr::Large(large) => large.message.as_deref(),
        };
        f.write_str(message.unwrap_or(match error.kind() {
            ErrorKind::EmptyStack => "pop from an empty mode stack",
            ErrorKind::FullStack => "the mode stack is full",
            ErrorKind::NoProgress => "the rules match without consuming anything",
            ErrorKind::BadOffset => "an offset outside the text or inside a character",
            ErrorKind::InvalidUtf8 => "invalid UTF-8",
            ErrorKind::InputNotArrived => "an action read input that had not arrived",
            _ => "unexpected input",
        }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Cause(self).fmt(f)?;
        if f.sign_minus() { Ok(()) } else { core::write!(f, " at byte {}", self.span().start) }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        core::write!(f, "{:?} at {:?}: {}", self.kind(), self.span(), Cause(self))
    }
}

impl core::error::Error for Error {}
