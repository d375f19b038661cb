//! Skips a run of bytes eight at a time, in safe code for any processor.

const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH: u64 = 0x8080_8080_8080_8080;

/// The high bit of each byte of `word` whose low seven bits lie in `low..=high`.
#[inline(always)]
fn low_bits_within(word: u64, low: u8, high: u8) -> u64 {
    let bits = word & !HIGH;
    (bits + ONES * u64::from(0x80 - low)) & !(bits + ONES * u64::from(0x7F - high))
}

/// The end of the run from `at` of bytes that are `inside` the ranges, or else outside them.
#[inline(always)]
pub fn skip(input: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    while let Some(chunk) = input.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        let mut hits = 0;
        for &(low, high) in ranges {
            if low < 0x80 {
                hits |= !word & low_bits_within(word, low, high.min(0x7F));
            }
            if high >= 0x80 {
                hits |= word & low_bits_within(word, low.max(0x80) - 0x80, high - 0x80);
            }
        }
        let stops = HIGH & if inside { !hits } else { hits };
        if stops != 0 {
            return at + stops.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while let Some(&byte) = input.get(at) {
        if ranges.iter().any(|&(low, high)| low <= byte && byte <= high) != inside {
            break;
        }
        at += 1;
    }
    at
}
