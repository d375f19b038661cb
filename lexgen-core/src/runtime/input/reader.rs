//! Reads a stream in chunks.

use crate::runtime::alloc::vec::Vec;
use crate::runtime::std::io::{self, ErrorKind};

pub use crate::runtime::std::io::Read;

const CHUNK: usize = 128 << 10;

pub struct Source<R> {
    reader: R,
    chunk: Vec<u8>,
}

impl<R: Read> Source<R> {
    pub fn new(reader: R) -> Self {
        Source { reader, chunk: Vec::new() }
    }

    /// The bytes of one successful read, which are none at the end of the stream.
    pub fn read(&mut self) -> io::Result<&[u8]> {
        self.chunk.resize(CHUNK, 0);
        loop {
            match self.reader.read(&mut self.chunk) {
                Ok(length) => return Ok(&self.chunk[..length]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

impl<R> core::fmt::Debug for Source<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Source").finish_non_exhaustive()
    }
}
