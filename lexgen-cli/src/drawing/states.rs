//! A finite automaton, or a part of one, as a drawing.

use super::{Drawing, DrawnArrow, VertexKind};
use crate::analysis::views::Picture;
use crate::formats::join;
use crate::formats::rules::{describe_rule, describe_rule_briefly};
use crate::formats::states::{move_label, named_starts, set_of};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::RuleId;
use std::collections::BTreeMap;

const MAX_BRIEF_MEMBERS: usize = 6;

/// How much the labels say. Graphviz makes room for long ones better than our own layout does.
#[derive(Clone, Copy)]
pub enum Detail {
    Brief,
    Full,
}

/// Draws the `shown` states, and the moves among them that `is_drawn` accepts.
pub fn of_states(
    loaded: &Loaded,
    picture: &Picture,
    detail: Detail,
    shown: impl IntoIterator<Item = usize>,
    is_drawn: &dyn Fn(usize, usize) -> bool,
) -> Drawing {
    let mut drawing = Drawing::default();
    let mut vertex_of_state = BTreeMap::new();
    for number in shown {
        let state = &picture.states[number];
        let mut lines = vec![number.to_string()];
        if !state.members.is_empty() {
            lines.push(detail.members(&state.members));
        }
        let mut kind = VertexKind::State;
        if let Some(&rule) = state.accepts.first() {
            lines.push(detail.rule(loaded, rule));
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
                Some(ranges) => move_label(ranges, picture.text, detail.max_move_length()),
                None => "ε".to_owned(),
            };
            let is_dashed = ranges.is_none();
            drawing.arrows.push(DrawnArrow { from, to, lines: vec![label], is_dashed });
        }
    }
    drawing
}

impl Detail {
    fn members(self, states: &[usize]) -> String {
        match self {
            Detail::Brief => {
                let shown = join(states.iter().take(MAX_BRIEF_MEMBERS), ",");
                let more = if states.len() > MAX_BRIEF_MEMBERS { ",…" } else { "" };
                format!("{{{shown}{more}}}")
            }
            Detail::Full => set_of(states),
        }
    }

    fn rule(self, loaded: &Loaded, rule: RuleId) -> String {
        match self {
            Detail::Brief => describe_rule_briefly(loaded, rule),
            Detail::Full => describe_rule(loaded, rule),
        }
    }

    fn max_move_length(self) -> usize {
        match self {
            Detail::Brief => 24,
            Detail::Full => 32,
        }
    }
}
