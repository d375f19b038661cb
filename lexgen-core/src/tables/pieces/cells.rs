//! Lays one mode's verdicts out as the runtime's `Cells` reads them.
//!
//! A cell has no room for a whole set of followers. So the sets are numbered as groups, and there are
//! three rows: each first byte's action, the bit of its group, and the groups that hold each byte.

use super::classes::Verdict;
use crate::automata::byte_set::ByteSet;
use crate::runtime::grammar::{BAIL, CELLS_LENGTH, UNFINISHED};

/// A cell has a bit for this many groups.
const MAX_GROUPS: usize = 16;

/// `verdicts` has one for each byte.
pub fn lay_out(verdicts: &[Verdict]) -> Vec<u8> {
    // The first group holds every byte, and so makes a guess fail whatever follows.
    let mut groups = vec![ByteSet::range(0, u8::MAX)];
    let mut actions = Vec::new();
    let mut own_groups = Vec::new();
    for verdict in verdicts {
        let (action, group_bit) = match *verdict {
            Verdict::Sure { action, followers } if followers.is_empty() => (action, 0),
            Verdict::Sure { action, followers } => {
                (action, 1 << join_group(&mut groups, followers))
            }
            Verdict::Unsure => (BAIL, 1),
            Verdict::ExtendsBlanks => (UNFINISHED, 1),
        };
        actions.push(action);
        own_groups.push(group_bit);
    }
    let groups_holding = |byte: u8| {
        groups.iter().rev().fold(0, |bits, group| bits << 1 | u16::from(group.contains(byte)))
    };
    let numbers = actions.into_iter().chain(own_groups).chain((0..=u8::MAX).map(groups_holding));
    let cells: Vec<u8> = numbers.flat_map(u16::to_le_bytes).collect();
    debug_assert_eq!(cells.len(), CELLS_LENGTH);
    cells
}

/// Returns the number of a group that holds all the followers. Once there is no room for another,
/// the nearest group grows. That makes some guesses fail needlessly, which costs only time.
fn join_group(groups: &mut Vec<ByteSet>, followers: ByteSet) -> usize {
    if groups.len() < MAX_GROUPS && !groups.contains(&followers) {
        groups.push(followers);
    }
    let distance =
        |group: ByteSet| group.union(followers).count() - group.intersection(followers).count();
    let nearest = (0..groups.len()).min_by_key(|&number| distance(groups[number])).unwrap_or(0);
    groups[nearest] = groups[nearest].union(followers);
    nearest
}
