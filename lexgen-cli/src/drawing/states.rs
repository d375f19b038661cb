//! A finite automaton, or a part of one, as a drawing.

use super::{Drawing, DrawnArrow, VertexKind};
use crate::analysis::views::Picture;
use crate::formats::join;
use crate::formats::rules::describe_rule_briefly;
use crate::formats::states::{move_label, named_starts};
use lexgen_core::internal::load::Loaded;
use std::collections::BTreeMap;

const MAX_LABEL_LENGTH: usize = 24;
const MAX_MEMBERS: usize = 6;

/// Draws the `shown` states, and the moves among them that `is_drawn` accepts.
pub fn of_states(
    loaded: &Loaded,
    picture: &Picture,
    shown: impl IntoIterator<Item = usize>,
    is_drawn: &dyn Fn(usize, usize) -> bool,
) -> Drawing {
    let mut drawing = Drawing::default();
    let mut vertex_of_state = BTreeMap::new();
    for number in shown {
        let state = &picture.states[number];
        let mut lines = vec![number.to_string()];
        if !state.members.is_empty() {
            lines.push(brief_set(&state.members));
        }
        let mut kind = VertexKind::State;
        if let Some(&rule) = state.accepts.first() {
            lines.push(describe_rule_briefly(loaded, rule));
            kind = VertexKind::AcceptingState;
        }
        vertex_of_state.insert(number, drawing.add_vertex(kind, Some(number), lines));
    }

    for (name, state) in named_starts(loaded, picture) {
        if let Some(&vertex) = vertex_of_state.get(&state) {
            drawing.add_start(name, vertex);
        }
    }

    for (&number, &from) in &vertex_of_state {
        let state = &picture.states[number];
        let empty_moves = state.empty_moves.iter().map(|&target| (None, target));
        let moves = state.moves.iter().map(|(ranges, target)| (Some(ranges), *target));
        for (ranges, target) in empty_moves.chain(moves) {
            let to = match vertex_of_state.get(&target) {
                Some(&to) if is_drawn(number, target) => to,
                _ => {
                    drawing.vertices[from].is_partial = true;
                    continue;
                }
            };
            let label = match ranges {
                Some(ranges) => move_label(ranges, picture.text, MAX_LABEL_LENGTH),
                None => "ε".to_owned(),
            };
            let is_dashed = ranges.is_none();
            drawing.arrows.push(DrawnArrow { from, to, lines: vec![label], is_dashed });
        }
    }
    drawing
}

fn brief_set(states: &[usize]) -> String {
    let shown = join(states.iter().take(MAX_MEMBERS), ",");
    let more = if states.len() > MAX_MEMBERS { ",…" } else { "" };
    format!("{{{shown}{more}}}")
}
