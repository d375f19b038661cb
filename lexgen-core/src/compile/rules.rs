//! Puts all the rules of a spec into one NFA.
//!
//! Each branch of a rule accepts with a label of its own. The labels rise with the rules, so the
//! lowest one wins a tie. The NFA has a start for each entry, which leads to the branches that may
//! match there. After those it has a start for each helper: a pattern that is no rule, but that
//! the scanner must run to check or to cut a match.

use super::{Entries, Outcome};
use crate::automata::limits::{Budget, Overflow};
use crate::automata::nfa::{Label, Nfa};
use crate::automata::thompson;
use crate::runtime::grammar::{Condition, Cut};
use crate::spec::{Branch, Pattern, RuleId, Spec};
use regex_syntax::hir::{Hir, HirKind};

/// `Automaton` explains the fields.
pub struct LexerNfa {
    pub nfa: Nfa,
    pub outcomes: Vec<Outcome>,
    pub word_start: Option<usize>,
}

pub fn build_nfa(spec: &Spec, entries: Entries, budget: &Budget<'_>) -> Result<LexerNfa, Overflow> {
    let mut builder = thompson::Builder::new(budget);
    let mut outcomes = Vec::new();
    let mut helpers = Helpers { first_start: entries.count(), list: Vec::new() };
    // For each start, these are the first states of the patterns that it leads to.
    let mut firsts = vec![Vec::new(); entries.count()];

    // Build each branch once, however many entries lead to it.
    let rejecting_rules = spec.rejecting_rules();
    for (number, rule) in spec.rules.iter().enumerate() {
        for branch in &rule.branches {
            let first = builder.add(&branch.whole(), outcomes.len() as Label, Some(number))?;
            budget.spend(8 * rule.modes.len() as u64)?;
            for &mode in &rule.modes {
                for entry in entries.of_mode(mode).filter(|entry| entry.allows(branch.anchor)) {
                    firsts[entries.index(entry)].push(first);
                }
            }
            outcomes.push(Outcome {
                rule: number,
                condition: branch.condition,
                cut: cut(branch, number, &mut helpers),
                may_reject: rejecting_rules[number],
            });
        }
    }

    // Unicode's `\b` must tell whether a character belongs to a word.
    let mut word_start = None;
    if outcomes.iter().any(|outcome| outcome.condition == Condition::WordBoundary) {
        word_start = Some(helpers.add(word_character(), None));
    }

    // Build the helpers, which share the label after the branches', and then all the starts.
    for Helper { pattern, rule } in &helpers.list {
        firsts.push(vec![builder.add(pattern, outcomes.len() as Label, *rule)?]);
    }
    for firsts in firsts {
        builder.add_start(firsts)?;
    }
    Ok(LexerNfa { nfa: builder.nfa, outcomes, word_start })
}

struct Helper {
    pattern: Pattern,
    /// The rule that needs it, and is blamed if it is too large.
    rule: Option<RuleId>,
}

struct Helpers {
    first_start: usize,
    list: Vec<Helper>,
}

impl Helpers {
    /// Returns the index that the helper's start will have.
    fn add(&mut self, pattern: Pattern, rule: Option<RuleId>) -> usize {
        self.list.push(Helper { pattern, rule });
        self.first_start + self.list.len() - 1
    }
}

/// Decides how a match's token is told from its trailing context. That needs a search only if
/// neither has a fixed length.
fn cut(branch: &Branch, rule: RuleId, helpers: &mut Helpers) -> Cut {
    let Some(context) = &branch.context else { return Cut::None };
    match (branch.head.fixed_length, context.fixed_length) {
        (_, Some(0)) => Cut::None,
        (_, Some(length)) => Cut::TailLength(length),
        (Some(length), None) => Cut::HeadLength(length),
        (None, None) => {
            let head_start = helpers.add(branch.head.clone(), Some(rule));
            let context_start = helpers.add(context.clone(), Some(rule));
            Cut::Search(head_start as u32, context_start as u32)
        }
    }
}

fn word_character() -> Pattern {
    match regex_syntax::parse(r"\w").map(Hir::into_kind) {
        Ok(HirKind::Class(class)) => Pattern::class(class),
        _ => unreachable!("`\\w` is a class"),
    }
}
