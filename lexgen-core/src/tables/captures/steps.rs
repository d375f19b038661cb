//! Turns the start of a tagged DFA into straight-line steps, as far as a match has no choice there.
//!
//! The text is known to match. So a state with one way on needs no look at the byte, and a loop
//! with one way out needs only a search.

use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, State};
use crate::automata::tagged::TaggedDfa;
use crate::runtime::capture_table::TagStep;
use std::collections::BTreeSet;

const MAX_STEPS: usize = 200;

fn row(dfa: &TaggedDfa, state: State) -> &[(State, u32)] {
    &dfa.moves[state as usize * dfa.classes.count()..][..dfa.classes.count()]
}

/// The registers that a list sets to the current offset, unless it copies any.
fn registers(dfa: &TaggedDfa, list: u32) -> Option<BTreeSet<usize>> {
    dfa.assignments[list as usize]
        .iter()
        .map(|&(register, source)| source.is_none().then_some(register))
        .collect()
}

/// The bytes, at most two, that end the state's loop. A byte that leads nowhere cannot come.
pub fn stops(dfa: &TaggedDfa, state: State, members: &[ByteSet]) -> Option<[u8; 2]> {
    let (row, stays) = (row(dfa, state), (state, 0));
    let leaving = row.iter().zip(members).filter(|(cell, _)| **cell != stays && cell.0 != DEAD);
    let leaving = leaving.fold(ByteSet::default(), |set, (_, &bytes)| set.union(bytes));
    let mut bytes = (0..=u8::MAX).filter(|&byte| leaving.contains(byte));
    let first = bytes.next().unwrap_or(0);
    (leaving.count() <= 2 && row.contains(&stays)).then(|| [first, bytes.next().unwrap_or(first)])
}

/// A loop that this state is the same as, but for registers that it sets whatever comes. A group
/// that begins with `*` makes such a pair.
fn same_as_loop(dfa: &TaggedDfa, state: State) -> Option<(State, BTreeSet<usize>)> {
    row(dfa, state).iter().filter(|cell| cell.0 != DEAD && cell.0 != state).find_map(
        |&(next, list)| {
            let common = registers(dfa, list)?;
            let is_alike = |(own, other): (&(State, u32), &(State, u32))| {
                let expected = || registers(dfa, other.1).map(|it| &it | &common);
                own.0 == DEAD
                    || own.0 == other.0
                        && expected().is_some_and(|it| Some(it) == registers(dfa, own.1))
            };
            let is_loop = row(dfa, next).contains(&(next, 0));
            (is_loop && row(dfa, state).iter().zip(row(dfa, next)).all(is_alike))
                .then_some((next, common))
        },
    )
}

/// The steps, and the state in which the table must go on, if it must.
pub fn leading_steps(dfa: &TaggedDfa) -> (Vec<TagStep>, Option<State>) {
    // Among several starts, only the match's assertions can choose.
    let [mut state] = dfa.starts[..] else { return (Vec::new(), Some(dfa.starts[0])) };
    let (mut steps, members) = (Vec::new(), dfa.classes.members());
    for _ in 0..MAX_STEPS {
        let exits: BTreeSet<&(State, u32)> =
            row(dfa, state).iter().filter(|it| it.0 != DEAD && **it != (state, 0)).collect();
        if let (true, Some(ending)) =
            (exits.is_empty(), registers(dfa, dfa.endings[state as usize]))
        {
            steps.extend([TagStep::ToEnd].into_iter().chain(ending.into_iter().map(TagStep::Set)));
            return (steps, None);
        }
        if dfa.accepts[state as usize] {
            break;
        }
        let (is_loop, ends) = (row(dfa, state).contains(&(state, 0)), stops(dfa, state, &members));
        let only_exit = exits.first().filter(|_| exits.len() == 1 && is_loop == ends.is_some());
        if let Some((next, set)) =
            only_exit.and_then(|&&(next, list)| Some((next, registers(dfa, list)?)))
        {
            steps.extend(
                ends.map(TagStep::Find).into_iter().chain(set.into_iter().map(TagStep::Set)),
            );
            steps.push(TagStep::Pass);
            state = next;
        } else if let Some((next, set)) = same_as_loop(dfa, state).filter(|_| !is_loop) {
            steps.extend(set.into_iter().map(TagStep::Set));
            state = next;
        } else {
            break;
        }
    }
    (steps, Some(state))
}
