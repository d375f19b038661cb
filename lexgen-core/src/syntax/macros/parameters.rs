//! Resolves `cfg` on the lexer's generic parameters and predicates.
//!
//! The compiler could do that where a parameter is declared, but not in the lists of arguments that
//! name it.

use crate::syntax::rust::conditions::CfgOptions;
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, GenericParam, WhereClause, WherePredicate};

/// Takes `<…>` and any `where` clause, and returns them without what is configured out.
pub fn configure(code: TokenStream, conditions: &mut CfgOptions) -> syn::Result<TokenStream> {
    let parser = |input: ParseStream<'_>| {
        Ok((input.parse::<syn::Generics>()?, input.parse::<Option<WhereClause>>()?))
    };
    let (generics, where_clause) = parser.parse2(code)?;

    let mut parameters = Vec::new();
    for mut parameter in generics.params {
        let attributes = match &mut parameter {
            GenericParam::Lifetime(parameter) => &mut parameter.attrs,
            GenericParam::Type(parameter) => &mut parameter.attrs,
            GenericParam::Const(parameter) => &mut parameter.attrs,
        };
        if let Some(kept) = resolve(std::mem::take(attributes), conditions)? {
            parameters.push(quote!(#(# #kept)* #parameter));
        }
    }

    let mut predicates = Vec::new();
    for mut predicate in where_clause.into_iter().flat_map(|clause| clause.predicates) {
        let attributes = match &mut predicate {
            WherePredicate::Lifetime(predicate) => std::mem::take(&mut predicate.attrs),
            WherePredicate::Type(predicate) => std::mem::take(&mut predicate.attrs),
            _ => Vec::new(),
        };
        if let Some(kept) = resolve(attributes, conditions)? {
            predicates.push(quote!(#(# #kept)* #predicate));
        }
    }
    Ok(quote!(<#(#parameters),*> where #(#predicates),*))
}

/// Returns the attributes that are left to the compiler, or `None` if a `cfg` among them fails.
fn resolve(
    attributes: Vec<Attribute>,
    conditions: &mut CfgOptions,
) -> syn::Result<Option<Vec<Group>>> {
    let mut kept = Vec::new();
    let mut is_enabled = true;
    for attribute in attributes {
        let span = attribute.bracket_token.span.join();
        let mut brackets = Group::new(Delimiter::Bracket, attribute.meta.to_token_stream());
        brackets.set_span(span);
        let holds = conditions.resolve(brackets, &mut kept);
        is_enabled &= holds.map_err(|message| syn::Error::new(span, message))?;
    }
    Ok(is_enabled.then_some(kept))
}
