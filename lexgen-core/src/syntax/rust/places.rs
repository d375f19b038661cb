//! Gives the macro's tokens byte spans, which is what diagnostics hold.

use crate::diagnostic::{Diagnostic, Span};
use crate::escape::one_line;
use proc_macro2::TokenTree;
use quote::ToTokens;
use std::fmt::Write;

pub trait Places {
    /// The span of a token that is spelt `text`.
    fn place(&mut self, token: proc_macro2::Span, text: &str) -> Span;

    /// Notes that the tokens that follow belong to another item.
    fn begin_item(&mut self) {}

    /// The line on which a span begins, or 0 where lines are unknown.
    fn line(&self, _: Span) -> usize {
        0
    }

    /// The span of a token or of a whole group.
    fn place_tree(&mut self, tree: &TokenTree) -> Span {
        match tree {
            TokenTree::Group(group) => self.place(group.span(), "(…)"),
            _ => self.place(tree.span(), &tree.to_string()),
        }
    }

    /// The span of a piece of code, from its first token through its last.
    fn place_code(&mut self, code: &dyn ToTokens) -> Span {
        let mut trees = code.to_token_stream().into_iter();
        let Some(first) = trees.next() else { return Span::default() };
        let span = self.place_tree(&first);
        match trees.last() {
            Some(last) => span.to(self.place_tree(&last)),
            None => span,
        }
    }

    /// Turns syn's error into ours. An error at the end of the code has no token to point at, so it
    /// stands at `fallback`.
    fn rust_error(&mut self, error: &syn::Error, fallback: Span) -> Diagnostic {
        let message = error.to_string();
        let is_at_end = message.starts_with("unexpected end");
        let span = if is_at_end { fallback } else { self.place(error.span(), "") };
        Diagnostic::error(span, format!("this is not valid Rust: {message}"))
    }
}

/// Gives places to tokens that come from the compiler, which has the file but cannot point inside
/// a literal. The tokens are written down as they are read, so that a message can quote them with
/// a caret of its own.
#[derive(Default)]
pub struct Transcript {
    text: String,
    tokens: Vec<PlacedToken>,
}

struct PlacedToken {
    in_transcript: Span,
    in_compiler: proc_macro2::Span,
}

impl Places for Transcript {
    fn place(&mut self, token: proc_macro2::Span, text: &str) -> Span {
        let span = Span::new(self.text.len(), self.text.len() + text.len());
        self.text.push_str(text);
        self.text.push(' ');
        self.tokens.push(PlacedToken { in_transcript: span, in_compiler: token });
        span
    }

    fn begin_item(&mut self) {
        self.text.push('\n');
    }
}

impl Transcript {
    /// The last token that begins at or before an offset.
    fn token_at(&self, offset: usize) -> Option<&PlacedToken> {
        let count = self.tokens.partition_point(|token| token.in_transcript.start <= offset);
        self.tokens[..count].last()
    }

    /// The compiler's spans for the first and the last token of a span.
    pub fn tokens(&self, span: Span) -> [proc_macro2::Span; 2] {
        [span.start, span.end].map(|offset| match self.token_at(offset) {
            Some(token) => token.in_compiler,
            None => proc_macro2::Span::call_site(),
        })
    }

    pub fn quote(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The whole of a diagnostic, as the text of one compiler message.
    pub fn message(&self, diagnostic: &Diagnostic) -> String {
        let mut message = diagnostic.message.clone();
        if let Some(excerpt) = self.excerpt(diagnostic.span) {
            message.push_str(&excerpt);
        }
        for (span, label) in &diagnostic.labels {
            _ = write!(message, "\nnote: {label}: {}", one_line(self.quote(*span)));
        }
        for note in diagnostic.notes() {
            _ = write!(message, "\n{note}");
        }
        message
    }

    /// For a span that begins inside a token, gives that line of the token with carets under it.
    fn excerpt(&self, span: Span) -> Option<String> {
        let token = self.token_at(span.start)?.in_transcript;
        if token.start == span.start {
            return None;
        }
        let before = self.quote(Span::new(token.start, span.start)).rsplit('\n').next()?;
        let after = self.quote(Span::new(span.start, token.end)).split('\n').next()?;
        let line = one_line(&format!("{before}{after}"));
        let indent = " ".repeat(one_line(before).chars().count());
        let width = after.char_indices().take_while(|&(at, _)| at < span.range().len()).count();
        let carets = "^".repeat(width.max(1));
        Some(format!("\n    {line}\n    {indent}{carets}"))
    }
}
