//! The items of `x86`, on `AArch64`. This file is compiled only where NEON is enabled.

#![allow(unsafe_code, clippy::wildcard_imports)]

use super::super::core::arch::aarch64::*;

pub const HIT_WIDTH: usize = 4;

/// Each of the first sixteen bytes becomes all ones if it lies in one of the ranges, or else zero.
#[inline(always)]
fn compare(bytes: &[u8], ranges: &[(u8, u8)]) -> uint8x16_t {
    // SAFETY: NEON is enabled, and the slice has the sixteen bytes that the one load reads.
    unsafe {
        let bytes = vld1q_u8(bytes[..16].as_ptr());
        let mut hits = vdupq_n_u8(0);
        for &(low, high) in ranges {
            let above = vsubq_u8(bytes, vdupq_n_u8(low));
            hits = vorrq_u8(hits, vcleq_u8(above, vdupq_n_u8(high - low)));
        }
        hits
    }
}

#[inline(always)]
pub fn hits(chunk: &[u8; 16], ranges: &[(u8, u8)]) -> u64 {
    // SAFETY: it needs only NEON.
    unsafe {
        let nibbles = vshrn_n_u16::<4>(vreinterpretq_u16_u8(compare(chunk, ranges)));
        vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles))
    }
}

#[inline(always)]
pub fn bitmap(window: &[u8; 64], ranges: &[(u8, u8)]) -> u64 {
    // SAFETY: it needs only NEON.
    unsafe {
        // Each byte keeps its own bit of eight, and three rounds of pairwise sums gather those.
        let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let first = vandq_u8(compare(window, ranges), weights);
        let second = vandq_u8(compare(&window[16..], ranges), weights);
        let third = vandq_u8(compare(&window[32..], ranges), weights);
        let fourth = vandq_u8(compare(&window[48..], ranges), weights);
        let sums = vpaddq_u8(vpaddq_u8(first, second), vpaddq_u8(third, fourth));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)))
    }
}
