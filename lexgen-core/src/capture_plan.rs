//! How a rule's match is divided among its captures.

use crate::automata::limits::{Budget, Overflow};
use crate::automata::tagged::{self, TaggedDfa};
use crate::runtime::capture_table::Offset;
use crate::spec::captures::Captures;
use crate::spec::{ActionId, Kind, Pattern, Spec};

#[derive(Debug)]
pub enum CapturePlan {
    /// Each tag's place, where fixed lengths decide them all.
    Fixed(Vec<Offset>),
    Search(Box<TaggedDfa>),
}

/// One for each action that has captures.
pub fn capture_plans(
    spec: &Spec,
    budget: &Budget<'_>,
) -> Result<Vec<(ActionId, CapturePlan)>, Overflow> {
    let mut capture_plans = Vec::new();
    for (number, rule) in spec.rules.iter().enumerate() {
        let Some(captures) = &spec.actions[rule.action].captures else { continue };
        let mut offsets = vec![None; 2 * captures.list.len()];
        place(
            captures,
            &captures.head,
            [Some(Offset::FromStart(0)), Some(Offset::FromEnd(0))],
            &mut offsets,
        );
        let plan = match offsets.into_iter().collect() {
            Some(offsets) => CapturePlan::Fixed(offsets),
            None => tagged::determinize(captures, rule.branches.len() > 1, budget)
                .map(|dfa| CapturePlan::Search(Box::new(dfa)))
                .map_err(|overflow| Overflow { rule: Some(number), ..overflow })?,
        };
        capture_plans.push((rule.action, plan));
    }
    Ok(capture_plans)
}

fn moved(offset: Option<Offset>, length: Option<usize>, is_forward: bool) -> Option<Offset> {
    let apply = |distance: usize, grows: bool| {
        if grows { distance.checked_add(length?) } else { distance.checked_sub(length?) }
    };
    match offset? {
        Offset::FromStart(distance) => apply(distance, is_forward).map(Offset::FromStart),
        Offset::FromEnd(distance) => apply(distance, !is_forward).map(Offset::FromEnd),
    }
}

/// Notes the places of the groups that lie in a sequence, given the two ends of `pattern`.
fn place(
    captures: &Captures,
    pattern: &Pattern,
    ends: [Option<Offset>; 2],
    offsets: &mut [Option<Offset>],
) {
    for number in pattern.groups.iter().filter_map(|group| captures.number(group)) {
        offsets[2 * number..][..2].copy_from_slice(&ends);
    }
    let Kind::Concat(parts) = &pattern.kind else { return };
    let mut bounds = vec![ends[0]];
    for part in parts {
        bounds.push(moved(bounds[bounds.len() - 1], part.fixed_length, true));
    }
    let mut from_end = ends[1];
    for (index, part) in parts.iter().enumerate().rev() {
        let end = bounds[index + 1].or(from_end);
        from_end = moved(end, part.fixed_length, false);
        if captures.is_within(part) {
            place(captures, part, [bounds[index].or(from_end), end], offsets);
        }
    }
}
