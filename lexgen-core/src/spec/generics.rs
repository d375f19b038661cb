//! Generic parameters: those of a lexer, and those of an enum that derives `Logos`.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{GenericParam, WhereClause};

/// One generic parameter, in each of the forms that generated code needs.
pub struct Parameter {
    /// A lifetime's name includes its `'`.
    pub name: String,
    /// The name as tokens, for a list of generic arguments.
    pub argument: TokenStream,
    /// The parameter with its bounds and without its default, as an `impl` declares it.
    pub declaration: TokenStream,
    /// The parameter with its default too, as a struct declares it.
    pub as_written: TokenStream,
    pub is_const: bool,
}

impl From<GenericParam> for Parameter {
    fn from(mut parameter: GenericParam) -> Self {
        let as_written = parameter.to_token_stream();
        let (name, argument) = match &mut parameter {
            GenericParam::Lifetime(parameter) => {
                (parameter.lifetime.to_string(), parameter.lifetime.to_token_stream())
            }
            GenericParam::Type(syn::TypeParam { ident, default, .. }) => {
                *default = None;
                (ident.to_string(), ident.to_token_stream())
            }
            GenericParam::Const(syn::ConstParam { ident, default, .. }) => {
                *default = None;
                (ident.to_string(), ident.to_token_stream())
            }
        };
        let is_const = matches!(parameter, GenericParam::Const(_));
        let declaration = parameter.into_token_stream();
        Parameter { name, argument, declaration, as_written, is_const }
    }
}

/// The generics of a lexer's struct.
pub struct Generics {
    /// The first parameter is the input's lifetime.
    pub parameters: Vec<Parameter>,
    /// The `where` clause's predicates, each followed by a comma.
    pub predicates: TokenStream,
}

impl Default for Generics {
    fn default() -> Self {
        let lifetime = Parameter {
            name: "'src".to_owned(),
            argument: quote!('src),
            declaration: quote!('src),
            as_written: quote!('src),
            is_const: false,
        };
        Generics { parameters: vec![lifetime], predicates: TokenStream::new() }
    }
}

impl Generics {
    /// Reads `<…>` and any `where` clause. Returns `None` unless the first parameter is a lifetime.
    pub fn parse(code: TokenStream) -> syn::Result<Option<Self>> {
        let generics = generics_with_where_clause.parse2(code)?;
        if !matches!(generics.params.first(), Some(GenericParam::Lifetime(_))) {
            return Ok(None);
        }
        let parameters = generics.params.into_iter().map(Parameter::from).collect();
        let predicates = generics.where_clause.into_iter().flat_map(|clause| clause.predicates);
        Ok(Some(Generics { parameters, predicates: quote!(#(#predicates,)*) }))
    }

    pub fn input_lifetime(&self) -> &str {
        &self.parameters[0].name
    }

    /// Whether a bound ties the input's lifetime to something else.
    pub fn bound_the_input(&self) -> bool {
        let input = &self.parameters[0];
        let others = &self.parameters[1..];
        let has_own_bounds = input.declaration.to_string().contains(':');
        has_own_bounds
            || mentions(&self.predicates, &input.name)
            || others.iter().any(|other| mentions(&other.declaration, &input.name))
    }
}

/// syn leaves the `where` clause to its caller, since other syntax may stand before it.
fn generics_with_where_clause(input: ParseStream<'_>) -> syn::Result<syn::Generics> {
    let mut generics: syn::Generics = input.parse()?;
    generics.where_clause = input.parse::<Option<WhereClause>>()?;
    Ok(generics)
}

/// Whether the code holds this identifier, or this lifetime if the name begins with `'`.
pub fn mentions(code: &TokenStream, name: &str) -> bool {
    let lifetime = name.strip_prefix('\'');
    let mut follows_quote = false;
    for tree in code.clone() {
        let is_mention = match &tree {
            TokenTree::Group(group) => mentions(&group.stream(), name),
            TokenTree::Ident(word) if follows_quote => lifetime.is_some_and(|name| word == name),
            TokenTree::Ident(word) => word == name,
            TokenTree::Punct(_) | TokenTree::Literal(_) => false,
        };
        if is_mention {
            return true;
        }
        follows_quote = matches!(&tree, TokenTree::Punct(sign) if sign.as_char() == '\'');
    }
    false
}
