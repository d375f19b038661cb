//! The front end for an enum that derives `Logos`.
//!
//! syn parses the enum, in `item`. The lists inside its attributes are not Rust, so `settings` and
//! `arguments` read them token by token, and go on after a mistake. `generics` then works out the
//! header of the `impl`, and `pattern` gives each regex the meaning that it has in logos.

mod arguments;
mod error_variant;
mod generics;
mod item;
mod pattern;
mod priority;
mod settings;
mod subpatterns;

use super::rust::places::Places;
use crate::diagnostic::Diagnostic;
use crate::spec::{Action, Attribute, Derive, Effects, Mode, Notation, Rule, Spec, Variant, Word};
use arguments::{Callback, RuleArguments};
use generics::ImplHeader;
use pattern::Translated;
use proc_macro2::TokenStream;
use quote::quote;
use settings::{Settings, Source};
use std::cmp::Reverse;
use subpatterns::Subpatterns;

/// The version of logos that an enum was written for. Only a crate that stands in for that version
/// knows it. The derive of `lexgen-logos` and the tools take every enum to be for the latest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    /// A class counts one towards a priority, and a byte string makes the source `[u8]`.
    V0_13,
    /// A byte string makes the source `[u8]`.
    V0_14Or0_15,
    Latest,
}

/// Always gives a spec: the one that the input's sound parts describe. It has no `derive` if the
/// input is not an enum.
pub fn parse(input: TokenStream, places: &mut dyn Places) -> (Spec, Vec<Diagnostic>) {
    parse_for(Version::Latest, input, places)
}

pub fn parse_for(
    version: Version,
    input: TokenStream,
    places: &mut dyn Places,
) -> (Spec, Vec<Diagnostic>) {
    let mut spec = Spec { notation: Notation::Logos, has_long_errors: true, ..Spec::default() };
    spec.options.no_default = true;
    let item = match item::parse(input, places) {
        Ok(item) => item,
        Err(error) => return (spec, vec![error]),
    };
    let mut diagnostics = Vec::new();
    let mut settings = item::settings(&item, places, &mut diagnostics);
    let name_span = places.place_code(&item.ident);
    let variant_rules = item::rules(&item, places, &mut diagnostics);
    spec.name = item.ident.to_string();
    let header = ImplHeader::new(item, &mut settings, places, &mut diagnostics);

    spec.modes.push(Mode::new("Initial", name_span));
    let source = match settings.source.take() {
        Some(source) => source,
        None if version != Version::Latest && has_byte_string(&settings, &variant_rules) => {
            Source::Bytes
        }
        None => Source::Text,
    };
    spec.text = matches!(source, Source::Text);
    spec.state_type = settings.extras.map(|extras| header.rename_lifetime(extras));
    spec.error_type = settings.error.map(|error| header.rename_lifetime(error));
    spec.token_type = Some(header.token_type.clone());

    let mut subpatterns = Subpatterns::new(settings.subpatterns, &mut diagnostics);
    let skips = settings.skips.into_iter().map(|rule| (rule, None));
    let token_rules = variant_rules.into_iter().map(|(rule, variant)| (rule, Some(variant)));
    let mut attributes = Vec::new();
    for (rule, variant) in skips.chain(token_rules) {
        let translated = match pattern::translate(&rule, &mut subpatterns, spec.text) {
            Ok(translated) => translated,
            Err(error) => {
                diagnostics.push(error);
                continue;
            }
        };
        let span = rule.pattern.span;
        let line = places.line(span);
        let action = spec.actions.len();
        let Translated { branches, priority, priority_until_0_13 } = translated;
        let priority = Some(if version == Version::V0_13 { priority_until_0_13 } else { priority });
        spec.rules.push(Rule { span, line, modes: vec![0], branches, action, priority });
        let skips = rule.skips();
        attributes.push(Attribute { pattern: rule.pattern.literal, priority_until_0_13 });

        // Without a callback, messages about the action point at the variant, or at the pattern.
        let span = variant.as_ref().map_or(span, |variant| variant.span);
        let Callback { code, span } =
            rule.callback.unwrap_or(Callback { code: TokenStream::new(), span });
        let body = header.rename_lifetime(code);
        let effects = if skips { Effects::default() } else { effects(&body, variant.as_ref()) };
        spec.actions.push(Action { span, line, body, effects, variant, ..Action::default() });
    }
    spec.rules.sort_by_key(|rule| Reverse(rule.priority));
    spec.definitions = subpatterns.definitions;
    diagnostics.extend(subpatterns.warnings);
    spec.derive = Some(Derive {
        library: settings.library.unwrap_or_else(|| quote!(::logos)),
        error_callback: settings.error_callback.map(|callback| header.rename_lifetime(callback)),
        custom_source: match source {
            Source::Custom(source) => Some(header.rename_lifetime(source)),
            Source::Text | Source::Bytes => None,
        },
        attributes,
        lifetime: header.source_lifetime,
        parameters: header.parameters,
        where_clause: header.where_clause,
    });
    super::validate::validate(&mut spec, name_span, &mut diagnostics);
    (spec, diagnostics)
}

fn has_byte_string(settings: &Settings, variant_rules: &[(RuleArguments, Variant)]) -> bool {
    let mut rules = settings.skips.iter().chain(variant_rules.iter().map(|(rule, _)| rule));
    rules.any(|rule| rule.pattern.is_byte_string)
        || settings.subpatterns.iter().any(|subpattern| subpattern.regex.is_byte_string)
}

/// What a rule's action may do. A callback may do anything to the lexer.
fn effects(callback: &TokenStream, variant: Option<&Variant>) -> Effects {
    let name = variant.iter().map(|variant| variant.name.to_string());
    let words = callback.clone().into_iter().map(|tree| tree.to_string());
    // A field of another type keeps its callback, so that the error about it stands there.
    let borrows = variant.is_some_and(|variant| variant.borrows);
    let runs_code = !(callback.is_empty() || borrows && only_gives_slice(callback));
    Effects {
        canonical: name.chain(words).map(Word::Other).collect(),
        uses_helpers: runs_code,
        is_simple_value: !runs_code && variant.is_some(),
        ..Effects::default()
    }
}

/// Whether the callback is `|lex| lex.slice()`. A variant's field gets that without any callback,
/// and its token is then made without a jump.
fn only_gives_slice(callback: &TokenStream) -> bool {
    let words: Vec<String> = callback.clone().into_iter().map(|tree| tree.to_string()).collect();
    let Some(name) = words.get(1) else { return false };
    words == ["|", name, "|", name, ".", "slice", "()"]
}
