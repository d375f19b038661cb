//! Reads a stream in chunks.

use super::super::actions::driver::MayBeEmpty;
use super::super::alloc::vec::Vec;
use super::super::engines::engine::Scan;
use super::super::error::ErrorKind;
use super::super::std::io;
use super::buffer::Buffer;
use super::feed::{Feed, Parts};

pub use super::super::std::io::Read;

const CHUNK_LENGTH: usize = 128 << 10;

/// The user's reader, and a buffer for one read.
pub struct ChunkReader<R> {
    reader: R,
    chunk: Vec<u8>,
}

impl<R: Read> ChunkReader<R> {
    pub fn new(reader: R) -> Self {
        ChunkReader { reader, chunk: Vec::new() }
    }

    /// Gives the feed the bytes of one read, the end of the stream, or an error that ends it.
    #[inline(never)]
    pub fn refill<B: Buffer, G: Scan, S, Q: MayBeEmpty, O: Default>(
        &mut self,
        feed: &mut Feed<B, Parts<G, S, Q, O>>,
    ) {
        self.chunk.resize(CHUNK_LENGTH, 0);
        loop {
            match self.reader.read(&mut self.chunk) {
                Ok(0) => return feed.finish(),
                Ok(length) => return feed.feed(&self.chunk[..length]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    let scanner = &mut feed.parts_mut().scanner;
                    scanner.abort(
                        ErrorKind::Io,
                        &core::format_args!("cannot read the input: {error}"),
                    );
                    return;
                }
            }
        }
    }
}

impl<R> core::fmt::Debug for ChunkReader<R> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("ChunkReader").finish_non_exhaustive()
    }
}
