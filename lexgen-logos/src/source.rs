//! What a lexer can read: text or bytes.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// An input whose pieces can be borrowed.
#[allow(clippy::len_without_is_empty)] // An `is_empty` here would make users' own calls ambiguous.
pub trait Source {
    /// The type of a borrowed piece.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// Returns the length in bytes.
    fn len(&self) -> usize;

    /// Returns the bytes at `offset`, if there are enough.
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk>;

    /// Returns the piece, if both its ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// Returns the piece, and need not check its ends. A lexer never calls this.
    ///
    /// # Safety
    /// [`slice`](Self::slice) must give a piece for this range.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("the range lies between boundaries of the source")
    }

    /// Returns the byte at `offset`, as in logos 0.14 and 0.15.
    ///
    /// # Safety
    /// `offset` must be less than the length.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn read_byte_unchecked(&self, offset: usize) -> u8 {
        self.read(offset).expect("the offset lies within the source")
    }

    /// Returns the byte at `offset`, as in logos 0.14 and 0.15.
    #[cfg(feature = "forbid_unsafe")]
    #[inline]
    fn read_byte(&self, offset: usize) -> u8 {
        self.read(offset).expect("the offset lies within the source")
    }

    /// Returns the first boundary from `index` on.
    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&at| self.is_boundary(at)).unwrap_or(index.max(self.len()))
    }

    /// Tells whether a piece may begin or end at `index`.
    fn is_boundary(&self, index: usize) -> bool;
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        self.as_bytes().read(offset)
    }

    /// This gives what `str::get` gives. For a piece that some text follows, it takes four
    /// comparisons in place of seven, since they leave the compiler nothing to check in the index.
    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        let bytes = self.as_bytes();
        if range.end >= bytes.len() {
            return if range.end == bytes.len() { self.get(range.start..) } else { None };
        }
        if range.start > range.end {
            return None;
        }
        if continues_character(bytes[range.start]) || continues_character(bytes[range.end]) {
            return None;
        }
        Some(&self[range])
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

/// The bytes from 0x80 to 0xBF are the lowest when they are read with a sign.
#[inline(always)]
fn continues_character(byte: u8) -> bool {
    i8::from_ne_bytes([byte]) < -0x40
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        Chunk::from_slice(self.get(offset..)?)
    }

    /// Two steps compile to fewer instructions than `get(range)` does.
    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(..range.end)?.get(range.start..)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }
}

/// The unchecked methods are not passed on, since `deref` may give another target each time.
impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn len(&self) -> usize {
        (**self).len()
    }

    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
        (**self).read(offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        (**self).slice(range)
    }

    fn find_boundary(&self, index: usize) -> usize {
        (**self).find_boundary(index)
    }

    fn is_boundary(&self, index: usize) -> bool {
        (**self).is_boundary(index)
    }
}

/// A fixed number of bytes, for [`Source::read`].
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// The number of bytes.
    const SIZE: usize;

    /// Takes the first bytes of `bytes`, if there are enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;

    /// Reads the bytes at a pointer.
    ///
    /// # Safety
    /// `SIZE` bytes there must be readable and unchanged for `'source`.
    #[cfg(not(feature = "forbid_unsafe"))]
    #[inline]
    unsafe fn from_ptr(pointer: *const u8) -> Self {
        // SAFETY: the caller vouches for the bytes.
        let bytes = unsafe { core::slice::from_raw_parts(pointer, Self::SIZE) };
        Self::from_slice(bytes).expect("`SIZE` bytes are enough")
    }
}

impl<'source> Chunk<'source> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}
