//! Parts of a pattern that make no difference: a lazy repeat that never takes more than it must,
//! and an alternative that is never chosen.

use super::Subject;
use lexgen_core::internal::analysis::alphabet;
use lexgen_core::internal::analysis::witness::Paths;
use lexgen_core::internal::automata::dfa::Dfa;
use lexgen_core::internal::automata::limits::Budget;
use lexgen_core::internal::automata::{subset, thompson};
use lexgen_core::internal::diagnostic::{Diagnostic, Example};
use lexgen_core::internal::escape::quoted;
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{Kind, Pattern, Rule, Spec};
use std::collections::HashSet;

/// Each trial compiles the whole rule again.
const MAX_TRIALS: usize = 32;
/// A pattern that needs more states is not examined.
const MAX_STATES: usize = 10_000;

pub(super) fn findings(&Subject { spec, .. }: &Subject<'_>) -> Vec<Diagnostic> {
    let (mut findings, mut seen) = (Vec::new(), HashSet::new());
    for rule in spec.rules.iter().filter(|rule| !rule.modes.is_empty()) {
        for branch in &rule.branches {
            let whole = branch.whole();
            let examiner = Examiner { spec, rule, whole: &whole };
            if whole.has_lazy_repeat {
                let parts = parts(&whole, &mut HashSet::new());
                let has_choice = |it: &&Pattern| {
                    matches!(it.kind, Kind::Alternation(_) | Kind::Repeat { greedy: false, .. })
                };
                findings.extend(
                    parts
                        .iter()
                        .filter(has_choice)
                        .take(MAX_TRIALS)
                        .find_map(|it| examiner.by_preference(it)),
                );
            } else if spec.options.lints.is_enabled(Lint::DeadAlternative) {
                let parts = [&branch.head]
                    .into_iter()
                    .chain(&branch.context)
                    .flat_map(|it| parts(it, &mut seen));
                findings
                    .extend(parts.collect::<Vec<_>>().iter().find_map(|it| examiner.covered(it)));
            }
        }
    }
    findings
}

/// The parts that are not in `seen`, each once, and none from within a set operation.
fn parts(pattern: &Pattern, seen: &mut HashSet<usize>) -> Vec<Pattern> {
    let (mut parts, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(part) = pending.pop() {
        let is_plain =
            !matches!(part.kind, Kind::Intersection(_) | Kind::Difference(_) | Kind::Before(..));
        if is_plain && !part.kind.children().is_empty() && seen.insert(part.identity() as usize) {
            parts.push(part.clone());
            pending.extend(part.kind.children().iter().rev());
        }
    }
    parts
}

/// `None` if that takes over `budget` steps, as it may where definitions are used many times.
fn replaced(
    pattern: &Pattern,
    old: &Pattern,
    new: &Pattern,
    budget: &mut usize,
) -> Option<Pattern> {
    *budget = budget.checked_sub(1)?;
    if pattern.identity() == old.identity() {
        return Some(new.clone());
    }
    let mut kind = pattern.kind.clone();
    let children = match &mut kind {
        Kind::Concat(parts) | Kind::Alternation(parts) | Kind::Union(parts) => parts,
        Kind::Repeat { body, .. } => std::slice::from_mut(body),
        _ => return Some(pattern.clone()),
    };
    for child in children {
        *child = replaced(child, old, new, budget)?;
    }
    Some(Pattern::new(kind))
}

/// An automaton whose states list the indexes of the patterns that match.
fn side_by_side(patterns: &[Pattern]) -> Option<Dfa> {
    let budget = Budget::new(MAX_STATES, &|_| {});
    let mut builder = thompson::Builder::new(&budget);
    let firsts =
        patterns.iter().zip(0..).map(|(pattern, label)| builder.add(pattern, label, None).ok());
    let firsts = firsts.collect::<Option<_>>()?;
    builder.add_start(firsts).ok()?;
    Some(subset::determinize(&builder.nfa, &budget).ok()?.dfa)
}

struct Examiner<'e> {
    spec: &'e Spec,
    rule: &'e Rule,
    whole: &'e Pattern,
}

impl Examiner<'_> {
    fn with(&self, old: &Pattern, new: &Pattern) -> Option<Pattern> {
        replaced(self.whole, old, new, &mut 100_000)
    }

    /// A shortest text that is not empty, and that the first pattern matches but none of the others.
    fn text(&self, patterns: &[Pattern]) -> Option<Vec<u8>> {
        let dfa = side_by_side(patterns)?;
        let symbols = alphabet::symbols(&[&dfa], self.spec.text);
        let paths = Paths::new(&dfa, &symbols, [0], 1);
        paths.states().find(|it| dfa.labels(it.1) == [0]).map(|it| paths.input(it.0))
    }

    fn finding(&self, lint: Lint, message: String, input: Vec<u8>) -> Diagnostic {
        let example = Example::new(&self.spec.modes[self.rule.modes[0]].name, input);
        Diagnostic::lint(lint, self.rule.span, message).example(example)
    }

    fn never_chosen(&self, choice: &Pattern, alternative: &Pattern) -> Option<Diagnostic> {
        let text = self.text(std::slice::from_ref(alternative))?;
        let message = format!("this rule's alternative for {} is never chosen", quoted(&text));
        Some(self.finding(
            Lint::DeadAlternative,
            message,
            self.text(&[self.with(choice, alternative)?])?,
        ))
    }

    /// An alternative whose every text an earlier one matches.
    fn covered(&self, choice: &Pattern) -> Option<Diagnostic> {
        let (Kind::Alternation(parts) | Kind::Union(parts)) = &choice.kind else { return None };
        let dfa = side_by_side(parts)?;
        let chosen: HashSet<u32> =
            dfa.label_lists.iter().filter_map(|it| it.iter().copied().min()).collect();
        let (part, _) = parts.iter().zip(0..).find(|(_, label)| !chosen.contains(label))?;
        let help = "earlier alternatives match all that it does: remove it, or correct it";
        Some(self.never_chosen(choice, part)?.help(help))
    }

    /// In a rule with a lazy repeat the first way to match is taken, and a part may never be reached.
    fn by_preference(&self, part: &Pattern) -> Option<Diagnostic> {
        let is_needless = |simpler: Kind| {
            // An empty lazy repeat keeps the rule's way of matching, should this be its only one.
            let lazy =
                Kind::Repeat { body: Pattern::literal([]), min: 0, max: Some(0), greedy: false };
            let simpler =
                Pattern::concat(vec![self.with(part, &Pattern::new(simpler))?, Pattern::new(lazy)]);
            let dfa = side_by_side(&[self.whole.clone(), simpler])?;
            dfa.label_lists.iter().all(|labels| labels.len() != 1).then_some(())
        };
        match &part.kind {
            &Kind::Repeat { ref body, min, max, .. } if max != Some(min) => {
                let exactly = |count| Kind::Repeat { body: body.clone(), min: count, max: Some(count), greedy: true };
                is_needless(exactly(min))?;
                let longer = self.with(part, &Pattern::new(exactly(min + 1)))?;
                let input = self.text(&[longer.clone(), self.whole.clone()]).or_else(|| self.text(&[longer]))?;
                let amount = if min == 0 { "a character" } else { "more than it must" };
                let message = format!("a lazy repeat in this rule never takes {amount}");
                let help = "all that follows it can match at once: make it greedy, or end it with the text that stops it";
                Some(self.finding(Lint::IdleLazyRepeat, message, input).help(help))
            }
            Kind::Alternation(parts) if parts.len() <= MAX_TRIALS => (1..parts.len()).find_map(|index| {
                is_needless(Kind::Alternation([&parts[..index], &parts[index + 1..]].concat()))?;
                let help = "in a rule with a lazy repeat the first alternative that fits is taken: put the longer one first";
                Some(Diagnostic { is_likely_mistake: true, ..self.never_chosen(part, &parts[index])?.help(help) })
            }),
            _ => None,
        }
    }
}
