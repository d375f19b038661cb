//! Finds where code uses a variable, which is how an action of a `.l` file asks for a capture.

use super::macros::Arguments;
use super::name_of;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::visit_mut::VisitMut;
use syn::{Expr, Ident, Stmt};

/// The first use of a variable of this name, in an expression or in a format string.
pub fn first_use(statements: &mut [Stmt], name: &str) -> Option<Span> {
    let mut search = Search { name, found: None };
    for statement in statements {
        search.visit_stmt_mut(statement);
    }
    search.found
}

struct Search<'s> {
    name: &'s str,
    found: Option<Span>,
}

impl Search<'_> {
    fn variable(&mut self, identifier: &Ident) {
        if name_of(identifier) == self.name && identifier != "self" && identifier != "Self" {
            self.found.get_or_insert(identifier.span());
        }
    }

    fn format_string(&mut self, text: &str, span: Span) {
        let name = self.name;
        if text.contains(&format!("{{{name}}}")) || text.contains(&format!("{{{name}:")) {
            self.found.get_or_insert(span);
        }
    }

    /// In a macro's own syntax, a name is taken for a variable unless its neighbours show otherwise.
    fn unparsed(&mut self, tokens: TokenStream) {
        let trees: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Group(group) => self.unparsed(group.stream()),
                TokenTree::Literal(text) => self.format_string(&text.to_string(), text.span()),
                TokenTree::Ident(identifier) => {
                    if may_be_variable(&trees[..index], identifier, &trees[index + 1..]) {
                        self.variable(identifier);
                    }
                }
                TokenTree::Punct(_) => {}
            }
        }
    }
}

fn may_be_variable(before: &[TokenTree], identifier: &Ident, after: &[TokenTree]) -> bool {
    let sign = |tree: Option<&TokenTree>| match tree {
        Some(TokenTree::Punct(sign)) => Some(sign.as_char()),
        _ => None,
    };
    let mut backwards = before.iter().rev();
    let is_member_or_label = match [sign(backwards.next()), sign(backwards.next())] {
        // Two dots make a range.
        [Some('.'), Some('.')] => false,
        [Some('.' | '\''), _] | [Some(':'), Some(':')] => true,
        _ => false,
    };
    let is_called_or_declared = match after {
        [TokenTree::Group(group), ..] => group.delimiter() == proc_macro2::Delimiter::Parenthesis,
        [next, TokenTree::Group(_), ..] if sign(Some(next)) == Some('!') => true,
        _ => sign(after.first()) == Some(':'),
    };
    let is_keyword = || syn::parse2::<Ident>(TokenTree::from(identifier.clone()).into()).is_err();
    !is_member_or_label && !is_called_or_declared && !is_keyword()
}

impl VisitMut for Search<'_> {
    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        if let Some(identifier) = path.path.get_ident() {
            self.variable(identifier);
        }
    }

    fn visit_expr_call_mut(&mut self, call: &mut syn::ExprCall) {
        // A capture cannot be called, so such a name means a function.
        if !matches!(*call.func, Expr::Path(_)) {
            self.visit_expr_mut(&mut call.func);
        }
        for argument in &mut call.args {
            self.visit_expr_mut(argument);
        }
    }

    fn visit_lit_str_mut(&mut self, text: &mut syn::LitStr) {
        self.format_string(&text.token().to_string(), text.span());
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        match Arguments::of(call) {
            Some(arguments) => arguments.visit(self),
            None => self.unparsed(call.tokens.clone()),
        }
    }
}
