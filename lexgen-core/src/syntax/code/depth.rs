//! Keeps deeply nested code away from syn, which parses by recursion.
//!
//! The depth at a token is estimated by counting the tokens before it in its statement, its item or
//! its element of a list, on top of the depth at which that list began. A list is what stands within
//! brackets, within `<` and `>`, or between the bars of a closure. Only a parser could tell those
//! signs from operators, so each that may begin a list is taken to do so.

use super::{Kind, Token};
use crate::diagnostic::{Diagnostic, Span};

const MAX_DEPTH: usize = 2000;
/// A bracket takes several calls, and so counts as this many tokens.
const BRACKET_WEIGHT: usize = 8;
/// A sign before an operand may begin a level of a type, which takes more stack than an operator.
const PREFIX_WEIGHT: usize = 2;

/// An operand can follow these words, as it can follow an operator.
const KEYWORDS_BEFORE_OPERAND: [&str; 15] = [
    "as", "async", "break", "const", "dyn", "for", "if", "impl", "in", "let", "match", "move",
    "mut", "return", "while",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum ListKind {
    Bracketed,
    Generic,
    Parameters,
}

struct List {
    kind: ListKind,
    /// Each element of the list begins at this depth.
    depth: usize,
}

#[derive(Default)]
struct Nesting {
    open_lists: Vec<List>,
    depth: usize,
}

/// Refuses Rust that would overflow the stack of syn, be it a type, a pattern or an expression.
pub fn check_depth(tokens: &[Token<'_>], span: Span) -> Result<(), Diagnostic> {
    let mut nesting = Nesting::default();
    for (index, token) in tokens.iter().enumerate() {
        nesting.read(&tokens[..index], token, &tokens[index + 1..]);
        if nesting.depth > MAX_DEPTH {
            return Err(Diagnostic::error(span, "this code nests too deeply")
                .help("give its parts names with `let` or `type`, or move it to another file"));
        }
    }
    Ok(())
}

impl Nesting {
    fn read(&mut self, before: &[Token<'_>], token: &Token<'_>, after: &[Token<'_>]) {
        let previous = before.last().map_or("", |previous| previous.text);
        let continues_expression = matches!(token.text, "else" | "as" | "in")
            || token.kind == Kind::Punctuation && token.text != "#";
        if previous == "}" && !continues_expression {
            self.end_statement();
        }

        self.depth += match token.text {
            "&" | "&&" | "*" | "<" if !ends_in_operand(before) => PREFIX_WEIGHT * token.text.len(),
            _ if token.nesting() > 0 => BRACKET_WEIGHT,
            _ => 1,
        };

        let innermost = self.open_lists.last().map(|list| list.kind);
        match token.text {
            ";" => self.end_statement(),
            "," => self.end_element(),
            "(" | "[" | "{" => self.open(ListKind::Bracketed),
            ")" | "]" | "}" => {
                self.end_statement();
                self.open_lists.pop();
                self.depth = self.depth.saturating_sub(BRACKET_WEIGHT) + 1;
            }
            "<" if !is_plain_operator(before, after) => self.open(ListKind::Generic),
            // No list goes on past the `=>` of a `match`, so the signs before it were operators.
            ">" if previous == "=" => self.close_up_to_bracket(),
            ">" if previous != "-" && innermost == Some(ListKind::Generic) => {
                self.open_lists.pop();
            }
            "|" if innermost == Some(ListKind::Parameters) => _ = self.open_lists.pop(),
            "|" if !ends_in_operand(before) => self.open(ListKind::Parameters),
            // This ends one closure's parameters, and begins those of the closure that is its body.
            "||" if innermost == Some(ListKind::Parameters) => {
                self.open_lists.pop();
                self.open(ListKind::Parameters);
            }
            _ => {}
        }
    }

    fn open(&mut self, kind: ListKind) {
        self.open_lists.push(List { kind, depth: self.depth });
    }

    fn close_up_to_bracket(&mut self) {
        while self.open_lists.last().is_some_and(|list| list.kind != ListKind::Bracketed) {
            self.open_lists.pop();
        }
    }

    fn end_element(&mut self) {
        self.depth = self.open_lists.last().map_or(0, |list| list.depth);
    }

    fn end_statement(&mut self) {
        self.close_up_to_bracket();
        self.end_element();
    }
}

fn ends_in_operand(tokens: &[Token<'_>]) -> bool {
    match tokens {
        [] => false,
        // A lifetime or a label is no operand.
        [.., quote, _] if quote.text == "'" => false,
        [.., last] if last.kind == Kind::Punctuation => last.nesting() < 0 || last.text == "?",
        [.., last] => !KEYWORDS_BEFORE_OPERAND.contains(&last.text),
    }
}

/// Whether the `<` between these tokens is part of `<=`, of `1 <<` or of `<< 1`. Each discriminant
/// of a long enum may have such a shift, whose signs are never closed.
fn is_plain_operator(before: &[Token<'_>], after: &[Token<'_>]) -> bool {
    let is_literal = |token: &Token<'_>| token.kind == Kind::Literal;
    match (before, after) {
        (_, [next, ..]) if next.text == "=" => true,
        ([.., operand], _) if is_literal(operand) => true,
        ([.., operand, sign], _) if sign.text == "<" && is_literal(operand) => true,
        (_, [sign, operand, ..]) if sign.text == "<" => is_literal(operand),
        ([.., sign], [operand, ..]) if sign.text == "<" => is_literal(operand),
        _ => false,
    }
}
