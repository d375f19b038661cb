//! The items of `x86`, on `AArch64`. This file is compiled only where NEON is enabled.

#![allow(unsafe_code, clippy::wildcard_imports)]

use super::super::core::arch::aarch64::*;

pub const HIT_WIDTH: usize = 4;

#[inline(always)]
pub fn hits(chunk: &[u8; 16], ranges: &[(u8, u8)]) -> u64 {
    // SAFETY: the one load reads exactly `chunk`.
    unsafe {
        let bytes = vld1q_u8(chunk.as_ptr());
        let mut hits = vdupq_n_u8(0);
        for &(low, high) in ranges {
            hits =
                vorrq_u8(hits, vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(low)), vdupq_n_u8(high - low)));
        }
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(hits))))
    }
}

#[derive(Clone, Copy)]
pub struct Processor(());

#[derive(Clone, Copy)]
pub struct Vector(uint16x8_t);

#[allow(clippy::unused_self, clippy::unnecessary_wraps)]
impl Processor {
    #[inline(always)]
    pub fn detect() -> Option<Self> {
        Some(Processor(()))
    }

    #[inline(always)]
    pub fn splat(self, number: u16) -> Vector {
        // SAFETY: it needs only NEON.
        Vector(unsafe { vdupq_n_u16(number) })
    }

    #[inline(always)]
    pub fn load(self, numbers: &[u16]) -> Vector {
        // SAFETY: the slice has the eight numbers.
        Vector(unsafe { vld1q_u16(numbers[..8].as_ptr()) })
    }

    #[inline(always)]
    pub fn load_bytes(self, bytes: &[u8]) -> Vector {
        // SAFETY: the slice has the sixteen bytes.
        Vector(unsafe { vreinterpretq_u16_u8(vld1q_u8(bytes[..16].as_ptr())) })
    }
}

impl Vector {
    #[inline(always)]
    pub fn store(self, numbers: &mut [u16]) {
        // SAFETY: the slice has room for the eight numbers.
        unsafe { vst1q_u16(numbers[..8].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    pub fn plus(self, other: Vector) -> Vector {
        // SAFETY: it needs only NEON.
        Vector(unsafe { vaddq_u16(self.0, other.0) })
    }

    #[inline(always)]
    pub fn below(self, limits: Vector) -> u8 {
        let bits = Processor(()).load(&[1, 2, 4, 8, 16, 32, 64, 128]);
        // SAFETY: it needs only NEON.
        unsafe {
            vaddvq_u16(vandq_u16(
                vcltq_s16(vreinterpretq_s16_u16(self.0), vreinterpretq_s16_u16(limits.0)),
                bits.0,
            )) as u8
        }
    }

    #[inline(always)]
    pub fn shuffled(self, indexes: &[u8; 16]) -> Vector {
        // SAFETY: the load reads exactly `indexes`.
        Vector(unsafe {
            vreinterpretq_u16_u8(vqtbl1q_u8(
                vreinterpretq_u8_u16(self.0),
                vld1q_u8(indexes.as_ptr()),
            ))
        })
    }

    #[inline(always)]
    pub fn after(self, previous: Vector) -> Vector {
        // SAFETY: it needs only NEON.
        Vector(unsafe { vextq_u16::<7>(previous.0, self.0) })
    }
}
