//! Rules whose token can be empty while their action changes nothing.

use super::Subject;
use crate::interpret::Interpreter;
use lexgen_core::internal::analysis::witness::{Paths, entries};
use lexgen_core::internal::diagnostic::Diagnostic;
use lexgen_core::internal::lint::Lint;

pub(super) fn empty_heads(
    &Subject { spec, automaton, ref symbols }: &Subject<'_>,
) -> Vec<Diagnostic> {
    let is_suspect = |&rule: &usize| {
        let may_be_empty =
            spec.rules[rule].branches.iter().any(|it| it.context.is_some() && it.head.may_be_empty);
        may_be_empty && spec.effects(rule).is_inert()
    };
    let (dfa, mut interpreter) = (&automaton.subsets.dfa, None);
    let finding = |rule: usize| {
        let interpreter =
            interpreter.get_or_insert_with(|| Interpreter::for_examples(spec, automaton));
        let paths = Paths::new(dfa, symbols, entries(spec.rules[rule].modes.iter().copied()), 1);
        let wins = |&(_, state): &(usize, u32)| {
            automaton.outcomes_of(dfa.labels(state)).any(|it| it.rule == rule)
        };
        let example = paths.states().filter(wins).find_map(|(path, _)| {
            let example = paths.example(spec, path);
            let item =
                interpreter.first_item(paths.mode(path), example.at_line_start, &example.input)?;
            (item.rule == Some(rule) && item.span.is_empty()).then_some(example)
        })?;
        let message =
            "this rule's token can be empty, and then the lexer cannot advance and gives an error";
        let help = "make the part before the context match at least one character, or change the mode in the action";
        Some(
            Diagnostic::lint(Lint::EmptyHead, spec.rules[rule].span, message)
                .example(example)
                .help(help),
        )
    };
    (0..spec.rules.len()).filter(is_suspect).filter_map(finding).collect()
}
