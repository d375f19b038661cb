//! One match's way through the three automata, for the page to step through.

use super::focus::focus;
use crate::{drawing, trace};
use lexgen_core::internal::{Automaton, Item, Loaded, ModeId, Picture, Stage, Trace, reversible};
use serde_json::{Value, json};

/// Of a longer run, only so many steps at each end are shown.
const STEPS_AT_EACH_END: usize = 60;

pub struct Stepper<'s> {
    loaded: &'s Loaded,
    automaton: &'s Automaton,
    /// For the mode that was last asked about.
    pictures: Option<(ModeId, [Picture; 3])>,
}

/// Gives each state of the minimal DFA the states of the subset DFA that were merged into it.
fn add_members(minimal: &mut Picture, subsets: &Picture) {
    let starts = subsets.starts[0].1.into_iter().zip(minimal.starts[0].1);
    let mut pending: Vec<(usize, usize)> = starts.filter_map(|(from, to)| from.zip(to)).collect();
    let mut is_seen = vec![false; subsets.states.len()];
    while let Some((subset, merged)) = pending.pop() {
        if std::mem::replace(&mut is_seen[subset], true) {
            continue;
        }
        minimal.states[merged].members.push(subset);
        for (ranges, target) in &subsets.states[subset].moves {
            let mut moves = minimal.states[merged].moves.iter();
            pending.extend(moves.find(|it| it.0.contains(ranges.0[0].0)).map(|it| (*target, it.1)));
        }
    }
    minimal.states.iter_mut().for_each(|state| state.members.sort_unstable());
}

impl<'s> Stepper<'s> {
    pub fn new(loaded: &'s Loaded, automaton: &'s Automaton) -> Self {
        Stepper { loaded, automaton, pictures: None }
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
            let drawing =
                drawing::of_states(loaded, picture, part.states.iter().copied(), &is_drawn);
            let later =
                shown.iter().map(|&index| trace.steps.get(index).map_or(&[][..], |it| &it.states));
            json!({
                "svg": drawing.element(),
                "drawn": part.states.len(),
                "total": picture.states.len(),
                "lit": std::iter::once(&trace.start[..]).chain(later).collect::<Value>(),
            })
        };
        let conclusion = trace::conclude(loaded, whole, item, rest);
        json!({
            "steps": shown.iter().map(step).collect::<Value>(),
            "stages": pictures.iter().zip(&traces).map(stage).collect::<Value>(),
            "kept": conclusion.kept,
            "backUp": conclusion.back_up,
            "reason": conclusion.reason,
        })
    }
}
