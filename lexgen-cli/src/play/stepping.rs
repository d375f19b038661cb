//! One match's way through the three automata, for the page to step through.

use super::focus::focus;
use crate::analysis::modes::ModeGraph;
use crate::analysis::views::{Picture, Stage, Trace};
use crate::drawing;
use crate::formats::conclusion::Conclusion;
use crate::interpret::Item;
use lexgen_core::internal::automata::graph;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::escape::reversible;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::ModeId;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Of a longer run, only so many steps at each end are shown.
const STEPS_AT_EACH_END: usize = 60;
/// With more arrows than this, only the modes next to the current one are drawn.
const MAX_ARROWS: usize = 30;
const MAX_NEIGHBOURS: usize = 8;

pub struct Stepper<'s> {
    loaded: &'s Loaded,
    automaton: &'s Automaton,
    graph: ModeGraph<'s>,
    /// For the mode that was last asked about.
    pictures: Option<(ModeId, [Picture; 3])>,
}

/// Gives each state of the minimal DFA the states of the subset DFA that were merged into it.
fn add_members(minimal: &mut Picture, subsets: &Picture) {
    // Run both automata side by side from their starts. They then stand in a state and the one that
    // it was merged into.
    let ours = subsets.starts[0];
    let theirs = minimal.starts[0];
    let starts =
        [ours.within_line.zip(theirs.within_line), ours.at_line_start.zip(theirs.at_line_start)];
    let successors = |(subset, merged): (usize, usize)| {
        let mut pairs = Vec::new();
        for (ranges, target) in &subsets.states[subset].moves {
            let (character, _) = ranges.0[0];
            if let Some(merged_target) = minimal.states[merged].targets_on(character).next() {
                pairs.push((*target, merged_target));
            }
        }
        pairs
    };
    let mut pairs = graph::breadth_first(starts.into_iter().flatten(), successors).values;
    pairs.sort_unstable();
    for (subset, merged) in pairs {
        minimal.states[merged].members.push(subset);
    }
}

impl<'s> Stepper<'s> {
    pub fn new(loaded: &'s Loaded, automaton: &'s Automaton) -> Self {
        Stepper {
            loaded,
            automaton,
            graph: ModeGraph::new(&loaded.spec, automaton),
            pictures: None,
        }
    }

    fn modes(&self, item: &Item) -> Value {
        let (mut transitions, total) = (self.graph.transitions(), self.loaded.spec.modes.len());
        if total == 1 && transitions.iter().all(|it| it.changes.is_none()) {
            return Value::Null;
        }
        let mut modes: BTreeSet<ModeId> = (0..total).collect();
        if total > MAX_ARROWS
            || drawing::of_modes(self.loaded, &modes, &transitions).arrow_count() > MAX_ARROWS
        {
            transitions.retain(|it| it.from == item.mode || it.to.contains(&item.mode));
            transitions.sort_by_key(|it| (it.from != item.mode, Some(it.rule) != item.rule));
            modes = BTreeSet::from([item.mode]);
            for &mode in transitions.iter().flat_map(|it| it.to.iter().chain([&it.from])) {
                modes.extend((modes.len() <= MAX_NEIGHBOURS).then_some(mode));
            }
            transitions
                .retain(|it| it.to.iter().chain([&it.from]).all(|mode| modes.contains(mode)));
        }
        let svg = drawing::of_modes(self.loaded, &modes, &transitions).to_svg_element();
        json!({ "svg": svg, "drawn": modes.len(), "total": total, "lit": [[item.mode]] })
    }

    /// `rest` is the input from the item's start.
    pub fn steps(
        &mut self,
        item: &Item,
        at_line_start: bool,
        rest: &[u8],
        wants_all: bool,
    ) -> Value {
        let (loaded, automaton) = (self.loaded, self.automaton);
        let modes = self.modes(item);
        self.pictures.take_if(|it| it.0 != item.mode);
        let (_, pictures) = self.pictures.get_or_insert_with(|| {
            let [nfa, subsets, mut minimal] = [Stage::Nfa, Stage::Dfa, Stage::Minimal]
                .map(|stage| Picture::new(&loaded.spec, automaton, stage, &[item.mode]));
            add_members(&mut minimal, &subsets);
            (item.mode, [nfa, subsets, minimal])
        });
        let traces =
            pictures.each_ref().map(|it| it.trace(automaton, item.mode, at_line_start, rest));
        // The minimal DFA may die sooner, and the other two die together.
        let whole = &traces[1];
        let count = whole.steps.len();
        let shown: Vec<usize> = (0..count)
            .filter(|&index| index < STEPS_AT_EACH_END || count - index <= STEPS_AT_EACH_END)
            .collect();
        let step = |&index: &usize| {
            let from = index.checked_sub(1).map_or(0, |before| whole.steps[before].length);
            let step = &whole.steps[index];
            json!({
                "text": reversible(&rest[from..step.length]),
                "from": from,
                "length": step.length,
                "matches": step.matches,
            })
        };
        let stage = |(picture, trace): (&Picture, &Trace)| {
            let part = focus(picture, trace, item.rule, wants_all);
            let is_drawn = |from, to| part.edges.contains(&(from, to));
            let drawing = drawing::of_states(
                loaded,
                picture,
                drawing::Detail::Brief,
                part.states.iter().copied(),
                &is_drawn,
            );
            let later =
                shown.iter().map(|&index| trace.steps.get(index).map_or(&[][..], |it| &it.states));
            json!({
                "svg": drawing.to_svg_element(),
                "drawn": part.states.len(),
                "total": picture.states.len(),
                "lit": std::iter::once(&trace.start[..]).chain(later).collect::<Value>(),
            })
        };
        let conclusion = Conclusion::of(loaded, whole, item, rest);
        json!({
            "steps": shown.iter().map(step).collect::<Value>(),
            "stages": pictures.iter().zip(&traces).map(stage).collect::<Value>(),
            "modes": modes,
            "kept": conclusion.match_length,
            "backUp": conclusion.back_up,
            "reason": conclusion.reason,
        })
    }
}
