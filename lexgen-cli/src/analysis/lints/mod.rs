//! The lints that only `lexgen check` runs.

mod backing_up;
mod choices;
mod greedy;
mod mode_use;
mod modes;
mod overlap;
mod progress;
mod stack;

use crate::analysis::inputs::add_whole_inputs;
use crate::analysis::modes::ModeGraph;
use lexgen_core::internal::analysis::alphabet::{self, Symbol};
use lexgen_core::internal::analysis::lints::{build_findings, held_tokens};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::diagnostic::Diagnostic;
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{Notation, Spec};

/// What each lint looks at.
struct Subject<'s> {
    spec: &'s Spec,
    automaton: &'s Automaton,
    /// For the subset automaton, and so for the minimal one too.
    symbols: Vec<Symbol>,
}

impl<'s> Subject<'s> {
    fn new(spec: &'s Spec, automaton: &'s Automaton) -> Self {
        Subject {
            spec,
            automaton,
            symbols: alphabet::symbols(&[&automaton.subsets.dfa], spec.text),
        }
    }
}

/// Every finding that the lint levels ask for, with whole inputs for the examples.
pub fn check_all(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let (subject, mut findings) = (Subject::new(spec, automaton), check(spec, automaton));
    findings.extend(choices::findings(&subject));
    findings.extend(overlap::findings(&subject));
    findings.extend(stack::empty_pops(&subject, &ModeGraph::new(spec, automaton)));
    spec.options.lints.apply(&mut findings);
    add_whole_inputs(
        spec,
        automaton,
        findings.iter_mut().filter_map(|it| it.example.as_deref_mut()).collect(),
    );
    findings
}

/// The findings about what single rules and modes do.
pub fn check(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let subject = Subject::new(spec, automaton);
    let unused =
        spec.definitions.iter().filter(|definition| !definition.is_used).map(|definition| {
            let message = format!("no rule uses the definition `{}`", definition.name);
            let usage = if spec.notation == Notation::Logos { "(?&name)" } else { "{name}" };
            Diagnostic::lint(Lint::UnusedDefinition, definition.span, message).help(format!(
                "remove it, or use it as `{}`",
                usage.replace("name", &definition.name)
            ))
        });
    let mut findings = build_findings(spec, automaton);
    findings.extend(unused);
    if spec.streams() && !spec.options.stream && !spec.options.feed {
        findings.extend(held_tokens(spec));
    }
    findings.extend(progress::empty_heads(&subject));
    findings.extend(greedy::overruns(&subject));
    findings.extend(modes::findings(&subject));
    findings.extend(backing_up_findings(spec, automaton));
    findings
}

/// These take long, so they are computed only if the lint levels ask for them.
pub fn backing_up_findings(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let (subject, mut findings) = (Subject::new(spec, automaton), Vec::new());
    if spec.options.lints.is_enabled(Lint::BackingUp) {
        findings.extend(backing_up::causes(&subject));
    }
    if spec.options.lints.is_enabled(Lint::UnboundedBackingUp) {
        findings.extend(backing_up::pumps(&subject));
    }
    findings
}
