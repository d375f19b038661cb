//! Finds code that takes the text of a `.l` file's lexer for a `str`, where it is bytes.

use super::macros::Arguments;
use super::{as_member, as_path, is_lexer_text};
use proc_macro2::Span;
use std::collections::HashSet;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprCall, ExprLit, Fields, Ident, Lit, Macro, Stmt, Type};

/// A `str` has these methods, and a slice of bytes lacks them.
const STR_METHODS: &str = "as_bytes char_indices chars lines parse replace split_once split_whitespace \
    to_lowercase to_string to_uppercase trim trim_end trim_matches trim_start";

pub struct TextAsStr<'t> {
    lexer_type: &'t str,
    constructors: StrConstructors,
    found: Option<Span>,
}

impl<'t> TextAsStr<'t> {
    /// `helpers` is the code outside the actions, which may declare the token type.
    pub fn new<'s>(lexer_type: &'t str, helpers: impl Iterator<Item = &'s mut Stmt>) -> Self {
        let mut constructors = StrConstructors::default();
        for statement in helpers {
            constructors.visit_stmt_mut(statement);
        }
        TextAsStr { lexer_type, constructors, found: None }
    }

    /// The first token of the first expression that needs a `str`.
    pub fn find(&mut self, statements: &mut [Stmt]) -> Option<Span> {
        for statement in statements {
            self.visit_stmt_mut(statement);
        }
        self.found.take()
    }

    /// Looks at a call for the forms `Name(lex.text())` and `Lexer::new("…")`.
    fn in_call(&self, call: &ExprCall) -> Option<Span> {
        let mut names = as_path(&call.func)?.segments.iter().rev().map(|segment| &segment.ident);
        let function = names.next()?;
        if call.args.len() != 1 {
            return None;
        }
        let argument = &call.args[0];
        if is_text_or_copy(argument) && self.constructors.names.contains(function) {
            return Some(function.span());
        }
        let owner = names.next()?;
        let is_string = matches!(argument, Expr::Lit(ExprLit { lit: Lit::Str(_), .. }));
        (owner == self.lexer_type && function == "new" && is_string).then(|| owner.span())
    }
}

/// Looks at an expression for the form `lex.text().parse()`.
fn in_method_call(expression: &Expr) -> Option<Span> {
    let (text, method) = as_member(expression)?;
    if !is_lexer_text(text, "lex") || !STR_METHODS.split(' ').any(|name| method == name) {
        return None;
    }
    let (lexer, _) = as_member(text)?;
    as_path(lexer)?.get_ident().map(Ident::span)
}

fn is_text_or_copy(value: &Expr) -> bool {
    match as_member(value) {
        Some((text, method)) if method == "into" || method == "to_owned" => {
            is_lexer_text(text, "lex")
        }
        _ => is_lexer_text(value, "lex"),
    }
}

impl VisitMut for TextAsStr<'_> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        if self.found.is_some() {
            return;
        }
        self.found = match &*expression {
            Expr::Call(call) => self.in_call(call),
            other => in_method_call(other),
        };
        visit_mut::visit_expr_mut(self, expression);
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        if let Some(arguments) = Arguments::of(call) {
            arguments.visit(self);
        }
    }
}

/// The tuple variants and tuple structs that hold a `&'src str` or a `String`.
#[derive(Default)]
struct StrConstructors {
    names: HashSet<Ident>,
}

impl StrConstructors {
    fn consider(&mut self, name: &Ident, fields: &Fields) {
        let Fields::Unnamed(fields) = fields else { return };
        if fields.unnamed.len() == 1 && is_str(&fields.unnamed[0].ty) {
            self.names.insert(name.clone());
        }
    }
}

fn is_str(written: &Type) -> bool {
    let is_named =
        |written: &Type, name| matches!(written, Type::Path(path) if path.path.is_ident(name));
    match written {
        Type::Reference(reference) => {
            let borrows_input = reference.lifetime.as_ref().is_some_and(|it| it.ident == "src");
            borrows_input && is_named(&reference.elem, "str")
        }
        other => is_named(other, "String"),
    }
}

impl VisitMut for StrConstructors {
    fn visit_variant_mut(&mut self, variant: &mut syn::Variant) {
        self.consider(&variant.ident, &variant.fields);
    }

    fn visit_item_struct_mut(&mut self, item: &mut syn::ItemStruct) {
        self.consider(&item.ident, &item.fields);
    }
}
