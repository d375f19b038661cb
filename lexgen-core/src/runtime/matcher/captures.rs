//! Finds a match's captures, once its rule is known.

use super::super::capture_table::{CaptureTable, Offset, ROW_FIELDS, TagStep};
use super::super::core::ops::Range;

/// The offset of a tag that the match has not passed.
pub const UNSET: usize = usize::MAX;

/// A match as it was before any action ran.
#[derive(Clone, Copy)]
pub struct Matched {
    pub start: usize,
    pub end: usize,
    /// A bit for each of its table's assertions that holds.
    pub assertions: usize,
}

/// Capture `n` runs from register `2n` to the next.
#[inline(always)]
pub fn span(registers: &[usize], capture: usize) -> Option<Range<usize>> {
    Some(registers[2 * capture]..registers[2 * capture + 1]).filter(|span| span.start != UNSET)
}

/// Moves the start of `matched`, which is what remains to be divided.
#[inline(always)]
pub fn take_step(step: TagStep, input: &[u8], matched: &mut Matched, registers: &mut [usize]) {
    match step {
        TagStep::Find(stops) => matched.start = find(input, matched.start..matched.end, stops),
        TagStep::Pass => matched.start += 1,
        TagStep::ToEnd => matched.start = matched.end,
        TagStep::Set(register) => registers[register] = matched.start,
    }
}

/// Sets the registers that no step has, which begin `UNSET`. `spare` has as many.
#[inline(always)]
pub fn find_captures(
    table: &CaptureTable<'_>,
    input: &[u8],
    matched: Matched,
    registers: &mut [usize],
    spare: &mut [usize],
) {
    for (register, offset) in registers.iter_mut().zip(table.offsets) {
        *register = match *offset {
            Offset::FromStart(distance) => matched.start + distance,
            Offset::FromEnd(distance) => matched.end - distance,
        };
    }
    if !table.offsets.is_empty() {
        return;
    }
    let (rows, text) = (&table.rows, &input[..matched.end]);
    let (mut state, mut at) = (table.starts.get(matched.assertions) as usize, matched.start);
    loop {
        if rows.get(state + 1) == 1 {
            at =
                find(input, at..text.len(), [rows.get(state + 2) as u8, rows.get(state + 3) as u8]);
        }
        let Some(&byte) = text.get(at) else { break };
        let cell = state + ROW_FIELDS + 2 * usize::from(table.classes[usize::from(byte)]);
        assign(table, rows.get(cell + 1) as usize, at, registers, spare);
        state = rows.get(cell) as usize;
        at += 1;
    }
    assign(table, rows.get(state) as usize, text.len(), registers, spare);
}

#[inline(always)]
fn assign(
    table: &CaptureTable<'_>,
    mut list: usize,
    at: usize,
    registers: &mut [usize],
    old: &mut [usize],
) {
    let mut is_saved = false;
    while let Some(register) = (table.assignments.get(list) as usize).checked_sub(1) {
        // Copies come first in a list, so each reads the value from before it.
        registers[register] = match (table.assignments.get(list + 1) as usize).checked_sub(1) {
            None => at,
            Some(source) => {
                if !core::mem::replace(&mut is_saved, true) {
                    old.copy_from_slice(registers);
                }
                old[source]
            }
        };
        list += 2;
    }
}

/// The first of two bytes within `range`, or its end.
#[inline(always)]
fn find(input: &[u8], range: Range<usize>, stops: [u8; 2]) -> usize {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let zeros = |word: u64| word.wrapping_sub(ONES) & !word & ONES << 7;
    let ([first, second], mut at) = (stops.map(|stop| ONES * u64::from(stop)), range.start);
    while at < range.end {
        let Some(chunk) = input[at..].first_chunk() else {
            return (at..range.end).find(|&at| stops.contains(&input[at])).unwrap_or(range.end);
        };
        let word = u64::from_le_bytes(*chunk);
        match zeros(word ^ first) | zeros(word ^ second) {
            0 => at += 8,
            hits => return range.end.min(at + hits.trailing_zeros() as usize / 8),
        }
    }
    range.end
}
