//! Splits Rust or C into rough tokens. Unlike a compiler's lexer it accepts anything, and can start
//! and stop in the middle of a file.

use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    Rust,
    C,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Literal,
    Punctuation,
    Comment,
    Newline,
    /// A string or a comment that runs to the end of the text.
    Unclosed,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_code(&self) -> bool {
        !matches!(self.kind, Kind::Comment | Kind::Newline)
    }

    /// The change in depth is 1 for an opening bracket of any shape, and -1 for a closing one.
    pub fn nesting(&self) -> isize {
        nesting(self.text)
    }
}

fn nesting(word: &str) -> isize {
    match word {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// The index of the bracket that closes the one with which `words` begins.
pub fn closing<'w>(mut words: impl Iterator<Item = &'w str>) -> Option<usize> {
    let mut depth = 0;
    words.position(|word| {
        depth += nesting(word);
        depth == 0
    })
}

/// The tokens of `text` from `at` on.
pub fn tokens(text: &str, mut at: usize, language: Language) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start_matches([' ', '\t', '\r', '\x0C']);
        let start = text.len() - rest.len();
        let first = rest.chars().next()?;
        let (kind, length) =
            first_token(first, rest, language).unwrap_or((Kind::Unclosed, rest.len()));
        at = start + length;
        Some(Token { kind, text: &rest[..length], span: Span::new(start, at) })
    })
}

/// The tokens within `span`, without comments and line breaks.
pub fn code_tokens(text: &str, span: Span, language: Language) -> Vec<Token<'_>> {
    tokens(&text[..span.end], span.start, language).filter(Token::is_code).collect()
}

/// The tokens of a whole text of Rust, without comments and line breaks.
pub fn rust_tokens(text: &str) -> Vec<Token<'_>> {
    code_tokens(text, Span::new(0, text.len()), Language::Rust)
}

/// The kind and the length of the token that begins `rest` with the character `first`, unless that
/// token is never closed.
fn first_token(first: char, rest: &str, language: Language) -> Option<(Kind, usize)> {
    let is_rust = language == Language::Rust;
    // In Rust, a quote may also begin a lifetime or a label.
    let is_character = || !is_rust || rest.starts_with("'\\") || rest.chars().nth(2) == Some('\'');
    Some(match first {
        '\n' => (Kind::Newline, 1),
        '/' if rest.starts_with("//") => (Kind::Comment, rest.find('\n').unwrap_or(rest.len())),
        '/' if rest.starts_with("/*") => (Kind::Comment, comment_length(rest.as_bytes(), is_rust)?),
        '"' => (Kind::Literal, quoted_length(rest.as_bytes(), is_rust)?),
        '\'' if is_character() => (Kind::Literal, quoted_length(rest.as_bytes(), false)?),
        // If these were split, they could read as other operators: `a + ++b` as `a++ + b`.
        ':' | '+' | '-' | '&' | '|' if rest[1..].starts_with(first) => (Kind::Punctuation, 2),
        _ if first.is_ascii_digit() => (Kind::Literal, word_length(rest)),
        _ if is_rust && begins_raw_string(rest) => (Kind::Literal, raw_string_length(rest)?),
        _ if is_in_word(first) => (Kind::Word, word_length(rest)),
        _ => (Kind::Punctuation, first.len_utf8()),
    })
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn word_length(rest: &str) -> usize {
    rest.find(|character| !is_in_word(character)).unwrap_or(rest.len())
}

fn begins_raw_string(rest: &str) -> bool {
    let ([b'r', after @ ..] | [b'b' | b'c', b'r', after @ ..]) = rest.as_bytes() else {
        return false;
    };
    after.iter().find(|&&byte| byte != b'#') == Some(&b'"')
}

fn raw_string_length(rest: &str) -> Option<usize> {
    let (opening, body) = rest.split_once('"')?;
    let hashes = opening.trim_start_matches(['b', 'c', 'r']);
    let (_, after) = body.split_once(&format!("\"{hashes}"))?;
    Some(rest.len() - after.len())
}

fn comment_length(rest: &[u8], nests: bool) -> Option<usize> {
    let mut at = 2;
    let mut depth = 1;
    while depth > 0 {
        match rest.get(at..at + 2)? {
            b"*/" => {
                depth -= 1;
                at += 2;
            }
            b"/*" if nests => {
                depth += 1;
                at += 2;
            }
            _ => at += 1,
        }
    }
    Some(at)
}

/// A literal that may not span lines ends before its line does.
fn quoted_length(rest: &[u8], spans_lines: bool) -> Option<usize> {
    let quote = rest[0];
    let mut at = 1;
    loop {
        match *rest.get(at)? {
            b'\\' => at += 2,
            b'\n' if !spans_lines => return Some(at),
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}
