//! Parses the enum with syn, and finds the attributes that are meant for the derive.

use super::arguments::{self, RuleArguments};
use super::error_variant;
use super::settings::Settings;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::Variant;
use crate::syntax::rust::conditions::CfgOptions;
use crate::syntax::rust::fragments::flattened;
use crate::syntax::rust::places::{Places, Transcript};
use crate::syntax::rust::tokens::{Tokens, check_depth, is_punct};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Fields, Item, ItemEnum, Meta};

pub fn parse(input: TokenStream, places: &mut dyn Places) -> Result<ItemEnum, Diagnostic> {
    let outline = without_flat_attributes(input.clone());
    let whole = places.place_code(&outline);
    check_depth(&outline, whole)?;
    let culprit = match syn::parse2(input) {
        Ok(Item::Enum(item)) => return Ok(item),
        Ok(Item::Struct(item)) => places.place_code(&item.struct_token),
        Ok(Item::Union(item)) => places.place_code(&item.union_token),
        Ok(_) => whole,
        Err(error) => return Err(places.rust_error(&error, whole)),
    };
    Err(Diagnostic::error(culprit, "expected an enum")
        .help("`Logos` makes one token of each variant"))
}

/// Leaves out the attributes into which syn does not recurse: `#[name]`, `#[name(…)]` and
/// `#[name = "…"]`. Otherwise a thousand `#[token]`s on one variant would count as deep nesting.
fn without_flat_attributes(code: TokenStream) -> TokenStream {
    let mut kept = Vec::new();
    for tree in code {
        let TokenTree::Group(group) = tree else {
            kept.push(tree);
            continue;
        };
        let is_attribute = kept.last().is_some_and(|before| is_punct(before, '#'));
        if is_attribute && is_flat(&group) {
            kept.pop();
            continue;
        }
        let mut rebuilt = Group::new(group.delimiter(), without_flat_attributes(group.stream()));
        rebuilt.set_span(group.span());
        kept.push(rebuilt.into());
    }
    kept.into_iter().collect()
}

fn is_flat(attribute: &Group) -> bool {
    let trees: Vec<TokenTree> = flattened(attribute.stream()).into_iter().collect();
    matches!(trees[..], [_] | [_, TokenTree::Group(_)] | [_, _, TokenTree::Literal(_)])
}

impl CfgOptions {
    /// Removes the variants that are configured out, as the compiler does before it calls a derive.
    pub fn strip_variants(&mut self, input: TokenStream) -> TokenStream {
        // The front end parses the input again, and reports any mistake in it.
        let Ok(mut item) = parse(input.clone(), &mut Transcript::default()) else { return input };
        let mut is_enabled = |attribute: &Attribute| {
            let brackets = Group::new(Delimiter::Bracket, attribute.meta.to_token_stream());
            self.resolve(brackets, &mut Vec::new()) != Ok(false)
        };
        let variants = item.variants.into_iter();
        item.variants =
            variants.filter(|variant| variant.attrs.iter().all(&mut is_enabled)).collect();
        item.into_token_stream()
    }
}

/// Reads each `#[logos(…)]` on the enum.
pub fn settings(
    item: &ItemEnum,
    places: &mut dyn Places,
    diagnostics: &mut Vec<Diagnostic>,
) -> Settings {
    let mut settings = Settings::default();
    for attribute in &item.attrs {
        if name_of(attribute) == "logos" {
            match list_of(attribute, places, "write `#[logos(skip \" \")]`, say") {
                Ok(mut list) => settings.parse(&mut list, diagnostics),
                Err(error) => diagnostics.push(error),
            }
        }
    }
    settings
}

/// Reads each `#[token(…)]` and `#[regex(…)]`, and pairs it with its variant.
pub fn rules(
    item: &ItemEnum,
    places: &mut dyn Places,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<(RuleArguments, Variant)> {
    let mut rules = Vec::new();
    for variant in &item.variants {
        places.begin_item();
        let mut own_rules = Vec::new();
        for attribute in &variant.attrs {
            match rule(attribute, places) {
                Ok(rule) => own_rules.extend(rule),
                Err(error) => diagnostics.push(error),
            }
        }
        if let Some(marker) = variant.attrs.iter().find(|attribute| marks_error(attribute)) {
            let span = places.place_code(marker.path());
            let path = format!("{}::{}", item.ident, variant.ident);
            diagnostics.push(error_variant::error(span, &path, &own_rules));
        }
        if own_rules.is_empty() {
            continue;
        }
        let span = places.place_code(&variant.ident);
        match has_field(&variant.fields, span) {
            Ok(has_field) => {
                let is_reference = |field: &syn::Field| matches!(field.ty, syn::Type::Reference(_));
                let borrows = variant.fields.iter().any(is_reference);
                let variant = Variant { name: variant.ident.clone(), span, has_field, borrows };
                rules.extend(own_rules.into_iter().map(|rule| (rule, variant.clone())));
            }
            Err(error) => diagnostics.push(error),
        }
    }
    rules
}

/// Reads one attribute of a variant. Returns `None` if it is not meant for the derive.
fn rule(
    attribute: &Attribute,
    places: &mut dyn Places,
) -> Result<Option<RuleArguments>, Diagnostic> {
    let name = name_of(attribute);
    if name != "token" && name != "regex" {
        return Ok(None);
    }
    let mut list = list_of(attribute, places, &format!("write `#[{name}(\"…\")]`"))?;
    arguments::rule(&mut list, name == "regex").map(Some)
}

/// With a list, `#[error]` belongs to another derive, such as that of thiserror.
fn marks_error(attribute: &Attribute) -> bool {
    matches!(attribute.meta, Meta::Path(_)) && name_of(attribute) == "error"
}

fn has_field(fields: &Fields, variant: Span) -> Result<bool, Diagnostic> {
    match fields {
        Fields::Unit => Ok(false),
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Ok(true),
        _ => {
            let message = "a variant with a pattern has one unnamed field, or none";
            let help = "put several values in a tuple or a struct, which a callback makes";
            Err(Diagnostic::error(variant, message).help(help))
        }
    }
}

/// The name is empty for a longer path, such as `rustfmt::skip`.
fn name_of(attribute: &Attribute) -> String {
    attribute.path().get_ident().map(|name| name.unraw().to_string()).unwrap_or_default()
}

/// Returns a cursor over the attribute's arguments, which may stand in any kind of bracket.
fn list_of<'p>(
    attribute: &Attribute,
    places: &'p mut dyn Places,
    help: &str,
) -> Result<Tokens<'p>, Diagnostic> {
    let culprit = match &attribute.meta {
        Meta::List(list) => {
            let mut tokens = Tokens::new(flattened(list.tokens.clone()), places);
            tokens.last = tokens.places.place(list.delimiter.span().join(), "(…)");
            return Ok(tokens);
        }
        Meta::NameValue(pair) => places.place_code(&pair.eq_token),
        Meta::Path(path) => places.place_code(path),
    };
    Err(Diagnostic::error(culprit, "expected `(`").help(help))
}
