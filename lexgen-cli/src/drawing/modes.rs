//! Modes, and the rules that lead from one to another, as a drawing.

use super::{Drawing, Edge, Shape};
use crate::analysis::modes::Transition;
use crate::formats::rules::describe_rule_briefly;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{ModeChange, ModeId};
use std::collections::{BTreeMap, BTreeSet};

const MAX_LINES: usize = 4;

fn label(loaded: &Loaded, transition: &Transition<'_>) -> String {
    let verb = |change: &ModeChange| match change {
        ModeChange::Begin(_) => "begin",
        ModeChange::Push(_) => "push",
        ModeChange::Pop => "pop",
    };
    let verbs: Vec<&str> = transition.changes.unwrap_or_default().iter().map(verb).collect();
    let (rule, mark) = (
        describe_rule_briefly(loaded, transition.rule),
        if transition.is_choice { "?" } else { "" },
    );
    format!("{rule}  {}{mark}", verbs.join(", ")).trim_end().to_owned()
}

/// `modes` must include those of the transitions. An arrow is dashed if none of its rules always takes it.
pub fn of_modes(
    loaded: &Loaded,
    modes: &BTreeSet<ModeId>,
    transitions: &[Transition<'_>],
) -> Drawing {
    let mut drawing = Drawing::default();
    let add = |&mode: &ModeId| {
        (
            mode,
            drawing.add_node(Shape::State, Some(mode), vec![loaded.spec.modes[mode].name.clone()]),
        )
    };
    let nodes: BTreeMap<ModeId, usize> = modes.iter().map(add).collect();
    if let Some(&to) = nodes.get(&0) {
        let from = drawing.add_node(Shape::Caption, None, vec!["start".to_owned()]);
        drawing.edges.push(Edge { from, to, lines: Vec::new(), is_dashed: false });
    }
    let (mut captions, mut arrows) = (BTreeMap::new(), BTreeMap::<_, Vec<&Transition<'_>>>::new());
    for transition in transitions {
        let from = nodes[&transition.from];
        let caption = if transition.changes.is_some() { "(top of stack)" } else { "(unknown)" };
        let elsewhere = transition.to.is_empty().then(|| {
            *captions
                .entry((from, caption))
                .or_insert_with(|| drawing.add_node(Shape::Caption, None, vec![caption.to_owned()]))
        });
        for to in transition.to.iter().map(|mode| nodes[mode]).chain(elsewhere) {
            arrows.entry((from, to)).or_default().push(transition);
        }
    }
    for ((from, to), all) in arrows {
        let mut lines: Vec<String> =
            all.iter().take(MAX_LINES).map(|it| label(loaded, it)).collect();
        if all.len() > MAX_LINES {
            lines[MAX_LINES - 1] = format!("and {} more", all.len() + 1 - MAX_LINES);
        }
        let is_dashed = all.iter().all(|it| it.is_choice || it.changes.is_none());
        drawing.edges.push(Edge { from, to, lines, is_dashed });
    }
    drawing
}
