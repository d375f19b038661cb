//! Finds runs of bytes several at a time, in safe code for any processor.

const ONES: u64 = 0x0101_0101_0101_0101;
const HIGH: u64 = 0x8080_8080_8080_8080;

/// The high bit of each byte of `word` whose low seven bits lie in `low..=high`.
#[inline(always)]
fn low_bits_within(word: u64, low: u8, high: u8) -> u64 {
    let bits = word & !HIGH;
    (bits + ONES * u64::from(0x80 - low)) & !(bits + ONES * u64::from(0x7F - high))
}

/// The high bit of each byte in the range. With `first_only`, those above the first may be wrong.
#[inline(always)]
fn hits(word: u64, (low, high): (u8, u8), first_only: bool) -> u64 {
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word;
    match (low, high) {
        _ if first_only && low == high => below(word ^ (ONES * u64::from(low)), 1),
        (0, 0..=0x7F) if first_only => below(word, high + 1),
        (_, 0..=0x7F) => !word & low_bits_within(word, low, high),
        (0x80..=0xFF, _) => word & low_bits_within(word, low - 0x80, high - 0x80),
        _ => {
            !word & low_bits_within(word, low, 0x7F) | word & low_bits_within(word, 0, high - 0x80)
        }
    }
}

/// The end of the run from `at` of bytes that are `inside` the ranges, or else outside them.
#[inline(always)]
pub fn skip(input: &[u8], mut at: usize, ranges: &[(u8, u8)], inside: bool) -> usize {
    let stays = test(ranges, inside);
    // Long runs of white space are indentation, which one comparison passes.
    let is_white_space = inside && stays(b' ') && !stays(b'a') && !stays(b'0');
    while let Some(chunk) = input.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        let stops = if is_white_space {
            word ^ (ONES * u64::from(b' '))
        } else if let (&[(low, high @ 0..=0x7F)], true) = (ranges, inside) {
            // Only a byte outside the range borrows or carries, so the first stop is right.
            let below = word.wrapping_sub(ONES * u64::from(low));
            HIGH & (word | below | word.wrapping_add(ONES * u64::from(0x7F - high)))
        } else {
            // `fold` is not always inlined, and the ranges would then be no constants.
            let mut found = 0;
            for &range in ranges {
                found |= hits(word, range, !inside);
            }
            HIGH & if inside { !found } else { found }
        };
        if stops == 0 {
            at += 8;
            continue;
        }
        let length = stops.trailing_zeros() as usize / 8;
        if !(is_white_space && stays(chunk[length])) {
            return at + length;
        }
        at += length + 1;
    }
    skip_while(input, at, stays)
}

/// A bit for each byte that lies in one of the ranges.
#[inline(always)]
pub fn bitmap(window: &[u8; 64], ranges: &[(u8, u8)]) -> u64 {
    // The compiler turns this loop into a few vector instructions.
    let is_within = test(ranges, true);
    let mut flags = [0; 64];
    for index in 0..64 {
        flags[index] = u8::from(is_within(window[index]));
    }
    let mut bits = 0;
    for offset in [0, 8, 16, 24, 32, 40, 48, 56] {
        let word = flags[offset..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
        // The product gathers the low bit of each byte in its top byte.
        bits |= word.wrapping_mul(0x0102_0408_1020_4080) >> 56 << offset;
    }
    bits
}

/// A test for the bytes that are `inside` the ranges, or else outside them.
#[inline(always)]
pub fn test(ranges: &[(u8, u8)], inside: bool) -> impl Fn(u8) -> bool + '_ {
    #[inline(always)]
    move |byte| {
        let mut is_within = false;
        for &(low, high) in ranges {
            is_within |= byte.wrapping_sub(low) <= high - low;
        }
        is_within == inside
    }
}

/// The end of the run from `at`, byte by byte.
#[inline(always)]
pub fn skip_while(input: &[u8], mut at: usize, stays: impl Fn(u8) -> bool) -> usize {
    while input.get(at).is_some_and(|&byte| stays(byte)) {
        at += 1;
    }
    at
}

/// `skip` for a run that is mostly short. A predicted branch has no latency, so the first bytes are
/// tested one by one.
#[inline(always)]
pub fn skip_short(
    input: &[u8],
    at: usize,
    skip: impl Fn(usize) -> usize,
    stays: impl Fn(u8) -> bool,
) -> usize {
    let stops_at = |at: usize| !input.get(at).is_some_and(|&byte| stays(byte));
    if stops_at(at) {
        at
    } else if stops_at(at + 1) {
        at + 1
    } else {
        skip(at + 2)
    }
}

/// Passes a quiet stretch, such as a comment's body, in which only the bytes that `skip` stops at
/// and those just before them matter. Returns the first of those for which `stays` fails.
#[inline(always)]
pub fn skip_quiet(
    input: &[u8],
    mut at: usize,
    skip: impl Fn(usize) -> usize,
    stays: impl Fn(u8) -> bool,
) -> usize {
    loop {
        let end = skip(at);
        if end > at && !stays(input[end - 1]) {
            return end - 1;
        }
        if !input.get(end).is_some_and(|&byte| stays(byte)) {
            return end;
        }
        at = end + 1;
    }
}
