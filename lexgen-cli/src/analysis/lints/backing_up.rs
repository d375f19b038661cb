//! Rules that make the lexer read on and then give that up.

use super::Subject;
use lexgen_core::internal::analysis::witness::{Paths, entries};
use lexgen_core::internal::automata::dfa::State;
use lexgen_core::internal::diagnostic::{Diagnostic, Example};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::RuleId;

impl Subject<'_> {
    /// The rules that may still match in a state of the subset automaton, and have not been
    /// marked before.
    fn new_rules_in(&self, state: State, is_marked: &mut [bool]) -> Vec<RuleId> {
        let owners = self
            .automaton
            .subsets
            .sets
            .get(state)
            .iter()
            .map(|&member| self.automaton.nfa.owners[member as usize]);
        owners
            .map(|owner| owner as RuleId)
            .filter(|&rule| is_marked.get_mut(rule).is_some_and(|it| !std::mem::replace(it, true)))
            .collect()
    }
}

pub(super) fn causes(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let Subject { spec, automaton, symbols } = subject;
    let dfa = &automaton.subsets.dfa;
    // One character alone is consumed in any case, if only as an error.
    let paths = Paths::new(dfa, symbols, entries(0..spec.modes.len()), 2);
    let (mut findings, mut is_reported) = (Vec::new(), vec![false; spec.rules.len()]);
    for (path, state) in paths.states().filter(|&(_, state)| dfa.labels(state).is_empty()) {
        for rule in subject.new_rules_in(state, &mut is_reported) {
            let message =
                "this rule makes the lexer back up, when it begins to match and then fails";
            let finding = Diagnostic::lint(Lint::BackingUp, spec.rules[rule].span, message)
                .example(paths.example(spec, path));
            findings.push(
                finding.help("this costs only time; a rule for the unfinished text avoids it"),
            );
        }
    }
    findings
}

pub(super) fn pumps(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let Subject { spec, automaton, symbols } = subject;
    let dfa = &automaton.subsets.dfa;
    let is_endless = automaton.endless_states(dfa);
    let paths = Paths::new(dfa, symbols, entries(0..spec.modes.len()), 1);
    let (mut findings, mut is_reported) = (Vec::new(), vec![false; spec.rules.len()]);
    for (path, state) in paths.states().filter(|&(_, state)| is_endless[state as usize]) {
        if subject.new_rules_in(state, &mut is_reported.clone()).is_empty() {
            continue;
        }
        let onward = Paths::within(dfa, symbols, state, &is_endless);
        let Some(cycle) = onward.to(state) else { continue };
        for rule in subject.new_rules_in(state, &mut is_reported) {
            let message = "this rule can make the lexer back up over any length of input";
            let example = Example { repeated: onward.input(cycle), ..paths.example(spec, path) };
            let help = "lexing stays linear, but a stream must hold all that text; a rule for the unfinished text avoids it";
            findings.push(
                Diagnostic::lint(Lint::UnboundedBackingUp, spec.rules[rule].span, message)
                    .example(example)
                    .help(help),
            );
        }
    }
    findings
}
