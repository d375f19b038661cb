//! A lexer as tokens for the compiler, with the user's code keeping its spans.

use super::generics::helper_prefix;
use super::values::{self, Convert};
use super::{Splice, generate};
use crate::compile::Automaton;
use crate::diagnostic::Span;
use crate::spec::{Action, Spec};
use proc_macro2::{Group, TokenStream, TokenTree};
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
    let mut spliced = Spliced {
        streams: Vec::new(),
        locate,
        has_tool_prelude,
        prefix: parse(helper_prefix(spec)),
        wraps_attempts: spec.error_type.is_none(),
    };
    let generated = generate(spec, automaton, &mut spliced);
    let mut tokens = spliced.restore(parse(&generated.api));
    tokens.extend([parse(&generated.module)]);
    tokens
}

fn parse(text: &str) -> TokenStream {
    text.parse().expect("the templates are Rust")
}

struct Spliced<'l> {
    streams: Vec<TokenStream>,
    locate: Locate<'l>,
    has_tool_prelude: bool,
    prefix: TokenStream,
    wraps_attempts: bool,
}

impl Spliced<'_> {
    fn go_on(&self) -> Expr {
        let prefix = &self.prefix;
        Expr::Verbatim(quote!(#prefix __step(())))
    }

    fn restore(&self, stream: TokenStream) -> TokenStream {
        let mut trees = Vec::new();
        for tree in stream {
            match &tree {
                TokenTree::Group(group) => {
                    trees.push(Group::new(group.delimiter(), self.restore(group.stream())).into());
                }
                TokenTree::Ident(name) => match name
                    .to_string()
                    .strip_prefix(PLACEHOLDER)
                    .and_then(|it| it.parse::<usize>().ok())
                {
                    Some(index) => trees.extend(self.streams[index].clone()),
                    None => trees.push(tree),
                },
                _ => trees.push(tree),
            }
        }
        trees.into_iter().collect()
    }
}

impl Splice for Spliced<'_> {
    fn tokens(&mut self, tokens: &TokenStream) -> String {
        self.streams.push(tokens.clone());
        format!("{PLACEHOLDER}{} ", self.streams.len() - 1)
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
        let value = syn::parse2(action.body.clone()).ok().map(|value| Stmt::Expr(value, None));
        let mut body =
            Block { brace_token: syn::token::Brace::default(), stmts: value.into_iter().collect() };
        values::convert(&mut body, self);
        self.tokens(&body.stmts.iter().map(ToTokens::to_token_stream).collect())
    }
}

/// In an argument, the user's parentheses would be linted as needless.
fn drop_parentheses(expression: &mut Expr) {
    while let Expr::Paren(parenthesized) = expression {
        *expression = std::mem::replace(&mut parenthesized.expr, Expr::PLACEHOLDER);
    }
}

/// Whether the expression may be of the type `!`.
fn may_diverge(expression: &Expr) -> bool {
    match expression {
        Expr::Path(_) | Expr::Lit(_) | Expr::Struct(_) | Expr::Tuple(_) => false,
        Expr::Call(call) => !matches!(&*call.func, Expr::Path(function)
            if function.path.segments.last().is_some_and(|it| it.ident.to_string().starts_with(char::is_uppercase))),
        _ => true,
    }
}

/// The same value, after which the compiler takes any code for reachable. An `allow` in its place
/// would clash with a crate that forbids `unreachable_code`.
fn never_diverging(value: &Expr) -> TokenStream {
    let value = value.to_token_stream();
    let place = |tree: Option<TokenTree>| {
        let here = proc_macro2::Span::call_site();
        tree.map_or(here, |tree| here.located_at(tree.span()))
    };
    let (first, last) =
        (place(value.clone().into_iter().next()), place(value.clone().into_iter().last()));
    let arms = quote_spanned!(last=> { true => #value, false => __unreached() });
    quote_spanned!(first=> match true #arms)
}

impl Convert for Spliced<'_> {
    fn value(&mut self, expression: &mut Expr, function: &'static str) {
        drop_parentheses(expression);
        let value = if function == "__step" && may_diverge(expression) {
            never_diverging(expression)
        } else {
            expression.to_token_stream()
        };
        let (prefix, function) = (&self.prefix, format_ident!("{function}"));
        *expression = Expr::Verbatim(quote!(#prefix #function(#value)));
    }

    fn attempt(&mut self, operand: &mut Expr) {
        if self.wraps_attempts {
            drop_parentheses(operand);
            let (prefix, argument) = (&self.prefix, std::mem::replace(operand, Expr::PLACEHOLDER));
            *operand = Expr::Call(syn::ExprCall {
                attrs: Vec::new(),
                func: Box::new(Expr::Verbatim(quote!(#prefix __try))),
                paren_token: syn::token::Paren::default(),
                args: [argument].into_iter().collect(),
            });
        }
    }

    fn bare_return(&mut self, expression: &mut syn::ExprReturn) {
        expression.expr = Some(Box::new(self.go_on()));
    }

    fn unit_block(&mut self, block: &mut Block) {
        // The `if` serves as the `match` of `never_diverging` does.
        let statements = std::mem::take(&mut block.stmts);
        let guarded = Expr::Verbatim(quote!(if true { #(#statements)* }));
        block.stmts = vec![Stmt::Expr(guarded, None), Stmt::Expr(self.go_on(), None)];
    }
}
