//! Finds two rules that share texts, while each also has texts of its own, so that their order
//! decides.
//!
//! Each state of the subset automaton stands for some texts, and lists the rules that match them.
//! So two rules overlap in this way if some state has both, and each has a state without the other.

use super::Subject;
use lexgen_core::internal::analysis::winner;
use lexgen_core::internal::analysis::witness::{Witness, Witnesses};
use lexgen_core::internal::automata::dfa::{Dfa, State};
use lexgen_core::internal::automata::graph;
use lexgen_core::internal::compile::Entry;
use lexgen_core::internal::diagnostic::Diagnostic;
use lexgen_core::internal::escape::quoted;
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::spec::{Anchor, Branch, ModeId, Notation, RuleId};
use std::collections::{BTreeMap, BTreeSet};

/// A rule that matches this many printable characters alone is taken to be one for all else.
const CATCH_ALL_WIDTH: usize = 80;

/// No language has this keyword, so a rule that matches it is one for names.
const UNLIKELY_NAME: &[u8] = b"kxjzqw";

/// The texts on which one rule beats a later one.
#[derive(Clone, Copy)]
struct Overlap {
    shortest: Witness,
    is_infinite: bool,
}

pub(super) fn findings(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let spec = subject.spec;
    let has_infinite_texts = states_with_infinite_texts(&subject.automaton.subsets.dfa);
    let may_reject = spec.rejecting_rules();
    let mut findings = Vec::new();
    let mut reported = BTreeSet::new();
    for mode in 0..spec.modes.len() {
        let texts = ModeTexts::new(subject, mode);
        for (pair, overlap) in texts.overlaps(&has_infinite_texts) {
            // A rule that may reject its match is meant to share it with a later one.
            let [earlier, _] = pair;
            if may_reject[earlier] || reported.contains(&pair) || !order_matters(subject, pair) {
                continue;
            }
            if let Some(finding) = texts.finding(pair, overlap) {
                findings.push(finding);
                reported.insert(pair);
            }
        }
    }
    findings
}

/// Marks the states that infinitely many texts lead to, which are those that a cycle leads to.
fn states_with_infinite_texts(dfa: &Dfa) -> Vec<bool> {
    let predecessors = dfa.predecessors();
    graph::endless(vec![true; dfa.state_count()], |state| predecessors[state].iter().copied())
}

/// Order is all that tells two rules apart only if they act differently, and neither has an anchor
/// or a trailing context.
fn order_matters(Subject { spec, .. }: &Subject<'_>, [earlier, later]: [RuleId; 2]) -> bool {
    let is_plain = |branch: &Branch| branch.context.is_none() && branch.anchor == Anchor::None;
    let mut branches = spec.rules[earlier].branches.iter().chain(&spec.rules[later].branches);
    branches.all(is_plain) && spec.effects(earlier).canonical != spec.effects(later).canonical
}

/// Knows which texts each rule matches in one mode.
struct ModeTexts<'t> {
    subject: &'t Subject<'t>,
    dfa: &'t Dfa,
    start: State,
    witnesses: Witnesses<'t>,
    /// Each rule has a witness for each state in which it matches, the shortest first.
    of_rule: BTreeMap<RuleId, Vec<Witness>>,
}

impl<'t> ModeTexts<'t> {
    fn new(subject: &'t Subject<'t>, mode: ModeId) -> Self {
        let Subject { automaton, symbols, .. } = subject;
        let dfa = &automaton.subsets.dfa;
        // Rules with `^` are left out, so a line's start will do only if there are none.
        let start = automaton.start_in(dfa, Entry::within_line(mode));
        let has_no_anchors = automaton.start_in(dfa, Entry::input_start(mode)) == start;
        let entry = Entry::in_line(mode, has_no_anchors);

        let witnesses = Witnesses::from_entries(automaton, dfa, symbols, [entry], 1);
        let mut of_rule = BTreeMap::<RuleId, Vec<Witness>>::new();
        for witness in witnesses.shortest_first() {
            for rule in winner::rules_that_always_match(automaton, dfa.labels(witness.state)) {
                of_rule.entry(rule).or_default().push(witness);
            }
        }
        ModeTexts { subject, dfa, start, witnesses, of_rule }
    }

    fn rules_in(&self, state: State) -> Vec<RuleId> {
        winner::rules_that_always_match(self.subject.automaton, self.dfa.labels(state))
    }

    fn matches(&self, rule: RuleId, text: &[u8]) -> bool {
        self.rules_in(self.dfa.walk(self.start, text)).contains(&rule)
    }

    /// Finds each pair of rules of which the first wins on a text that the second matches too.
    fn overlaps(&self, has_infinite_texts: &[bool]) -> BTreeMap<[RuleId; 2], Overlap> {
        let mut overlaps = BTreeMap::new();
        for witness in self.witnesses.shortest_first() {
            let rules = self.rules_in(witness.state);
            let Some((&winner, losers)) = rules.split_first() else { continue };
            for &loser in losers {
                let first_seen = Overlap { shortest: witness, is_infinite: false };
                let overlap = overlaps.entry([winner, loser]).or_insert(first_seen);
                overlap.is_infinite |= has_infinite_texts[witness.state as usize];
            }
        }
        overlaps
    }

    /// Finds a shortest text that `rule` matches and `other` does not.
    fn own_text(&self, rule: RuleId, other: RuleId) -> Option<Witness> {
        let mut witnesses = self.of_rule[&rule].iter().copied();
        witnesses.find(|witness| !self.rules_in(witness.state).contains(&other))
    }

    /// Gives `None` if one rule's texts are all among the other's, as a keyword is among names.
    fn finding(&self, pair: [RuleId; 2], overlap: Overlap) -> Option<Diagnostic> {
        let [earlier, later] = pair;
        let only_earlier = self.own_text(earlier, later)?;
        let only_later = self.own_text(later, earlier)?;

        let spec = self.subject.spec;
        let example = self.witnesses.example(spec, overlap.shortest);
        let is_likely_mistake = overlap.is_infinite && self.looks_misordered(pair, &example.input);
        let (other, cause, remedy) = match spec.notation {
            Notation::Logos => ("another", "priorities decide", "raise its priority"),
            Notation::Lex | Notation::Macro => ("an earlier one", "order decides", "move it up"),
        };
        let loser = if spec.notation == Notation::Logos { "lower" } else { "later" };
        let message = format!(
            "this rule and {other} both match {}, and only their {cause}",
            quoted(&example.input)
        );
        let label = format!(
            "this rule wins; only it matches {}",
            quoted(&self.witnesses.input(only_earlier))
        );
        let help = format!(
            "the {loser} rule is left with texts such as {}; if it should win on the example too, \
            {remedy}, and otherwise allow this lint",
            quoted(&self.witnesses.input(only_later))
        );
        let finding = Diagnostic::lint(Lint::Overlap, spec.rules[later].span, message)
            .label(spec.rules[earlier].span, label)
            .example(example)
            .help(help);
        Some(Diagnostic { is_likely_mistake, ..finding })
    }

    /// Guesses whether the author meant the later rule to win on `shared_text`.
    fn looks_misordered(&self, pair: [RuleId; 2], shared_text: &[u8]) -> bool {
        // Two rules for names, say with different separators, both take a plain name on purpose.
        let are_names = pair.iter().all(|&rule| self.matches(rule, UNLIKELY_NAME));
        if are_names || !shared_text[0].is_ascii_graphic() {
            return false;
        }
        // The usual order has the narrow rule first, and a rule for all else loses to it on purpose.
        let [earlier_width, later_width] = pair.map(|rule| self.width(rule));
        0 < later_width && later_width < earlier_width && earlier_width < CATCH_ALL_WIDTH
    }

    /// Counts the printable ASCII characters that a rule matches alone.
    fn width(&self, rule: RuleId) -> usize {
        let classes = &self.dfa.classes;
        let matched = self.subject.symbols.iter().filter(|symbol| self.matches(rule, symbol));
        let matched_classes: BTreeSet<usize> =
            matched.map(|symbol| classes.class(symbol[0])).collect();
        (b'!'..=b'~').filter(|&byte| matched_classes.contains(&classes.class(byte))).count()
    }
}
