//! Keeps deeply nested code away from syn, which parses by recursion.
//!
//! The depth at a token is estimated by counting the tokens before it in its statement, its item or
//! its element of a list, on top of the depth at which that list began. A list is what stands within
//! brackets, within `<` and `>`, or between the bars of a closure. Only a parser could tell those
//! signs from operators, so each that may begin a list is taken to do so.

use super::{Kind, Token};
use crate::diagnostic::{Diagnostic, Span};

const MAX_DEPTH: usize = 2000;

// Most tokens count as one. These count as more, by the stack that an unoptimized syn takes for the
// level that each may begin. A unit is about 4 KB, so the limit fits the 8 MB that rustc has.
const GENERIC_WEIGHT: usize = 18;
/// This is for the `&`, `*` or `->` before a type.
const TYPE_PREFIX_WEIGHT: usize = 12;
const BRACKET_WEIGHT: usize = 10;
/// This is for a closure, a range, or a keyword such as `return`.
const EXPRESSION_PREFIX_WEIGHT: usize = 5;
const ASSIGNMENT_WEIGHT: usize = 2;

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

        self.depth += weight(before, token);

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
            "<" if !is_plain_operator(before, after) => {
                self.depth += GENERIC_WEIGHT;
                self.open(ListKind::Generic);
            }
            // No list goes on past the `=>` of a `match`, so the signs before it were operators.
            ">" if previous == "=" => self.close_up_to_bracket(),
            ">" if previous != "-" && innermost == Some(ListKind::Generic) => {
                self.close_generic();
            }
            // No generic arguments hold these operators, so each `<` before them compared.
            "&&" | "||" if innermost == Some(ListKind::Generic) && ends_in_operand(before) => {
                self.close_generic();
            }
            "|" if innermost == Some(ListKind::Parameters) => _ = self.open_lists.pop(),
            "|" if !ends_in_operand(before) => self.open(ListKind::Parameters),
            // This ends one closure's parameters, and begins those of the closure that is its body.
            "||" if innermost == Some(ListKind::Parameters) => {
                self.open_lists.pop();
                self.depth += EXPRESSION_PREFIX_WEIGHT;
                self.open(ListKind::Parameters);
            }
            _ => {}
        }
    }

    fn open(&mut self, kind: ListKind) {
        self.open_lists.push(List { kind, depth: self.depth });
    }

    fn close_generic(&mut self) {
        self.open_lists.pop();
        self.depth = self.depth.saturating_sub(GENERIC_WEIGHT);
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

fn weight(before: &[Token<'_>], token: &Token<'_>) -> usize {
    let previous = before.last().map_or("", |previous| previous.text);
    match token.text {
        "(" | "[" | "{" => BRACKET_WEIGHT,
        "&" | "&&" | "*" if !ends_in_operand(before) => TYPE_PREFIX_WEIGHT * token.text.len(),
        ">" if previous == "-" => TYPE_PREFIX_WEIGHT,
        // A chain of `else if` is parsed by a loop.
        "if" if previous == "else" => 1,
        "break" | "for" | "if" | "let" | "match" | "return" | "while" | "yield" => {
            EXPRESSION_PREFIX_WEIGHT
        }
        "|" | "||" | "." if !ends_in_operand(before) => EXPRESSION_PREFIX_WEIGHT,
        "=" => ASSIGNMENT_WEIGHT,
        _ => 1,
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

/// Whether the `<` between these tokens is part of `<=`, of `1 <<`, of `<< 1` or of `a << b,`. Each
/// discriminant of a long enum may have such a shift, whose signs are never closed.
fn is_plain_operator(before: &[Token<'_>], after: &[Token<'_>]) -> bool {
    let is_literal = |token: &Token<'_>| token.kind == Kind::Literal;
    match (before, after) {
        (_, [next, ..]) if next.text == "=" => true,
        ([.., operand], _) if is_literal(operand) => true,
        ([.., operand, sign], _) if sign.text == "<" && is_literal(operand) => true,
        (_, [sign, _, comma, ..]) if sign.text == "<" && comma.text == "," => true,
        ([.., name, sign], [_, comma, ..]) if sign.text == "<" && comma.text == "," => {
            name.kind == Kind::Word
        }
        (_, [sign, operand, ..]) if sign.text == "<" => is_literal(operand),
        ([.., sign], [operand, ..]) if sign.text == "<" => is_literal(operand),
        _ => false,
    }
}
