//! What a lexer has. Each feature chooses whole files of the runtime and parts of the templates,
//! so that a lexer holds no code for what it lacks.

use crate::spec::{Notation, Spec};
use crate::tables::Program;
use std::collections::BTreeSet;

macro_rules! features {
    ($($(#[$documentation:meta])* $variant:ident,)*) => {
        /// A template asks for one by its name, as in `#if Streams`.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Feature {
            $($(#[$documentation])* $variant,)*
        }

        impl Feature {
            pub fn named(name: &str) -> Option<Feature> {
                match name {
                    $(stringify!($variant) => Some(Feature::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

features! {
    /// The output is a file that people keep, and not a macro's tokens.
    File,
    /// `#[diagnostic::…]` is sure to compile, which it does not under `no_implicit_prelude`.
    Hints,
    /// The lexer may allocate.
    Alloc,
    Std,
    /// The input is `str`.
    Text,
    /// The lexer has parameters beside the input's lifetime.
    Generic,
    /// A checkpoint has parameters that none of its fields names.
    CheckpointMarker,
    /// The error type is the generated one.
    OwnError,
    /// No item borrows from the input.
    OwnedItems,
    Captures,
    Emit,
    Echo,
    Reject,
    Debug,
    Main,
    /// What the actions of a `main` program print goes through a buffer.
    BuffersOutput,
    /// A filter copies each run of unmatched input at once.
    CopiesRuns,
    Streams,
    Reader,
    History,
    /// A stream or a history tracks how far the scanner has read.
    Tracked,
    Bulk,
    Parallel,
    /// Keywords are looked up in a hash table.
    Keywords,
    Vectors,
}

#[derive(Default)]
pub struct Features(BTreeSet<Feature>);

impl Features {
    pub fn of(spec: &Spec, program: &Program, has_hints: bool) -> Self {
        let options = &spec.options;
        let streams = spec.streams();
        let echoes = spec.echoes();
        let is_generic = spec.generics.parameters.len() > 1;
        let bounds_alone_keep_input = spec.generics.bound_the_input() && !spec.keeps_borrowed();
        let needs_std = options.stream || options.main || options.debug || options.parallel;
        // A pre-action and a trace must see each character.
        let sees_each_character = spec.pre_action.is_some() || options.debug;
        let has_keywords = program.code.iter().any(|code| !code.keywords.is_empty())
            || program.pieces.iter().any(|pieces| !pieces.words.is_empty());
        Features::from_switches([
            (Feature::File, spec.notation == Notation::Lex),
            (Feature::Hints, has_hints),
            (Feature::Alloc, !options.no_alloc),
            (Feature::Std, needs_std || echoes),
            (Feature::Text, spec.text),
            (Feature::Generic, is_generic),
            (Feature::CheckpointMarker, is_generic || bounds_alone_keep_input),
            (Feature::OwnError, spec.error_type.is_none()),
            (Feature::OwnedItems, !spec.items_borrow()),
            (Feature::Captures, spec.actions.iter().any(|action| action.captures.is_some())),
            (Feature::Emit, spec.emits()),
            (Feature::Echo, echoes),
            (Feature::Reject, spec.rejects()),
            (Feature::Debug, options.debug),
            (Feature::Main, options.main),
            (Feature::BuffersOutput, options.main && !spec.code.defeats_buffering),
            (Feature::CopiesRuns, spec.is_filter() && !sees_each_character),
            (Feature::Streams, streams),
            (Feature::Reader, streams && (options.stream || options.main)),
            (Feature::History, options.incremental),
            (Feature::Tracked, streams || options.incremental),
            (Feature::Bulk, options.bulk || options.parallel),
            (Feature::Parallel, options.parallel),
            (Feature::Keywords, has_keywords),
            (Feature::Vectors, options.uses_vectors()),
        ])
    }

    pub fn from_switches(switches: impl IntoIterator<Item = (Feature, bool)>) -> Self {
        let mut features = Features::default();
        for (feature, is_on) in switches {
            if is_on {
                features.0.insert(feature);
            }
        }
        features
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.0.contains(&feature)
    }
}
