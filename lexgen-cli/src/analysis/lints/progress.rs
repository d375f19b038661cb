//! Finds rules whose token can be empty while their action changes nothing.

use super::Subject;
use crate::interpret::Interpreter;
use lexgen_core::internal::analysis::witness::{Witnesses, example_entries};
use lexgen_core::internal::diagnostic::{Diagnostic, Example};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{Branch, RuleId};

pub(super) fn empty_heads(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let Subject { spec, automaton, .. } = subject;
    let message =
        "this rule's token can be empty, and then the lexer cannot advance and gives an error";
    let help = "make the part before the context match at least one character, \
        or change the mode in the action";

    let has_empty_head = |branch: &Branch| branch.context.is_some() && branch.head.may_be_empty;
    let mut interpreter = None;
    let mut findings = Vec::new();
    for (number, rule) in spec.rules.iter().enumerate() {
        if !rule.branches.iter().any(has_empty_head) || !spec.effects(number).is_inert() {
            continue;
        }
        let interpreter =
            interpreter.get_or_insert_with(|| Interpreter::for_examples(spec, automaton));
        if let Some(example) = empty_token(subject, interpreter, number) {
            let finding = Diagnostic::lint(Lint::EmptyHead, rule.span, message);
            findings.push(finding.example(example).help(help));
        }
    }
    findings
}

/// Tries the shortest text for each state in which the rule matches, until one gives it an empty
/// token.
fn empty_token(
    Subject { spec, automaton, symbols }: &Subject<'_>,
    interpreter: &mut Interpreter<'_>,
    rule: RuleId,
) -> Option<Example> {
    let dfa = &automaton.subsets.dfa;
    let entries = spec.rules[rule].modes.iter().copied().flat_map(example_entries);
    let witnesses = Witnesses::from_entries(automaton, dfa, symbols, entries, 1);
    for witness in witnesses.shortest_first() {
        if !automaton.outcomes_of(dfa.labels(witness.state)).any(|outcome| outcome.rule == rule) {
            continue;
        }
        let mode = witnesses.entry(witness).mode;
        let example = witnesses.example(spec, witness);
        let item = interpreter.first_item(mode, example.at_line_start, &example.input);
        if item.is_some_and(|item| item.rule == Some(rule) && item.span.is_empty()) {
            return Some(example);
        }
    }
    None
}
