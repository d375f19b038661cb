//! What a lexer can read: text or bytes.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// An input whose pieces can be borrowed.
#[allow(clippy::len_without_is_empty)] // An `is_empty` here would make users' own calls ambiguous.
pub trait Source {
    /// A borrowed piece.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// The length in bytes.
    fn len(&self) -> usize;

    /// The bytes at `offset`, if there are enough.
    fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk>;

    /// The piece, if both its ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// The piece, with no check.
    ///
    /// # Safety
    /// [`slice`](Self::slice) must give a piece for this range.
    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_>;

    /// The first boundary from `index` on.
    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&at| self.is_boundary(at)).unwrap_or(index.max(self.len()))
    }

    /// Whether a piece may begin or end at `index`.
    fn is_boundary(&self, index: usize) -> bool;
}

macro_rules! sources {
    ($($source:ty),*) => {$(
        impl Source for $source {
            type Slice<'a> = &'a $source;

            #[inline]
            fn len(&self) -> usize {
                self.len()
            }

            #[inline]
            fn read<'a, Chunk: self::Chunk<'a>>(&'a self, offset: usize) -> Option<Chunk> {
                Chunk::from_slice(AsRef::<[u8]>::as_ref(self).get(offset..)?)
            }

            #[inline]
            fn slice(&self, range: Range<usize>) -> Option<&$source> {
                self.get(range)
            }

            #[cfg(not(feature = "forbid_unsafe"))]
            #[inline]
            unsafe fn slice_unchecked(&self, range: Range<usize>) -> &$source {
                // SAFETY: the caller vouches for the range.
                unsafe { self.get_unchecked(range) }
            }

            #[inline]
            fn is_boundary(&self, index: usize) -> bool {
                self.get(index..).is_some()
            }
        }
    )*};
}

sources!(str, [u8]);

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

    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        // SAFETY: the caller vouches for the range.
        unsafe { (**self).slice_unchecked(range) }
    }

    fn is_boundary(&self, index: usize) -> bool {
        (**self).is_boundary(index)
    }
}

/// A fixed number of bytes, for [`Source::read`].
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// How many.
    const SIZE: usize;

    /// The first bytes of `bytes`, if there are enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;

    /// The bytes at a pointer.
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
