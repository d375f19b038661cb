//! Modes, and the rules that lead from one to another, as a drawing.
//!
//! A crowded drawing is condensed. A rule that leads from many modes to one, as a `<*>` rule does,
//! then has a single arrow. Rules are named by their lines alone, and unknown changes are counted
//! within their mode's box.

use super::{Drawing, DrawnArrow, VertexKind};
use crate::analysis::modes::Transition;
use crate::formats::join;
use crate::formats::rules::describe_rule_briefly;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{ModeChange, ModeId, RuleId};
use std::collections::{BTreeMap, BTreeSet};

const MAX_LABEL_LINES: usize = 4;
const MAX_RULES_IN_BRIEF: usize = 2;
/// A drawing with more arrows than this is condensed.
const MAX_ARROWS_IN_FULL: usize = 60;
/// There, a rule that leads to one mode from more than this many has a single arrow.
const MAX_SOURCES_IN_FULL: usize = 4;

/// `modes` must include those of the transitions.
pub fn of_modes(
    loaded: &Loaded,
    modes: &BTreeSet<ModeId>,
    transitions: &[Transition<'_>],
) -> Drawing {
    let in_full = draw(loaded, modes, transitions, false);
    if in_full.arrow_count() <= MAX_ARROWS_IN_FULL {
        return in_full;
    }
    draw(loaded, modes, transitions, true)
}

fn draw(
    loaded: &Loaded,
    modes: &BTreeSet<ModeId>,
    transitions: &[Transition<'_>],
    is_condensed: bool,
) -> Drawing {
    let mut drawing = Drawing::default();
    let mut vertex_of_mode = BTreeMap::new();
    for &mode in modes {
        let name = loaded.spec.modes[mode].name.clone();
        vertex_of_mode.insert(mode, drawing.add_vertex(VertexKind::Mode, Some(mode), vec![name]));
    }
    if let Some(&initial) = vertex_of_mode.get(&0) {
        drawing.add_start("start".to_owned(), initial);
    }

    let mut sources: BTreeMap<(RuleId, ModeId), BTreeSet<ModeId>> = BTreeMap::new();
    for transition in transitions {
        for &to in &transition.to {
            sources.entry((transition.rule, to)).or_default().insert(transition.from);
        }
    }

    // All the transitions between two vertices share one arrow.
    let mut by_ends: BTreeMap<(usize, usize), Vec<&Transition<'_>>> = BTreeMap::new();
    let mut unknown_counts: BTreeMap<usize, usize> = BTreeMap::new();
    // A caption belongs to one mode, so that its arrow stays short.
    let mut captions = BTreeMap::new();
    let mut caption = |mode_vertex: usize, text: String| {
        let add = || drawing.add_vertex(VertexKind::Caption, None, vec![text.clone()]);
        *captions.entry((mode_vertex, text.clone())).or_insert_with(add)
    };
    for transition in transitions {
        let from = vertex_of_mode[&transition.from];
        for &mode in &transition.to {
            let to = vertex_of_mode[&mode];
            let sources = &sources[&(transition.rule, mode)];
            if !is_condensed || sources.len() <= MAX_SOURCES_IN_FULL {
                by_ends.entry((from, to)).or_default().push(transition);
            } else if sources.first() == Some(&transition.from) {
                let many = caption(to, format!("({} modes)", sources.len()));
                by_ends.entry((many, to)).or_default().push(transition);
            }
        }
        if is_condensed && transition.changes.is_none() {
            *unknown_counts.entry(from).or_default() += 1;
        } else if transition.to.is_empty() {
            let text = if transition.changes.is_some() { "(top of stack)" } else { "(unknown)" };
            by_ends.entry((from, caption(from, text.to_owned()))).or_default().push(transition);
        }
    }
    for (vertex, count) in unknown_counts {
        drawing.vertices[vertex].lines.push(format!("({count} unknown)"));
    }

    for ((from, to), transitions) in by_ends {
        // An arrow is dashed if none of its rules always takes it.
        let is_dashed = transitions
            .iter()
            .all(|transition| transition.is_choice || transition.changes.is_none());
        let lines = if is_condensed {
            vec![brief_label(loaded, &transitions)]
        } else {
            label(loaded, &transitions)
        };
        drawing.arrows.push(DrawnArrow { from, to, lines, is_dashed });
    }
    drawing
}

/// Returns the rules' lines alone, as in `31, 40 +5`.
fn brief_label(loaded: &Loaded, transitions: &[&Transition<'_>]) -> String {
    let lines: BTreeSet<usize> =
        transitions.iter().map(|transition| loaded.spec.rules[transition.rule].line).collect();
    let shown = join(lines.iter().take(MAX_RULES_IN_BRIEF), ", ");
    match lines.len().saturating_sub(MAX_RULES_IN_BRIEF) {
        0 => shown,
        more => format!("{shown} +{more}"),
    }
}

fn label(loaded: &Loaded, transitions: &[&Transition<'_>]) -> Vec<String> {
    let count = transitions.len();
    let shown = if count > MAX_LABEL_LINES { MAX_LABEL_LINES - 1 } else { count };
    let mut lines: Vec<String> =
        transitions[..shown].iter().map(|transition| describe(loaded, transition)).collect();
    if shown < count {
        lines.push(format!("and {} more", count - shown));
    }
    lines
}

/// Returns a line such as `31: "*/"  pop`, with `?` after it if the rule has a choice.
fn describe(loaded: &Loaded, transition: &Transition<'_>) -> String {
    let verb = |change: &ModeChange| match change {
        ModeChange::Begin(_) => "begin",
        ModeChange::Push(_) => "push",
        ModeChange::Pop => "pop",
    };
    let rule = describe_rule_briefly(loaded, transition.rule);
    let verbs = join(transition.changes.unwrap_or_default().iter().map(verb), ", ");
    let mark = if transition.is_choice { "?" } else { "" };
    format!("{rule}  {verbs}{mark}").trim_end().to_owned()
}
