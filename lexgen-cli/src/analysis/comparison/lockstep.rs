//! A quick proof that two modes lex alike: their automata move in step, and accept the same
//! matches in the same ways. Where that fails they may still be alike, which takes a full search.

use lexgen_core::internal::automata::dfa::{Numbering, State};
use lexgen_core::internal::compile::{Automaton, Outcome};
use lexgen_core::internal::runtime::grammar::{Before, Cut};
use lexgen_core::internal::spec::ModeId;

/// `keys` are equal for rules that correspond.
pub fn in_lockstep(automata: [&Automaton; 2], keys: &[Vec<u32>; 2], modes: [ModeId; 2]) -> bool {
    let [old, new] = automata.map(|automaton| &automaton.dfa);
    let mut class_pairs = Numbering::beginning_with([]);
    (0..=u8::MAX)
        .for_each(|byte| _ = class_pairs.number([old, new].map(|it| it.classes.class(byte))));
    let starts = [Before::Text, Before::Nothing, Before::LineFeed, Before::Return]
        .map(|before| [0, 1].map(|side| automata[side].start_after(modes[side], before)));
    let mut pairs: Numbering<[State; 2]> = Numbering::beginning_with(starts);
    let mut visited = 0;
    while let Some(&[ours, theirs]) = pairs.values.get(visited) {
        visited += 1;
        if old.labels(ours).len() != new.labels(theirs).len() {
            return false;
        }
        for (our, their) in automata[0].candidates(ours).zip(automata[1].candidates(theirs)) {
            let describe =
                |side: usize, it: &Outcome| (keys[side][it.rule], it.condition, it.may_reject);
            let cuts_agree = match (our.cut, their.cut) {
                // The automata that find the cut must move in step too.
                (Cut::Search(our_head, our_tail), Cut::Search(their_head, their_tail)) => {
                    for (our, their) in [(our_head, their_head), (our_tail, their_tail)] {
                        pairs.number([old.starts[our as usize], new.starts[their as usize]]);
                    }
                    true
                }
                (our, their) => our == their,
            };
            if !cuts_agree || describe(0, our) != describe(1, their) {
                return false;
            }
        }
        for &[our, their] in &class_pairs.values {
            pairs.number([old.row(ours)[our], new.row(theirs)[their]]);
        }
    }
    true
}
