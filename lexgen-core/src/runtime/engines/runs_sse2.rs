//! Skips a run of bytes sixteen at a time on x86-64.

#![allow(unsafe_code, clippy::cast_possible_wrap)]

use core::arch::x86_64::{
    _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
    _mm_setzero_si128, _mm_sub_epi8,
};

/// A bit for each byte of `chunk` that lies in one of the ranges.
#[inline(always)]
fn hits(chunk: &[u8; 16], ranges: &[(u8, u8)]) -> i32 {
    // SAFETY: this module is compiled only where SSE2 is enabled, and the one load reads exactly
    // the sixteen bytes of `chunk`, with no need for alignment.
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
        _mm_movemask_epi8(hits)
    }
}

/// The end of the run from `at` of bytes that are `inside` the ranges, or else outside them.
#[inline(always)]
pub fn skip(input: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    while let Some(chunk) = input.get(at..).and_then(<[u8]>::first_chunk) {
        let stops = hits(chunk, ranges) ^ if inside { 0xFFFF } else { 0 };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 16;
    }
    let Some(chunk) = input.last_chunk() else {
        return super::runs_portable::skip(input, at, ranges, inside);
    };
    // The input's last sixteen bytes overlap what is done, and its end is one more stop.
    let stops = hits(chunk, ranges) ^ if inside { 0x1_FFFF } else { 0x1_0000 };
    at + (stops >> (at + 16 - input.len())).trailing_zeros() as usize
}
