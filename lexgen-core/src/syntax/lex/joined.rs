//! Stretches of a `.l` file that are read as one piece of code.

use crate::diagnostic::{Diagnostic, Span};
use crate::source::Source;
use crate::syntax::code::rust::parse_statements;
use crate::syntax::code::{self, Language, Token};
use syn::Stmt;

pub struct Joined {
    /// The stretches, with one line break after each.
    text: String,
    pieces: Vec<Piece>,
}

struct Piece {
    /// The stretch's place in the joined text, with its line break.
    span: Span,
    start_in_file: usize,
}

impl Joined {
    pub fn new(source: &Source, spans: &[Span]) -> Self {
        let mut text = String::new();
        let mut pieces = Vec::new();
        for span in spans {
            let start = text.len();
            text.push_str(source.text[span.range()].trim_end_matches('\n'));
            text.push('\n');
            pieces.push(Piece { span: Span::new(start, text.len()), start_in_file: span.start });
        }
        Joined { text, pieces }
    }

    /// All tokens, with their places in the file. Comments and line breaks are among them.
    pub fn all_tokens(&self, language: Language) -> Vec<Token<'_>> {
        let placed = |token: Token<'_>| self.place_in_file(token.span).unwrap_or_default();
        let tokens = code::tokens(&self.text, 0, language);
        tokens.map(|token| Token { span: placed(token), ..token }).collect()
    }

    pub fn code_tokens(&self, language: Language) -> Vec<Token<'_>> {
        let mut tokens = self.all_tokens(language);
        tokens.retain(Token::is_code);
        tokens
    }

    /// The place in the file of a token that `parse` has read.
    pub fn locate(&self, token: proc_macro2::Span) -> Option<Span> {
        let range = token.byte_range();
        self.place_in_file(Span::new(range.start, range.end))
    }

    /// A span that runs on into the next stretch is cut short.
    fn place_in_file(&self, span: Span) -> Option<Span> {
        let index = self.pieces.partition_point(|piece| piece.span.end <= span.start);
        let piece = self.pieces.get(index)?;
        let end = span.end.min(piece.span.end - 1);
        let in_file = |offset: usize| piece.start_in_file + offset - piece.span.start;
        Some(Span::new(in_file(span.start), in_file(end)))
    }

    /// Parses the code as Rust statements, which may be items too. `tokens` are its `code_tokens`.
    pub fn parse(&self, source: &Source, tokens: &[Token<'_>]) -> Result<Vec<Stmt>, Diagnostic> {
        let Some(last) = tokens.last() else { return Ok(Vec::new()) };
        code::check_depth(tokens, tokens[0].span)?;
        for token in tokens {
            if token.span.range().any(|at| source.is_undecodable(at)) {
                let error =
                    Diagnostic::error(token.span, "this code holds a byte that is not UTF-8");
                return Err(error.help("the file may be in Latin-1: save it as UTF-8"));
            }
        }
        parse_statements(&self.text).map_err(|error| self.syntax_error(&error, last.span))
    }

    fn syntax_error(&self, error: &syn::Error, last_token: Span) -> Diagnostic {
        let message = error.to_string().replace(
            "cannot parse string into token stream",
            "unbalanced brackets or a malformed literal",
        );
        let span = if message.starts_with("unexpected end") {
            last_token
        } else {
            self.locate(error.span()).unwrap_or(last_token)
        };
        Diagnostic::error(span, format!("this is not valid Rust: {message}"))
    }
}
