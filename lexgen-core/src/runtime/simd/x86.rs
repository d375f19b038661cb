//! Vectors on x86-64: SSE2, which is always there, and SSSE3 where the processor has it.

#![allow(unsafe_code, clippy::cast_possible_wrap, clippy::cast_sign_loss, clippy::wildcard_imports)]

use super::super::core::arch::x86_64::*;
use super::super::core::sync::atomic::{AtomicU32, Ordering};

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

/// Shows that the processor has SSSE3. So does a `Vector`, which only this can make.
#[derive(Clone, Copy)]
pub struct Processor(());

/// Eight numbers of sixteen bits.
#[derive(Clone, Copy)]
pub struct Vector(__m128i);

#[allow(clippy::unused_self)]
impl Processor {
    /// Asks only once, since in a virtual machine that takes microseconds. `std` may be missing.
    #[inline]
    pub fn detect() -> Option<Self> {
        const SSSE3: u32 = 1 << 9;
        static FEATURES: AtomicU32 = AtomicU32::new(0);
        if core::cfg!(any(target_feature = "ssse3", miri, target_env = "sgx")) {
            return core::cfg!(target_feature = "ssse3").then_some(Processor(()));
        }
        if FEATURES.load(Ordering::Relaxed) == 0 {
            // Only older releases of Rust call this function unsafe.
            let ask: unsafe fn(u32) -> CpuidResult = __cpuid;
            // SAFETY: every x86-64 processor answers for leaf 1.
            FEATURES.store(unsafe { ask(1) }.ecx | 1, Ordering::Relaxed);
        }
        (FEATURES.load(Ordering::Relaxed) & SSSE3 != 0).then_some(Processor(()))
    }

    #[inline(always)]
    pub fn splat(self, number: u16) -> Vector {
        // SAFETY: SSE2 is enabled.
        Vector(unsafe { _mm_set1_epi16(number as i16) })
    }

    #[inline(always)]
    pub fn load(self, numbers: &[u16]) -> Vector {
        // SAFETY: the slice has the sixteen bytes.
        Vector(unsafe { _mm_loadu_si128(numbers[..8].as_ptr().cast()) })
    }

    #[inline(always)]
    pub fn load_bytes(self, bytes: &[u8]) -> Vector {
        // SAFETY: the slice has the sixteen bytes.
        Vector(unsafe { _mm_loadu_si128(bytes[..16].as_ptr().cast()) })
    }
}

impl Vector {
    #[inline(always)]
    pub fn store(self, numbers: &mut [u16]) {
        // SAFETY: the slice has the sixteen bytes.
        unsafe { _mm_storeu_si128(numbers[..8].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    pub fn plus(self, other: Vector) -> Vector {
        // SAFETY: SSE2 is enabled.
        Vector(unsafe { _mm_add_epi16(self.0, other.0) })
    }

    /// A bit for each number that is less than its counterpart, both taken as signed.
    #[inline(always)]
    pub fn below(self, limits: Vector) -> u8 {
        // SAFETY: SSE2 is enabled.
        unsafe {
            _mm_movemask_epi8(_mm_packs_epi16(
                _mm_cmplt_epi16(self.0, limits.0),
                _mm_setzero_si128(),
            )) as u8
        }
    }

    /// The bytes at these indexes.
    #[inline(always)]
    pub fn shuffled(self, indexes: &[u8; 16]) -> Vector {
        // SAFETY: `self` shows SSSE3, and the load reads exactly `indexes`.
        Vector(unsafe { _mm_shuffle_epi8(self.0, _mm_loadu_si128(indexes.as_ptr().cast())) })
    }

    /// The last number of `previous`, and then the first seven of these.
    #[inline(always)]
    pub fn after(self, previous: Vector) -> Vector {
        // SAFETY: `self` shows SSSE3.
        Vector(unsafe { _mm_alignr_epi8::<14>(self.0, previous.0) })
    }
}
