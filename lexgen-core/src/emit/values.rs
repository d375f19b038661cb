//! Finds every place where an action produces its value.
//!
//! Each is converted on its own, so that one action can return a token here, an error there, and
//! fall through with `()`.

use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprReturn, Item, Macro, Stmt, Token};

pub trait Convert {
    /// `function` is the one of the actions' scope to pass the value to.
    fn value(&mut self, expression: &mut Expr, function: &'static str);
    fn bare_return(&mut self, expression: &mut ExprReturn);
    /// What stands before a `?`.
    fn attempt(&mut self, _operand: &mut Expr) {}
    /// A block that ends without a value.
    fn unit_block(&mut self, block: &mut Block);
}

pub fn convert(body: &mut Block, converter: &mut dyn Convert) {
    Returns(converter).visit_block_mut(body);
    block_tail(body, converter);
}

fn block_tail(block: &mut Block, converter: &mut dyn Convert) {
    if let Some(Stmt::Macro(call)) = block
        .stmts
        .last_mut()
        .filter(|last| matches!(last, Stmt::Macro(call) if call.semi_token.is_none()))
    {
        let tokens = quote::ToTokens::to_token_stream(call);
        block.stmts.pop();
        block.stmts.push(Stmt::Expr(Expr::Verbatim(tokens), None));
    }
    match block.stmts.last_mut() {
        Some(Stmt::Expr(expression, None)) => tail(expression, converter),
        Some(Stmt::Expr(Expr::Return(_), Some(_))) => {}
        _ => converter.unit_block(block),
    }
}

fn ends_in_else(expression: &Expr) -> bool {
    match expression {
        Expr::If(choice) => {
            choice.else_branch.as_ref().is_some_and(|(_, otherwise)| ends_in_else(otherwise))
        }
        _ => true,
    }
}

fn tail(expression: &mut Expr, converter: &mut dyn Convert) {
    let is_complete = ends_in_else(expression);
    match expression {
        Expr::Block(block) if block.label.is_none() => block_tail(&mut block.block, converter),
        Expr::If(choice) if is_complete => {
            block_tail(&mut choice.then_branch, converter);
            choice.else_branch.iter_mut().for_each(|(_, otherwise)| tail(otherwise, converter));
        }
        // An arm such as `=> if a { b() }` needs no comma until it is wrapped in a call.
        Expr::Match(choice)
            if choice
                .arms
                .iter()
                .rev()
                .skip(1)
                .all(|arm| arm.comma.is_some() || is_plain_block(&arm.body)) =>
        {
            choice.arms.iter_mut().for_each(|arm| tail(&mut arm.body, converter));
        }
        Expr::Return(_) => {}
        _ => converter.value(expression, function_for(expression)),
    }
}

/// `__step` tells what to do from a value's type, which two common forms leave open.
fn function_for(value: &Expr) -> &'static str {
    match value {
        Expr::Call(call) if matches!(&*call.func, Expr::Path(it) if it.path.is_ident("Err")) => {
            "__fail"
        }
        _ if converts_text(value) => "__token",
        _ => "__step",
    }
}

/// As `lex.text().into()` and `lex.text().parse()?` do, to whatever type is asked of them.
fn converts_text(value: &Expr) -> bool {
    match value {
        Expr::Try(attempt) => converts_text(&attempt.expr),
        // What `Convert::attempt` may have made of it.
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

struct Returns<'r>(&'r mut dyn Convert);

impl VisitMut for Returns<'_> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        // Their `return` is their own.
        if matches!(expression, Expr::Closure(_) | Expr::Async(_)) {
            return;
        }
        visit_mut::visit_expr_mut(self, expression);
        if let Expr::Try(attempt) = expression {
            self.0.attempt(&mut attempt.expr);
        }
        if let Expr::Return(exit) = expression {
            match &mut exit.expr {
                Some(value) => tail(value, self.0),
                None => self.0.bare_return(exit),
            }
        }
    }

    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if !call.tokens.to_string().contains("return") {
            return;
        }
        if let Ok(mut arguments) =
            call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)
        {
            arguments.iter_mut().for_each(|argument| self.visit_expr_mut(argument));
            call.tokens = quote::ToTokens::into_token_stream(arguments);
        }
    }
}
