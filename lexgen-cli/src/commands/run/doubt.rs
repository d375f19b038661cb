//! Tells the user of the first match after which the built lexer may go on differently.

use super::Runner;
use crate::analysis::modes::Behaviour;
use crate::formats::rules::describe_rule;
use crate::interpret::Item;
use crate::terminal;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::RuleId;

pub struct Doubt<'d> {
    loaded: &'d Loaded,
    /// Each rule has the reason here, if its match is worth a note.
    reasons: Vec<Option<&'static str>>,
    first: Option<RuleId>,
}

impl<'d> Doubt<'d> {
    /// Where a program reads the output, only a change that lexgen cannot see is worth a note.
    pub fn new(runner: &Runner<'d>, is_for_people: bool) -> Self {
        let spec = &runner.loaded.spec;
        let behaviours = Behaviour::of_all(spec);
        let mut reasons = Vec::new();
        for rule in &spec.rules {
            let behaviour = &behaviours[rule.action];
            reasons.push(if !runner.follows_modes {
                None
            } else if behaviour.hides_change {
                Some("may change the mode in an unknown way")
            } else if behaviour.may_mislead_run && is_for_people {
                Some("may change the mode or move the cursor")
            } else {
                None
            });
        }
        Doubt { loaded: runner.loaded, reasons, first: None }
    }

    pub fn notice(&mut self, item: &Item) {
        if self.first.is_none() {
            self.first = item.rule.filter(|&rule| self.reasons[rule].is_some());
        }
    }

    pub fn report(&self) {
        let Some(rule) = self.first else { return };
        let Some(reason) = self.reasons[rule] else { return };
        terminal::say(&format!(
            "note: the action of {} {reason}, and `run` runs no action, \
            so the built lexer may split what follows it differently\n",
            describe_rule(self.loaded, rule)
        ));
    }
}
