//! Finds keywords that never win, among the alternatives of a rule that otherwise does.
//!
//! Only words count, and only if a rule for names takes them: `.|\n` often loses its `\n`, and a
//! list of words often has an exception before it, on purpose.

use super::conflicts::{Conflicts, winner_label};
use crate::analysis::witness::example_entries;
use crate::compile::{Automaton, Entry};
use crate::diagnostic::{Diagnostic, Example};
use crate::escape::quoted;
use crate::lint::Lint;
use crate::spec::{Kind, Pattern, Rule, RuleId, Spec};

const LONGEST_KEYWORD: usize = 64;

/// Reports the first such keyword of a rule. `conflicts` is called only if there is one.
pub fn dead_keyword<'c>(
    spec: &Spec,
    automaton: &Automaton,
    number: RuleId,
    conflicts: &dyn Fn() -> &'c Conflicts<'c>,
) -> Option<Diagnostic> {
    let rule = &spec.rules[number];
    let &first_mode = rule.modes.first()?;
    for word in alternatives(rule).iter().filter_map(only_text) {
        if word.len() < 2 || !word.iter().all(u8::is_ascii_alphabetic) {
            continue;
        }
        let candidates = |entry: Entry| {
            let state = automaton.dfa.walk(automaton.start_of(entry), &word);
            automaton.candidates(state).map(|outcome| outcome.rule)
        };
        let entries = rule.modes.iter().copied().flat_map(example_entries);
        if entries.flat_map(candidates).any(|candidate| candidate == number) {
            continue;
        }
        let Some(winner) = candidates(Entry::input_start(first_mode)).next() else { continue };
        if !spec.rules[winner].branches.iter().any(|branch| ends_in_open_repeat(&branch.head)) {
            continue;
        }

        let help = if rule.priority.is_some() {
            "give the word a `#[token]` of its own"
        } else if conflicts().killed_by_moving(number, winner).is_some() {
            "give the word a rule of its own, above the rule that beats it"
        } else {
            "move it above the rule that beats it"
        };
        let message = format!("this rule can never win on {}", quoted(&word));
        let finding = Diagnostic::lint(Lint::DeadKeyword, rule.span, message)
            .label(spec.rules[winner].span, winner_label(spec, number))
            .example(Example::new(&spec.modes[first_mode].name, word))
            .help(help);
        return Some(finding);
    }
    None
}

/// Gives a rule's alternatives, if it is one list of them and has no trailing context.
fn alternatives(rule: &Rule) -> &[Pattern] {
    let [branch] = &rule.branches[..] else { return &[] };
    match &branch.head.kind {
        Kind::Alternation(parts) | Kind::Union(parts) if branch.context.is_none() => parts,
        _ => &[],
    }
}

/// Gives the text of a pattern that consists of literals, and is short enough for a keyword.
fn only_text(pattern: &Pattern) -> Option<Vec<u8>> {
    if !(1..=LONGEST_KEYWORD).contains(&pattern.fixed_length?) {
        return None;
    }
    match &pattern.kind {
        Kind::Literal(bytes) => Some(bytes.clone()),
        Kind::Concat(parts) => {
            let texts: Option<Vec<Vec<u8>>> = parts.iter().map(only_text).collect();
            Some(texts?.concat())
        }
        _ => None,
    }
}

/// Tells whether a pattern ends in `*` or `+`, as one for names does.
fn ends_in_open_repeat(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Repeat { max, .. } => max.is_none(),
        Kind::Concat(parts) => parts.last().is_some_and(ends_in_open_repeat),
        _ => false,
    }
}
