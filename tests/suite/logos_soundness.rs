//! Safe code cannot make `lexgen-logos` give a slice beyond its source or within a character.

use lexgen_logos::{Lexer, Logos, Source};
use std::cell::Cell;
use std::ops::Deref;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The lexer's own check must refuse, and not one that only a debug build makes.
fn assert_refused<T>(take_slice: impl FnOnce() -> T) {
    let panic = catch_unwind(AssertUnwindSafe(take_slice)).err().expect("a slice was given");
    let message = panic.downcast_ref::<String>().map(String::as_str);
    let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap();
    assert!(message.contains("between boundaries"), "{message}");
}

#[test]
fn a_slice_is_the_one_that_get_gives() {
    for text in ["", "a", "é", "a\u{7F}\u{80}\u{7FF}€\u{10FFFF}z"] {
        let offsets = || (0..text.len() + 3).chain([usize::MAX]);
        for range in offsets().flat_map(|start| offsets().map(move |end| start..end)) {
            assert_eq!(Source::slice(text, range.clone()), text.get(range.clone()));
            let bytes = text.as_bytes();
            assert_eq!(Source::slice(bytes, range.clone()), bytes.get(range));
        }
    }
}

#[test]
fn a_source_that_changes_is_caught() {
    struct Changing(Cell<&'static str>);
    impl Deref for Changing {
        type Target = str;
        fn deref(&self) -> &str {
            self.0.get()
        }
    }
    struct Token;
    impl<'s> Logos<'s> for Token {
        type Extras = ();
        type Source = Changing;
        type Error = ();
        fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
            lexer.bump(2);
            Some(Ok(Token))
        }
    }

    for later in ["a", "aé"] {
        let source = Changing(Cell::new("abc"));
        let mut lexer = Token::lexer(&source);
        lexer.next();
        assert_eq!(lexer.slice(), "ab");
        source.0.set(later);
        assert_refused(|| lexer.slice());
        assert_refused(|| lexer.remainder());
        // SAFETY: the source gave this piece a moment ago, which is all that a caller can check.
        assert_refused(|| unsafe { source.slice_unchecked(0..2) });
    }
}

/// Tables from `__private` can do no more harm than these, which end a token at any byte.
#[test]
fn rules_that_split_a_character_are_caught() {
    #[derive(Logos)]
    #[logos(crate = lexgen_logos, source = String)]
    enum Token {
        #[regex(b"[\x00-\xFF]")]
        Byte,
    }

    let source = String::from("é");
    let mut lexer = Token::lexer(&source);
    for span in [0..1, 1..2] {
        lexer.next();
        assert_eq!(lexer.span(), span);
        assert_refused(|| lexer.slice());
    }
}
