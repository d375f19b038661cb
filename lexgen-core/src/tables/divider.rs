//! A rule's way to find its captures, as the scanning code wants it.

use super::Array;
use crate::automata::byte_set::ByteSet;
use crate::automata::tagged::TaggedDfa;
use crate::division::Division;
use crate::runtime::grammar::{Assertion, Before, Condition, DIVIDER_FIELDS, Divider, Offset};
use regex_syntax::hir::Look;

#[derive(Default)]
pub struct Table {
    offsets: Vec<Offset>,
    assertions: Vec<Assertion>,
    starts: Array,
    classes: Vec<u8>,
    rows: Array,
    assignments: Array,
    pub register_count: usize,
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

/// The row's last three fields. The text is known to match, so a byte that leads nowhere is no stop.
fn stops(state: usize, row: &[(u32, u32)], members: &[ByteSet]) -> [u32; 3] {
    let stays = (state as u32, 0);
    let leaving = row.iter().zip(members).filter(|(cell, _)| **cell != stays && cell.0 != 0);
    let leaving = leaving.fold(ByteSet::default(), |set, (_, &bytes)| set.union(bytes));
    if leaving.count() > 2 || !row.contains(&stays) {
        return [0; 3];
    }
    let mut bytes = (0..=u8::MAX).filter(|&byte| leaving.contains(byte)).map(u32::from);
    let first = bytes.next().unwrap_or(0);
    [1, first, bytes.next().unwrap_or(first)]
}

impl Table {
    pub fn new(division: &Division) -> Self {
        match division {
            Division::Fixed(offsets) => Table {
                offsets: offsets.clone(),
                register_count: offsets.len(),
                ..Table::default()
            },
            Division::Search(dfa) => Table::of(dfa),
        }
    }

    fn of(dfa: &TaggedDfa) -> Self {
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
        let width = (DIVIDER_FIELDS + 2 * count) as u32;
        let mut rows = Vec::new();
        for (state, row) in dfa.moves.chunks(count).enumerate() {
            rows.push(places[dfa.endings[state] as usize]);
            rows.extend(stops(state, row, &members));
            rows.extend(
                row.iter().flat_map(|&(target, list)| [target * width, places[list as usize]]),
            );
        }
        Table {
            offsets: Vec::new(),
            assertions: dfa.looks.iter().copied().map(assertion).collect(),
            starts: Array::of(&dfa.starts.iter().map(|start| start * width).collect::<Vec<_>>()),
            classes: dfa.classes.of.to_vec(),
            rows: Array::of(&rows),
            assignments: Array::of(&assignments),
            register_count: dfa.register_count,
        }
    }

    pub fn view(&self) -> Divider<'_> {
        Divider {
            offsets: &self.offsets,
            assertions: &self.assertions,
            starts: self.starts.view(),
            classes: &self.classes,
            rows: self.rows.view(),
            assignments: self.assignments.view(),
        }
    }
}
