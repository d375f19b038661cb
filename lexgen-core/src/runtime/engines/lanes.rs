//! Runs the folded automaton over a block, several stretches at once.

use super::super::batches;
use super::super::grammar::{Folded, Grammar};

const LANES: usize = 4;
/// Lane lengths. None is a power of two, which would make the lanes fight over cache sets.
const SHORT: usize = 112;
const MEDIUM: usize = 4 * SHORT;
const LONG: usize = 13 * SHORT;

/// How far before a lane to look for a clue to its first state.
const CLUE_REACH: usize = 32;

pub const LARGEST_BLOCK: usize = LANES * LONG;
/// A block's length is a multiple of this.
pub const SMALLEST_BLOCK: usize = LANES * SHORT;

/// The states after two bytes, little-endian. Some processors take twice as long over a store
/// that is narrower than this.
pub type Pair = [u8; 4];

#[inline(always)]
pub fn pair(first: usize, second: usize) -> Pair {
    ((first | second << 16) as u32).to_le_bytes()
}

/// The state at an index that counts bytes of the input.
#[inline(always)]
pub fn state_at(pairs: &[Pair], index: usize) -> usize {
    let bytes = &pairs.as_flattened()[2 * index..2 * index + 2];
    usize::from(u16::from_le_bytes([bytes[0], bytes[1]]))
}

/// Fills `pairs` with the state after each byte of `input`, which is a block.
///
/// The run begins in `state`. The later lanes begin in `guess`, which affects only the speed.
pub fn scan<G: Grammar>(
    grammar: &G,
    input: &[u8],
    pairs: &mut [Pair],
    mut state: usize,
    guess: usize,
) {
    let mut done = 0;
    while input.len() - done >= SMALLEST_BLOCK {
        let (input, rest) = (&input[done..], &mut pairs[done / 2..]);
        done += if input.len() >= LANES * LONG {
            scan_lanes::<G, LONG>(grammar, input, rest, state, guess)
        } else if input.len() >= LANES * MEDIUM {
            scan_lanes::<G, MEDIUM>(grammar, input, rest, state, guess)
        } else {
            scan_lanes::<G, SHORT>(grammar, input, rest, state, guess)
        };
        state = state_at(pairs, done - 1);
    }
}

#[inline(always)]
fn step_twice(table: &Folded<'_>, state: &mut usize, first: u8, second: u8) -> Pair {
    let between = batches::step(table, *state, first);
    *state = batches::step(table, between, second);
    pair(between, *state)
}

/// One lane waits for each load before it can start the next; several keep the processor busy.
#[inline(never)]
fn scan_lanes<G: Grammar, const LENGTH: usize>(
    grammar: &G,
    input: &[u8],
    pairs: &mut [Pair],
    start: usize,
    guess: usize,
) -> usize {
    let table = &grammar.tables().folded;
    let (input, pairs) = (&input[..LANES * LENGTH], &mut pairs[..LANES * LENGTH / 2]);
    let mut lanes = [start; LANES];
    for (lane, state) in lanes.iter_mut().enumerate().skip(1) {
        *state = guess_from_clues(table, &input[lane * LENGTH - CLUE_REACH..][..CLUE_REACH])
            .unwrap_or(guess);
    }
    for offset in 0..LENGTH / 2 {
        for (lane, state) in lanes.iter_mut().enumerate() {
            let index = lane * LENGTH / 2 + offset;
            pairs[index] = step_twice(table, state, input[2 * index], input[2 * index + 1]);
        }
    }
    for seam in (1..LANES).map(|lane| lane * LENGTH) {
        let state = state_at(pairs, seam - 1);
        repair(grammar, &input[seam..seam + LENGTH], &mut pairs[seam / 2..][..LENGTH / 2], state);
    }
    LANES * LENGTH
}

/// The likely state after these bytes, if one of them shows that it stands in a string. A lane
/// that is wrong about that may take each string for what lies between them, to its end.
#[inline(always)]
fn guess_from_clues(table: &Folded<'_>, before: &[u8]) -> Option<usize> {
    let undecided = usize::from(table.undecided?);
    let clue = before.iter().rposition(|&byte| table.step(undecided, byte) != undecided)?;
    Some(before[clue..].iter().fold(undecided, |state, &byte| table.step(state, byte)))
}

/// Rescans a lane from its true state until the guessed run agrees, as it then does to the end.
#[inline(never)]
fn repair<G: Grammar>(grammar: &G, input: &[u8], pairs: &mut [Pair], mut state: usize) {
    let table = &grammar.tables().folded;
    let mut index = 0;
    while index < pairs.len() {
        let quiet = quiet_length(table, state, &input[2 * index..]) / 2;
        if quiet > 1 {
            // No token ends here, so only the last pair, which is scanned below, must be exact.
            pairs[index..index + quiet - 1].fill(pair(state, state));
            index += quiet - 1;
        }
        for index in index..pairs.len().min(index + 8) {
            let guessed = pairs[index];
            pairs[index] = step_twice(table, &mut state, input[2 * index], input[2 * index + 1]);
            if guessed[2..] == pairs[index][2..] {
                return;
            }
        }
        index += 8;
    }
}

/// Follows the token under way for as long as it is mostly quiet. Returns how far, and the state
/// there.
#[inline]
pub fn pass_quiet(table: &Folded<'_>, mut state: usize, input: &[u8]) -> (usize, usize) {
    let (mut at, mut steps) = (0, 0);
    // Stops that do not end the token, like the slashes of a path, must be rare to be worth it.
    while steps < 4 + at / 16 {
        let quiet = quiet_length(table, state, &input[at..]);
        if quiet > 0 {
            at += quiet;
            state = table.step(state, input[at - 1]);
        }
        match input.get(at).map(|&byte| table.step(state, byte)) {
            Some(next) if next >= usize::from(table.first_limit) => state = next,
            _ => break,
        }
        (at, steps) = (at + 1, steps + 1);
    }
    (at, state)
}

/// How many bytes a run in `state` can pass at once, as within a comment. After any of them it is
/// where `state` itself moves on that byte.
#[inline]
pub fn quiet_length(table: &Folded<'_>, state: usize, input: &[u8]) -> usize {
    let Some([first, second, third]) = table.stops(state) else { return 0 };
    // Without an early exit the compiler tests a whole chunk with a few vector instructions.
    let distance = |&byte: &u8| (byte ^ first).min(byte ^ second).min(byte ^ third);
    let is_quiet = |chunk: &&[u8]| chunk.iter().map(distance).fold(u8::MAX, u8::min) != 0;
    let passed = 32 * input.chunks_exact(32).take_while(is_quiet).count();
    passed + input[passed..].iter().take_while(|byte| distance(byte) != 0).count()
}
