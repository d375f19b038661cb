//! Runs the folded automaton over a block, several stretches at once.

use super::tables::{Folded, Grammar};

const LANES: usize = 8;
/// Lane lengths. None is a power of two, which would make the lanes fight over cache sets.
const LONG: usize = 1000;
const MEDIUM: usize = 248;
const SHORT: usize = 56;

pub const LARGEST_BLOCK: usize = LANES * LONG;
pub const SMALLEST_BLOCK: usize = LANES * SHORT;

/// Fills `states` with the state after each byte of a prefix of `input`, and returns its length.
///
/// The run begins in `start`. The later lanes begin in `guess`, which affects only the speed.
pub fn scan<G: Grammar>(
    grammar: &G,
    input: &[u8],
    states: &mut [u16],
    start: u16,
    guess: u16,
) -> usize {
    let mut done = 0;
    let mut state = start;
    while done == 0 || (done < input.len() && input.len() < LARGEST_BLOCK) {
        let (input, states) = (&input[done..], &mut states[done..]);
        let length = if input.len() >= LARGEST_BLOCK {
            scan_lanes::<G, LONG>(grammar, input, states, state, guess)
        } else if input.len() >= LANES * MEDIUM {
            scan_lanes::<G, MEDIUM>(grammar, input, states, state, guess)
        } else if input.len() >= SMALLEST_BLOCK {
            scan_lanes::<G, SHORT>(grammar, input, states, state, guess)
        } else {
            scan_serially(&grammar.tables().folded, input, states, state)
        };
        state = states[length - 1];
        done += length;
    }
    done
}

#[inline]
fn scan_serially(table: &Folded<'_>, input: &[u8], states: &mut [u16], mut state: u16) -> usize {
    for (slot, &byte) in states.iter_mut().zip(input) {
        state = table.step(state, byte);
        *slot = state;
    }
    input.len()
}

/// One lane waits for each load before it can start the next; eight keep the processor busy.
#[inline(never)]
fn scan_lanes<G: Grammar, const LENGTH: usize>(
    grammar: &G,
    input: &[u8],
    states: &mut [u16],
    start: u16,
    guess: u16,
) -> usize {
    let table = &grammar.tables().folded;
    let (input, states) = (&input[..LANES * LENGTH], &mut states[..LANES * LENGTH]);
    let mut lanes = [guess; LANES];
    lanes[0] = start;
    for offset in 0..LENGTH {
        for (lane, state) in lanes.iter_mut().enumerate() {
            *state = table.step(*state, input[lane * LENGTH + offset]);
            states[lane * LENGTH + offset] = *state;
        }
    }
    for seam in (1..LANES).map(|lane| lane * LENGTH) {
        let state = states[seam - 1];
        repair(grammar, &input[seam..seam + LENGTH], &mut states[seam..seam + LENGTH], state);
    }
    LANES * LENGTH
}

/// Rescans a lane from its true state until the guessed run agrees, as it then does to the end.
#[inline(never)]
fn repair<G: Grammar>(grammar: &G, input: &[u8], states: &mut [u16], mut state: u16) {
    let table = &grammar.tables().folded;
    for (bytes, slots) in input.chunks_exact(8).zip(states.chunks_exact_mut(8)) {
        let guessed = slots[7];
        // In a comment or a string the state stays put, and these loads need not wait in turn.
        if bytes.iter().fold(0, |moved, &byte| moved | (table.step(state, byte) ^ state)) == 0 {
            slots.fill(state);
        } else {
            scan_serially(table, bytes, slots, state);
            state = slots[7];
        }
        if state == guessed {
            return;
        }
    }
}
