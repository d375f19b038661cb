//! Two rules that share texts, while each also has texts of its own, so that their order decides.

use super::Subject;
use lexgen_core::internal::analysis::witness::Paths;
use lexgen_core::internal::automata::dfa::{DEAD, Dfa, State};
use lexgen_core::internal::diagnostic::Diagnostic;
use lexgen_core::internal::escape::quoted;
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::runtime::grammar::Condition;
use lexgen_core::internal::spec::{Anchor, ModeId, RuleId};
use std::collections::{BTreeMap, BTreeSet};

/// A rule that matches so many printable characters alone is one for all else.
const WIDE: usize = 80;

/// What one mode's states show of a pair of rules, the earlier first.
#[derive(Default)]
struct Shared {
    /// The states in which both match.
    count: usize,
    /// The nearest in which the earlier wins, and whether there is no end to such texts.
    lost: Option<usize>,
    is_endless: bool,
}

pub(super) fn findings(subject: &Subject<'_>) -> Vec<Diagnostic> {
    let (mut findings, mut reported) = (Vec::new(), BTreeSet::new());
    let is_repeatable = repeatable(&subject.automaton.subsets.dfa);
    for mode in 0..subject.spec.modes.len() {
        let found = in_mode(subject, mode, &is_repeatable).into_iter();
        findings.extend(found.filter(|it| reported.insert(it.0)).map(|it| it.1));
    }
    findings
}

/// Marks the states that texts of no greatest length lead to.
fn repeatable(dfa: &Dfa) -> Vec<bool> {
    let mut entrances = vec![0_usize; dfa.state_count()];
    dfa.moves.iter().for_each(|&target| entrances[target as usize] += 1);
    let mut finite: Vec<State> = dfa.states().filter(|&it| entrances[it as usize] == 0).collect();
    while let Some(state) = finite.pop() {
        for &target in dfa.row(state).iter().filter(|&&target| target != DEAD) {
            entrances[target as usize] -= 1;
            finite.extend((entrances[target as usize] == 0).then_some(target));
        }
    }
    entrances.into_iter().map(|count| count > 0).collect()
}

fn in_mode(
    subject: &Subject<'_>,
    mode: ModeId,
    is_repeatable: &[bool],
) -> Vec<([RuleId; 2], Diagnostic)> {
    let Subject { spec, automaton, symbols } = subject;
    let dfa = &automaton.subsets.dfa;
    // Rules with `^` are left out, so a line's start will do only if there are none.
    let entry = 2 * mode + usize::from(dfa.starts[2 * mode] == dfa.starts[2 * mode + 1]);
    let paths = Paths::new(dfa, symbols, [entry], 1);
    let rules_at = |state: State| {
        let plain =
            automaton.outcomes_of(dfa.labels(state)).filter(|it| it.condition == Condition::Always);
        let mut rules: Vec<RuleId> = plain.map(|it| it.rule).collect();
        rules.dedup();
        rules
    };
    let mut states = BTreeMap::<RuleId, Vec<(usize, State)>>::new();
    let mut pairs = BTreeMap::<[RuleId; 2], Shared>::new();
    for (path, state) in paths.states() {
        let rules = rules_at(state);
        for &rule in &rules {
            states.entry(rule).or_default().push((path, state));
        }
        for &later in rules.iter().skip(1) {
            let shared = pairs.entry([rules[0], later]).or_default();
            shared.lost.get_or_insert(path);
            shared.is_endless |= is_repeatable[state as usize];
        }
    }
    for (pair, shared) in &mut pairs {
        let fewer = pair.iter().map(|rule| &states[rule]).min_by_key(|states| states.len());
        let has_both = |it: &&(usize, State)| pair.iter().all(|rule| rules_at(it.1).contains(rule));
        shared.count = fewer.map_or(0, |states| states.iter().filter(has_both).count());
    }
    let rejecting = spec.rejecting_rules();
    let finding = |(pair @ [earlier, later], shared): ([RuleId; 2], Shared)| {
        let is_plain = |&rule: &RuleId| {
            spec.rules[rule]
                .branches
                .iter()
                .all(|it| it.context.is_none() && it.anchor == Anchor::None)
        };
        let is_nested = pair.iter().any(|rule| states[rule].len() == shared.count);
        let acts_alike = spec.effects(earlier).canonical == spec.effects(later).canonical;
        if is_nested || acts_alike || rejecting[earlier] || !pair.iter().all(is_plain) {
            return None;
        }
        let own = |rule: RuleId, other: RuleId| {
            let found = states[&rule].iter().find(|it| !rules_at(it.1).contains(&other));
            found.map(|it| paths.input(it.0)).unwrap_or_default()
        };
        let (example, texts) =
            (paths.example(spec, shared.lost?), [own(earlier, later), own(later, earlier)]);
        // The usual order has the narrow rule first, and a rule for all else loses to it on purpose.
        let width = |rule: RuleId| {
            let starts = |symbol: &&Vec<u8>| {
                let state = dfa.walk(dfa.starts[entry], symbol);
                rules_at(state).contains(&rule)
            };
            let classes: BTreeSet<usize> =
                symbols.iter().filter(starts).map(|it| dfa.classes.class(it[0])).collect();
            (0x21..0x7F).filter(|&byte| classes.contains(&dfa.classes.class(byte))).count()
        };
        // Two rules for names, say with different separators, both take a plain name on purpose.
        let on_word = rules_at(dfa.walk(dfa.starts[entry], b"kxjzqw"));
        let are_names = pair.iter().all(|rule| on_word.contains(rule));
        let widths = pair.map(width);
        let is_likely_mistake = shared.is_endless
            && example.input[0].is_ascii_graphic()
            && !are_names
            && 0 < widths[1]
            && widths[1] < widths[0]
            && widths[0] < WIDE;
        let finding = Diagnostic::lint(
            Lint::Overlap,
            spec.rules[later].span,
            format!(
                "this rule and an earlier one both match {}, and only their order decides",
                quoted(&example.input)
            ),
        );
        let finding = finding
            .label(spec.rules[earlier].span, format!("this rule wins; only it matches {}", quoted(&texts[0])))
            .example(example)
            .help(format!(
                "the later rule is left with texts such as {}; if it should win on the example too, \
                move it up, and otherwise allow this lint",
                quoted(&texts[1])
            ));
        Some((pair, Diagnostic { is_likely_mistake, ..finding }))
    };
    pairs.into_iter().filter_map(finding).collect()
}
