//! Splits Rust or C into rough tokens: enough to find where code ends and what it mentions.
//! Unlike a compiler's lexer it accepts anything, and can stop in the middle of a file.

use crate::diagnostic::{Diagnostic, Span};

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

    /// 1 for an opening bracket of any shape, -1 for a closing one.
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

/// Where the bracket that `words` begins with is closed.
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
        let (kind, length) = measure(rest, language)?;
        let (kind, length) = length.map_or((Kind::Unclosed, rest.len()), |length| (kind, length));
        at = start + length;
        Some(Token { kind, text: &rest[..length], span: Span::new(start, at) })
    })
}

/// The tokens within `span`, without comments and line breaks.
pub fn code_tokens(text: &str, span: Span, language: Language) -> Vec<Token<'_>> {
    tokens(&text[..span.end], span.start, language).filter(Token::is_code).collect()
}

/// The same for a whole text of Rust.
pub fn rust_tokens(text: &str) -> Vec<Token<'_>> {
    code_tokens(text, Span::new(0, text.len()), Language::Rust)
}

/// The first token's kind and, if it is closed, its length.
fn measure(rest: &str, language: Language) -> Option<(Kind, Option<usize>)> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let first = rest.chars().next()?;
    let is_rust = language == Language::Rust;
    Some(match first {
        '\n' => (Kind::Newline, Some(1)),
        '/' if rest.starts_with("//") => (Kind::Comment, rest.find('\n').or(Some(rest.len()))),
        '/' if rest.starts_with("/*") => (Kind::Comment, comment_length(rest.as_bytes(), is_rust)),
        '"' => (Kind::Literal, quoted_length(rest.as_bytes(), is_rust)),
        '\'' if !is_rust || rest.starts_with("'\\") || rest.chars().nth(2) == Some('\'') => {
            (Kind::Literal, quoted_length(rest.as_bytes(), false))
        }
        // Split, these could read as other operators: `a + ++b` as `a++ + b`.
        ':' | '+' | '-' | '&' | '|' if rest[1..].starts_with(first) => (Kind::Punctuation, Some(2)),
        _ if is_word(first) => {
            let (word, after) = rest.split_at(rest.find(|it| !is_word(it)).unwrap_or(rest.len()));
            let hashes = after.len() - after.trim_start_matches('#').len();
            if is_rust && matches!(word, "r" | "br" | "cr") && after[hashes..].starts_with('"') {
                let (body, closer) = (word.len() + hashes + 1, format!("\"{}", &after[..hashes]));
                (Kind::Literal, rest[body..].find(&closer).map(|at| body + at + closer.len()))
            } else {
                (if first.is_ascii_digit() { Kind::Literal } else { Kind::Word }, Some(word.len()))
            }
        }
        _ => (Kind::Punctuation, Some(first.len_utf8())),
    })
}

fn comment_length(rest: &[u8], nests: bool) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        match rest.get(at..at + 2)? {
            b"*/" => (at, depth) = (at + 2, depth - 1),
            b"/*" if nests => (at, depth) = (at + 2, depth + 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// A literal that may not span lines ends before its line does.
fn quoted_length(rest: &[u8], spans_lines: bool) -> Option<usize> {
    let mut at = 1;
    loop {
        match *rest.get(at)? {
            b'\\' => at += 2,
            b'\n' if !spans_lines => return Some(at),
            byte if byte == rest[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// Refuses code that would overflow the stack of `syn`, which recurses once for each bracket
/// and may do so for each operator.
pub fn check_depth(tokens: &[Token<'_>], span: Span) -> Result<(), Diagnostic> {
    const BRACKET_WEIGHT: usize = 8;
    const LIMIT: usize = 2000;
    let (mut outer, mut depth) = (Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let begins_item = index > 0
            && tokens[index - 1].text == "}"
            && !matches!(token.text, "else" | "as")
            && (token.kind != Kind::Punctuation || token.text == "#");
        if begins_item || matches!(token.text, ";" | ",") {
            depth = outer.last().map_or(0, |depth| depth + BRACKET_WEIGHT);
        }
        match token.nesting() {
            1 => {
                outer.push(depth);
                depth += BRACKET_WEIGHT;
            }
            -1 => depth = outer.pop().unwrap_or(0) + 1,
            _ => depth += 1,
        }
        if depth > LIMIT {
            return Err(Diagnostic::error(span, "this code nests too deeply")
                .help("move it into a function in a file of its own"));
        }
    }
    Ok(())
}
