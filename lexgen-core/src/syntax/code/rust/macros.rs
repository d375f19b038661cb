//! Looks into the calls of macros, whose arguments syn leaves as tokens.

use super::last_name;
use syn::parse::ParseStream;
use syn::visit_mut::VisitMut;
use syn::{Block, Expr, Macro, Pat, Stmt, Token};

const STANDARD_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq \
    debug_assert_ne env eprint eprintln file format format_args include_bytes include_str line matches \
    panic print println stringify todo unimplemented unreachable vec write writeln";

/// Whether this is a macro of the standard library, which runs no code but its arguments.
pub fn is_standard_macro(name: &str) -> bool {
    STANDARD_MACROS.split(' ').any(|standard| standard == name)
}

/// The arguments of a macro, where they have the form of ordinary code.
#[derive(Default)]
pub struct Arguments {
    expressions: Vec<Expr>,
    pattern: Option<Pat>,
    statements: Vec<Stmt>,
}

impl Arguments {
    pub fn of(call: &Macro) -> Option<Arguments> {
        if last_name(&call.path) == "matches" {
            return call.parse_body_with(Arguments::of_matches).ok();
        }
        if let Ok(arguments) = call.parse_body_with(Arguments::list) {
            return Some(arguments);
        }
        let statements = call.parse_body_with(Block::parse_within).ok()?;
        Some(Arguments { statements, ..Arguments::default() })
    }

    /// Parses expressions with commas between them, or with a semicolon as in `vec![0; n]`.
    fn list(input: ParseStream<'_>) -> syn::Result<Arguments> {
        let mut arguments = Arguments::default();
        while !input.is_empty() {
            arguments.expressions.push(input.parse()?);
            if input.peek(Token![;]) {
                input.parse::<Token![;]>()?;
            } else if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(arguments)
    }

    /// Parses an expression and a pattern, which may have a guard.
    fn of_matches(input: ParseStream<'_>) -> syn::Result<Arguments> {
        let mut arguments = Arguments::default();
        arguments.expressions.push(input.parse()?);
        input.parse::<Token![,]>()?;
        arguments.pattern = Some(Pat::parse_multi_with_leading_vert(input)?);
        if input.parse::<Option<Token![if]>>()?.is_some() {
            arguments.expressions.push(input.parse()?);
        }
        input.parse::<Option<Token![,]>>()?;
        Ok(arguments)
    }

    pub fn visit(mut self, visitor: &mut impl VisitMut) {
        for expression in &mut self.expressions {
            visitor.visit_expr_mut(expression);
        }
        if let Some(pattern) = &mut self.pattern {
            visitor.visit_pat_mut(pattern);
        }
        for statement in &mut self.statements {
            visitor.visit_stmt_mut(statement);
        }
    }
}
