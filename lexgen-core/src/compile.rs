//! The pipeline from a spec to its minimal DFA.

mod entry;

pub use entry::{BEFORES, Entries, Entry};

use crate::automata::dfa::{Dfa, State};
use crate::automata::limits::{Budget, Overflow};
use crate::automata::nfa::{Label, Nfa};
use crate::automata::subset::{self, Subsets};
use crate::automata::{graph, hopcroft, thompson};
use crate::capture_plan::{CapturePlan, capture_plans};
use crate::diagnostic::Diagnostic;
use crate::runtime::grammar::{Before, Condition, Cut, INLINE_CAPACITY};
use crate::spec::{ActionId, Branch, ModeId, Notation, Pattern, RuleId, Spec};
use regex_syntax::hir::HirKind;

/// Every stage, since the analyses look at them all.
pub struct Automaton {
    /// What each label stands for. One label more marks the ends of the helper automata.
    pub outcomes: Vec<Outcome>,
    /// The number of the start state for one word character, if a rule needs that.
    pub word_start: Option<usize>,
    pub mode_count: usize,
    /// The first starts of each automaton are the entries', and this gives their indices.
    pub entries: Entries,
    /// This is `entries.count()`.
    pub entry_count: usize,
    pub nfa: Nfa,
    pub subsets: Subsets,
    /// Its states list only the labels that can win. Its starts are the modes', and then the
    /// helper automata's.
    pub dfa: Dfa,
    pub capture_plans: Vec<(ActionId, CapturePlan)>,
}

/// What a match of one branch means.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub rule: RuleId,
    pub condition: Condition,
    /// `Cut::Search` holds the numbers of two start states.
    pub cut: Cut,
    pub may_reject: bool,
}

/// `progress` is told now and then how many states have been built.
pub fn compile(spec: &Spec, progress: &dyn Fn(usize)) -> Result<Automaton, Diagnostic> {
    let budget = Budget::new(spec.options.max_states, progress);
    let pipeline = || {
        let (nfa, outcomes, word_start) = construct_nfa(spec, &budget)?;
        let subsets = subset::determinize(&nfa, &budget)?;
        let dfa = hopcroft::minimize(&subsets.dfa.relabel(|labels| contenders(labels, &outcomes)));
        Ok(Automaton {
            outcomes,
            word_start,
            mode_count: spec.modes.len(),
            entries: Entries::of(spec),
            entry_count: Entries::of(spec).count(),
            nfa,
            subsets,
            dfa,
            capture_plans: capture_plans(spec, &budget)?,
        })
    };
    let automaton = pipeline().map_err(|overflow| refusal(spec, &overflow))?;
    if spec.options.no_alloc { check_fixed_storage(spec, automaton) } else { Ok(automaton) }
}

/// The search for a head's end keeps one entry for each state of the context, and one more.
fn check_fixed_storage(spec: &Spec, automaton: Automaton) -> Result<Automaton, Diagnostic> {
    let overflows = |outcome: &&Outcome| {
        let Cut::Search(_, tail) = outcome.cut else { return false };
        let reached = automaton.dfa.reached_from(&[automaton.dfa.starts[tail as usize]]);
        reached.iter().filter(|&&is_reached| is_reached).count() >= INLINE_CAPACITY
    };
    let Some(outcome) = automaton.outcomes.iter().find(overflows) else { return Ok(automaton) };
    Err(Diagnostic::error(
        spec.rules[outcome.rule].span,
        "this rule's trailing context is too large to follow without an allocator",
    )
    .help("simplify it, or give the token or the context a fixed length"))
}

fn construct_nfa(
    spec: &Spec,
    budget: &Budget<'_>,
) -> Result<(Nfa, Vec<Outcome>, Option<usize>), Overflow> {
    let mut builder = thompson::Builder::new(budget);
    let indices = Entries::of(spec);
    let mut entries = vec![Vec::new(); indices.count()];
    let (mut outcomes, mut helpers) = (Vec::new(), Vec::new());
    let rejecting_rules = spec.rejecting_rules();
    for (number, rule) in spec.rules.iter().enumerate() {
        for branch in &rule.branches {
            let first = builder.add(&branch.whole(), outcomes.len() as Label, Some(number))?;
            budget.spend(8 * rule.modes.len() as u64)?;
            for &mode in &rule.modes {
                for entry in indices.of_mode(mode).filter(|entry| entry.allows(branch.anchor)) {
                    entries[indices.index(entry)].push(first);
                }
            }
            let cut = cut(branch, |helper| {
                helpers.push((helper.clone(), Some(number)));
                (entries.len() + helpers.len() - 1) as u32
            });
            let may_reject = rejecting_rules[number];
            outcomes.push(Outcome { rule: number, condition: branch.condition, cut, may_reject });
        }
    }
    let word_start = outcomes.iter().any(|it| it.condition == Condition::WordBoundary).then(|| {
        helpers.push((word_character(), None));
        entries.len() + helpers.len() - 1
    });
    for (helper, rule) in &helpers {
        entries.push(vec![builder.add(helper, outcomes.len() as Label, *rule)?]);
    }
    entries.into_iter().try_for_each(|firsts| builder.add_start(firsts))?;
    Ok((builder.nfa, outcomes, word_start))
}

fn cut(branch: &Branch, mut add_helper: impl FnMut(&Pattern) -> u32) -> Cut {
    let Some(context) = &branch.context else { return Cut::None };
    match (branch.head.fixed_length, context.fixed_length) {
        (_, Some(0)) => Cut::None,
        (_, Some(length)) => Cut::TailLength(length),
        (Some(length), _) => Cut::HeadLength(length),
        (None, None) => Cut::Search(add_helper(&branch.head), add_helper(context)),
    }
}

fn word_character() -> Pattern {
    match regex_syntax::parse(r"\w").map(regex_syntax::hir::Hir::into_kind) {
        Ok(HirKind::Class(class)) => Pattern::class(class),
        _ => unreachable!("`\\w` is a class"),
    }
}

/// Drops each label that an earlier one beats whenever both match.
pub fn contenders(labels: &[Label], outcomes: &[Outcome]) -> Vec<Label> {
    let mut settled = Vec::new();
    let can_win = |label: &Label| {
        let Some(outcome) = outcomes.get(*label as usize) else { return true };
        let is_beaten =
            settled.contains(&Condition::Always) || settled.contains(&outcome.condition);
        settled.extend((!is_beaten && !outcome.may_reject).then_some(outcome.condition));
        !is_beaten
    };
    labels.iter().copied().filter(can_win).collect()
}

fn refusal(spec: &Spec, overflow: &Overflow) -> Diagnostic {
    let rule = overflow.rule.map(|rule| &spec.rules[rule]);
    let blame = if rule.is_some() { ", and this rule is the most to blame" } else { "" };
    let doubled = 2 * spec.options.max_states;
    let raise = match spec.notation {
        Notation::Lex => format!(", or raise the limits with `%option max-states={doubled}`"),
        Notation::Macro => format!(", or raise the limits with `#[lexer(max_states = {doubled})]`"),
        Notation::Logos => String::new(),
    };
    let message = format!("the lexer is over its limit: it needs {}{blame}", overflow.need);
    Diagnostic::error(rule.map_or(spec.modes[0].span, |rule| rule.span), message)
        .help(format!("match more loosely and count in the action{raise}"))
}

impl Automaton {
    /// The entry's start state in the minimal DFA.
    pub fn start_of(&self, entry: Entry) -> State {
        self.start_in(&self.dfa, entry)
    }

    /// The entry's start state in either DFA, or in one that was made from them.
    pub fn start_in(&self, dfa: &Dfa, entry: Entry) -> State {
        dfa.starts[self.entries.index(entry)]
    }

    /// The line's start is that of the input, where every `^` holds.
    pub fn start(&self, mode: ModeId, at_line_start: bool) -> State {
        self.start_of(Entry::in_line(mode, at_line_start))
    }

    pub fn start_after(&self, mode: ModeId, before: Before) -> State {
        self.start_of(Entry { mode, before })
    }

    pub fn entry(&self, mode: ModeId, before: Before) -> usize {
        self.entries.index(Entry { mode, before })
    }

    pub fn has_special_anchors(&self) -> bool {
        self.entries.has_special_anchors()
    }

    /// Whether the start state in `dfa` can depend on what stands before a match.
    pub fn has_line_anchors(&self, dfa: &Dfa) -> bool {
        let differs = |entry: Entry| {
            self.start_in(dfa, entry) != self.start_in(dfa, Entry::within_line(entry.mode))
        };
        self.entries.has_special_anchors() || self.entries.all().any(differs)
    }

    /// What may be matched in a state of the minimal DFA, best first.
    pub fn candidates(&self, state: State) -> impl Iterator<Item = &Outcome> {
        self.outcomes_of(self.dfa.labels(state))
    }

    pub fn outcomes_of(&self, labels: &[Label]) -> impl Iterator<Item = &Outcome> {
        labels.iter().filter_map(|&label| self.outcomes.get(label as usize))
    }

    /// Marks the states of either DFA that some input leads to in some mode.
    pub fn reached_states(&self, dfa: &Dfa) -> Vec<bool> {
        dfa.reached_from(&dfa.starts[..self.entry_count])
    }

    /// Marks the states of either DFA from which a run can go on for ever without a certain match.
    pub fn endless_states(&self, dfa: &Dfa) -> Vec<bool> {
        let mut unsettled = self.reached_states(dfa);
        for state in dfa.states() {
            unsettled[state as usize] &= !self.is_settled(dfa.labels(state));
        }
        graph::endless(unsettled, |state| dfa.successors(state))
    }

    /// Whether some rule has matched for certain in this state.
    pub fn is_settled(&self, labels: &[Label]) -> bool {
        self.outcomes_of(labels).any(|outcome| outcome.condition == Condition::Always)
    }
}
