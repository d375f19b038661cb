//! Pairs the rules of an enum with those of its port, by the variants that they give.

use lexgen_core::internal::spec::{Action, Method, Spec, Word};
use std::collections::{BTreeSet, HashSet};

/// The key of unmatched input. No code is spelt with a line break.
pub const ERROR: &str = "\nerror";

pub struct Variants(HashSet<String>);

impl Variants {
    /// The enum's variants, if exactly one of the specs is an enum.
    pub fn of_port(specs: [&Spec; 2]) -> Option<Self> {
        let actions = specs.iter().flat_map(|spec| &spec.actions);
        let names = actions.filter_map(|it| Some(it.variant.as_ref()?.name.to_string()));
        (specs[0].derive.is_some() != specs[1].derive.is_some()).then(|| Variants(names.collect()))
    }

    /// The one variant that the action gives, or `ERROR` if all it can give is an error.
    pub fn key(&self, action: &Action) -> Option<String> {
        if let Some(variant) = &action.variant {
            return (!action.effects.is_empty()).then(|| variant.name.to_string());
        }
        let named = action.effects.canonical.iter().filter_map(|word| match word {
            Word::Other(text) => self.0.get(text),
            Word::Mode(_) => None,
        });
        match Vec::from_iter(named.collect::<BTreeSet<_>>())[..] {
            [only] => Some(only.clone()),
            [] if action.effects.calls(Method::Error) => Some(ERROR.to_owned()),
            _ => None,
        }
    }
}
