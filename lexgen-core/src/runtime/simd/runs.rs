//! The functions of `runs_portable`, sixteen bytes at a time.

use super::super::engines::runs_portable;
use super::vectors::{HIT_WIDTH, hits};

pub use super::vectors::bitmap;

/// Does what `runs_portable::skip` does.
#[inline(always)]
pub fn skip(input: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    // A hit is a byte within the ranges. A run inside them stops at the other bytes.
    let flip = if inside { u64::MAX >> (64 - 16 * HIT_WIDTH) } else { 0 };
    let first = |stops: u64| stops.trailing_zeros() as usize / HIT_WIDTH;
    while let Some(chunk) = input.get(at..).and_then(<[u8]>::first_chunk) {
        match hits(chunk, ranges) ^ flip {
            0 => at += 16,
            stops => return at + first(stops),
        }
    }
    // The input's last sixteen bytes overlap what is done.
    match input.last_chunk() {
        Some(chunk) if at < input.len() => {
            let stops = (hits(chunk, ranges) ^ flip) >> (HIT_WIDTH * (at + 16 - input.len()));
            input.len().min(at + first(stops))
        }
        _ => runs_portable::skip_while(input, at, runs_portable::test(ranges, inside)),
    }
}
