//! The lints that only `lexgen check` runs.

mod backing_up;
mod choices;
mod delimited;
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
    /// These are the subset automaton's symbols, which serve for the minimal one too.
    symbols: Vec<Symbol>,
}

impl<'s> Subject<'s> {
    fn new(spec: &'s Spec, automaton: &'s Automaton) -> Self {
        let symbols = alphabet::symbols(&[&automaton.subsets.dfa], spec.text);
        Subject { spec, automaton, symbols }
    }
}

/// Gives every finding that the lint levels ask for, with whole inputs for the examples.
pub fn check_all(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let subject = Subject::new(spec, automaton);
    let graph = ModeGraph::new(spec, automaton);
    let mut findings = rule_and_mode_findings(&subject, &graph);
    findings.extend(choices::findings(spec));
    findings.extend(overlap::findings(&subject));
    findings.extend(stack::empty_pops(&subject, &graph));
    spec.options.lints.apply(&mut findings);
    let examples = findings.iter_mut().filter_map(|finding| finding.example.as_deref_mut());
    add_whole_inputs(spec, automaton, examples.collect());
    findings
}

/// Gives only the findings about what single rules and modes do.
pub fn check(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    rule_and_mode_findings(&Subject::new(spec, automaton), &ModeGraph::new(spec, automaton))
}

/// Gives only the findings about backing up.
pub fn backing_up_findings(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    backing_up::findings(&Subject::new(spec, automaton))
}

fn rule_and_mode_findings(subject: &Subject<'_>, graph: &ModeGraph<'_>) -> Vec<Diagnostic> {
    let spec = subject.spec;
    let mut findings = build_findings(spec, subject.automaton);
    findings.extend(unused_definitions(spec));
    // A build reports these only where the spec has asked for a stream, which a filter has not.
    if spec.streams() && !spec.options.stream && !spec.options.feed {
        findings.extend(held_tokens(spec));
    }
    findings.extend(progress::empty_heads(subject));
    findings.extend(greedy::overruns(subject));
    findings.extend(modes::findings(subject, graph));
    findings.extend(backing_up::findings(subject));
    findings
}

fn unused_definitions(spec: &Spec) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for definition in spec.definitions.iter().filter(|definition| !definition.is_used) {
        let name = &definition.name;
        let usage = match spec.notation {
            Notation::Logos => format!("(?&{name})"),
            Notation::Lex | Notation::Macro => format!("{{{name}}}"),
        };
        let message = format!("no rule uses the definition `{name}`");
        let finding = Diagnostic::lint(Lint::UnusedDefinition, definition.span, message);
        findings.push(finding.help(format!("remove it, or use it as `{usage}`")));
    }
    findings
}
