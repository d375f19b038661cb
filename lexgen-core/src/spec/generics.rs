//! The lexer's own generic parameters.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::GenericParam;

pub struct Parameter {
    /// With the `'` of a lifetime.
    pub name: String,
    /// With its bounds, as an `impl` declares it.
    pub declaration: TokenStream,
    /// With any default too.
    pub as_written: TokenStream,
    pub is_const: bool,
}

pub struct Generics {
    /// The first is the input's lifetime.
    pub parameters: Vec<Parameter>,
    /// The `where` clause's predicates, each with a comma.
    pub predicates: TokenStream,
}

impl Default for Generics {
    fn default() -> Self {
        let lifetime = Parameter {
            name: "'src".to_owned(),
            declaration: quote!('src),
            as_written: quote!('src),
            is_const: false,
        };
        Generics { parameters: vec![lifetime], predicates: TokenStream::new() }
    }
}

/// Whether the code has this identifier or this lifetime in it.
pub fn mentions(code: &TokenStream, name: &str) -> bool {
    let mut is_lifetime = false;
    code.clone().into_iter().any(|tree| {
        let follows_quote = std::mem::take(&mut is_lifetime);
        match tree {
            TokenTree::Group(group) => mentions(&group.stream(), name),
            TokenTree::Ident(word) if follows_quote => {
                name.strip_prefix('\'').is_some_and(|it| word == it)
            }
            TokenTree::Ident(word) => word == name,
            TokenTree::Punct(sign) => {
                is_lifetime = sign.as_char() == '\'';
                false
            }
            TokenTree::Literal(_) => false,
        }
    })
}

impl Generics {
    /// Reads `<…>` and any `where` clause. It is `None` if the first parameter is no lifetime.
    pub fn parse(code: TokenStream) -> syn::Result<Option<Self>> {
        let parser = |input: syn::parse::ParseStream<'_>| {
            Ok((input.parse::<syn::Generics>()?, input.parse::<Option<syn::WhereClause>>()?))
        };
        let (generics, clause) = syn::parse::Parser::parse2(parser, code)?;
        let parameter = |mut parameter: GenericParam| {
            let as_written = parameter.to_token_stream();
            let name = match &mut parameter {
                GenericParam::Lifetime(it) => it.lifetime.to_string(),
                GenericParam::Type(it) => {
                    it.default = None;
                    it.ident.to_string()
                }
                GenericParam::Const(it) => {
                    it.default = None;
                    it.ident.to_string()
                }
            };
            let is_const = matches!(parameter, GenericParam::Const(_));
            Parameter { name, declaration: parameter.into_token_stream(), as_written, is_const }
        };
        let parameters: Vec<Parameter> = generics.params.into_iter().map(parameter).collect();
        let predicates = clause.into_iter().flat_map(|clause| clause.predicates);
        let is_sound = parameters.first().is_some_and(|first| first.name.starts_with('\''));
        Ok(is_sound.then(|| Generics { parameters, predicates: quote!(#(#predicates,)*) }))
    }

    pub fn input_lifetime(&self) -> &str {
        &self.parameters[0].name
    }

    /// Whether a bound ties the input's lifetime to something else.
    pub fn bound_the_input(&self) -> bool {
        let (input, mut others) = (&self.parameters[0], self.parameters[1..].iter());
        input.declaration.to_string().contains(':')
            || mentions(&self.predicates, &input.name)
            || others.any(|other| mentions(&other.declaration, &input.name))
    }
}
