//! Chooses the parameters of the list that `tokenize` gives.
//!
//! The list is a type alias, which may take only parameters that it uses, and whose bounds are never
//! checked. It still needs the bounds of `B` to find an associated type such as `B::Word`. Those may
//! stand beside `B` or in the `where` clause, and may name further parameters.

use super::bracketed;
use crate::emit::Splice;
use crate::emit::template::Template;
use crate::spec::Spec;
use crate::spec::generics::{Generics, Parameter, mentions};
use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Token, TypeParamBound, WherePredicate};

pub(super) fn describe(spec: &Spec, splice: &mut dyn Splice, template: &mut Template) {
    let Spec { token_type, error_type, .. } = spec;
    let item_types = quote!(#token_type, #error_type);
    let bounds = needed_bounds(&spec.generics, &item_types);

    // Types that only a bound names come last. They have a default, since the items may not depend
    // on them.
    let mut taken = Vec::new();
    let mut further_types = Vec::new();
    for parameter in &spec.generics.parameters {
        let name = &parameter.name;
        let is_in_items = mentions(&item_types, name);
        if !is_in_items && !mentions(&bounds, name) {
            continue;
        }
        if parameter.is_const {
            taken.push(splice.tokens(&parameter.declaration));
        } else if is_in_items || name.starts_with('\'') {
            taken.push(name.clone());
        } else {
            further_types.push(name);
        }
    }
    taken.extend(further_types.iter().map(|name| format!("{name} = ()")));
    template.set("item_parameters", bracketed(&taken));

    // The alias must use each type that it takes, if only to pass over it.
    let mut list = template.fill_inline("$rt::bulk::tokens::Tokens<$Token, $Error>");
    for name in further_types {
        let module = template.fill_inline("$rt");
        list = format!("<*const {name} as {module}::Ignored<{list}>>::Other");
    }
    template.set("TokenList", list);

    if bounds.is_empty() {
        template.set("item_bounds", "");
        template.set("alias_attributes", "");
    } else {
        template.set("item_bounds", format!(" where {}", splice.tokens(&bounds)));
        template.set("alias_attributes", "#[allow(type_alias_bounds)]");
    }
}

/// Gathers the bounds of each parameter whose associated type the items, or those bounds, name.
fn needed_bounds(generics: &Generics, item_types: &TokenStream) -> TokenStream {
    let mut bounds = TokenStream::new();
    let mut others: Vec<&Parameter> = generics.parameters.iter().collect();
    while let Some(index) = others.iter().position(|parameter| {
        begins_path(item_types, &parameter.name) || begins_path(&bounds, &parameter.name)
    }) {
        bounds.extend(trait_bounds(others.remove(index), generics));
    }
    bounds
}

/// Writes a predicate for each trait that the parameter must implement.
fn trait_bounds(parameter: &Parameter, generics: &Generics) -> TokenStream {
    let name = &parameter.argument;
    let mut predicates = TokenStream::new();
    if let Ok(declaration) = syn::parse2::<syn::TypeParam>(parameter.declaration.clone()) {
        for bound in traits(&declaration.bounds) {
            predicates.extend(quote!(#name: #bound,));
        }
    }
    let written = &generics.predicates;
    let Ok(clause) = syn::parse2::<syn::WhereClause>(quote!(where #written)) else {
        return predicates;
    };
    for predicate in &clause.predicates {
        let WherePredicate::Type(predicate) = predicate else { continue };
        if predicate.bounded_ty.to_token_stream().to_string() != parameter.name {
            continue;
        }
        let binder = &predicate.lifetimes;
        for bound in traits(&predicate.bounds) {
            predicates.extend(quote!(#binder #name: #bound,));
        }
    }
    predicates
}

/// Leaves out lifetimes and `?Sized`, which have no associated types.
fn traits(bounds: &Punctuated<TypeParamBound, Token![+]>) -> impl Iterator<Item = &TypeParamBound> {
    bounds.iter().filter(|bound| matches!(bound, TypeParamBound::Trait(it) if it.maybe.is_none()))
}

/// Tells whether `name` is followed by `::` somewhere in the code, as in `T::Item` or `<T>::Item`.
fn begins_path(code: &TokenStream, name: &str) -> bool {
    let mut follows_name = false;
    for tree in code.clone() {
        let is_found = match &tree {
            TokenTree::Group(group) => begins_path(&group.stream(), name),
            TokenTree::Punct(sign) if sign.as_char() == '>' => continue,
            TokenTree::Punct(sign) => {
                follows_name && sign.as_char() == ':' && sign.spacing() == Spacing::Joint
            }
            _ => false,
        };
        if is_found {
            return true;
        }
        follows_name = matches!(&tree, TokenTree::Ident(word) if word == name);
    }
    false
}
