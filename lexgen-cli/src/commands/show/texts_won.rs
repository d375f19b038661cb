//! Shows what each rule matches once earlier rules have taken their share.

use super::Selection;
use crate::analysis::views::{TextsWon, regex_of};
use crate::formats;
use crate::formats::rules::describe_rule;
use crate::terminal::{self, Fallible, Status};
use lexgen_core::internal::spec::{Anchor, ModeId, Rule};

pub fn print_regexes(selection: &Selection) -> Fallible {
    let spec = &selection.loaded.spec;
    let texts_won = TextsWon::new(spec, &selection.automaton);
    let mut status = Status::Fine;
    for &number in &selection.rules {
        let rule = &spec.rules[number];
        let line = rule.line;
        let picture = texts_won.picture(number, mode_shown(selection, rule));
        let Some(regex) = regex_of(&picture) else {
            terminal::say(&format!(
                "the regex for line {line} is too large to read; try --format grammar\n"
            ));
            status = Status::Finding;
            continue;
        };
        let anchor = anchor_of(rule);
        if selection.rules.len() == 1 {
            terminal::print(&format!("{anchor}{regex}\n"))?;
        } else {
            terminal::print(&format!("{line}\t{anchor}{regex}\n"))?;
        }
    }
    Ok(status)
}

pub fn print_grammars(selection: &Selection) -> Fallible {
    let spec = &selection.loaded.spec;
    let texts_won = TextsWon::new(spec, &selection.automaton);
    for &rule in &selection.rules {
        let picture = texts_won.picture(rule, mode_shown(selection, &spec.rules[rule]));
        let heading = describe_rule(&selection.loaded, rule);
        terminal::print(&format!("# {heading}\n{}", formats::grammar::right_linear(&picture)))?;
    }
    Ok(Status::Fine)
}

/// A rule's share depends on the mode. Without `--mode`, its first mode is shown.
fn mode_shown(selection: &Selection, rule: &Rule) -> ModeId {
    selection.mode.or(rule.modes.first().copied()).unwrap_or(0)
}

/// Spells the loosest anchor among the rule's branches.
fn anchor_of(rule: &Rule) -> &'static str {
    match rule.branches.iter().map(|branch| branch.anchor).min() {
        None | Some(Anchor::None) => "",
        Some(Anchor::AnyLine) => "(?R:^)",
        Some(Anchor::Line) => "^",
        Some(Anchor::Input) => "(?-m:^)",
    }
}
