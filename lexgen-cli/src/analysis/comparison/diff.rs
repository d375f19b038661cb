//! Compares two lexers, mode by mode.
//!
//! If every input has the same first match in every mode, then all matches are the same.

use super::lockstep::in_lockstep;
use super::pairing::{Correspondence, Pairing};
use super::product::{Counterexample, Errors, Product};
use super::tracker::Tracker;
use crate::analysis::budget::{Task, WorkBudget};
use crate::pushdown::TooLarge;
use lexgen_core::internal::analysis::alphabet::{self, Symbol};
use lexgen_core::internal::analysis::winner::Lookaround;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::diagnostic::Example;
use lexgen_core::internal::runtime::grammar::{BOM, Before};
use lexgen_core::internal::spec::{ModeId, Spec};

/// One of the two lexers. In every pair, the old one comes first.
#[derive(Clone, Copy)]
pub struct Side<'s> {
    pub spec: &'s Spec,
    pub automaton: &'s Automaton,
}

pub enum Difference {
    /// This side has a mode that the other lacks. The old side is 0.
    OnlyIn { side: usize, mode: ModeId },
    /// The first matches of an input differ. If it is empty, the end-of-input rules do.
    Input { modes: [ModeId; 2], before: Before, example: Example },
    /// The pre-actions differ.
    PreAction,
    /// The search passed its limit.
    Undecided { modes: [ModeId; 2] },
}

/// Lists the differences, with at most one for each pair of modes.
pub fn diff(sides: [Side<'_>; 2], by: Correspondence) -> Vec<Difference> {
    let pairing = Pairing::new(sides, by);
    let mut differences = Vec::new();
    for (side, modes) in pairing.lone_modes.iter().enumerate() {
        differences.extend(modes.iter().map(|&mode| Difference::OnlyIn { side, mode }));
    }
    if !pairing.pre_actions_correspond() {
        differences.push(Difference::PreAction);
    }

    let is_text = sides.iter().any(|side| side.spec.text);
    let comparison = Comparison {
        sides,
        pairing: &pairing,
        symbols: alphabet::symbols(&sides.map(|side| &side.automaton.dfa), is_text),
        lookaround: Lookaround::of(&sides.map(|side| side.automaton)),
    };
    for &modes in &pairing.mode_pairs {
        match comparison.counterexample(modes) {
            Ok(None) => {}
            Ok(Some(Counterexample { before, input })) => {
                let [old_mode, _] = modes;
                let mut example = Example::new(&sides[0].spec.modes[old_mode].name, input);
                example.at_line_start = before != Before::Text;
                differences.push(Difference::Input { modes, before, example });
            }
            Err(TooLarge) => differences.push(Difference::Undecided { modes }),
        }
    }
    differences
}

/// Holds what the comparisons of all the modes have in common.
struct Comparison<'c> {
    sides: [Side<'c>; 2],
    pairing: &'c Pairing<'c>,
    symbols: Vec<Symbol>,
    lookaround: Lookaround<'c>,
}

impl Comparison<'_> {
    fn counterexample(&self, modes: [ModeId; 2]) -> Result<Option<Counterexample>, TooLarge> {
        let [old, new] = self.sides.map(|side| side.spec);

        // The automata know nothing of the input's end, or of a byte-order mark at its start.
        if !self.pairing.end_actions_correspond(modes) {
            return Ok(Some(Counterexample { before: Before::Nothing, input: Vec::new() }));
        }
        if modes == [0, 0] && old.options.skip_bom != new.options.skip_bom {
            return Ok(Some(Counterexample { before: Before::Nothing, input: BOM.to_vec() }));
        }

        // The quick proof says nothing of unmatched input, so that must be treated alike.
        let keys = [0, 1].map(|side| self.pairing.keys(side, modes[side]));
        let errors_end_alike = old.has_long_errors == new.has_long_errors;
        let fail_alike =
            errors_end_alike && old.text == new.text && keys[0].unmatched == keys[1].unmatched;
        let max_states = old.options.max_states.max(new.options.max_states);
        let budget = WorkBudget::new(Task::Lockstep { max_states });
        if fail_alike && in_lockstep(self.sides.map(|side| side.automaton), keys, modes, &budget) {
            return Ok(None);
        }

        let trackers = [0, 1].map(|side| Tracker::new(self.sides[side], keys[side], modes[side]));
        let product = Product::new(trackers, &self.symbols, &self.lookaround);
        let task = Task::Product { max_states };
        // A wrong token matters more than an error's length, which may well be shorter to show.
        if !errors_end_alike {
            if let Some(found) = product.search(Errors::Ignore, task)? {
                return Ok(Some(found));
            }
        }
        product.search(Errors::Compare, task)
    }
}
