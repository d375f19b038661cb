//! Parts of the scanning code, each against a plain loop.

use crate::support::scaled;
use fastrand::Rng;
use lexgen_core::internal::runtime::engines::runs_portable;
use lexgen_core::internal::runtime::scanner::lines::{LineText, Lines, Position};
use lexgen_core::internal::runtime::simd::runs;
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
fn bitmaps_have_the_bits_that_a_plain_loop_sets() {
    let mut rng = Rng::with_seed(0);
    for _ in 0..scaled(20_000) {
        let mut range = || {
            let low = rng.u8(..);
            (low, low.saturating_add(rng.choice([0, 1, 25, 200]).unwrap()))
        };
        let ranges = [range(), range(), range()];
        let window: [u8; 64] = std::array::from_fn(|_| rng.u8(..));
        let mut expected = 0;
        for (index, byte) in window.iter().enumerate() {
            if ranges.iter().any(|&(low, high)| (low..=high).contains(byte)) {
                expected |= 1 << index;
            }
        }
        let ours = [runs::bitmap, runs_portable::bitmap].map(|bitmap| bitmap(&window, &ranges));
        assert_eq!(ours, [expected; 2], "{ranges:?} {window:?}");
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
            LineText { bytes: text.as_bytes(), has_any_line_ends: false },
            Position::default(),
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
