//! Decides how the captures are found in a rule's match.
//!
//! In `"0x" (?<digits>[0-9]+) ";"` the capture begins two bytes after the match's start and ends
//! one byte before its end, so nothing need be searched. If fixed lengths do not decide every
//! capture like that, the rule gets a tagged DFA.

use crate::automata::limits::{Budget, Overflow};
use crate::automata::tagged::{self, TaggedDfa};
use crate::runtime::capture_table::Offset;
use crate::spec::captures::Captures;
use crate::spec::{ActionId, Kind, Pattern, Spec};

#[derive(Debug)]
pub enum CapturePlan {
    /// These are the offsets of each capture's start and end.
    Fixed(Vec<Offset>),
    Search(Box<TaggedDfa>),
}

/// Makes a plan for each action that has captures.
pub fn capture_plans(
    spec: &Spec,
    budget: &Budget<'_>,
) -> Result<Vec<(ActionId, CapturePlan)>, Overflow> {
    let mut plans = Vec::new();
    for (number, rule) in spec.rules.iter().enumerate() {
        let Some(captures) = &spec.actions[rule.action].captures else { continue };
        let plan = if let Some(offsets) = fixed_offsets(captures) {
            CapturePlan::Fixed(offsets)
        } else {
            let dfa = tagged::determinize(captures, rule.branches.len() > 1, budget)
                .map_err(|overflow| overflow.blaming(Some(number)))?;
            CapturePlan::Search(Box::new(dfa))
        };
        plans.push((rule.action, plan));
    }
    Ok(plans)
}

/// Where a part of the pattern begins and ends in every match, as far as that is known.
#[derive(Clone, Copy, Default)]
struct Extent {
    start: Option<Offset>,
    end: Option<Offset>,
}

fn fixed_offsets(captures: &Captures) -> Option<Vec<Offset>> {
    let whole = Extent { start: Some(Offset::FromStart(0)), end: Some(Offset::FromEnd(0)) };
    let mut extents = vec![Extent::default(); captures.list.len()];
    locate(captures, &captures.head, whole, &mut extents);
    extents.iter().flat_map(|extent| [extent.start, extent.end]).collect()
}

/// Notes the extent of each capture in `pattern`, given the pattern's own. It looks only into
/// sequences, since a capture within a choice or a repeat has no fixed place.
fn locate(captures: &Captures, pattern: &Pattern, extent: Extent, extents: &mut [Extent]) {
    for number in pattern.groups.iter().filter_map(|group| captures.number(group)) {
        extents[number] = extent;
    }
    let Kind::Concat(parts) = &pattern.kind else { return };

    // Measure the boundaries between the parts from the left, as far as their lengths are fixed.
    let mut from_left = vec![extent.start];
    for (index, part) in parts.iter().enumerate() {
        from_left.push(forwards(from_left[index], part.fixed_length));
    }

    // Measure the others from the right.
    let mut from_right = extent.end;
    for (index, part) in parts.iter().enumerate().rev() {
        let end = from_left[index + 1].or(from_right);
        from_right = backwards(end, part.fixed_length);
        let start = from_left[index].or(from_right);
        if captures.is_within(part) {
            locate(captures, part, Extent { start, end }, extents);
        }
    }
}

fn forwards(offset: Option<Offset>, length: Option<usize>) -> Option<Offset> {
    match offset? {
        Offset::FromStart(distance) => distance.checked_add(length?).map(Offset::FromStart),
        Offset::FromEnd(distance) => distance.checked_sub(length?).map(Offset::FromEnd),
    }
}

fn backwards(offset: Option<Offset>, length: Option<usize>) -> Option<Offset> {
    match offset? {
        Offset::FromStart(distance) => distance.checked_sub(length?).map(Offset::FromStart),
        Offset::FromEnd(distance) => distance.checked_add(length?).map(Offset::FromEnd),
    }
}
