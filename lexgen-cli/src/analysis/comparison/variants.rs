//! Pairs the rules of an enum with those of its port, by the variants that they give.

use lexgen_core::internal::spec::{Action, Method, Spec, Word};
use std::collections::{BTreeSet, HashSet};

/// This describes unmatched input. It can be the text of no action, since it has a line break.
pub const ERROR: &str = "\nerror";

pub struct Variants {
    names: HashSet<String>,
}

impl Variants {
    /// Gives the enum's variants, if exactly one of the specs is an enum.
    pub fn of_port([old, new]: [&Spec; 2]) -> Option<Self> {
        if old.derive.is_some() == new.derive.is_some() {
            return None;
        }
        let actions = old.actions.iter().chain(&new.actions);
        let variants = actions.filter_map(|action| action.variant.as_ref());
        Some(Variants { names: variants.map(|variant| variant.name.to_string()).collect() })
    }

    /// Names the one variant that an action gives, or `ERROR` if all it can give is an error.
    pub fn describe(&self, action: &Action) -> Option<String> {
        // The enum's own actions know their variants, but one with no effects skips its match.
        if let Some(variant) = &action.variant {
            return (!action.effects.is_empty()).then(|| variant.name.to_string());
        }
        let mut named = BTreeSet::new();
        for word in &action.effects.canonical {
            match word {
                Word::Other(text) if self.names.contains(text) => _ = named.insert(text),
                _ => {}
            }
        }
        match named.len() {
            0 if action.effects.calls(Method::Error) => Some(ERROR.to_owned()),
            1 => named.pop_first().cloned(),
            _ => None,
        }
    }
}
