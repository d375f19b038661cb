//! From the enum's generics to the header of its `impl Logos`.

use super::arguments::{count_until_comma, count_until_sign};
use super::settings::Settings;
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::rust::tokens::{Tokens, is_punct};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;

struct Parameter {
    /// As an argument.
    name: TokenStream,
    /// With its bounds, and without its default.
    declaration: TokenStream,
    /// Without the quote.
    lifetime: Option<String>,
    span: Span,
}

#[derive(Default)]
pub struct Generics {
    parameters: Vec<Parameter>,
    where_clause: TokenStream,
}

impl Generics {
    /// Takes all between the enum's name and its body.
    pub fn parse(tokens: &mut Tokens<'_>) -> Self {
        let mut parameters = Vec::new();
        if tokens.eat('<') {
            let mut left = count_until_sign(tokens.rest(), '>');
            while left > 0 {
                let trees = &tokens.rest()[..count_until_comma(&tokens.rest()[..left])];
                let (name, lifetime) = match trees {
                    [quote, name, ..] if is_punct(quote, '\'') => {
                        (&trees[..2], Some(name.to_string()))
                    }
                    [TokenTree::Ident(word), _, ..] if word == "const" => (&trees[1..2], None),
                    _ => (&trees[..trees.len().min(1)], None),
                };
                let declaration = trees[..count_until_sign(trees, '=')].iter().cloned().collect();
                let (name, length) = (name.iter().cloned().collect(), trees.len());
                let span = tokens.take_code(length).1;
                parameters.push(Parameter { name, declaration, lifetime, span });
                left -= length + usize::from(left > length && tokens.eat(','));
            }
            tokens.eat('>');
        }
        let where_clause = tokens.take_code(tokens.rest().len().saturating_sub(1)).0;
        Generics { parameters, where_clause }
    }
}

#[derive(Default)]
pub struct Header {
    /// The source's.
    pub lifetime: TokenStream,
    pub parameters: TokenStream,
    pub token: TokenStream,
    pub where_clause: TokenStream,
    /// The enum's own name for the source's lifetime, where the `impl` calls it `'s`.
    alias: Option<String>,
}

impl Header {
    /// The user's code, with the source's lifetime under its name in the `impl`.
    pub fn renamed(&self, code: TokenStream) -> TokenStream {
        match &self.alias {
            Some(alias) if alias != "s" => with_source_lifetime(code, &|name| name == alias),
            _ => code,
        }
    }
}

fn with_source_lifetime(code: TokenStream, is_meant: &dyn Fn(&Ident) -> bool) -> TokenStream {
    let mut follows_quote = false;
    let rename = |tree: TokenTree| {
        let is_lifetime = std::mem::replace(&mut follows_quote, is_punct(&tree, '\''));
        match tree {
            TokenTree::Ident(name) if is_lifetime && is_meant(&name) => {
                Ident::new("s", name.span()).into()
            }
            TokenTree::Group(group) => {
                let inner = with_source_lifetime(group.stream(), is_meant);
                let mut renamed = Group::new(group.delimiter(), inner);
                renamed.set_span(group.span());
                renamed.into()
            }
            other => other,
        }
    };
    code.into_iter().map(rename).collect()
}

/// The type with `'_` after each bare `&`.
fn without_elision(written: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = written.into_iter().collect();
    let explicit = |(at, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), without_elision(group.stream()))).into()
        }
        _ if is_punct(tree, '&') && !trees.get(at + 1).is_some_and(|it| is_punct(it, '\'')) => {
            quote!(&'_)
        }
        _ => tree.clone().into(),
    };
    trees.iter().enumerate().map(explicit).collect::<Vec<TokenStream>>().into_iter().collect()
}

/// The header's lifetime, and whether the `impl` must declare it beside the enum's.
fn choose_lifetime(generics: &Generics, settings: &Settings) -> Result<(Header, bool), Diagnostic> {
    let own: Vec<&Parameter> =
        generics.parameters.iter().filter(|it| it.lifetime.is_some()).collect();
    let named = |lifetime| Header { lifetime, ..Header::default() };
    let help = "name one of the enum's lifetimes with `#[logos(lifetime = 'a)]`, \
        or write `lifetime = none` if tokens do not borrow from the source";
    match (&settings.lifetime, &own[..]) {
        (None, []) => Ok((named(quote!('s)), true)),
        (None, [only]) => Ok((Header { alias: only.lifetime.clone(), ..named(quote!('s)) }, false)),
        (None, [_, second, ..]) => {
            Err(Diagnostic::error(second.span, "which lifetime is the source's?").help(help))
        }
        (Some((lifetime, _)), _) if lifetime.to_string() == "none" => {
            let is_taken = own.iter().any(|it| it.lifetime.as_deref() == Some("s"));
            Ok((named(if is_taken { quote!('__source) } else { quote!('s) }), true))
        }
        (Some((lifetime, span)), _) => {
            let found = own.iter().find(|it| it.name.to_string() == lifetime.to_string());
            let error = Diagnostic::error(*span, format!("the enum has no lifetime `{lifetime}`"));
            Ok((named(found.ok_or(error.help(help))?.name.clone()), false))
        }
    }
}

pub fn resolve(
    name: &Ident,
    generics: &Generics,
    settings: &Settings,
    diagnostics: &mut Vec<Diagnostic>,
) -> Header {
    let (mut header, is_new) = choose_lifetime(generics, settings).unwrap_or_else(|error| {
        diagnostics.push(error);
        (Header { lifetime: quote!('__source), ..Header::default() }, true)
    });
    for (parameter, span, _) in &settings.types {
        if !generics.parameters.iter().any(|it| it.name.to_string() == *parameter) {
            let message = format!("the enum has no type parameter `{parameter}`");
            diagnostics.push(Diagnostic::error(*span, message).help("remove this setting"));
        }
    }
    let mut declarations = Vec::from_iter(is_new.then(|| header.lifetime.clone()));
    let mut arguments = Vec::new();
    for parameter in &generics.parameters {
        match settings.types.iter().find(|it| it.0 == parameter.name.to_string()) {
            // Without a `lifetime` setting, whatever such a type borrows is the source.
            Some((.., given)) if settings.lifetime.is_none() => {
                arguments.push(with_source_lifetime(without_elision(given.clone()), &|_| true));
            }
            Some((.., given)) => arguments.push(given.clone()),
            None => {
                declarations.push(header.renamed(parameter.declaration.clone()));
                arguments.push(header.renamed(parameter.name.clone()));
            }
        }
    }
    header.parameters = quote!(#(#declarations),*);
    header.token = quote!(#name<#(#arguments),*>);
    // The clause could name a parameter that a setting has replaced.
    if settings.types.is_empty() {
        header.where_clause = header.renamed(generics.where_clause.clone());
    }
    header
}
