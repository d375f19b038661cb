//! Modes, and the rules that lead from one to another, as a drawing.

use super::{Drawing, DrawnArrow, VertexKind};
use crate::analysis::modes::Transition;
use crate::formats::join;
use crate::formats::rules::describe_rule_briefly;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{ModeChange, ModeId};
use std::collections::{BTreeMap, BTreeSet};

const MAX_LABEL_LINES: usize = 4;

/// `modes` must include those of the transitions.
pub fn of_modes(
    loaded: &Loaded,
    modes: &BTreeSet<ModeId>,
    transitions: &[Transition<'_>],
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

    // All the transitions between two vertices share one arrow.
    let mut by_ends: BTreeMap<(usize, usize), Vec<&Transition<'_>>> = BTreeMap::new();
    let mut captions = BTreeMap::new();
    for transition in transitions {
        let from = vertex_of_mode[&transition.from];
        for mode in &transition.to {
            by_ends.entry((from, vertex_of_mode[mode])).or_default().push(transition);
        }
        // If no target is known, the arrow leads to a caption that its mode has to itself.
        if transition.to.is_empty() {
            let text = if transition.changes.is_some() { "(top of stack)" } else { "(unknown)" };
            let add_caption =
                || drawing.add_vertex(VertexKind::Caption, None, vec![text.to_owned()]);
            let caption = *captions.entry((from, text)).or_insert_with(add_caption);
            by_ends.entry((from, caption)).or_default().push(transition);
        }
    }

    for ((from, to), transitions) in by_ends {
        // An arrow is dashed if none of its rules always takes it.
        let is_dashed = transitions
            .iter()
            .all(|transition| transition.is_choice || transition.changes.is_none());
        drawing.arrows.push(DrawnArrow { from, to, lines: label(loaded, &transitions), is_dashed });
    }
    drawing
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
