//! Parts of the scanning code, each against a plain loop.

use crate::support::scaled;
use fastrand::Rng;
use lexgen_core::internal::runtime::engines::batch_portable::{self, Batch, WORD};
use lexgen_core::internal::runtime::engines::runs_portable;
use lexgen_core::internal::runtime::grammar::{Folded, Numbers, SKIP};
use lexgen_core::internal::runtime::scanner::lines::{Lines, Place, Text};
use lexgen_core::internal::runtime::simd::{batches, runs};
use lexgen_core::internal::runtime::storage::inline;

#[test]
fn runs_end_where_a_plain_loop_says() {
    let mut rng = Rng::with_seed(0);
    let edges = [0, 1, 9, 10, 0x1F, b' ', b'0', b'a', 0x7E, 0x7F, 0x80, 0x81, 0xFE, 0xFF];
    for _ in 0..scaled(100_000) {
        let mut range = |_| {
            let (a, b) = (rng.choice(edges).unwrap(), rng.choice(edges).unwrap());
            if rng.bool() { (a, a) } else { (a.min(b), a.max(b)) }
        };
        let ranges: Vec<(u8, u8)> = (0..3).map(&mut range).collect();
        let inside = rng.bool();
        let stays =
            |byte: &u8| ranges.iter().any(|range| (range.0..=range.1).contains(byte)) == inside;
        let mut byte = |_| {
            (0..6).map(|_| rng.choice(edges).unwrap()).find(stays).unwrap_or_else(|| rng.u8(..))
        };
        let mut input: Vec<u8> = (0..50).map(&mut byte).collect();
        input.truncate(rng.usize(..=50));
        let at = rng.usize(..=input.len());
        let expected = at + input[at..].iter().take_while(|byte| stays(byte)).count();
        let ours = [runs::skip, runs_portable::skip].map(|skip| skip(&input, at, &ranges, inside));
        assert_eq!(ours, [expected; 2], "{ranges:?} {inside} {input:?} from {at}");
    }
}

#[test]
fn batches_hold_what_a_plain_loop_finds() {
    let mut rng = Rng::with_seed(0);
    for end in (3..100).chain([1000, 5000, 5826]) {
        let (first_limit, skipped) = (2 * rng.u16(1..9), (2 * rng.u16(..5), 2 * rng.u16(4..9)));
        let verdict =
            |state| if (skipped.0..skipped.1).contains(&state) { SKIP } else { state + 7 };
        let cells: Vec<u8> = (0..9).flat_map(|number| verdict(2 * number).to_le_bytes()).collect();
        let table = Folded {
            columns: &[0; 256],
            cells: &cells,
            column_length: cells.len(),
            first_limit,
            skipped,
            shortest_input: 0,
            has_direct_code: false,
            undecided: None,
            starts: Numbers { width: 1, bytes: &[] },
        };
        let states: Vec<u16> = (0..end + WORD).map(|_| 2 * rng.u16(..9)).collect();
        let boundaries: Vec<usize> =
            (2..end).filter(|&at| at == 2 || states[at] < first_limit).collect();
        let tokens = boundaries
            .windows(2)
            .map(|it| [it[0] as u16, it[1] as u16, verdict(states[it[1] - 1])]);
        let expected: Vec<[u16; 3]> = tokens.filter(|token| token[2] != SKIP).collect();
        let bytes: Vec<u8> = states.iter().flat_map(|state| state.to_le_bytes()).collect();
        for read_next in [batch_portable::read_next, batches::read_next] {
            let (mut batch, mut found) = (Batch::EMPTY, Vec::new());
            batch.seek(2);
            while batch.read < end {
                read_next(&mut batch, &table, &bytes, end);
                found.extend(
                    (0..batch.count)
                        .map(|it| [batch.starts[it], batch.ends[it], batch.actions[it]]),
                );
            }
            assert_eq!((&found, Some(&batch.last_boundary)), (&expected, boundaries.last()));
        }
    }
}

#[test]
fn lines_are_found_in_any_order() {
    let mut rng = Rng::with_seed(0);
    let text: String =
        (0..2000).map(|_| rng.choice(['a', 'é', '語', ' ', '\n']).unwrap()).collect();
    let (lines, starts) =
        (Lines::default(), text.char_indices().map(|(at, _)| at).collect::<Vec<_>>());
    let mut index = 0_usize;
    for _ in 0..2000 {
        index = if rng.bool() {
            rng.usize(..starts.len())
        } else {
            index.saturating_sub(rng.usize(..3))
        };
        let before = &text[..starts[index]];
        let expected =
            (before.matches('\n').count(), before.rsplit('\n').next().unwrap().chars().count());
        let place = lines.locate(
            Text { bytes: text.as_bytes(), has_any_line_ends: false },
            Place::default(),
            starts[index],
        );
        assert_eq!((place.line, place.column), expected);
    }
}

#[test]
fn an_inline_list_refuses_what_does_not_fit() {
    let mut list = inline::List::default();
    let accepted = (0..100).filter(|&item| inline::push(&mut list, item)).count();
    assert_eq!((accepted, list.last()), (64, Some(&63)));
}
