//! Prints code on one line, so that it moves none of the user's lines.
//!
//! Each function goes by tokens, so it drops comments and leaves literals as they are.

use crate::syntax::code;
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

/// Prints a part of our own code, whose brackets need not be balanced.
pub fn wiring(text: &str) -> String {
    let mut line = String::new();
    let mut last_end = 0;
    for token in code::rust_tokens(text) {
        if !line.is_empty() && token.span.start > last_end {
            line.push(' ');
        }
        line.push_str(&text[token.span.range()]);
        last_end = token.span.end;
    }
    line
}

/// Prints whole items or statements. Their doc comments become attributes.
pub fn user_code(text: &str) -> String {
    as_written(&text.parse().unwrap_or_default())
}

/// Prints tokens with a blank between any two that did not touch where they were written.
pub fn as_written(tokens: &TokenStream) -> String {
    let mut printer = Printer::default();
    printer.stream(tokens.clone());
    printer.line
}

#[derive(Default)]
struct Printer {
    line: String,
    /// The last token ended at this offset of the text that it was read from.
    last_end: usize,
    /// The last token and the next are one sign, such as `::`, or a lifetime.
    is_joint: bool,
}

impl Printer {
    fn stream(&mut self, tokens: TokenStream) {
        for tree in tokens {
            let TokenTree::Group(group) = &tree else {
                self.token(&tree.to_string(), tree.span());
                self.is_joint =
                    matches!(&tree, TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint);
                continue;
            };
            let [open, close] = match group.delimiter() {
                Delimiter::Parenthesis => ["(", ")"],
                Delimiter::Bracket => ["[", "]"],
                Delimiter::Brace => ["{", "}"],
                Delimiter::None => ["", ""],
            };
            self.token(open, group.span_open());
            self.stream(group.stream());
            self.token(close, group.span_close());
        }
    }

    fn token(&mut self, text: &str, span: Span) {
        // A token that we made has an empty range, and touches nothing.
        let range = span.byte_range();
        let touches = range.start > 0 && range.start == self.last_end;
        if !self.line.is_empty() && !touches && !self.is_joint {
            self.line.push(' ');
        }
        self.line.push_str(text);
        self.last_end = range.end;
        self.is_joint = false;
    }
}
