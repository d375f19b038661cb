//! All the items of an input, in chunks. Two lists are joined by moving their chunks.

use super::super::alloc::vec::{self, Vec};
use super::super::core::fmt;
use super::super::core::ops::Range;
use super::super::core::slice;

/// The directory has one entry for this many items.
const STRIDE: usize = 1024;

/// Neighbouring items, whose offsets fit sixteen bits.
#[derive(Clone)]
pub(super) struct Chunk<T, E> {
    /// The index of its first item.
    pub first: usize,
    /// These are added to a start and to an end. They differ only for a very long item.
    pub bases: [usize; 2],
    pub spans: Vec<[u16; 2]>,
    pub tokens: Vec<T>,
    /// The errors are in order, each with its index in `spans`.
    pub errors: Vec<(usize, E)>,
}

impl<T, E> Chunk<T, E> {
    #[inline]
    fn widen(&self, [start, end]: [u16; 2]) -> Range<usize> {
        self.bases[0] + usize::from(start)..self.bases[1] + usize::from(end)
    }

    #[inline]
    pub fn end(&self) -> usize {
        self.first + self.spans.len()
    }
}

/// All the items of an input, with their spans. An item takes four bytes more than its token.
#[derive(Clone)]
pub struct Tokens<T, E> {
    /// No chunk is empty.
    chunks: Vec<Chunk<T, E>>,
    /// The chunk of the item at each multiple of `STRIDE`, from the first above zero.
    directory: Vec<usize>,
}

impl<T, E> Tokens<T, E> {
    pub(super) fn new(chunks: Vec<Chunk<T, E>>) -> Self {
        let mut directory = Vec::new();
        for (number, chunk) in chunks.iter().enumerate() {
            directory.resize((chunk.end() - 1) / STRIDE, number);
        }
        Tokens { chunks, directory }
    }

    /// The number of items, errors included.
    #[must_use]
    pub fn len(&self) -> usize {
        self.chunks.last().map_or(0, Chunk::end)
    }

    /// Whether there are no items.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.chunks.is_empty()
    }

    /// Finds an item's chunk, and its index there.
    #[inline]
    fn locate(&self, index: usize) -> Option<(&Chunk<T, E>, usize)> {
        let first = match index / STRIDE {
            0 => 0,
            stride => *self.directory.get(stride - 1)?,
        };
        let chunk = self.chunks[first..].iter().find(|chunk| index < chunk.end())?;
        Some((chunk, index - chunk.first))
    }

    /// The item at an index.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<Result<&T, &E>> {
        let (chunk, index) = self.locate(index)?;
        match chunk.errors.binary_search_by_key(&index, |&(index, _)| index) {
            Ok(number) => {
                let (_, error) = &chunk.errors[number];
                Some(Err(error))
            }
            Err(errors_before) => Some(Ok(&chunk.tokens[index - errors_before])),
        }
    }

    /// Where the item at an index stands in the input, in bytes.
    #[inline]
    #[must_use]
    pub fn span(&self, index: usize) -> Option<Range<usize>> {
        self.locate(index).map(|(chunk, index)| chunk.widen(chunk.spans[index]))
    }

    /// The items, in order.
    #[must_use]
    pub fn iter(&self) -> Iter<'_, T, E> {
        let chunks = self.chunks.iter();
        Iter { run: [].iter(), tokens: &[], errors: &[], index: 0, chunks, left: self.len() }
    }

    /// The items' spans, in order.
    pub fn spans(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        Spans { chunks: self.chunks.iter(), offsets: [].iter(), bases: [0; 2] }
    }
}

impl<T: PartialEq, E: PartialEq> PartialEq for Tokens<T, E> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other) && self.spans().eq(other.spans())
    }
}

impl<T: Eq, E: Eq> Eq for Tokens<T, E> {}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for Tokens<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().zip(self.spans())).finish()
    }
}

/// Does what `flat_map` would, with half the work for each span.
struct Spans<'t, T, E> {
    chunks: slice::Iter<'t, Chunk<T, E>>,
    /// What is left of the current chunk, and that chunk's bases.
    offsets: slice::Iter<'t, [u16; 2]>,
    bases: [usize; 2],
}

impl<T, E> Iterator for Spans<'_, T, E> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        loop {
            if let Some(&[start, end]) = self.offsets.next() {
                return Some(self.bases[0] + usize::from(start)..self.bases[1] + usize::from(end));
            }
            let chunk = self.chunks.next()?;
            self.offsets = chunk.spans.iter();
            self.bases = chunk.bases;
        }
    }
}

/// Borrows each item in turn.
pub struct Iter<'t, T, E> {
    /// The tokens before the next error, or before the end of their chunk.
    run: slice::Iter<'t, T>,
    /// What is left of the chunk after the run, and the index there of the first of those items.
    tokens: &'t [T],
    errors: &'t [(usize, E)],
    index: usize,
    chunks: slice::Iter<'t, Chunk<T, E>>,
    /// The number of items after the run.
    left: usize,
}

impl<'t, T, E> IntoIterator for &'t Tokens<T, E> {
    type Item = Result<&'t T, &'t E>;
    type IntoIter = Iter<'t, T, E>;

    fn into_iter(self) -> Iter<'t, T, E> {
        self.iter()
    }
}

impl<'t, T, E> Iterator for Iter<'t, T, E> {
    type Item = Result<&'t T, &'t E>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(token) = self.run.next() {
                return Some(Ok(token));
            }
            if self.tokens.is_empty() && self.errors.is_empty() {
                let chunk = self.chunks.next()?;
                self.tokens = &chunk.tokens;
                self.errors = &chunk.errors;
                self.index = 0;
            }
            let length = match self.errors {
                [(index, error), rest @ ..] if *index == self.index => {
                    self.errors = rest;
                    self.index += 1;
                    self.left -= 1;
                    return Some(Err(error));
                }
                [(index, _), ..] => index - self.index,
                [] => self.tokens.len(),
            };
            let (run, rest) = self.tokens.split_at(length);
            self.run = run.iter();
            self.tokens = rest;
            self.index += length;
            self.left -= length;
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let count = self.run.len() + self.left;
        (count, Some(count))
    }
}

impl<T, E> ExactSizeIterator for Iter<'_, T, E> {}

impl<T, E> Clone for Iter<'_, T, E> {
    fn clone(&self) -> Self {
        Iter { chunks: self.chunks.clone(), run: self.run.clone(), ..*self }
    }
}

impl<T, E> fmt::Debug for Iter<'_, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").field("left", &self.len()).finish_non_exhaustive()
    }
}

/// Takes each item in turn.
pub struct IntoIter<T, E> {
    chunks: vec::IntoIter<Chunk<T, E>>,
    /// What is left of the current chunk, and the index of its next item.
    tokens: vec::IntoIter<T>,
    errors: vec::IntoIter<(usize, E)>,
    index: usize,
    left: usize,
}

impl<T, E> IntoIterator for Tokens<T, E> {
    type Item = Result<T, E>;
    type IntoIter = IntoIter<T, E>;

    fn into_iter(self) -> IntoIter<T, E> {
        let left = self.len();
        IntoIter {
            chunks: self.chunks.into_iter(),
            tokens: Vec::new().into_iter(),
            errors: Vec::new().into_iter(),
            index: 0,
            left,
        }
    }
}

impl<T, E> Iterator for IntoIter<T, E> {
    type Item = Result<T, E>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.tokens.len() == 0 && self.errors.len() == 0 {
            let Chunk { tokens, errors, .. } = self.chunks.next()?;
            self.tokens = tokens.into_iter();
            self.errors = errors.into_iter();
            self.index = 0;
        }
        self.index += 1;
        self.left -= 1;
        match self.errors.as_slice() {
            [(index, _), ..] if index + 1 == self.index => {
                self.errors.next().map(|(_, error)| Err(error))
            }
            _ => self.tokens.next().map(Ok),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<T, E> ExactSizeIterator for IntoIter<T, E> {}

impl<T, E> fmt::Debug for IntoIter<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntoIter").field("left", &self.left).finish_non_exhaustive()
    }
}
