//! What the form of an action's value tells about it.

use super::{as_name, as_path, is_lexer_text, name_of, ungrouped};
use crate::spec::{Method, MethodKind, PlainToken, ValueKind};
use syn::{Expr, Lit, Stmt};

/// The value that a block gives if it runs to its end.
pub fn final_value(statements: &[Stmt]) -> ValueKind {
    match statements.last() {
        Some(Stmt::Expr(value, None)) => kind(value),
        _ => ValueKind::Nothing,
    }
}

pub fn kind(value: &Expr) -> ValueKind {
    match ungrouped(value) {
        Expr::Block(block) if block.label.is_none() => final_value(&block.block.stmts),
        Expr::If(choice) => match &choice.else_branch {
            Some((_, otherwise)) => final_value(&choice.then_branch.stmts).max(kind(otherwise)),
            None => ValueKind::Nothing,
        },
        Expr::Match(choice) => {
            choice.arms.iter().map(|arm| kind(&arm.body)).max().unwrap_or_default()
        }
        // A variable on which one of the lexer's methods is called is taken for the lexer.
        Expr::MethodCall(call) if as_path(&call.receiver).is_some() => {
            Method::named(&name_of(&call.method)).map_or(ValueKind::Token, kind_given_by)
        }
        Expr::Call(call) if as_name(&call.func).is_some_and(|it| it == "Err") => ValueKind::Error,
        Expr::Path(path) if path.path.is_ident("None") => ValueKind::Nothing,
        Expr::Tuple(tuple) if tuple.elems.is_empty() => ValueKind::Nothing,
        // The value of a `return` belongs to its own node in the tree.
        Expr::Assign(_) | Expr::ForLoop(_) | Expr::Macro(_) | Expr::Return(_) | Expr::While(_) => {
            ValueKind::Nothing
        }
        _ => ValueKind::Token,
    }
}

fn kind_given_by(method: Method) -> ValueKind {
    match method {
        Method::Error | Method::ErrorAt => ValueKind::Error,
        Method::Echo => ValueKind::Nothing,
        _ if method.kind() == MethodKind::Observes => ValueKind::Token,
        _ => ValueKind::Nothing,
    }
}

/// The value of an action that does nothing but give it, within any braces and after any `return`.
pub fn sole_value(mut statements: &[Stmt]) -> Option<&Expr> {
    let mut is_dropped = false;
    loop {
        let [Stmt::Expr(expression, semicolon)] = statements else { return None };
        is_dropped |= semicolon.is_some();
        match ungrouped(expression) {
            Expr::Block(block) if block.label.is_none() => statements = &block.block.stmts,
            Expr::Return(exit) => return exit.expr.as_deref().map(ungrouped),
            _ if is_dropped => return None,
            value => return Some(value),
        }
    }
}

/// Whether the value is a constant, or a constructor that is applied to the text of the match.
pub fn is_simple(value: &Expr, lexer: &str) -> bool {
    let Expr::Call(call) = value else { return is_path_or_integer(value) };
    call.args.len() == 1 && is_lexer_text(&call.args[0], lexer) && is_path_or_integer(&call.func)
}

fn is_path_or_integer(value: &Expr) -> bool {
    if let Expr::Lit(literal) = value {
        return matches!(literal.lit, Lit::Int(_) | Lit::Bool(_));
    }
    let Some(path) = as_path(value) else { return false };
    path.leading_colon.is_none() && path.segments.iter().all(|segment| segment.arguments.is_none())
}

pub fn plain_token(value: &Expr) -> Option<PlainToken> {
    if let Expr::Lit(literal) = value {
        let is_token = matches!(literal.lit, Lit::Int(_) | Lit::Char(_) | Lit::Str(_));
        return is_token.then_some(PlainToken::Literal);
    }
    match enum_of_variant(value)?.as_str() {
        "Option" | "Result" => None,
        _ => Some(PlainToken::Variant),
    }
}

/// The name `Token`, if the value is of the form `Token::Plus`, `Token::Name(x)` or `Token::At { x }`.
pub fn enum_of_variant(value: &Expr) -> Option<String> {
    let path = match ungrouped(value) {
        Expr::Call(call) => as_path(&call.func)?,
        Expr::Struct(literal) => &literal.path,
        other => as_path(other)?,
    };
    if path.segments.len() != 2 || path.leading_colon.is_some() {
        return None;
    }
    let is_variant = name_of(&path.segments[1].ident).starts_with(char::is_uppercase);
    is_variant.then(|| path.segments[0].ident.to_string())
}
