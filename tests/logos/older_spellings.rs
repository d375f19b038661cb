//! What logos 0.16 no longer takes, or cannot do.

use lexgen_logos::Logos;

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
