//! Keywords that never win, among the alternatives of a rule that otherwise does.

use super::moving::{Ties, describe_winner};
use crate::compile::Automaton;
use crate::diagnostic::{Diagnostic, Example};
use crate::escape::quoted;
use crate::lint::Lint;
use crate::spec::{Kind, Pattern, RuleId, Spec};

const LONGEST_KEYWORD: usize = 64;

/// Only words count, and only if a rule for names takes them: `.|\n` often loses its `\n`, and
/// a list of words often has an exception before it, on purpose.
pub fn dead_keyword<'t>(
    spec: &Spec,
    automaton: &Automaton,
    number: RuleId,
    ties: &dyn Fn() -> &'t Ties<'t>,
) -> Option<Diagnostic> {
    let rule = &spec.rules[number];
    let [branch] = &rule.branches[..] else { return None };
    let (Kind::Alternation(parts) | Kind::Union(parts), None) =
        (&branch.head.kind, &branch.context)
    else {
        return None;
    };
    let is_word = |text: &Vec<u8>| text.len() > 1 && text.iter().all(u8::is_ascii_alphabetic);
    parts.iter().filter_map(text).filter(is_word).find_map(|word| {
        let state =
            |mode, at_line_start| automaton.dfa.walk(automaton.start(mode, at_line_start), &word);
        let states = rule.modes.iter().flat_map(|&mode| [true, false].map(|it| state(mode, it)));
        if states.flat_map(|state| automaton.candidates(state)).any(|it| it.rule == number) {
            return None;
        }
        let &mode = rule.modes.first()?;
        let beating = automaton.candidates(state(mode, true)).next()?.rule;
        let winner = &spec.rules[beating];
        let message = format!("this rule can never win on {}", quoted(&word));
        let mode = spec.modes[mode].name.clone();
        winner.branches.iter().any(|branch| has_open_repeat(&branch.head)).then(|| {
            Diagnostic::lint(Lint::DeadKeyword, rule.span, message)
                .label(winner.span, describe_winner(spec, number).1)
                .example(Example::new(&mode, word))
                .help(match ties().victim_of_moving(number, beating) {
                    _ if rule.priority.is_some() => "give the word a `#[token]` of its own",
                    None => "move it above the rule that beats it",
                    Some(_) => "give the word a rule of its own, above the rule that beats it",
                })
        })
    })
}

fn text(pattern: &Pattern) -> Option<Vec<u8>> {
    pattern.fixed_length.filter(|length| (1..=LONGEST_KEYWORD).contains(length))?;
    match &pattern.kind {
        Kind::Literal(bytes) => Some(bytes.clone()),
        Kind::Concat(parts) => Some(parts.iter().map(text).collect::<Option<Vec<_>>>()?.concat()),
        _ => None,
    }
}

/// Whether the pattern ends in `*` or `+`, as one for names does.
fn has_open_repeat(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Repeat { max, .. } => max.is_none(),
        Kind::Concat(parts) => parts.last().is_some_and(has_open_repeat),
        _ => false,
    }
}
