//! What logos 0.16 no longer takes, or cannot do.

use lexgen_logos::{Logos, Source};

#[derive(Logos, Debug, PartialEq)]
#[logos(crate = lexgen_logos, source = [u8], skip "#.*")]
enum Old {
    #[token("as", ignore(ascii_case))]
    As,
    #[regex("[k-m]é", ignore(ascii_case))]
    Class,
    #[regex(r"/\*([^*]|\*[^/])*\*/")]
    Comment,
    #[token("/")]
    #[token("*")]
    Sign,
}

#[test]
fn only_ascii_letters_lose_their_case() {
    let first = |input: &str| Old::lexer(input.as_bytes()).next();
    assert_eq!(["aS", "Ké", "#x"].map(first), [Some(Ok(Old::As)), Some(Ok(Old::Class)), None]);
    assert_eq!(["aſ", "\u{212A}é", "kÉ"].map(first), [const { Some(Err(())) }; 3]);
}

/// With each `/` reading to the end, this would take hours.
#[test]
fn unclosed_comments_take_linear_time() {
    let input = "/* ".repeat(200_000).replace(' ', "as");
    assert_eq!(Old::lexer(input.as_bytes()).count(), 600_000);
}

#[test]
fn a_long_token_needs_no_stack() {
    let input = format!("/*{}*/", "a*".repeat(2_000_000) + "a");
    assert_eq!(Old::lexer(input.as_bytes()).collect::<Vec<_>>(), [Ok(Old::Comment)]);
}

#[test]
fn a_pattern_that_can_match_nothing_has_the_priority_0() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, skip " *")]
    enum Piece {
        #[token(";")]
        Stop,
        #[regex("[a-z]*")]
        Word,
        #[regex("[x-z]", priority = 1)]
        Axis,
    }
    use Piece::{Axis, Stop, Word};

    let items: Vec<_> = Piece::lexer("ab;; x?xy").spanned().collect();
    let expected = [Ok(Word), Ok(Stop), Ok(Stop), Ok(Axis), Err(()), Ok(Word)];
    let spans = [0..2, 2..3, 3..4, 5..6, 6..7, 7..9];
    assert_eq!(items, expected.into_iter().zip(spans).collect::<Vec<_>>());
}

#[test]
fn the_source_may_be_another_type() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(crate = lexgen_logos, source = String)]
    enum Piece<'a> {
        #[regex("[a-zé]+")]
        Word(&'a str),
    }

    // An error ends where the source has a boundary, although `è` begins as `é` does.
    let source = String::from("aéè€b");
    let items: Vec<_> = Piece::lexer(&source).spanned().collect();
    let words = [Piece::Word("aé"), Piece::Word("b")];
    let [first, last] = words.map(Ok);
    assert_eq!(items, [(first, 0..3), (Err(()), 3..5), (Err(()), 5..8), (last, 8..9)]);
    // SAFETY: the source has nine bytes.
    assert_eq!(unsafe { source.read_byte_unchecked(8) }, b'b');
}
