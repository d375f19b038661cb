//! Finds parts of a pattern that make no difference: a lazy repeat that never takes more than it
//! must, and an alternative that is never chosen.
//!
//! In a rule with a lazy repeat the first way to match is taken, so whether a part matters depends
//! on all the rest. There a trial compiles the branch beside a copy that lacks the part, and sees
//! whether they match the same texts. Elsewhere it is enough to compare the alternatives alone.

use crate::analysis::budget::{Task, WorkBudget};
use lexgen_core::internal::analysis::alphabet;
use lexgen_core::internal::analysis::witness::Witnesses;
use lexgen_core::internal::automata::dfa::Dfa;
use lexgen_core::internal::automata::limits::Budget;
use lexgen_core::internal::automata::nfa::Label;
use lexgen_core::internal::automata::{subset, thompson};
use lexgen_core::internal::diagnostic::{Diagnostic, Example};
use lexgen_core::internal::escape::quoted;
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{Kind, Pattern, Rule, Spec};
use std::collections::HashSet;

/// Gives at most one finding for each branch.
pub(super) fn findings(spec: &Spec) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    // A definition that several rules use is examined only once.
    let mut examined = HashSet::new();
    for rule in spec.rules.iter().filter(|rule| !rule.modes.is_empty()) {
        for branch in &rule.branches {
            let trials = Trials { spec, rule, whole: branch.whole() };
            if trials.whole.has_lazy_repeat {
                findings.extend(trials.needless_part());
            } else if spec.options.lints.is_enabled(Lint::DeadAlternative) {
                let mut parts = new_parts(&branch.head, &mut examined);
                if let Some(context) = &branch.context {
                    parts.extend(new_parts(context, &mut examined));
                }
                findings
                    .extend(parts.into_iter().find_map(|part| trials.covered_alternative(part)));
            }
        }
    }
    findings
}

/// Lists the compound parts that are not in `seen`, each once, and none from within a set operation.
fn new_parts<'p>(pattern: &'p Pattern, seen: &mut HashSet<usize>) -> Vec<&'p Pattern> {
    let mut parts = Vec::new();
    let mut pending = vec![pattern];
    while let Some(part) = pending.pop() {
        let children = part.kind.children();
        let is_set_operation =
            matches!(part.kind, Kind::Intersection(_) | Kind::Difference(_) | Kind::Before(..));
        if !is_set_operation && !children.is_empty() && seen.insert(part.identity() as usize) {
            parts.push(part);
            pending.extend(children.iter().rev());
        }
    }
    parts
}

/// Copies a pattern with `new` in place of `old`. That may pass the budget where definitions are
/// used many times.
fn replaced(
    pattern: &Pattern,
    old: &Pattern,
    new: &Pattern,
    budget: &WorkBudget,
) -> Option<Pattern> {
    budget.charge(1).ok()?;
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

/// Builds an automaton whose states list the indices of the patterns that match.
fn side_by_side(patterns: &[Pattern]) -> Option<Dfa> {
    let budget = Budget::new(Task::TrialAutomaton.limit(), &|_| {});
    let mut builder = thompson::Builder::new(&budget);
    let mut first_states = Vec::new();
    for (label, pattern) in (0..).zip(patterns) {
        first_states.push(builder.add(pattern, label, None).ok()?);
    }
    builder.add_start(first_states).ok()?;
    Some(subset::determinize(&builder.nfa, &budget).ok()?.dfa)
}

/// Examines one branch. A trial that passes a limit finds nothing.
struct Trials<'t> {
    spec: &'t Spec,
    rule: &'t Rule,
    whole: Pattern,
}

impl Trials<'_> {
    /// Finds an alternative of `part` whose every text an earlier one matches.
    fn covered_alternative(&self, part: &Pattern) -> Option<Diagnostic> {
        let (Kind::Alternation(alternatives) | Kind::Union(alternatives)) = &part.kind else {
            return None;
        };
        let dfa = side_by_side(alternatives)?;
        let chosen: HashSet<Label> =
            dfa.label_lists.iter().filter_map(|labels| labels.iter().copied().min()).collect();
        let (_, covered) = (0..).zip(alternatives).find(|(label, _)| !chosen.contains(label))?;
        let help = "earlier alternatives match all that it does: remove it, or correct it";
        Some(self.never_chosen(part, covered)?.help(help))
    }

    /// Finds a choice that makes no difference, in a branch with a lazy repeat.
    fn needless_part(&self) -> Option<Diagnostic> {
        let budget = WorkBudget::new(Task::Trials);
        for part in new_parts(&self.whole, &mut HashSet::new()) {
            let finding = match &part.kind {
                Kind::Alternation(alternatives) => {
                    budget.charge(1).ok()?;
                    self.needless_alternative(part, alternatives)
                }
                Kind::Repeat { body, min, max, greedy: false } => {
                    budget.charge(1).ok()?;
                    self.idle_repeat(part, body, *min, *max)
                }
                _ => None,
            };
            if finding.is_some() {
                return finding;
            }
        }
        None
    }

    fn idle_repeat(
        &self,
        repeat: &Pattern,
        body: &Pattern,
        min: u32,
        max: Option<u32>,
    ) -> Option<Diagnostic> {
        let exactly = |count| {
            let body = body.clone();
            Pattern::new(Kind::Repeat { body, min: count, max: Some(count), greedy: true })
        };
        if max == Some(min) || !self.matches_alike_with(repeat, &exactly(min))? {
            return None;
        }
        // The best example needs one more turn of the repeat, and so is not matched as it stands.
        let longer = self.with(repeat, &exactly(min + 1))?;
        let input = self
            .shortest_text(&[longer.clone(), self.whole.clone()])
            .or_else(|| self.shortest_text(&[longer]))?;
        let amount = if min == 0 { "a character" } else { "more than it must" };
        let message = format!("a lazy repeat in this rule never takes {amount}");
        let help = "all that follows it can match at once: \
            make it greedy, or end it with the text that stops it";
        Some(self.finding(Lint::IdleLazyRepeat, message, input).help(help))
    }

    fn needless_alternative(&self, part: &Pattern, alternatives: &[Pattern]) -> Option<Diagnostic> {
        WorkBudget::new(Task::Trials).charge(alternatives.len()).ok()?;
        // The first alternative is tried first, so no other can keep it from being chosen.
        let finding = (1..alternatives.len()).find_map(|index| {
            let mut others = alternatives.to_vec();
            let left_out = others.remove(index);
            if !self.matches_alike_with(part, &Pattern::new(Kind::Alternation(others)))? {
                return None;
            }
            self.never_chosen(part, &left_out)
        })?;
        let help = "in a rule with a lazy repeat the first alternative that fits is taken: \
            put the longer one first";
        Some(Diagnostic { is_likely_mistake: true, ..finding.help(help) })
    }

    /// Tells whether the branch matches the same texts with `new` in place of `old`.
    fn matches_alike_with(&self, old: &Pattern, new: &Pattern) -> Option<bool> {
        // An empty lazy repeat keeps the branch's way of matching, should `old` be its only one.
        let lazy = Kind::Repeat { body: Pattern::literal([]), min: 0, max: Some(0), greedy: false };
        let changed = Pattern::concat(vec![self.with(old, new)?, Pattern::new(lazy)]);
        let dfa = side_by_side(&[self.whole.clone(), changed])?;
        Some(dfa.label_lists.iter().all(|labels| labels.len() != 1))
    }

    /// Gives the branch with `new` in place of `old`.
    fn with(&self, old: &Pattern, new: &Pattern) -> Option<Pattern> {
        replaced(&self.whole, old, new, &WorkBudget::new(Task::RewritePattern))
    }

    /// Finds a shortest text that is not empty, and that the first pattern matches but no other.
    fn shortest_text(&self, patterns: &[Pattern]) -> Option<Vec<u8>> {
        let dfa = side_by_side(patterns)?;
        let symbols = alphabet::symbols(&[&dfa], self.spec.text);
        let witnesses = Witnesses::from_state(&dfa, &symbols, dfa.starts[0], |_| true);
        let witness =
            witnesses.shortest_first().find(|witness| dfa.labels(witness.state) == [0])?;
        Some(witnesses.input(witness))
    }

    fn never_chosen(&self, choice: &Pattern, alternative: &Pattern) -> Option<Diagnostic> {
        let text = self.shortest_text(std::slice::from_ref(alternative))?;
        let message = format!("this rule's alternative for {} is never chosen", quoted(&text));
        let input = self.shortest_text(&[self.with(choice, alternative)?])?;
        Some(self.finding(Lint::DeadAlternative, message, input))
    }

    fn finding(&self, lint: Lint, message: String, input: Vec<u8>) -> Diagnostic {
        let example = Example::new(&self.spec.modes[self.rule.modes[0]].name, input);
        Diagnostic::lint(lint, self.rule.span, message).example(example)
    }
}
