//! A finite automaton, or a part of one, as a drawing.

use super::{Drawing, Edge, Shape};
use crate::analysis::views::Picture;
use crate::formats::rules::describe_rule_briefly;
use crate::formats::states::{move_label, named_starts};
use lexgen_core::internal::load::Loaded;
use std::collections::BTreeMap;

const LONGEST_LABEL: usize = 24;
const MAX_MEMBERS: usize = 6;

fn members(members: &[usize]) -> String {
    let shown = members.iter().take(MAX_MEMBERS).map(usize::to_string);
    let more = (members.len() > MAX_MEMBERS).then(|| "…".to_owned());
    format!("{{{}}}", shown.chain(more).collect::<Vec<_>>().join(","))
}

/// Draws the `shown` states, and the edges among them that `is_drawn` accepts.
pub fn of_states(
    loaded: &Loaded,
    picture: &Picture,
    shown: impl IntoIterator<Item = usize>,
    is_drawn: &dyn Fn(usize, usize) -> bool,
) -> Drawing {
    let (mut drawing, mut nodes) = (Drawing::default(), BTreeMap::new());
    for number in shown {
        let state = &picture.states[number];
        let mut lines = vec![number.to_string()];
        lines.extend((!state.members.is_empty()).then(|| members(&state.members)));
        lines.extend(state.accepts.first().map(|&rule| describe_rule_briefly(loaded, rule)));
        let shape = if state.accepts.is_empty() { Shape::State } else { Shape::Accepting };
        nodes.insert(number, drawing.add_node(shape, Some(number), lines));
    }
    for (name, state) in named_starts(loaded, picture) {
        if let Some(&to) = nodes.get(&state) {
            let from = drawing.add_node(Shape::Caption, None, vec![name]);
            drawing.edges.push(Edge { from, to, lines: Vec::new(), is_dashed: false });
        }
    }
    for (&number, &from) in &nodes {
        let state = &picture.states[number];
        let moves = state.moves.iter().map(|(ranges, target)| (Some(ranges), *target));
        for (ranges, target) in state.empty_moves.iter().map(|&it| (None, it)).chain(moves) {
            let Some(&to) = nodes.get(&target).filter(|_| is_drawn(number, target)) else {
                drawing.nodes[from].is_partial = true;
                continue;
            };
            let label =
                ranges.map_or("ε".to_owned(), |it| move_label(it, picture.text, LONGEST_LABEL));
            drawing.edges.push(Edge { from, to, lines: vec![label], is_dashed: ranges.is_none() });
        }
    }
    drawing
}
