//! A lexer as tokens for the compiler, with the user's code keeping its spans.

use super::values::{self, Convert};
use super::{Splice, generate};
use crate::compile::Automaton;
use crate::spec::{Action, Spec};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Block, Expr, Stmt};

const PLACEHOLDER: &str = "__lexgen_splice_";

pub fn write(spec: &Spec, automaton: &Automaton) -> TokenStream {
    let mut spliced = Spliced(Vec::new());
    let generated = generate(spec, automaton, &mut spliced);
    let parse = |text: &str| text.parse::<TokenStream>().expect("the templates are Rust");
    let mut tokens = spliced.restore(parse(&generated.api));
    tokens.extend([parse(&generated.module)]);
    tokens
}

struct Spliced(Vec<TokenStream>);

impl Spliced {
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
                    Some(index) => trees.extend(self.0[index].clone()),
                    None => trees.push(tree),
                },
                _ => trees.push(tree),
            }
        }
        trees.into_iter().collect()
    }
}

impl Splice for Spliced {
    fn tokens(&mut self, tokens: &TokenStream) -> String {
        self.0.push(tokens.clone());
        format!("{PLACEHOLDER}{} ", self.0.len() - 1)
    }

    fn action(&mut self, action: &Action) -> String {
        let value = syn::parse2(action.body.clone()).ok().map(|value| Stmt::Expr(value, None));
        let mut body =
            Block { brace_token: syn::token::Brace::default(), stmts: value.into_iter().collect() };
        values::convert(&mut body, self);
        self.tokens(&body.stmts.iter().map(ToTokens::to_token_stream).collect())
    }
}

fn step(value: &dyn ToTokens) -> Expr {
    Expr::Verbatim(quote!(__step(#value)))
}

impl Convert for Spliced {
    fn value(&mut self, expression: &mut Expr) {
        *expression = step(expression);
    }

    fn bare_return(&mut self, expression: &mut syn::ExprReturn) {
        expression.expr = Some(Box::new(step(&quote!(()))));
    }

    fn unit_block(&mut self, block: &mut Block) {
        block.stmts.push(Stmt::Expr(step(&quote!(())), None));
    }
}
