//! Separates the preprocessor's lines from the code. It expands nothing and evaluates no `#if`, so
//! the code of every branch is kept.

use crate::diagnostic::Span;
use crate::syntax::code::{Kind, Token};

#[derive(Default)]
pub struct Preprocessed<'t> {
    /// The tokens outside the directives, without comments and line breaks.
    pub code: Vec<Token<'t>>,
    /// The tokens of each directive, after its `#`.
    pub directives: Vec<Vec<Token<'t>>>,
    /// The stretch from each `#if` to its `#endif`, in the order of their starts.
    conditionals: Vec<Span>,
}

impl<'t> Preprocessed<'t> {
    /// The tokens must include line breaks.
    pub fn new(tokens: &[Token<'t>]) -> Self {
        let mut result = Preprocessed::default();
        let mut is_in_directive = false;
        let mut follows_backslash = false;
        for &token in tokens {
            match token.text {
                "\n" => is_in_directive &= follows_backslash,
                "\\" => {}
                _ if token.kind == Kind::Comment => {}
                _ if is_in_directive => {
                    if let Some(directive) = result.directives.last_mut() {
                        directive.push(token);
                    }
                }
                "#" => {
                    is_in_directive = true;
                    result.directives.push(Vec::new());
                }
                _ => result.code.push(token),
            }
            follows_backslash = token.text == "\\";
        }
        result.conditionals = conditionals(&result.directives);
        result
    }

    /// Whether the code at `part` may be left out of a build that has the code from `start` on.
    pub fn is_conditional(&self, part: Span, start: usize) -> bool {
        let first = self.conditionals.partition_point(|it| it.start < start);
        let end = self.conditionals.partition_point(|it| it.start < part.start);
        let opened = self.conditionals.get(first..end).unwrap_or_default();
        opened.iter().rev().any(|conditional| part.start < conditional.end)
    }
}

fn conditionals(directives: &[Vec<Token<'_>>]) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut open = Vec::new();
    for name in directives.iter().filter_map(|directive| directive.first()) {
        match name.text {
            "if" | "ifdef" | "ifndef" => {
                open.push(spans.len());
                spans.push(Span::new(name.span.start, usize::MAX));
            }
            "endif" => {
                if let Some(index) = open.pop() {
                    spans[index].end = name.span.start;
                }
            }
            _ => {}
        }
    }
    spans
}
