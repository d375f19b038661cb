//! Turns an action's `CapturePlan` into the tables and steps that the scanner follows.

mod steps;

use super::Array;
use crate::automata::tagged::{Assignment, TaggedDfa};
use crate::capture_plan::CapturePlan;
use crate::runtime::capture_table::{Assertion, CaptureTable, Offset, ROW_FIELDS, TagStep};
use crate::runtime::grammar::{Before, Condition};
use regex_syntax::hir::Look;
use steps::{leading_steps, stops};

/// Owns the tables behind `CaptureTable`, which explains the private fields.
#[derive(Default)]
pub struct OwnedCaptureTable {
    offsets: Vec<Offset>,
    assertions: Vec<Assertion>,
    starts: Array,
    classes: Vec<u8>,
    rows: Array,
    assignments: Array,
    pub register_count: usize,
    /// These steps are taken before the table is used.
    pub steps: Vec<TagStep>,
    /// The steps find all the captures, so the table is empty.
    pub has_only_steps: bool,
}

fn assertion(look: Look) -> Assertion {
    let after = |befores: &[Before]| {
        let bits = befores.iter().map(|&before| 1 << before as u8);
        Assertion::Start(bits.sum())
    };
    match look {
        Look::Start => after(&[Before::Nothing]),
        Look::StartLF => after(&[Before::Nothing, Before::LineFeed]),
        Look::StartCRLF => after(&[Before::Nothing, Before::LineFeed, Before::Return]),
        Look::End => Assertion::End(Condition::InputEnd),
        Look::EndLF => Assertion::End(Condition::LineEnd),
        Look::EndCRLF => Assertion::End(Condition::AnyLineEnd),
        Look::WordAscii => Assertion::End(Condition::AsciiWordBoundary),
        _ => Assertion::End(Condition::WordBoundary),
    }
}

impl OwnedCaptureTable {
    pub fn new(plan: &CapturePlan) -> Self {
        match plan {
            CapturePlan::Fixed(offsets) => OwnedCaptureTable {
                offsets: offsets.clone(),
                register_count: offsets.len(),
                ..OwnedCaptureTable::default()
            },
            CapturePlan::Search(dfa) => OwnedCaptureTable::of_dfa(dfa),
        }
    }

    fn of_dfa(dfa: &TaggedDfa) -> Self {
        let (steps, next_state) = leading_steps(dfa);
        let mut table = OwnedCaptureTable {
            register_count: dfa.register_count,
            steps,
            ..OwnedCaptureTable::default()
        };
        let Some(next_state) = next_state else {
            table.has_only_steps = true;
            return table;
        };

        // A state is named by the index of its row, and a list of assignments by its offset.
        let row_length = (ROW_FIELDS + 2 * dfa.classes.count()) as u32;
        let (assignments, list_offsets) = assignment_lists(dfa);
        let members = dfa.classes.members();
        let mut rows = Vec::new();
        for (state, &ending) in (0..).zip(&dfa.endings) {
            rows.push(list_offsets[ending as usize]);
            match stops(dfa, state, &members) {
                Some([first, second]) => rows.extend([1, first.into(), second.into()]),
                None => rows.extend([0, 0, 0]),
            }
            for cell in dfa.row(state) {
                rows.push(cell.target * row_length);
                rows.push(list_offsets[cell.assignments as usize]);
            }
        }

        // The table goes on where the steps leave off. With several starts there are no steps.
        let starts = if dfa.starts.len() == 1 { &[next_state] } else { &dfa.starts[..] };
        let start_rows: Vec<u32> = starts.iter().map(|start| start * row_length).collect();
        OwnedCaptureTable {
            assertions: dfa.looks.iter().copied().map(assertion).collect(),
            starts: Array::of(&start_rows),
            classes: dfa.classes.of.to_vec(),
            rows: Array::of(&rows),
            assignments: Array::of(&assignments),
            ..table
        }
    }

    pub fn view(&self) -> CaptureTable<'_> {
        CaptureTable {
            offsets: &self.offsets,
            assertions: &self.assertions,
            starts: self.starts.view(),
            classes: &self.classes,
            rows: self.rows.view(),
            assignments: self.assignments.view(),
        }
    }
}

/// Builds `CaptureTable::assignments`, and gives the offset of each of the DFA's lists in it.
fn assignment_lists(dfa: &TaggedDfa) -> (Vec<u32>, Vec<u32>) {
    let mut numbers = Vec::new();
    let mut offsets = Vec::new();
    for list in &dfa.assignments {
        offsets.push(numbers.len() as u32);
        // The copies come first, so that they read their sources before those are set.
        let mut list = list.clone();
        list.sort_by_key(|assignment| assignment.source.is_none());
        for Assignment { register, source } in list {
            numbers.push(register as u32 + 1);
            numbers.push(source.map_or(0, |source| source as u32 + 1));
        }
        numbers.push(0);
    }
    (numbers, offsets)
}
