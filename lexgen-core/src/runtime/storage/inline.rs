//! The lexer's storage, with fixed sizes and no allocator. It stands in for `heap`.

use super::super::INLINE_CAPACITY as CAPACITY;
use super::super::core::fmt::{self, Write};
use super::super::core::ops::{Deref, DerefMut};

/// The most modes that `push` may remember.
pub const MAX_DEPTH: usize = CAPACITY;

/// A list of at most `CAPACITY` items.
#[derive(Clone)]
pub struct List<T> {
    items: [T; CAPACITY],
    length: usize,
}

impl<T: Copy + Default> Default for List<T> {
    fn default() -> Self {
        List { items: [T::default(); CAPACITY], length: 0 }
    }
}

impl<T> List<T> {
    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items[..self.length]
    }
}

impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.length]
    }
}

/// Adds an item, and tells whether there was room.
pub fn push<T>(list: &mut List<T>, item: T) -> bool {
    let Some(slot) = list.items.get_mut(list.length) else { return false };
    *slot = item;
    list.length += 1;
    true
}

/// A large value that is filled in when first needed.
#[derive(Clone)]
pub struct Lazy<T>(Option<T>);

impl<T> Default for Lazy<T> {
    #[inline]
    fn default() -> Self {
        Lazy(None)
    }
}

impl<T: Default> Lazy<T> {
    #[inline(always)]
    pub fn get(&self) -> Option<&T> {
        self.0.as_ref()
    }

    #[inline(always)]
    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.0.as_mut()
    }

    pub fn force(&mut self) -> &mut T {
        self.0.get_or_insert_with(T::default)
    }
}

pub type Shared<T> = Lazy<T>;

/// A stack with enough words for `MAX_DEPTH` modes, at four to a word.
#[derive(Clone, Default, PartialEq)]
pub struct Stack {
    /// The words are zero from `length` on, so that equal stacks compare equal.
    words: [u64; MAX_DEPTH / 4],
    length: usize,
}

impl Stack {
    pub fn len(&self) -> usize {
        self.length
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    pub fn push(&mut self, word: u64) {
        self.words[self.length] = word;
        self.length += 1;
    }

    pub fn pop(&mut self) -> Option<u64> {
        self.length = self.length.checked_sub(1)?;
        Some(core::mem::take(&mut self.words[self.length]))
    }
}

/// Without an allocator, the value stays where it is.
#[derive(Clone, PartialEq, Eq)]
pub struct Boxed<T>(T);

impl<T> Boxed<T> {
    pub fn new(value: T) -> Self {
        Boxed(value)
    }
}

impl<T> Deref for Boxed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// A message, cut short after the last whole character that fits.
#[derive(Clone, Default)]
pub struct Message(List<u8>);

impl Write for Message {
    fn write_char(&mut self, character: char) -> fmt::Result {
        if self.0.len() + character.len_utf8() > CAPACITY {
            return Err(fmt::Error);
        }
        for byte in character.encode_utf8(&mut [0; 4]).bytes() {
            push(&mut self.0, byte);
        }
        Ok(())
    }

    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|character| self.write_char(character))
    }
}

impl Deref for Message {
    type Target = str;

    fn deref(&self) -> &str {
        core::str::from_utf8(&self.0).unwrap_or_default()
    }
}

impl PartialEq for Message {
    fn eq(&self, other: &Message) -> bool {
        **self == **other
    }
}

impl Eq for Message {}

pub fn message(text: fmt::Arguments<'_>) -> Message {
    let mut message = Message::default();
    // The only failure is a full buffer, and then the beginning is what we want.
    let _ = message.write_fmt(text);
    message
}
