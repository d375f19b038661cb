//! One match's way through the three automata, for the page to step through.

use super::focus::focus;
use crate::analysis::modes::{ModeGraph, Transition};
use crate::analysis::views::{Picture, Stage, Trace};
use crate::drawing::{self, Detail};
use crate::formats::conclusion::Conclusion;
use crate::interpret::Item;
use lexgen_core::internal::automata::graph;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::escape::reversible;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::ModeId;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Of a longer run, only this many steps at each end are shown.
const STEPS_AT_EACH_END: usize = 60;
/// With more arrows or modes than this, only the modes next to the current one are drawn.
const MAX_ARROWS: usize = 30;
const MAX_NEIGHBOURS: usize = 8;

pub struct Stepper<'s> {
    loaded: &'s Loaded,
    automaton: &'s Automaton,
    mode_graph: ModeGraph<'s>,
    /// Pictures take long to make, so those of the mode that was last asked about are kept.
    last_pictures: Option<ModePictures>,
}

struct ModePictures {
    mode: ModeId,
    /// These are of the NFA, the subset DFA and the minimal DFA.
    stages: [Picture; 3],
}

impl<'s> Stepper<'s> {
    pub fn new(loaded: &'s Loaded, automaton: &'s Automaton) -> Self {
        let mode_graph = ModeGraph::new(&loaded.spec, automaton);
        Stepper { loaded, automaton, mode_graph, last_pictures: None }
    }

    /// `rest` is the input from the item's start.
    pub fn steps(
        &mut self,
        item: &Item,
        at_line_start: bool,
        rest: &[u8],
        wants_all: bool,
    ) -> Value {
        let pictures = match self.last_pictures.take() {
            Some(pictures) if pictures.mode == item.mode => pictures,
            _ => self.make_pictures(item.mode),
        };
        let trace =
            |picture: &Picture| picture.trace(self.automaton, item.mode, at_line_start, rest);
        let traces = pictures.stages.each_ref().map(trace);

        // The minimal DFA may die sooner than the other two, which die together.
        let [_, full_trace, _] = &traces;
        let count = full_trace.steps.len();
        let is_shown =
            |&index: &usize| index < STEPS_AT_EACH_END || count - index <= STEPS_AT_EACH_END;
        let shown: Vec<usize> = (0..count).filter(is_shown).collect();

        let steps = shown.iter().map(|&index| step_json(full_trace, index, rest));
        let mut stages = Vec::new();
        for (picture, trace) in pictures.stages.iter().zip(&traces) {
            let part = focus(picture, trace, item.rule, wants_all);
            let drawn = part.states.iter().copied();
            let is_drawn = |from, to| part.edges.contains(&(from, to));
            let drawing = drawing::of_states(self.loaded, picture, Detail::Brief, drawn, &is_drawn);
            stages.push(json!({
                "svg": drawing.to_svg_element(),
                "drawn": part.states.len(),
                "total": picture.states.len(),
                "lit": states_to_light(trace, &shown),
            }));
        }
        self.last_pictures = Some(pictures);

        let conclusion = Conclusion::of(self.loaded, full_trace, item, rest);
        json!({
            "steps": steps.collect::<Value>(),
            "stages": stages,
            "modes": self.modes_json(item),
            "kept": conclusion.match_length,
            "backUp": conclusion.back_up,
            "reason": conclusion.reason,
        })
    }

    fn make_pictures(&self, mode: ModeId) -> ModePictures {
        let picture = |stage| Picture::new(&self.loaded.spec, self.automaton, stage, &[mode]);
        let subsets = picture(Stage::Dfa);
        let mut minimal = picture(Stage::Minimal);
        add_members(&mut minimal, &subsets);
        ModePictures { mode, stages: [picture(Stage::Nfa), subsets, minimal] }
    }

    /// Draws the modes with the item's own lit, unless there is nothing to see in them.
    fn modes_json(&self, item: &Item) -> Value {
        let total = self.loaded.spec.modes.len();
        let mut transitions = self.mode_graph.transitions();
        if total == 1 && transitions.iter().all(|transition| transition.changes.is_none()) {
            return Value::Null;
        }
        let mut modes: BTreeSet<ModeId> = (0..total).collect();
        if total > MAX_ARROWS
            || drawing::of_modes(self.loaded, &modes, &transitions).arrow_count() > MAX_ARROWS
        {
            modes = narrow_to_neighbours(&mut transitions, item);
        }
        let svg = drawing::of_modes(self.loaded, &modes, &transitions).to_svg_element();
        json!({ "svg": svg, "drawn": modes.len(), "total": total, "lit": [[item.mode]] })
    }
}

/// Returns the item's mode and a few of its neighbours, and keeps only the transitions among them.
fn narrow_to_neighbours(transitions: &mut Vec<Transition<'_>>, item: &Item) -> BTreeSet<ModeId> {
    transitions.retain(|transition| ends(transition).any(|mode| mode == item.mode));
    // Where the item's own rule leads matters most, and then where the mode's other rules lead.
    transitions.sort_by_key(|transition| {
        (transition.from != item.mode, Some(transition.rule) != item.rule)
    });
    let mut modes = BTreeSet::from([item.mode]);
    for mode in transitions.iter().flat_map(ends) {
        if modes.len() <= MAX_NEIGHBOURS {
            modes.insert(mode);
        }
    }
    transitions.retain(|transition| ends(transition).all(|mode| modes.contains(&mode)));
    modes
}

fn ends<'t>(transition: &'t Transition<'_>) -> impl Iterator<Item = ModeId> + use<'t> {
    transition.to.iter().copied().chain([transition.from])
}

fn step_json(trace: &Trace, index: usize, rest: &[u8]) -> Value {
    let step = &trace.steps[index];
    let from = if index == 0 { 0 } else { trace.steps[index - 1].length };
    json!({
        "text": reversible(&rest[from..step.length]),
        "from": from,
        "length": step.length,
        "matches": step.matches,
    })
}

/// Lists the states at the start and after each shown step. There are none once the stage has died.
fn states_to_light<'t>(trace: &'t Trace, shown: &[usize]) -> Vec<&'t [usize]> {
    let mut sets = vec![&trace.start[..]];
    for &index in shown {
        sets.push(trace.steps.get(index).map_or(&[], |step| &step.states));
    }
    sets
}

/// Gives each state of the minimal DFA the states of the subset DFA that were merged into it.
fn add_members(minimal: &mut Picture, subsets: &Picture) {
    // Run both automata side by side from their starts. They then stand in a state and the one that
    // it was merged into.
    let subset_starts = subsets.starts[0];
    let merged_starts = minimal.starts[0];
    let starts = [
        subset_starts.within_line.zip(merged_starts.within_line),
        subset_starts.at_line_start.zip(merged_starts.at_line_start),
    ];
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
