//! Reads Rust from syn's tree.
//!
//! Nothing here changes that tree. It is passed as mutable only because `VisitMut` is the one
//! visitor of syn that the macro's users have to compile anyway.

#[cfg(feature = "build")]
mod helpers;
mod macros;
pub mod mistakes;
#[cfg(feature = "build")]
pub mod names;
mod reader;
#[cfg(feature = "build")]
pub mod text_as_str;
mod values;
#[cfg(feature = "build")]
pub mod variables;

#[cfg(feature = "build")]
pub use helpers::{follow_helpers_in, parse_statements, read_helpers};
#[cfg(feature = "build")]
pub use macros::is_standard_macro;

use super::ModeNames;
use crate::spec::Effects;
use reader::Reader;
use syn::ext::IdentExt;
use syn::{Expr, Ident, Member, Path, Stmt};

/// The effects of an action that calls the lexer `lexer`, but for its canonical spelling.
pub fn read_action(statements: &mut [Stmt], lexer: &str, modes: &ModeNames) -> Effects {
    let lexer = lexer.trim_start_matches("r#");
    let tree = Reader::for_action(lexer, modes).read(&mut *statements);
    let mut effects = Effects::of(tree);
    effects.final_value = values::final_value(statements);
    if let Some(value) = values::sole_value(statements) {
        effects.is_simple_value = values::is_simple(value, lexer);
        effects.plain_token = values::plain_token(value);
    }
    effects
}

/// The identifier without any `r#`.
fn name_of(identifier: &Ident) -> String {
    identifier.unraw().to_string()
}

fn last_name(path: &Path) -> String {
    path.segments.last().map(|segment| name_of(&segment.ident)).unwrap_or_default()
}

/// The expression without the invisible groups that `macro_rules!` puts around a fragment.
fn ungrouped(mut expression: &Expr) -> &Expr {
    while let Expr::Group(group) = expression {
        expression = &group.expr;
    }
    expression
}

/// The path that makes up the whole expression.
fn as_path(expression: &Expr) -> Option<&Path> {
    match ungrouped(expression) {
        Expr::Path(path) if path.qself.is_none() => Some(&path.path),
        _ => None,
    }
}

/// The one name that makes up the whole expression.
fn as_name(expression: &Expr) -> Option<String> {
    as_path(expression)?.get_ident().map(name_of)
}

/// The receiver and the name of a field or of a method call.
fn as_member(expression: &Expr) -> Option<(&Expr, &Ident)> {
    match ungrouped(expression) {
        Expr::MethodCall(call) => Some((&call.receiver, &call.method)),
        Expr::Field(field) => match &field.member {
            Member::Named(name) => Some((&field.base, name)),
            Member::Unnamed(_) => None,
        },
        _ => None,
    }
}

/// Whether the expression is `lex.text()`, where `lex` stands for the name `lexer`.
fn is_lexer_text(expression: &Expr, lexer: &str) -> bool {
    let Expr::MethodCall(call) = ungrouped(expression) else { return false };
    call.method == "text"
        && call.args.is_empty()
        && as_name(&call.receiver).is_some_and(|name| name == lexer)
}
