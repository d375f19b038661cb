//! Says why a traced match ended as it did, for `lexgen run --trace` and for the playground.

use super::rules::{describe_rule, list_lines};
use crate::analysis::views::{Trace, TraceStep};
use crate::interpret::Item;
use lexgen_core::internal::escape::quoted;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::RuleId;
use std::fmt::Write;

pub struct Conclusion {
    /// This is the length of the winning match with its context, or 0 if no rule wins.
    pub match_length: usize,
    /// This is the text that was read in vain, in quotes.
    pub back_up: Option<String>,
    pub reason: String,
}

impl Conclusion {
    /// `rest` is the input from the item's start.
    pub fn of(loaded: &Loaded, trace: &Trace, item: &Item, rest: &[u8]) -> Conclusion {
        let last_live_step = trace.steps.iter().rfind(|step| !step.states.is_empty());
        let length_read = last_live_step.map_or(0, |step| step.length);
        let winning_step = winning_step(trace, item);
        let length_kept = winning_step.map_or(item.span.len(), |step| step.length);
        Conclusion {
            match_length: winning_step.map_or(0, |step| step.length),
            back_up: (length_read > length_kept).then(|| quoted(&rest[length_kept..length_read])),
            reason: reason(loaded, item, winning_step, rest),
        }
    }
}

/// Returns the step at which the item's rule matched.
fn winning_step<'t>(trace: &'t Trace, item: &Item) -> Option<&'t TraceStep> {
    let rule = item.rule?;
    trace.steps.iter().rfind(|step| step.length <= item.matched && step.matches.contains(&rule))
}

fn reason(loaded: &Loaded, item: &Item, winning_step: Option<&TraceStep>, rest: &[u8]) -> String {
    let text = quoted(&rest[..item.span.len()]);
    match (item.rule, winning_step) {
        // A rule without branches is the one for unmatched input.
        (Some(rule), _) if loaded.spec.rules[rule].branches.is_empty() => {
            format!("no rule matches, so {text} goes to {}", describe_rule(loaded, rule))
        }
        (Some(rule), Some(step)) => {
            let mut reason =
                format!("{text} goes to {}: the longest match", describe_rule(loaded, rule));
            let context = &rest[item.span.len()..step.length];
            if !context.is_empty() {
                _ = write!(reason, ", counting its context {}", quoted(context));
            }
            let beaten: Vec<RuleId> =
                step.matches.iter().copied().filter(|&other| other > rule).collect();
            if !beaten.is_empty() {
                _ = write!(reason, ", and it comes before {}", list_lines(loaded, &beaten));
            }
            reason
        }
        _ if item.fault.is_some() => {
            format!("a rule matches without advancing, so {text} is an error")
        }
        _ => format!("no rule matches, so {text} is an error"),
    }
}
