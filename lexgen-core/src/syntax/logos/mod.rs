//! The front end for an enum that derives `Logos`.

mod arguments;
mod generics;
mod item;
mod pattern;
mod settings;

use super::rust::places::Places;
use super::rust::tokens::Tokens;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Action, Derive, Effects, Mode, Notation, Rule, Spec, Variant, Word};
use arguments::Written;
use pattern::Subpatterns;
use proc_macro2::TokenStream;
use quote::quote;

/// Always gives a spec: the one that the input's sound parts describe. It has no `derive` if the
/// input is no enum.
pub fn parse(input: TokenStream, places: &mut dyn Places) -> (Spec, Vec<Diagnostic>) {
    let mut spec = Spec { notation: Notation::Logos, has_long_errors: true, ..Spec::default() };
    spec.options.no_default = true;
    let mut diagnostics = Vec::new();
    let item = match item::parse(&mut Tokens::new(input, places), &mut diagnostics) {
        Ok(item) => item,
        Err(error) => return (spec, vec![error]),
    };
    let settings = item.settings;
    let header = generics::resolve(&item.name, &item.generics, &settings, &mut diagnostics);
    spec.name = item.name.to_string();
    spec.modes.push(Mode::new("Initial", item.span));
    spec.text = !settings.is_bytes;
    spec.state_type = settings.extras.map(|it| header.renamed(it));
    spec.error_type = settings.error.map(|it| header.renamed(it));
    spec.token_type = Some(header.token.clone());

    let mut subpatterns = Subpatterns::new(settings.subpatterns, &mut diagnostics);
    let skips = settings.skips.into_iter().map(|written| (written, None));
    for (mut written, variant) in skips.chain(item.rules) {
        match pattern::translate(&written, &mut subpatterns, spec.text) {
            Ok((branches, priority)) => {
                let (span, line) = (written.literal.span, places.line(written.literal.span));
                let (priority, action) = (written.priority.or(Some(priority)), spec.actions.len());
                spec.rules.push(Rule { span, line, modes: vec![0], branches, action, priority });
                written.callback = written.callback.map(|(code, at)| (header.renamed(code), at));
                spec.actions.push(action_of(written, variant, line));
            }
            Err(error) => diagnostics.push(error),
        }
    }
    spec.rules.sort_by_key(|rule| std::cmp::Reverse(rule.priority));
    spec.definitions = subpatterns.into_definitions();
    spec.derive = Some(Derive {
        library: settings.library.unwrap_or_else(|| quote!(::logos)),
        error_callback: settings.error_callback.map(|it| header.renamed(it)),
        lifetime: header.lifetime,
        parameters: header.parameters,
        where_clause: header.where_clause,
    });
    super::validate::validate(&mut spec, item.span, &mut diagnostics);
    (spec, diagnostics)
}

fn action_of(written: Written, variant: Option<Variant>, line: usize) -> Action {
    let own_span: Span = variant.as_ref().map_or(written.literal.span, |variant| variant.span);
    let (body, span) = written.callback.unwrap_or((TokenStream::new(), own_span));
    let code = body.to_string().replace(' ', "");
    let only_skips = ["logos::skip", "::logos::skip", "|_|logos::Skip"].contains(&code.as_str());
    let name = variant.iter().map(|variant| variant.name.to_string());
    let tokens = body.clone().into_iter().map(|tree| tree.to_string());
    let effects = Effects {
        canonical: name.chain(tokens).filter(|_| !only_skips).map(Word::Other).collect(),
        uses_helpers: !body.is_empty() && !only_skips,
        is_simple_value: body.is_empty() && variant.is_some(),
        ..Effects::default()
    };
    Action { span, line, body, effects, variant, ..Action::default() }
}
