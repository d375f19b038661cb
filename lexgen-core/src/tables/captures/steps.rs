//! Turns the start of a tagged DFA into straight-line steps, as far as a match has no choice there.
//!
//! The text is known to match. So a state with one way on needs no look at the byte, and a loop
//! with one way out needs only a search.

use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::{DEAD, State};
use crate::automata::tagged::{TaggedDfa, TaggedMove};
use crate::runtime::capture_table::TagStep;
use std::collections::BTreeSet;

/// At most this many states become steps.
const MAX_STATES: usize = 200;

/// Gives the steps, and the state in which the table must go on if they do not reach the end.
pub fn leading_steps(dfa: &TaggedDfa) -> (Vec<TagStep>, Option<State>) {
    // Among several starts, only the match's assertions can choose.
    let [mut state] = dfa.starts[..] else { return (Vec::new(), Some(dfa.starts[0])) };
    let members = dfa.classes.members();
    let mut steps = Vec::new();
    for _ in 0..MAX_STATES {
        let exits: BTreeSet<TaggedMove> =
            dfa.row(state).iter().copied().filter(|&cell| is_exit(cell, state)).collect();

        // With no way out, the rest of the match is spent in this state.
        if exits.is_empty() {
            if let Some(registers) = registers_set(dfa, dfa.endings[state as usize]) {
                steps.push(TagStep::ToEnd);
                steps.extend(registers.into_iter().map(TagStep::Set));
                return (steps, None);
            }
        }
        // Otherwise a state that accepts has a choice: the text may end here or go on.
        if dfa.accepts[state as usize] {
            break;
        }

        // Take the only exit, after a search for it if the state loops.
        let is_loop = is_loop(dfa, state);
        let loop_ends = stops(dfa, state, &members);
        if let Some((next, registers)) = only_exit(dfa, &exits) {
            if !is_loop || loop_ends.is_some() {
                if let Some(bytes) = loop_ends {
                    steps.push(TagStep::Find(bytes));
                }
                steps.extend(registers.into_iter().map(TagStep::Set));
                steps.push(TagStep::Pass);
                state = next;
                continue;
            }
        }

        // Failing that, go on from a loop that this state is the same as.
        if is_loop {
            break;
        }
        let Some((next, registers)) = same_as_loop(dfa, state) else { break };
        steps.extend(registers.into_iter().map(TagStep::Set));
        state = next;
    }
    (steps, Some(state))
}

/// The move that stays in a state and sets nothing.
fn idle_move(state: State) -> TaggedMove {
    TaggedMove { target: state, assignments: 0 }
}

fn is_loop(dfa: &TaggedDfa, state: State) -> bool {
    dfa.row(state).contains(&idle_move(state))
}

/// A move to the dead state is no exit, since its byte cannot come.
fn is_exit(cell: TaggedMove, state: State) -> bool {
    cell.target != DEAD && cell != idle_move(state)
}

/// Gives the target of the exit and the registers that it sets, if it is alone and copies none.
fn only_exit(dfa: &TaggedDfa, exits: &BTreeSet<TaggedMove>) -> Option<(State, BTreeSet<usize>)> {
    if exits.len() != 1 {
        return None;
    }
    let exit = exits.first()?;
    Some((exit.target, registers_set(dfa, exit.assignments)?))
}

/// Gives the registers that a list sets to the current offset, unless it copies any.
fn registers_set(dfa: &TaggedDfa, list: u32) -> Option<BTreeSet<usize>> {
    let assignments = &dfa.assignments[list as usize];
    if assignments.iter().any(|assignment| assignment.source.is_some()) {
        return None;
    }
    Some(assignments.iter().map(|assignment| assignment.register).collect())
}

/// Gives the bytes that end the state's loop, if it has a loop and they are at most two.
pub fn stops(dfa: &TaggedDfa, state: State, members: &[ByteSet]) -> Option<[u8; 2]> {
    let mut leaving = ByteSet::default();
    for (&cell, &bytes) in dfa.row(state).iter().zip(members) {
        if is_exit(cell, state) {
            leaving = leaving.union(bytes);
        }
    }
    if leaving.count() > 2 || !is_loop(dfa, state) {
        return None;
    }
    let mut bytes = leaving.bytes();
    let first = bytes.next().unwrap_or(0);
    let second = bytes.next().unwrap_or(first);
    Some([first, second])
}

/// Finds a loop that this state is the same as, but for registers that it sets whatever comes, and
/// gives those too. A group that begins with `*` makes such a pair.
fn same_as_loop(dfa: &TaggedDfa, state: State) -> Option<(State, BTreeSet<usize>)> {
    for cell in dfa.row(state) {
        if cell.target == DEAD || cell.target == state || !is_loop(dfa, cell.target) {
            continue;
        }
        let Some(extra) = registers_set(dfa, cell.assignments) else { continue };
        let mut pairs = dfa.row(state).iter().zip(dfa.row(cell.target));
        if pairs.all(|(&own, &other)| own.target == DEAD || is_same_move(dfa, own, other, &extra)) {
            return Some((cell.target, extra));
        }
    }
    None
}

/// Whether `own` does just what `other` does, and sets the `extra` registers too.
fn is_same_move(
    dfa: &TaggedDfa,
    own: TaggedMove,
    other: TaggedMove,
    extra: &BTreeSet<usize>,
) -> bool {
    if own.target != other.target {
        return false;
    }
    let Some(mut expected) = registers_set(dfa, other.assignments) else { return false };
    expected.extend(extra);
    registers_set(dfa, own.assignments) == Some(expected)
}
