//! A lexer for Rust, with one token for each punctuation character, as in a macro's input.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// Keywords too.
    Name,
    Lifetime,
    Number,
    Character,
    String,
    DocComment,
    Punctuation,
    Open,
    Close,
}

include!(concat!(env!("OUT_DIR"), "/rust.rs"));

/// Takes the rest of a raw string into the token. No pattern can count its `#`s.
fn raw_string(lex: &mut Rust<'_>) -> Result<Token, RustError> {
    let closer = format!("\"{}", "#".repeat(lex.text().matches('#').count()));
    let Some(length) = lex.rest().find(&closer) else {
        lex.advance(lex.rest().len());
        return Err(lex.error("this raw string is never closed"));
    };
    lex.advance(length + closer.len());
    let suffix = lex.rest().find(|it: char| !it.is_alphanumeric() && it != '_');
    lex.advance(suffix.unwrap_or(lex.rest().len()));
    Ok(Token::String)
}

/// Ends a block comment, whose whole text `more` has kept.
fn block_comment(text: &str) -> Option<Token> {
    let is_outer = text.starts_with("/**") && !text.starts_with("/***") && text != "/**/";
    (is_outer || text.starts_with("/*!")).then_some(Token::DocComment)
}
