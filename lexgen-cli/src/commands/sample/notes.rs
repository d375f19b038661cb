//! What `lexgen sample` says about the rules that its input lacks, or after which it is in doubt.

use crate::analysis::inputs::{Cover, Miss, ModeCovers};
use crate::formats::rules::{describe_rule, list_some_lines};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::RuleId;
use std::fmt::Write;

/// If more rules than this are missed for one reason, they are only counted.
const MAX_RULES_LISTED: usize = 10;

/// Each reason has the heading of its list, and its words in the totals.
const REASONS: [(Miss, &str, &str); 4] = [
    (Miss::NeverWins, "these rules can never win", "can never win"),
    (Miss::NeedsReject, "these rules win only after a reject", "only after a reject"),
    (
        Miss::Unreached,
        "could not reach these rules by the mode changes that `run` follows; \
        --fixed-mode covers one mode",
        "not reached",
    ),
    (
        Miss::Excluded,
        "could not reach these rules in the same input as the others",
        "in need of another input",
    ),
];

/// The notes are empty if every rule wins for certain.
pub fn on_cover(loaded: &Loaded, cover: &Cover) -> String {
    if cover.missed.is_empty() && cover.doubtful.is_empty() {
        return String::new();
    }
    let mut notes = lists(loaded, &cover.missed) + &on_doubt(loaded, &cover.doubtful);
    _ = write!(
        notes,
        "covered {} of {} rules",
        cover.won_count,
        cover.won_count + cover.missed.len()
    );
    if cover.certain_count < cover.won_count {
        _ = write!(notes, ", the first {} for certain", cover.certain_count);
    }
    notes += &counts(&cover.missed);
    if cover.missed.iter().any(|(_, miss)| matches!(miss, Miss::Unreached | Miss::Excluded)) {
        notes += "; --each-mode DIR writes inputs for those too";
    }
    notes + "\n"
}

pub fn on_mode_covers(loaded: &Loaded, covers: &ModeCovers) -> String {
    let file_count: usize = covers.inputs.iter().map(Vec::len).sum();
    let files = if file_count == 1 { "file" } else { "files" };
    format!(
        "{}covered {} of {} rules in {file_count} {files}{}\n",
        lists(loaded, &covers.missed),
        covers.won_count,
        loaded.spec.rules.len(),
        counts(&covers.missed)
    )
}

/// Names the rules whose actions `lexgen run` cannot follow. It is empty if there are none.
pub fn on_doubt(loaded: &Loaded, rules: &[RuleId]) -> String {
    if rules.is_empty() {
        return String::new();
    }
    format!(
        "note: the input is for `lexgen run`, and the built lexer may split it differently after \
        an action that changes the mode only sometimes or in an unknown way, moves the cursor, \
        or stops ({})\n",
        list_some_lines(loaded, rules)
    )
}

fn missed_for(missed: &[(RuleId, Miss)], reason: Miss) -> Vec<RuleId> {
    missed.iter().filter(|&&(_, miss)| miss == reason).map(|&(rule, _)| rule).collect()
}

fn lists(loaded: &Loaded, missed: &[(RuleId, Miss)]) -> String {
    let mut text = String::new();
    for (reason, heading, _) in REASONS {
        let rules = missed_for(missed, reason);
        if (1..=MAX_RULES_LISTED).contains(&rules.len()) {
            _ = writeln!(text, "note: {heading}:");
            for rule in rules {
                _ = writeln!(text, "  {}", describe_rule(loaded, rule));
            }
        }
    }
    text
}

fn counts(missed: &[(RuleId, Miss)]) -> String {
    let mut text = String::new();
    for (reason, _, words) in REASONS {
        let count = missed_for(missed, reason).len();
        if count > 0 {
            _ = write!(text, "; {count} {words}");
        }
    }
    text
}
