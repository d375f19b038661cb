//! Owned input: a `String` for a text lexer, else a `Vec<u8>`.

use super::super::alloc::string::String;
use super::super::alloc::vec::Vec;
use super::super::core::ops::{Deref, Index, Range};

pub trait Buffer: Default + Deref<Target = Self::Input> {
    type Input: ?Sized + AsRef<[u8]> + Index<Range<usize>, Output = Self::Input>;

    fn bytes(&self) -> &[u8] {
        (**self).as_ref()
    }

    /// Appends the longest prefix that the buffer can hold, and returns its length.
    fn append_valid(&mut self, chunk: &[u8]) -> usize;

    /// Drops the first `count` bytes.
    fn discard(&mut self, count: usize);

    /// Makes the buffer equal to `input`, which differs from it only in place of the bytes `edited`.
    fn follow_edit(&mut self, input: &Self::Input, edited: Range<usize>);
}

impl Buffer for Vec<u8> {
    type Input = [u8];

    fn append_valid(&mut self, chunk: &[u8]) -> usize {
        self.extend_from_slice(chunk);
        chunk.len()
    }

    fn discard(&mut self, count: usize) {
        self.drain(..count);
    }

    fn follow_edit(&mut self, input: &[u8], edited: Range<usize>) {
        let kept_after = self.len() - edited.end;
        let new = &input[edited.start..input.len() - kept_after];
        self.splice(edited, new.iter().copied());
    }
}

impl Buffer for String {
    type Input = str;

    fn append_valid(&mut self, chunk: &[u8]) -> usize {
        let text = core::str::from_utf8(chunk)
            .or_else(|error| core::str::from_utf8(&chunk[..error.valid_up_to()]))
            .unwrap_or_default();
        self.push_str(text);
        text.len()
    }

    fn discard(&mut self, count: usize) {
        self.drain(..count);
    }

    fn follow_edit(&mut self, input: &str, edited: Range<usize>) {
        let kept_after = self.len() - edited.end;
        match input.get(edited.start..input.len() - kept_after) {
            Some(new) if self.get(edited.clone()).is_some() => self.replace_range(edited, new),
            // An edit given in bytes may split a character.
            _ => self.replace_range(.., input),
        }
    }
}
