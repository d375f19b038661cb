//! A lexer as a Rust file, with the user's code as they wrote it.

use super::generics::helper_prefix;
use super::values::{self, Convert};
use super::{Splice, generate};
use crate::compile::Automaton;
use crate::escape;
use crate::source::Source;
use crate::spec::captures::Capture;
use crate::spec::{Action, Spec};
use proc_macro2::TokenStream;
use syn::spanned::Spanned;

pub const MARK: &str = "@generated";

pub fn write(source: &Source, spec: &Spec, automaton: &Automaton) -> String {
    // The folder would make the output depend on where it was built.
    let name = source.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let generated = generate(spec, automaton, &mut AsText { source, name, spec });
    let header = format!("// {MARK} by lexgen from {name}. Edit that file, not this one.");
    let parts = [&header, &spec.code.before, &generated.api, &spec.code.after, &generated.module];
    let parts = parts
        .map(|part| part.trim_matches('\n'))
        .into_iter()
        .filter(|part| !part.trim().is_empty());
    parts.collect::<Vec<_>>().join("\n\n") + "\n"
}

struct AsText<'t> {
    source: &'t Source,
    name: &'t str,
    spec: &'t Spec,
}

impl Splice for AsText<'_> {
    fn tokens(&mut self, tokens: &TokenStream) -> String {
        let tight =
            [(" <", "<"), ("< ", "<"), (" >", ">"), (" ,", ","), (" :: ", "::"), ("& ", "&")];
        tight.iter().fold(tokens.to_string(), |text, (loose, tight)| text.replace(loose, tight))
    }

    fn action(&mut self, action: &Action) -> String {
        // Only after a line comment must the closing brace have a line of its own.
        let ends_in_comment =
            action.text.lines().next_back().is_some_and(|line| line.contains("//"));
        let mut text = format!("{{ {}{}}}", action.text, if ends_in_comment { "\n" } else { " " });
        let mut insertions = Insertions { spec: self.spec, list: Vec::new() };
        if let Ok(mut body) = syn::parse_str::<syn::Block>(&text) {
            values::convert(&mut body, &mut insertions);
        }
        insertions.list.sort_by_key(|&(at, order, _)| (at, order));
        for (at, _, addition) in insertions.list.into_iter().rev() {
            text.insert_str(at, &addition);
        }
        // The compiler shows this with any error on the action's first line.
        format!(" /* line {} */{}", action.line, &text[1..text.len() - 1])
    }

    fn mention(&self, capture: &Capture) -> String {
        format!(" let _ = {};", capture.binding)
    }

    fn origin(&self, action: &Action) -> Option<String> {
        const LONGEST: usize = 200;
        let before = self.source.text[..action.span.start].rsplit('\n').next().unwrap_or_default();
        let line =
            before.chars().chain(action.text.chars().take_while(|&it| it != '\n')).take(LONGEST);
        let line = line
            .map(|character| if character == '\t' { ' ' } else { character })
            .collect::<String>();
        Some(format!("{}:{}: {}", self.name, action.line, escape::one_line(line.trim())))
    }
}

/// Text to add at offsets of an action, each with its order among those at one offset.
struct Insertions<'s> {
    spec: &'s Spec,
    list: Vec<(usize, usize, String)>,
}

impl Insertions<'_> {
    /// Inner places are converted first, so of two calls that open together the later is the outer.
    fn wrap(&mut self, expression: &syn::Expr, function: &str) {
        let (range, prefix) = (expression.span().byte_range(), helper_prefix(self.spec));
        self.list.push((range.start, usize::MAX - self.list.len(), format!("{prefix}{function}(")));
        self.list.push((range.end, 0, ")".to_owned()));
    }
}

impl Convert for Insertions<'_> {
    fn value(&mut self, expression: &mut syn::Expr, function: &'static str) {
        self.wrap(expression, function);
    }

    fn attempt(&mut self, operand: &mut syn::Expr) {
        if self.spec.error_type.is_none() {
            self.wrap(operand, "__try");
        }
    }

    fn bare_return(&mut self, expression: &mut syn::ExprReturn) {
        let at = expression.return_token.span.byte_range().end;
        self.list.push((at, 0, format!(" {}__step(())", helper_prefix(self.spec))));
    }

    fn unit_block(&mut self, block: &mut syn::Block) {
        let at = block.brace_token.span.close().byte_range().start;
        self.list.push((at, 0, format!("{}__step(()) ", helper_prefix(self.spec))));
    }
}
