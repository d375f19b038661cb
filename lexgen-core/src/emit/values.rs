//! Finds every place where an action produces its value.
//!
//! Each is converted on its own, so that one action can return a token here, an error there, and
//! fall through with `()`. The places are the tails of the action's block, and those of each `return`.

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprMatch, ExprReturn, Item, Macro, Stmt, Token};

/// Receives each place, and may change the syntax tree there.
pub trait Convert {
    /// The value is to be passed to `function`, which is one of those in `helpers.rs.in`.
    fn value(&mut self, expression: &mut Expr, function: &'static str);
    /// This `return` has no value.
    fn bare_return(&mut self, expression: &mut ExprReturn);
    /// The operand stands before a `?`.
    fn attempt(&mut self, _operand: &mut Expr) {}
    /// The block ends without a value.
    fn unit_block(&mut self, block: &mut Block);
}

pub fn convert(body: &mut Block, converter: &mut dyn Convert) {
    Exits { converter }.visit_block_mut(body);
    block_tail(body, converter);
}

fn block_tail(block: &mut Block, converter: &mut dyn Convert) {
    // syn takes a macro call at a block's end for a statement, though it is the block's value.
    if let Some(last) = block.stmts.last_mut() {
        if matches!(last, Stmt::Macro(call) if call.semi_token.is_none()) {
            *last = Stmt::Expr(Expr::Verbatim(last.to_token_stream()), None);
        }
    }
    match block.stmts.last_mut() {
        Some(Stmt::Expr(expression, None)) => tail(expression, converter),
        Some(Stmt::Expr(Expr::Return(_), Some(_))) => {}
        _ => converter.unit_block(block),
    }
}

/// Only an `if` whose chain lacks a last `else` gives false.
fn ends_in_else(expression: &Expr) -> bool {
    match expression {
        Expr::If(choice) => {
            choice.else_branch.as_ref().is_some_and(|(_, otherwise)| ends_in_else(otherwise))
        }
        _ => true,
    }
}

/// Converts an expression that gives the action's value, branch by branch where it has branches.
fn tail(expression: &mut Expr, converter: &mut dyn Convert) {
    let is_complete = ends_in_else(expression);
    match expression {
        Expr::Block(block) if block.label.is_none() => block_tail(&mut block.block, converter),
        Expr::If(choice) if is_complete => {
            block_tail(&mut choice.then_branch, converter);
            if let Some((_, otherwise)) = &mut choice.else_branch {
                tail(otherwise, converter);
            }
        }
        Expr::Match(choice) if can_wrap_arms(choice) => {
            for arm in &mut choice.arms {
                tail(&mut arm.body, converter);
            }
        }
        Expr::Return(_) => {}
        _ => converter.value(expression, function_for(expression)),
    }
}

/// An arm such as `=> if a { b() }` needs no comma until it is wrapped in a call. The last arm
/// never needs one.
fn can_wrap_arms(choice: &ExprMatch) -> bool {
    let mut all_but_last = choice.arms.iter().rev().skip(1);
    all_but_last.all(|arm| arm.comma.is_some() || is_plain_block(&arm.body))
}

/// `__step` tells what to do from a value's type, which two common forms leave open.
fn function_for(value: &Expr) -> &'static str {
    match value {
        Expr::Call(call) if matches!(&*call.func, Expr::Path(name) if name.path.is_ident("Err")) => {
            "__fail"
        }
        _ if converts_text(value) => "__token",
        _ => "__step",
    }
}

/// Tells whether the value is like `lex.text().into()` or `lex.text().parse()?`, which take on
/// whatever type is asked of them.
fn converts_text(value: &Expr) -> bool {
    match value {
        Expr::Try(attempt) => converts_text(&attempt.expr),
        // `Convert::attempt` may have wrapped the operand of the `?` in such a call.
        Expr::Call(call) if matches!(&*call.func, Expr::Verbatim(_)) => {
            call.args.iter().any(converts_text)
        }
        Expr::MethodCall(call) if call.method == "unwrap" => converts_text(&call.receiver),
        Expr::MethodCall(call) => {
            (call.method == "into" || call.method == "parse")
                && call.turbofish.is_none()
                && matches!(&*call.receiver, Expr::MethodCall(inner) if inner.method == "text")
        }
        _ => false,
    }
}

fn is_plain_block(expression: &Expr) -> bool {
    matches!(expression, Expr::Block(block) if block.label.is_none())
}

/// Finds each `return` and each `?` that leaves the action.
struct Exits<'e> {
    converter: &'e mut dyn Convert,
}

impl VisitMut for Exits<'_> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        // A `return` in a closure or an async block leaves only that.
        if matches!(expression, Expr::Closure(_) | Expr::Async(_)) {
            return;
        }
        visit_mut::visit_expr_mut(self, expression);
        if let Expr::Try(attempt) = expression {
            self.converter.attempt(&mut attempt.expr);
        }
        if let Expr::Return(exit) = expression {
            match &mut exit.expr {
                Some(value) => tail(value, self.converter),
                None => self.converter.bare_return(exit),
            }
        }
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        // Most macro calls cannot hold a `return`, and need not be parsed.
        if !call.tokens.to_string().contains("return") {
            return;
        }
        if let Ok(mut arguments) =
            call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        {
            for argument in &mut arguments {
                self.visit_expr_mut(argument);
            }
            call.tokens = arguments.into_token_stream();
        }
    }
}
