//! Random enums on random input.

use fastrand::Rng;

trait Rest {
    fn first_is_ascii(&self) -> bool;
}

impl<T: AsRef<[u8]> + ?Sized> Rest for T {
    fn first_is_ascii(&self) -> bool {
        self.as_ref().first().is_some_and(u8::is_ascii)
    }
}

/// Each item's variant and span, and last the span after the end.
type Items = Vec<(Option<Result<u8, ()>>, std::ops::Range<usize>)>;
type Lex = fn(&str, bool) -> Items;

macro_rules! side {
    ($library:ident, $($item:tt)*) => {
        pub mod $library {
            #[allow(unused_imports)]
            use super::super::{Items, Rest};
            use ::$library as library;

            #[derive(library::Logos)]
            $($item)*

            pub fn lex(input: &str, is_partial: bool) -> Items {
                let start = if is_partial { library::Lexer::new_partial } else { library::Lexer::new };
                let mut lexer: library::Lexer<Token> = start(input.as_ref());
                let mut items = Items::new();
                while items.last().is_none_or(|last| last.0.is_some()) {
                    items.push((lexer.next().map(|item| item.map(|it| it as u8)), lexer.span()));
                }
                items
            }
        }
    };
}

macro_rules! enums {
    ($($name:ident: $text:literal { $($item:tt)* })*) => {
        $(mod $name {
            side!(logos, $($item)*);
            side!(lexgen_logos, $($item)*);
        })*
        const ACCEPTED: &[(&str, Lex, Lex)] = &[$(($text, $name::logos::lex, $name::lexgen_logos::lex)),*];
    };
}

include!(concat!(env!("OUT_DIR"), "/enums.rs"));

fn input(rng: &mut Rng, length: usize) -> String {
    let mut alphabet: Vec<char> = "aaabbcAB1 \n\réèÉ€₭?".chars().collect();
    rng.shuffle(&mut alphabet);
    alphabet.truncate(rng.usize(2..alphabet.len()));
    (0..length).map(|_| *rng.choice(&alphabet).unwrap()).collect()
}

fn has_assertions(text: &str) -> bool {
    ["$", "^)", r"\\b", r"\\B", r"\\>"].iter().any(|it| text.contains(it))
}

/// Unoptimized, logos takes stack for each byte of a token.
fn on_a_deep_stack(lex: Lex, input: &str, is_partial: bool) -> Items {
    if input.len() < 100 {
        return lex(input, is_partial);
    }
    lexgen_core::internal::load::with_deep_stack(|| lex(input, is_partial)).unwrap()
}

#[test]
fn items_and_spans_are_those_of_logos() {
    let (mut rng, mut long_errors) = (Rng::with_seed(1), 0);
    for (text, theirs, ours) in ACCEPTED {
        // From 12 on, an input ends at each place in the first two windows of 64 bytes.
        for length in (0..300).map(|it| it % 12).chain(12..132).chain([200, 3000, 3000, 12_000]) {
            let input = input(&mut rng, length);
            let expected = on_a_deep_stack(*theirs, &input, false);
            assert!(ours(&input, false) == expected, "{text}\n{input:?}\n{expected:?}");
            long_errors +=
                expected.iter().filter(|it| it.0 == Some(Err(())) && it.1.len() > 3).count();
        }
    }
    assert!(long_errors > 100);
}

#[test]
fn a_partial_lexer_gives_only_what_more_input_cannot_change() {
    let mut rng = Rng::with_seed(2);
    // A callback that looks at the remainder sees the cut.
    for (text, theirs, ours) in ACCEPTED.iter().filter(|it| !it.0.contains("bump")) {
        for length in (0..200).map(|it| it % 12).chain([5000]) {
            let head = input(&mut rng, length);
            let mut items = ours(&head, true);
            if !has_assertions(text) {
                assert_eq!(items, on_a_deep_stack(*theirs, &head, true), "{text}\n{head:?}");
            }
            items.pop();
            let whole = head.clone() + &input(&mut rng, length % 3);
            assert!(
                on_a_deep_stack(*theirs, &whole, false).starts_with(&items),
                "{text}\n{head:?} of {whole:?}"
            );
        }
    }
}

#[test]
fn what_logos_refuses_is_refused() {
    let mut ties = 0;
    // Some assertions that can never hold are refused there, and match nothing here.
    for text in REFUSED.iter().filter(|text| !has_assertions(text)) {
        let output = lexgen_core::internal::expand::derive(text.parse().unwrap()).to_string();
        assert!(output.contains("compile_error"), "{text}");
        ties += usize::from(output.contains("both match"));
    }
    assert!(ties > 10);
}
