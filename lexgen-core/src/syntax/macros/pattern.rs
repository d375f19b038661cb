//! Parses the macro's patterns into expressions, which `definitions` later lowers.
//!
//! ```text
//! pattern = term ("|" term)*
//! term    = operand (("&" | "-") operand)*
//! operand = "!" operand | "(" pattern ")" | NAME | LITERAL
//! ```

mod definitions;

pub use definitions::Definitions;

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::rust::tokens::Tokens;
use proc_macro2::{Delimiter, Group, TokenTree};
use std::rc::Rc;

/// The macro runs on the compiler's stack, so its own nesting is kept well below a pattern's.
const MAX_DEPTH: usize = 100;

#[derive(Clone)]
pub enum Expression {
    Literal(Rc<PatternLiteral>),
    Name(String, Span),
    Complement(Span, Rc<Expression>),
    /// The first operand, and the operations that apply to it from left to right. They are kept in
    /// a list, so that a thousand keywords joined by `|` do not nest a thousand deep.
    Chain(Rc<Expression>, Vec<Operation>),
}

/// An operator, with its place and its right operand.
#[derive(Clone)]
pub struct Operation {
    operator: Operator,
    span: Span,
    operand: Expression,
}

#[derive(Clone, Copy)]
enum Operator {
    Union,
    Intersection,
    Difference,
}

/// A string, a byte string, a character or a byte. A raw string is a regex.
pub struct PatternLiteral {
    span: Span,
    value: Vec<u8>,
    is_bytes: bool,
    /// For a regex, this is where its text begins within the token.
    regex_offset: Option<usize>,
    /// The literal has the suffix `i`.
    ignores_case: bool,
}

impl Expression {
    /// The place of the expression's first token.
    pub fn span(&self) -> Span {
        match self {
            Expression::Literal(literal) => literal.span,
            Expression::Name(_, span) | Expression::Complement(span, _) => *span,
            Expression::Chain(first, _) => first.span(),
        }
    }
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this pattern nests more than {MAX_DEPTH} groups and definitions");
    Diagnostic::error(span, message).help("flatten it")
}

pub fn parse(tokens: &mut Tokens<'_>) -> Result<Expression, Diagnostic> {
    chain(tokens, &[('|', Operator::Union)], term)
}

fn term(tokens: &mut Tokens<'_>) -> Result<Expression, Diagnostic> {
    chain(tokens, &[('&', Operator::Intersection), ('-', Operator::Difference)], operand)
}

/// Reads operands that are joined by operators of one precedence.
fn chain(
    tokens: &mut Tokens<'_>,
    operators: &[(char, Operator)],
    read_operand: fn(&mut Tokens<'_>) -> Result<Expression, Diagnostic>,
) -> Result<Expression, Diagnostic> {
    let first = read_operand(tokens)?;
    let mut rest = Vec::new();
    while let Some(&(_, operator)) = operators.iter().find(|&&(sign, _)| tokens.eat(sign)) {
        let span = tokens.last;
        rest.push(Operation { operator, span, operand: read_operand(tokens)? });
    }
    Ok(if rest.is_empty() { first } else { Expression::Chain(Rc::new(first), rest) })
}

fn operand(tokens: &mut Tokens<'_>) -> Result<Expression, Diagnostic> {
    if tokens.depth > MAX_DEPTH {
        return Err(too_deep(tokens.last));
    }
    if tokens.eat('!') {
        let span = tokens.last;
        tokens.depth += 1;
        let inner = operand(tokens);
        tokens.depth -= 1;
        return Ok(Expression::Complement(span, Rc::new(inner?)));
    }
    // A fragment from `macro_rules!` comes in an invisible group, which acts as parentheses.
    for delimiter in [Delimiter::Parenthesis, Delimiter::None] {
        if let Some(group) = tokens.take_group(delimiter) {
            return inside_group(tokens, &group);
        }
    }
    refuse_macro_or_constant(tokens)?;
    if let Some(name) = tokens.take_name() {
        return Ok(Expression::Name(name, tokens.last));
    }
    Ok(Expression::Literal(Rc::new(literal(tokens)?)))
}

fn inside_group(tokens: &mut Tokens<'_>, group: &Group) -> Result<Expression, Diagnostic> {
    let mut inside = tokens.enter(group);
    let expression = parse(&mut inside)?;
    if !inside.is_done() {
        let help = "trailing context cannot begin inside parentheses";
        return Err(inside.expected("`|`, `&`, `-` or `)`", help));
    }
    // A transcript puts a group's contents after the group, and the rule's span must cover them.
    let last_inside = inside.last;
    tokens.last = tokens.last.to(last_inside);
    Ok(expression)
}

/// Fails if `name!(…)` or `path::NAME` comes next, since a macro sees only tokens.
fn refuse_macro_or_constant(tokens: &mut Tokens<'_>) -> Result<(), Diagnostic> {
    let [TokenTree::Ident(_), TokenTree::Punct(sign), after, ..] = tokens.rest() else {
        return Ok(());
    };
    let what = match (sign.as_char(), after) {
        ('!', TokenTree::Group(_)) => "another macro's output",
        (':', _) => "a constant's value",
        _ => return Ok(()),
    };
    let (_, span) = tokens.take_code(3);
    let message = format!("a pattern must be written out: `lexer!` cannot see {what}");
    let help = "define the parts in the lexer, as in `let digit = r\"[0-9]\";`, \
        and join them as `r\"{digit}+\"`";
    Err(Diagnostic::error(span, message).help(help))
}

fn literal(tokens: &mut Tokens<'_>) -> Result<PatternLiteral, Diagnostic> {
    const HELP: &str = "a pattern is \"text\", r\"regex\" or the name of a definition, \
        joined by `|`, `&`, `-` and `!`";
    let [TokenTree::Literal(token), ..] = tokens.rest() else {
        return Err(tokens.expected("a pattern", HELP));
    };
    let written = token.to_string();
    let parsed = syn::Lit::new(token.clone());
    let (value, is_bytes) = match &parsed {
        syn::Lit::Str(text) => (text.value().into_bytes(), false),
        syn::Lit::Char(character) => (character.value().to_string().into_bytes(), false),
        syn::Lit::ByteStr(bytes) => (bytes.value(), true),
        syn::Lit::Byte(byte) => (vec![byte.value()], true),
        _ => return Err(tokens.expected("a pattern", HELP)),
    };
    tokens.take();
    let span = tokens.last;
    let ignores_case = match parsed.suffix() {
        "" => false,
        "i" => true,
        other => {
            let error = Diagnostic::error(span, format!("unknown suffix `{other}`"));
            return Err(error.help("the one suffix is `i`, which ignores case"));
        }
    };
    let is_raw = written.starts_with('r') || written.starts_with("br");
    let regex_offset = if is_raw { written.find('"').map(|quote| quote + 1) } else { None };
    Ok(PatternLiteral { span, value, is_bytes, regex_offset, ignores_case })
}
