//! `batch_portable` with no branch for each token, by the shuffles of SSSE3 or NEON.
//!
//! One pass packs the boundaries out of each eight states, and a second the tokens that are not
//! skipped out of each eight boundaries.

#![allow(unsafe_code)]

use super::super::engines::batch_portable::{self, Batch, CAPACITY};
use super::super::grammar::Folded;
use super::vectors::Processor;

/// The cell of a state in some column.
#[inline(always)]
fn cell(table: &Folded<'_>, offset: usize) -> u16 {
    debug_assert!(offset + 2 <= table.cells.len());
    // SAFETY: a state comes only from a cell or from the starts, and lies within every column.
    u16::from_le_bytes(unsafe { *table.cells.as_ptr().add(offset).cast::<[u8; 2]>() })
}

/// As `batch_portable::step`.
#[inline(always)]
pub fn step(table: &Folded<'_>, state: usize, byte: u8) -> usize {
    usize::from(cell(table, table.columns[usize::from(byte)].wrapping_add(state as u32) as usize))
}

/// As `batch_portable::read_next`.
#[inline(always)]
pub fn read_next(batch: &mut Batch, table: &Folded<'_>, states: &[u8], end: usize) {
    if let Some(processor) = Processor::detect() {
        // SAFETY: `processor` shows that the target feature is there.
        unsafe { pack(processor, batch, (table.first_limit, table.skipped), states, end) };
        for state in &mut batch.actions[..batch.count] {
            *state = cell(table, usize::from(*state));
        }
        return;
    }
    batch_portable::read_next(batch, table, states, end);
}

/// For each mask of eight entries: the shuffle that packs them, their indexes, and their count.
static PACKINGS: ([[u8; 16]; 256], [[u16; 8]; 256], [u8; 256]) = {
    let (mut shuffles, mut indexes, mut counts) = ([[0; 16]; 256], [[0; 8]; 256], [0; 256]);
    let mut step = 0;
    while step < 256 * 8 {
        let (mask, index) = (step / 8, step % 8);
        if mask >> index & 1 == 1 {
            let place = counts[mask] as usize;
            shuffles[mask][2 * place] = 2 * index as u8;
            shuffles[mask][2 * place + 1] = 2 * index as u8 + 1;
            indexes[mask][place] = index as u16;
            counts[mask] += 1;
        }
        step += 1;
    }
    (shuffles, indexes, counts)
};

/// The offsets of one round. It may add as many entries.
const ROUND: usize = 32;
/// Bounds the entries, and as a mask shows the compiler that a round has room.
const ROOM: usize = CAPACITY / 2;

/// Leaves each token's last state in the place of its action.
///
/// # Safety
/// None beyond what a `Processor` shows.
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3"))]
unsafe fn pack(
    processor: Processor,
    batch: &mut Batch,
    (first_limit, skipped): (u16, (u16, u16)),
    states: &[u8],
    end: usize,
) {
    batch.first_boundary = batch.last_boundary;
    pack_boundaries(processor, batch, first_limit, states, end);
    if let Some(&last) = batch.ends[..batch.count].last() {
        batch.last_boundary = usize::from(last);
    }
    pack_tokens(processor, batch, skipped);
}

#[inline(always)]
fn pack_boundaries(on: Processor, batch: &mut Batch, first_limit: u16, states: &[u8], end: usize) {
    let (mut count, mut read) = (0, batch.read);
    let (limit, mut base) = (on.splat(first_limit), on.splat(read as u16));
    while read < end && count < ROOM {
        let round = &states[2 * (read - 1)..][..2 * (ROUND + 1)];
        for group in 0..ROUND / 8 {
            let mask = usize::from(on.load_bytes(&round[16 * group + 2..]).below(limit));
            let before = on.load_bytes(&round[16 * group..]);
            before.shuffled(&PACKINGS.0[mask]).store(&mut batch.actions[count..]);
            on.load(&PACKINGS.1[mask]).plus(base).store(&mut batch.ends[count..]);
            base = base.plus(on.splat(8));
            count += usize::from(PACKINGS.2[mask] & 0xF);
        }
        read += ROUND;
    }
    // The last round has read what an earlier block left beyond the end.
    while count > 0 && usize::from(batch.ends[count - 1]) >= end {
        count -= 1;
    }
    batch.count = count;
    batch.read = read;
}

#[inline(always)]
fn pack_tokens(on: Processor, batch: &mut Batch, skipped: (u16, u16)) {
    let (total, mut kept) = (batch.count.min(ROOM + ROUND), 0);
    let mut previous = on.splat(batch.first_boundary as u16);
    // This moves the skipped states to the bottom of the signed numbers.
    let (bias, width) = (on.splat(0x8000 - skipped.0), on.splat(0x8000 + (skipped.1 - skipped.0)));
    for group in 0..total.div_ceil(8) {
        let (index, is_there) =
            (8 * group, if group < total / 8 { 0xFF } else { (1 << (total % 8)) - 1 });
        let (states, ends) = (on.load(&batch.actions[index..]), on.load(&batch.ends[index..]));
        let mask = usize::from(!states.plus(bias).below(width)) & is_there;
        let (shuffle, at) = (&PACKINGS.0[mask], kept);
        ends.after(previous).shuffled(shuffle).store(&mut batch.starts[at..]);
        ends.shuffled(shuffle).store(&mut batch.ends[at..]);
        states.shuffled(shuffle).store(&mut batch.actions[at..]);
        kept += usize::from(PACKINGS.2[mask]);
        previous = ends;
    }
    batch.count = kept;
}
