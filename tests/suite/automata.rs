//! Parts of the automata that no spec shows by itself.

use crate::support::{Built, scaled};
use fastrand::Rng;
use lexgen_core::internal::automata::byte_set::{ByteClasses, ByteSet};
use lexgen_core::internal::automata::dfa::{DEAD, Dfa, Numbering, State};
use lexgen_core::internal::automata::hopcroft;

/// Moore's refinement: slow, and plainly right.
fn naive_state_count(dfa: &Dfa) -> usize {
    let (mut blocks, mut count) = (dfa.accepts.clone(), 0);
    loop {
        let mut signatures = Numbering::beginning_with([]);
        let signature = |state: State| {
            [state].iter().chain(dfa.row(state)).map(|&it| blocks[it as usize]).collect::<Vec<_>>()
        };
        blocks = dfa.states().map(|state| signatures.number(signature(state))).collect();
        if std::mem::replace(&mut count, signatures.values.len()) == count {
            return count;
        }
    }
}

fn random_dfa(rng: &mut Rng) -> Dfa {
    let (states, width, sparseness) = (rng.u32(2..40), rng.usize(1..4), rng.u32(2..6));
    let mut target = |cell: usize| {
        if cell < width || rng.u32(..sparseness) == 0 { DEAD } else { rng.u32(..states) }
    };
    let moves = (0..states as usize * width).map(&mut target).collect();
    let accepts = (0..states)
        .map(|state| if state == DEAD { 0 } else { rng.u32(..8).saturating_sub(5) })
        .collect();
    let classes = ByteClasses::by_key(|byte| usize::from(byte) % width);
    let dfa = Dfa {
        classes,
        moves,
        accepts,
        label_lists: vec![vec![], vec![0], vec![1]],
        starts: vec![1, states - 1],
    };
    dfa.quotient(&dfa.states().collect::<Vec<_>>())
}

#[test]
fn hopcroft_keeps_the_language_and_leaves_as_many_states_as_naive_refinement() {
    let mut rng = Rng::with_seed(0);
    for round in 0..scaled(5000) {
        let dfa = random_dfa(&mut rng);
        let minimal = hopcroft::minimize(&dfa);
        assert_eq!(minimal.state_count(), naive_state_count(&dfa), "round {round}");
        let mut pairs = Numbering::beginning_with(
            dfa.starts.iter().copied().zip(minimal.starts.iter().copied()),
        );
        let mut visited = 0;
        while let Some(&(ours, theirs)) = pairs.values.get(visited) {
            assert_eq!(dfa.labels(ours), minimal.labels(theirs), "round {round}");
            (0..3).for_each(|byte| {
                _ = pairs.number((dfa.step(ours, byte), minimal.step(theirs, byte)));
            });
            visited += 1;
        }
    }
}

/// Each pass of a quadratic method splits off one state of a chain, so it would never finish.
#[test]
fn hopcroft_handles_a_chain_of_a_million_states() {
    let length = 1_000_000;
    let mut dfa = Dfa::recognizer(ByteClasses::by_key(|_| 0));
    dfa.moves.extend((2..=length).chain([DEAD]));
    dfa.accepts.extend((1..=length).map(|state| u32::from(state == length)));
    dfa.starts.push(1);
    assert_eq!(hopcroft::minimize(&dfa).state_count(), length as usize + 1);
}

/// The automaton for a class is deterministic already, so the subset construction keeps its size.
#[test]
fn a_word_character_shares_its_suffixes() {
    let built = Built::new("%option unicode\n%%\n\\w ;\n");
    assert!(built.automaton.subsets.dfa.state_count() < 350);
}

#[test]
fn byte_classes_join_ranges_that_are_apart() {
    let letters = ByteSet::range(b'A', b'Z').union(ByteSet::range(b'a', b'z'));
    let classes = ByteClasses::separating(&[letters, ByteSet::range(b'x', 0xFF)]);
    assert_eq!(classes.representatives, [0, b'A', b'x', b'{']);
    assert_eq!(classes.members()[1].ranges(), [(b'A', b'Z'), (b'a', b'w')]);
}
