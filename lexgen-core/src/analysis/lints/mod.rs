//! Findings about a spec that compiles.

#[cfg(feature = "tools")]
mod check;
mod keywords;
mod rules;

#[cfg(feature = "tools")]
pub use check::check;

use crate::compile::Automaton;
use crate::diagnostic::Diagnostic;
use crate::spec::Spec;

/// The findings that are cheap enough for every build.
pub fn build_findings(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    rules::findings(spec, automaton)
}
