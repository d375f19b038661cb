//! Finds rules of one priority that match the same text, where nothing says which should win, and
//! advises priorities that settle all such ties at once.
//!
//! To raise one rule above its rival can tie it with a third rule, or lift it over one that should
//! go on beating it. So the advice comes from a ranking of all the rules, which says who should win
//! each contest. From the lowest rank up, each rule is raised just above the rules that it should
//! beat. Those have a lower rank, so their priorities are final by then.

use super::alphabet;
use super::winner::{self, Neighbour};
use super::witness::Witnesses;
use crate::automata::nfa::Label;
use crate::compile::Automaton;
use crate::diagnostic::Diagnostic;
use crate::escape::quoted;
use crate::spec::{Attribute, Derive, RuleId, Spec};
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

const MAX_REPORTED: usize = 20;

/// Two or more rules that all match some text, from the highest priority down.
type Contest = Vec<RuleId>;

/// Gives one error for each pair of rules. The first error has the advice for all of them.
pub fn errors(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let Some(derive) = &spec.derive else { return Vec::new() };
    let rules = Rules { spec, derive };

    // Only the subset automaton still lists the rules that lose. Most have no tie, and need no search.
    let dfa = &automaton.subsets.dfa;
    let mut possible = dfa.label_lists.iter().flat_map(|labels| contests_among(automaton, labels));
    if possible.all(|contest| rules.tie(&contest).is_none()) {
        return Vec::new();
    }

    // Collect the contests that some text leads to, and show each tie by its shortest text.
    let symbols = alphabet::symbols(&[dfa], spec.text);
    let witnesses = Witnesses::of_subsets(automaton, &symbols, 1);
    let mut contests = BTreeSet::new();
    let mut state_counts = vec![0; spec.rules.len()];
    let mut errors = Vec::new();
    let mut reported = HashSet::new();
    for witness in witnesses.shortest_first() {
        let labels = dfa.labels(witness.state);
        for outcome in automaton.outcomes_of(labels) {
            state_counts[outcome.rule] += 1;
        }
        for contest in contests_among(automaton, labels) {
            if let Some(pair) = rules.tie(&contest) {
                if errors.len() < MAX_REPORTED && reported.insert(pair) {
                    errors.push(rules.describe(pair, &witnesses.input(witness)));
                }
            }
            contests.insert(contest);
        }
    }

    errors.sort_by_key(|error| error.span);
    if let Some(first) = errors.first_mut() {
        first.help = Some(rules.advice(&contests, &state_counts));
    }
    errors
}

/// Lists the contests in a state with these labels. They can differ by what follows the text.
fn contests_among(automaton: &Automaton, labels: &[Label]) -> Vec<Contest> {
    let mut contests = Vec::new();
    if labels.len() < 2 {
        return contests;
    }
    // The derive's conditions look at nothing but the next byte.
    let last = Neighbour::Other;
    for next in Neighbour::ALL {
        let matching = winner::matching(automaton, labels, last, next);
        let mut contest: Contest = matching.map(|(_, outcome)| outcome.rule).collect();
        contest.dedup();
        if contest.len() > 1 && !contests.contains(&contest) {
            contests.push(contest);
        }
    }
    contests
}

struct Rules<'s> {
    spec: &'s Spec,
    derive: &'s Derive,
}

impl Rules<'_> {
    fn priority(&self, rule: RuleId) -> usize {
        self.spec.rules[rule].priority.unwrap_or_default()
    }

    fn attribute(&self, rule: RuleId) -> &Attribute {
        &self.derive.attributes[self.spec.rules[rule].action]
    }

    fn older_priority(&self, rule: RuleId) -> usize {
        self.attribute(rule).priority_until_0_13
    }

    /// Returns the two best rules if they have the same priority. A tie under a rule of higher
    /// priority decides nothing.
    fn tie(&self, contest: &[RuleId]) -> Option<[RuleId; 2]> {
        let &[first, second] = contest.first_chunk()?;
        (self.priority(first) == self.priority(second)).then_some([first, second])
    }

    fn was_tie_in_0_13(&self, contest: &[RuleId]) -> bool {
        let priorities = contest.iter().map(|&rule| self.older_priority(rule));
        let highest = priorities.clone().max();
        priorities.filter(|&priority| Some(priority) == highest).count() > 1
    }

    fn name(&self, rule: RuleId) -> String {
        match &self.spec.actions[self.spec.rules[rule].action].variant {
            Some(variant) => format!("`{}`", variant.name),
            None => "a `skip`".to_owned(),
        }
    }

    fn describe(&self, [first, second]: [RuleId; 2], input: &[u8]) -> Diagnostic {
        let message = format!(
            "{} and {} both match {}, with the priority {}",
            self.name(second),
            self.name(first),
            quoted(input),
            self.priority(first),
        );
        Diagnostic::error(self.spec.rules[second].span, message)
            .label(self.spec.rules[first].span, "the other pattern")
            .help("the priorities advised for the first tie settle this one too")
    }

    /// `state_counts` tells in how many states of the subset automaton each rule matches.
    fn advice(&self, contests: &BTreeSet<Contest>, state_counts: &[usize]) -> String {
        // A tie goes to the rule that won it in logos 0.13, and then to the narrower one. A rule
        // whose texts are all another's has fewer states, and would never win otherwise.
        let mut ranking: Vec<RuleId> = (0..self.spec.rules.len()).collect();
        ranking.sort_by_key(|&rule| {
            (self.priority(rule), self.older_priority(rule), Reverse((state_counts[rule], rule)))
        });
        let priorities = self.priorities_for(&ranking, contests);
        let mut advice = format!("to settle every tie, set {}", self.changes(&priorities));

        // An enum that logos 0.13 accepted may also have had other winners where nothing ties now.
        if !contests.iter().any(|contest| self.was_tie_in_0_13(contest)) {
            ranking.sort_by_key(|&rule| self.older_priority(rule));
            let as_before = self.priorities_for(&ranking, contests);
            if as_before != priorities {
                advice.push_str("; or, to keep the tokens that logos 0.13 and earlier gave, set ");
                advice.push_str(&self.changes(&as_before));
            }
        }
        advice
    }

    /// Returns a priority for each rule, by which each contest goes to the rule that comes last in
    /// `ranking`. No priority falls, and none rises further than it must.
    fn priorities_for(&self, ranking: &[RuleId], contests: &BTreeSet<Contest>) -> Vec<usize> {
        let mut ranks = vec![0; ranking.len()];
        for (rank, &rule) in ranking.iter().enumerate() {
            ranks[rule] = rank;
        }

        // List the rules that each rule should beat.
        let mut losers = vec![Vec::<RuleId>::new(); ranking.len()];
        for contest in contests {
            if let Some(&winner) = contest.iter().max_by_key(|&&rule| ranks[rule]) {
                losers[winner].extend(contest.iter().filter(|&&rule| rule != winner));
            }
        }

        // Raise each rule above them.
        let mut priorities: Vec<usize> =
            (0..ranking.len()).map(|rule| self.priority(rule)).collect();
        for &rule in ranking {
            for &loser in &losers[rule] {
                priorities[rule] = priorities[rule].max(priorities[loser].saturating_add(1));
            }
        }
        priorities
    }

    /// Names each rule whose priority would change, in the order of the source.
    fn changes(&self, priorities: &[usize]) -> String {
        let mut changed: Vec<RuleId> =
            (0..priorities.len()).filter(|&rule| priorities[rule] != self.priority(rule)).collect();
        changed.sort_by_key(|&rule| self.spec.rules[rule].span);
        let change = |rule: RuleId| {
            let pattern = &self.attribute(rule).pattern;
            format!("`priority = {}` on {pattern} of {}", priorities[rule], self.name(rule))
        };
        changed.into_iter().map(change).collect::<Vec<_>>().join(", ")
    }
}
