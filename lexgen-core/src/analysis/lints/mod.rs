//! The lints that every build runs, on a spec that compiles.

mod actions;
mod conflicts;
mod keywords;
mod rules;

pub use actions::held_tokens;

use crate::compile::Automaton;
use crate::diagnostic::Diagnostic;
use crate::spec::Spec;

/// Gives the findings that are cheap enough for every build.
pub fn build_findings(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let mut findings = rules::findings(spec, automaton);
    findings.extend(actions::repeating_ends(spec));
    // A filter's author has not asked for a stream, so only `lexgen check` brings it up.
    if spec.options.stream || spec.options.feed {
        findings.extend(actions::held_tokens(spec));
    }
    findings
}
