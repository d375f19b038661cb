//! Gives the macro's tokens byte spans, which is what diagnostics hold.

use crate::diagnostic::{Diagnostic, Span};
use proc_macro2::TokenTree;
use quote::ToTokens;
use std::fmt::Write;

pub trait Places {
    /// The span of a token that is spelt `text`.
    fn place(&mut self, token: proc_macro2::Span, text: &str) -> Span;

    /// The tokens that follow belong to another item.
    fn begin_item(&mut self) {}

    /// 0 where lines are unknown.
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

/// For tokens from the compiler, which has the file but cannot point inside a literal. Writes
/// the tokens down, so that a message can quote them with a caret of its own.
#[derive(Default)]
pub struct Transcript {
    text: String,
    tokens: Vec<(Span, proc_macro2::Span)>,
}

impl Places for Transcript {
    fn place(&mut self, token: proc_macro2::Span, text: &str) -> Span {
        let span = Span::new(self.text.len(), self.text.len() + text.len());
        self.text.push_str(text);
        self.text.push(' ');
        self.tokens.push((span, token));
        span
    }

    fn begin_item(&mut self) {
        self.text.push('\n');
    }
}

impl Transcript {
    fn token_at(&self, offset: usize) -> Option<&(Span, proc_macro2::Span)> {
        self.tokens[..self.tokens.partition_point(|token| token.0.start <= offset)].last()
    }

    /// The first and the last token of a span.
    pub fn tokens(&self, span: Span) -> [proc_macro2::Span; 2] {
        [span.start, span.end]
            .map(|at| self.token_at(at).map_or_else(proc_macro2::Span::call_site, |token| token.1))
    }

    pub fn quote(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The whole of a diagnostic, as the text of one compiler message.
    pub fn message(&self, diagnostic: &Diagnostic) -> String {
        let (mut message, span) = (diagnostic.message.clone(), diagnostic.span);
        if let Some(&(token, _)) =
            self.token_at(span.start).filter(|token| token.0.start < span.start)
        {
            let before = self
                .quote(Span::new(token.start, span.start))
                .rsplit('\n')
                .next()
                .unwrap_or_default();
            let after =
                self.quote(Span::new(span.start, token.end)).split('\n').next().unwrap_or_default();
            let width = after.char_indices().take_while(|(at, _)| *at < span.range().len()).count();
            let indent = " ".repeat(crate::escape::one_line(before).chars().count());
            let line = crate::escape::one_line(&format!("{before}{after}"));
            _ = write!(message, "\n    {line}\n    {indent}{}", "^".repeat(width.max(1)));
        }
        for (span, label) in &diagnostic.labels {
            _ = write!(message, "\nnote: {label}: {}", crate::escape::one_line(self.quote(*span)));
        }
        for note in diagnostic.notes() {
            _ = write!(message, "\n{note}");
        }
        message
    }
}
