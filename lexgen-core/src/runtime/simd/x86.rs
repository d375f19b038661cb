//! Tests sixteen bytes at once with SSE2, which every x86-64 processor has.

#![allow(unsafe_code, clippy::cast_possible_wrap, clippy::cast_sign_loss, clippy::wildcard_imports)]

use super::super::core::arch::x86_64::*;

/// The bits that stand for each byte in what `hits` gives.
pub const HIT_WIDTH: usize = 1;

/// The bits of the bytes that lie in one of the ranges.
#[inline(always)]
pub fn hits(chunk: &[u8; 16], ranges: &[(u8, u8)]) -> u64 {
    // SAFETY: SSE2 is enabled, and the one load reads exactly `chunk`, with no need for alignment.
    unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut hits = _mm_setzero_si128();
        for &(low, high) in ranges {
            let hit = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                let above = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
                _mm_cmpeq_epi8(_mm_min_epu8(above, _mm_set1_epi8((high - low) as i8)), above)
            };
            hits = _mm_or_si128(hits, hit);
        }
        _mm_movemask_epi8(hits) as u64
    }
}

/// A bit for each byte that lies in one of the ranges.
#[inline(always)]
pub fn bitmap(window: &[u8; 64], ranges: &[(u8, u8)]) -> u64 {
    let mut bits = 0;
    for offset in [0, 16, 32, 48] {
        if let Some(chunk) = window[offset..].first_chunk() {
            bits |= hits(chunk, ranges) << offset;
        }
    }
    bits
}
