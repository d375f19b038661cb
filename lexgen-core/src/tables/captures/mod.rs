//! A rule's way to find its captures, as the scanning code wants it.

mod steps;

use super::Array;
use crate::automata::tagged::TaggedDfa;
use crate::capture_plan::CapturePlan;
use crate::runtime::capture_table::{Assertion, CaptureTable, Offset, ROW_FIELDS, TagStep};
use crate::runtime::grammar::{Before, Condition};
use regex_syntax::hir::Look;
use steps::{leading_steps, stops};

#[derive(Default)]
pub struct OwnedCaptureTable {
    offsets: Vec<Offset>,
    assertions: Vec<Assertion>,
    starts: Array,
    classes: Vec<u8>,
    rows: Array,
    assignments: Array,
    pub register_count: usize,
    /// These come first.
    pub steps: Vec<TagStep>,
    /// They find all the captures, so the rest is not used.
    pub has_only_steps: bool,
}

fn assertion(look: Look) -> Assertion {
    let after =
        |befores: &[Before]| Assertion::Start(befores.iter().map(|&it| 1 << it as u8).sum());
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
            CapturePlan::Search(dfa) => OwnedCaptureTable::of(dfa),
        }
    }

    fn of(dfa: &TaggedDfa) -> Self {
        let (steps, rest) = leading_steps(dfa);
        let Some(rest) = rest else {
            return OwnedCaptureTable {
                steps,
                has_only_steps: true,
                register_count: dfa.register_count,
                ..OwnedCaptureTable::default()
            };
        };
        let starts = if dfa.starts.len() == 1 { &[rest] } else { &dfa.starts[..] };
        let (mut places, mut assignments) = (Vec::new(), Vec::new());
        for list in &dfa.assignments {
            let mut list = list.clone();
            list.sort_by_key(|(_, source)| source.is_none());
            places.push(assignments.len() as u32);
            let pairs = list
                .iter()
                .map(|&(register, source)| [register + 1, source.map_or(0, |it| it + 1)]);
            assignments.extend(pairs.flatten().chain([0]).map(|number| number as u32));
        }
        let (count, members) = (dfa.classes.count(), dfa.classes.members());
        let width = (ROW_FIELDS + 2 * count) as u32;
        let mut rows = Vec::new();
        for (state, row) in dfa.moves.chunks(count).enumerate() {
            rows.push(places[dfa.endings[state] as usize]);
            let bytes = stops(dfa, state as u32, &members);
            rows.extend(bytes.map_or([0; 3], |[first, second]| [1, first.into(), second.into()]));
            rows.extend(
                row.iter().flat_map(|&(target, list)| [target * width, places[list as usize]]),
            );
        }
        OwnedCaptureTable {
            offsets: Vec::new(),
            assertions: dfa.looks.iter().copied().map(assertion).collect(),
            starts: Array::of(&starts.iter().map(|start| start * width).collect::<Vec<_>>()),
            classes: dfa.classes.of.to_vec(),
            rows: Array::of(&rows),
            assignments: Array::of(&assignments),
            register_count: dfa.register_count,
            steps,
            has_only_steps: false,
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
