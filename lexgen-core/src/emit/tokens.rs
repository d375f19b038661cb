//! A lexer as tokens for the compiler, with the user's code keeping its spans.

use super::values::{self, Convert};
use super::{Splice, generate};
use crate::compile::Automaton;
use crate::diagnostic::Span;
use crate::spec::{Action, Spec};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Block, Expr, Stmt};

const PLACEHOLDER: &str = "__lexgen_splice_";

/// Finds the user's token at a place of the spec.
pub type Locate<'l> = &'l dyn Fn(Span) -> proc_macro2::Span;

pub fn write(spec: &Spec, automaton: &Automaton, locate: Locate<'_>) -> TokenStream {
    let mut spliced = Spliced { streams: Vec::new(), locate };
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
}

impl Spliced<'_> {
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

    /// For a misspelt name, the compiler suggests only those that the user seems to have written.
    fn constant(&mut self, declaration: String, origin: Span) -> String {
        let as_users = |mut tree: TokenTree| {
            tree.set_span((self.locate)(origin));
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

fn go_on() -> Expr {
    Expr::Verbatim(quote!(__step(())))
}

impl Convert for Spliced<'_> {
    fn value(&mut self, expression: &mut Expr, function: &'static str) {
        let function = format_ident!("{function}");
        *expression = Expr::Verbatim(quote!(#function(#expression)));
    }

    fn bare_return(&mut self, expression: &mut syn::ExprReturn) {
        expression.expr = Some(Box::new(go_on()));
    }

    fn unit_block(&mut self, block: &mut Block) {
        block.stmts.push(Stmt::Expr(go_on(), None));
    }
}
