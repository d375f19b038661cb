//! Mistakes in an action that would give the wrong tokens, or a poor message from the compiler.

use super::macros::Arguments;
use super::{as_member, as_name, values};
#[cfg(feature = "macro")]
use super::{as_path, ungrouped};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::spec::Mode;
use proc_macro2::TokenStream;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Local, Macro, Pat, Stmt};

pub struct Context<'c> {
    /// The action's name for the lexer.
    pub lexer: &'c str,
    pub token_type: Option<&'c TokenStream>,
    pub modes: &'c [Mode],
    /// Gives the place at which a mistake in this token is reported.
    pub locate: &'c dyn Fn(proc_macro2::Span) -> Span,
}

/// Finds the first mistake of each kind.
pub fn in_action(statements: &mut [Stmt], context: &Context<'_>) -> Vec<Diagnostic> {
    let mut search =
        Search { context, dropped_token: None, mode_as_variable: None, logos_method: None };
    for statement in statements {
        search.visit_stmt_mut(statement);
    }
    let found = [search.dropped_token, search.mode_as_variable, search.logos_method];
    found.into_iter().flatten().collect()
}

struct Search<'s> {
    context: &'s Context<'s>,
    dropped_token: Option<Diagnostic>,
    mode_as_variable: Option<Diagnostic>,
    logos_method: Option<Diagnostic>,
}

impl VisitMut for Search<'_> {
    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        if self.dropped_token.is_none() {
            self.dropped_token = dropped_token(statement, self.context);
        }
        visit_mut::visit_stmt_mut(self, statement);
    }

    fn visit_local_mut(&mut self, local: &mut Local) {
        if self.mode_as_variable.is_none() {
            self.mode_as_variable = mode_as_variable(local, self.context);
        }
        visit_mut::visit_local_mut(self, local);
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        if self.logos_method.is_none() {
            self.logos_method = logos_method(expression, self.context);
        }
        visit_mut::visit_expr_mut(self, expression);
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if let Some(arguments) = Arguments::of(call) {
            arguments.visit(self);
        }
    }
}

/// `Token::Plus;` compiles, and silently skips the token. The error stands at that `;`.
fn dropped_token(statement: &Stmt, context: &Context<'_>) -> Option<Diagnostic> {
    let Stmt::Expr(value, Some(semicolon)) = statement else { return None };
    let written_enum = values::enum_of_variant(value)?;
    let token_enum = context.token_type?.clone().into_iter().next()?.to_string();
    if written_enum != token_enum {
        return None;
    }
    let span = (context.locate)(semicolon.span);
    let error = Diagnostic::error(span, "a `;` throws this token away");
    Some(error.help("remove the `;`, or put `return` before the token"))
}

/// `let Comment = …` takes the mode's constant for a pattern, which the compiler explains poorly.
fn mode_as_variable(local: &Local, context: &Context<'_>) -> Option<Diagnostic> {
    let pattern = match &local.pat {
        Pat::Type(typed) => &typed.pat,
        other => other,
    };
    let Pat::Ident(variable) = pattern else { return None };
    let name = variable.ident.to_string();
    if context.modes.iter().all(|mode| mode.name != name) {
        return None;
    }
    let tests_mode =
        local.init.as_ref().is_some_and(|init| init.diverge.is_some() || reads_mode(&init.expr));
    if tests_mode {
        return None;
    }
    let span = (context.locate)(variable.ident.span());
    let message = format!("`{name}` is a mode, so no variable can have that name");
    Some(Diagnostic::error(span, message).help("rename the variable or the mode"))
}

/// Whether a chain of calls and fields has `mode` or `top` in it.
fn reads_mode(mut value: &Expr) -> bool {
    while let Some((receiver, name)) = as_member(value) {
        if name == "mode" || name == "top" {
            return true;
        }
        value = receiver;
    }
    as_name(value).is_some_and(|name| name == "mode" || name == "top")
}

/// A use of a method that logos's lexer has, and ours has under another name. It is no error, since
/// the user may have added such a method.
fn logos_method(expression: &Expr, context: &Context<'_>) -> Option<Diagnostic> {
    let (receiver, name) = as_member(expression)?;
    let ours = match name.to_string().as_str() {
        "slice" => "text()",
        "bump" => "advance(n)",
        "remainder" => "rest()",
        "extras" => "state",
        _ => return None,
    };
    if as_name(receiver)? != context.lexer {
        return None;
    }
    let message = format!("`{name}` belongs to logos's lexer, and not to this one");
    let finding = Diagnostic::lint(Lint::LogosMethod, (context.locate)(name.span()), message);
    Some(finding.help(format!("write `{}.{ours}`", context.lexer)))
}

/// Gives advice on a name in an action of `lexer!` that would only puzzle the compiler.
#[cfg(feature = "macro")]
pub fn misused_name(action: &mut Expr) -> Option<&'static str> {
    if is_misspelt_skip(action) {
        return Some("write `=> skip,` to drop every match, or give `()` to drop this one");
    }
    let mut search = SelfSearch { is_found: false };
    search.visit_expr_mut(action);
    search.is_found.then_some("the lexer is `lex`, and not `self`")
}

/// Whether the action is `{ skip }` or `logos::Skip`.
#[cfg(feature = "macro")]
fn is_misspelt_skip(action: &Expr) -> bool {
    if let Expr::Block(block) = ungrouped(action) {
        let [Stmt::Expr(value, None)] = &block.block.stmts[..] else { return false };
        return as_name(value).is_some_and(|name| name == "skip");
    }
    as_path(action).is_some_and(|path| {
        let segments = &path.segments;
        segments.len() == 2 && segments[0].ident == "logos" && segments[1].ident == "Skip"
    })
}

/// Looks for a method or a field of `self`.
#[cfg(feature = "macro")]
struct SelfSearch {
    is_found: bool,
}

#[cfg(feature = "macro")]
impl VisitMut for SelfSearch {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        if let Some((receiver, _)) = as_member(expression) {
            self.is_found |= as_path(receiver).is_some_and(|path| path.is_ident("self"));
        }
        visit_mut::visit_expr_mut(self, expression);
    }

    /// A method that the action defines has a `self` of its own.
    fn visit_item_mut(&mut self, _: &mut syn::Item) {}

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if let Some(arguments) = Arguments::of(call) {
            arguments.visit(self);
        }
    }
}
