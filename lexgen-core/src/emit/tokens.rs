//! Writes a lexer as tokens for the compiler, with the user's code keeping its spans.
//!
//! The templates are text, which has no spans. So each piece of the user's code goes into them as a
//! numbered placeholder, which is exchanged for the piece once the text has been parsed.

use super::generics::helper_prefix;
use super::values::{self, Convert};
use super::{Splice, generate};
use crate::compile::Automaton;
use crate::diagnostic::Span;
use crate::spec::{Action, Spec};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Block, Expr, Stmt};

const PLACEHOLDER: &str = "__lexgen_splice_";

/// Finds the user's token at a place of the spec.
pub type Locate<'l> = &'l dyn Fn(Span) -> proc_macro2::Span;

pub fn write(
    spec: &Spec,
    automaton: &Automaton,
    locate: Locate<'_>,
    has_tool_prelude: bool,
) -> TokenStream {
    let mut splice = AsTokens {
        pieces: Vec::new(),
        locate,
        has_tool_prelude,
        helper_prefix: parse(helper_prefix(spec)),
        wraps_attempts: spec.error_type.is_none(),
    };
    let generated = generate(spec, automaton, &mut splice);
    let mut tokens = splice.restore(parse(&generated.api));
    tokens.extend([parse(&generated.module)]);
    tokens
}

fn parse(text: &str) -> TokenStream {
    text.parse().expect("the templates are Rust")
}

fn placeholder_number(name: &Ident) -> Option<usize> {
    name.to_string().strip_prefix(PLACEHOLDER)?.parse().ok()
}

/// Puts the user's code into the templates as placeholders.
struct AsTokens<'l> {
    /// A placeholder's number is an index into this.
    pieces: Vec<TokenStream>,
    locate: Locate<'l>,
    has_tool_prelude: bool,
    helper_prefix: TokenStream,
    /// What stands before a `?` needs converting only if the error type is the generated one.
    wraps_attempts: bool,
}

impl AsTokens<'_> {
    /// Makes the converted value of an action that gives nothing.
    fn unit_step(&self) -> Expr {
        let helper_prefix = &self.helper_prefix;
        Expr::Verbatim(quote!(#helper_prefix __step(())))
    }

    /// Exchanges each placeholder for the user's tokens.
    fn restore(&self, stream: TokenStream) -> TokenStream {
        let mut trees = Vec::new();
        for tree in stream {
            match &tree {
                TokenTree::Group(group) => {
                    trees.push(Group::new(group.delimiter(), self.restore(group.stream())).into());
                }
                TokenTree::Ident(name) => match placeholder_number(name) {
                    Some(index) => trees.extend(self.pieces[index].clone()),
                    None => trees.push(tree),
                },
                _ => trees.push(tree),
            }
        }
        trees.into_iter().collect()
    }
}

impl Splice for AsTokens<'_> {
    fn tokens(&mut self, tokens: &TokenStream) -> String {
        self.pieces.push(tokens.clone());
        format!("{PLACEHOLDER}{} ", self.pieces.len() - 1)
    }

    fn has_tool_prelude(&self) -> bool {
        self.has_tool_prelude
    }

    /// For a misspelt name, the compiler suggests only those that stand in the user's code.
    fn constant(&mut self, declaration: String, origin: Span) -> String {
        let as_users = |mut tree: TokenTree| {
            tree.set_span(tree.span().located_at((self.locate)(origin)));
            tree
        };
        let tokens = parse(&declaration).into_iter().map(as_users).collect();
        self.tokens(&tokens)
    }

    fn action(&mut self, action: &Action) -> String {
        let mut body = Block { brace_token: syn::token::Brace::default(), stmts: Vec::new() };
        if let Ok(value) = syn::parse2(action.body.clone()) {
            body.stmts.push(Stmt::Expr(value, None));
        }
        values::convert(&mut body, self);
        drop_braces(&mut body);
        self.tokens(&body.stmts.iter().map(ToTokens::to_token_stream).collect())
    }
}

/// In an argument, the user's parentheses would be linted as needless.
fn drop_parentheses(expression: &mut Expr) {
    while let Expr::Paren(parenthesized) = expression {
        *expression = std::mem::replace(&mut parenthesized.expr, Expr::PLACEHOLDER);
    }
}

/// As the value of our own block, the user's braces around one expression would be linted too.
fn drop_braces(body: &mut Block) {
    let [Stmt::Expr(Expr::Block(inner), None)] = &mut body.stmts[..] else { return };
    if inner.attrs.is_empty() && matches!(inner.block.stmts[..], [Stmt::Expr(..)]) {
        body.stmts = std::mem::take(&mut inner.block.stmts);
    }
}

/// Tells whether the expression may be of the type `!`.
fn may_diverge(expression: &Expr) -> bool {
    match expression {
        Expr::Path(_) | Expr::Lit(_) | Expr::Struct(_) | Expr::Tuple(_) => false,
        Expr::Call(call) => !is_constructor(&call.func),
        _ => true,
    }
}

/// By convention, only the name of a variant or a struct begins with a capital.
fn is_constructor(function: &Expr) -> bool {
    let Expr::Path(function) = function else { return false };
    let name = function.path.segments.last().map(|segment| segment.ident.to_string());
    name.is_some_and(|name| name.starts_with(char::is_uppercase))
}

/// Wraps a value so that the compiler takes any code after it for reachable. An `allow` in its place
/// would clash with a crate that forbids `unreachable_code`.
fn never_diverging(value: &Expr) -> TokenStream {
    let value = value.to_token_stream();
    let place = |tree: Option<TokenTree>| {
        let here = proc_macro2::Span::call_site();
        tree.map_or(here, |tree| here.located_at(tree.span()))
    };
    // An error about the `match` should cover the value, from its first token to its last.
    let first = place(value.clone().into_iter().next());
    let last = place(value.clone().into_iter().last());
    let arms = quote_spanned!(last=> { true => #value, false => __unreached() });
    quote_spanned!(first=> match true #arms)
}

impl Convert for AsTokens<'_> {
    fn value(&mut self, expression: &mut Expr, function: &'static str) {
        drop_parentheses(expression);
        let value = if function == "__step" && may_diverge(expression) {
            never_diverging(expression)
        } else {
            expression.to_token_stream()
        };
        let helper_prefix = &self.helper_prefix;
        let function = format_ident!("{function}");
        *expression = Expr::Verbatim(quote!(#helper_prefix #function(#value)));
    }

    fn attempt(&mut self, operand: &mut Expr) {
        if self.wraps_attempts {
            drop_parentheses(operand);
            let helper_prefix = &self.helper_prefix;
            let argument = std::mem::replace(operand, Expr::PLACEHOLDER);
            // This stays a call in the tree, so that `values` can still see its argument.
            *operand = Expr::Call(syn::ExprCall {
                attrs: Vec::new(),
                func: Box::new(Expr::Verbatim(quote!(#helper_prefix __try))),
                paren_token: syn::token::Paren::default(),
                args: [argument].into_iter().collect(),
            });
        }
    }

    fn bare_return(&mut self, expression: &mut syn::ExprReturn) {
        expression.expr = Some(Box::new(self.unit_step()));
    }

    fn unit_block(&mut self, block: &mut Block) {
        // The `if` serves as the `match` of `never_diverging` does.
        let statements = std::mem::take(&mut block.stmts);
        let guarded = Expr::Verbatim(quote!(if true { #(#statements)* }));
        block.stmts = vec![Stmt::Expr(guarded, None), Stmt::Expr(self.unit_step(), None)];
    }
}
