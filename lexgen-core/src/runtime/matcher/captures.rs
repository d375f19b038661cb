//! Finds a match's captures, once its rule is known.
//!
//! Each end of a capture is a tag, whose offset is kept in a register. Where a rule leaves no
//! choice, the tags lie at fixed offsets, or a few `TagStep`s reach them. Otherwise a tagged DFA
//! reads the match again, and assigns registers on its moves.

use super::super::capture_table::{
    CaptureTable, FINAL_LIST, HAS_STOPS, Offset, ROW_FIELDS, STOPS, TagStep,
};
use super::super::core::ops::Range;

/// The offset of a tag that the match has not passed.
pub const UNSET: usize = usize::MAX;

/// A match as it was before any action ran.
#[derive(Clone, Copy)]
pub struct Matched {
    pub start: usize,
    pub end: usize,
    /// A bit is set for each of its table's assertions that holds.
    pub assertions: usize,
}

/// Capture `n` runs from register `2n` to the next.
#[inline(always)]
pub fn span(registers: &[usize], capture: usize) -> Option<Range<usize>> {
    let span = registers[2 * capture]..registers[2 * capture + 1];
    if span.start == UNSET { None } else { Some(span) }
}

/// Takes one step. `matched` is the part of the match that no step has passed yet.
#[inline(always)]
pub fn take_step(step: TagStep, input: &[u8], matched: &mut Matched, registers: &mut [usize]) {
    match step {
        TagStep::Find(stops) => matched.start = find(input, matched.start..matched.end, stops),
        TagStep::Pass => matched.start += 1,
        TagStep::ToEnd => matched.start = matched.end,
        TagStep::Set(register) => registers[register] = matched.start,
    }
}

/// Sets the registers that no step has set, which begin as `UNSET`. `spare` is as long as they are.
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

    let rows = &table.rows;
    let text = &input[..matched.end];
    let mut state = table.starts.get(matched.assertions) as usize;
    let mut at = matched.start;
    loop {
        // If only two bytes lead out of this state, skip to the first of them.
        if rows.get(state + HAS_STOPS) == 1 {
            let stops = [rows.get(state + STOPS) as u8, rows.get(state + STOPS + 1) as u8];
            at = find(input, at..text.len(), stops);
        }
        // Make the assignments of the next byte's move, and go to its target.
        let Some(&byte) = text.get(at) else { break };
        let cell = state + ROW_FIELDS + 2 * usize::from(table.classes[usize::from(byte)]);
        assign(table, rows.get(cell + 1) as usize, at, registers, spare);
        state = rows.get(cell) as usize;
        at += 1;
    }
    assign(table, rows.get(state + FINAL_LIST) as usize, text.len(), registers, spare);
}

/// Tells whether two sets of assertions are sure to give `text` the same captures. They are if the
/// DFA makes the same assignments from both their start states.
pub fn are_alike(table: &CaptureTable<'_>, text: &[u8], assertions: [usize; 2]) -> bool {
    let field = |state: usize, index: usize| table.rows.get(state + index) as usize;
    let [mut first, mut second] = assertions.map(|set| table.starts.get(set) as usize);
    for &byte in text {
        let cell = ROW_FIELDS + 2 * usize::from(table.classes[usize::from(byte)]);
        if field(first, cell + 1) != field(second, cell + 1) {
            return false;
        }
        first = field(first, cell);
        second = field(second, cell);
    }
    field(first, FINAL_LIST) == field(second, FINAL_LIST)
}

/// Makes the assignments of one list, at the offset `at`.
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
        let source = (table.assignments.get(list + 1) as usize).checked_sub(1);
        registers[register] = match source {
            None => at,
            Some(source) => {
                // Copies come first in a list, so each reads the value from before the list.
                if !is_saved {
                    old.copy_from_slice(registers);
                    is_saved = true;
                }
                old[source]
            }
        };
        list += 2;
    }
}

/// Finds the first of two bytes within `range`, or else its end, eight bytes at a time.
#[inline(always)]
fn find(input: &[u8], range: Range<usize>, stops: [u8; 2]) -> usize {
    const ONES: u64 = 0x0101_0101_0101_0101;
    // The lowest bit of the result lies in the lowest byte of `word` that is zero.
    let zeros = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
    let [first, second] = stops.map(|stop| ONES * u64::from(stop));
    let mut at = range.start;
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
