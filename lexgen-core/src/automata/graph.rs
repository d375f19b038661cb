//! Algorithms on directed graphs.
//!
//! A graph is a number of nodes, which are `0..count`, and a function that gives a node's
//! successors. For a DFA that function is `Dfa::successors`. To follow the edges backwards, pass
//! the lists from `predecessors`. Nothing here recurses, since a path may be as long as an
//! automaton is large.

mod components;
mod dominators;

pub use components::components;
pub use dominators::Dominators;

use super::numbering::Numbering;
use std::hash::Hash;

/// Marks `starts` and every node that a path leads to from them.
pub fn reachable<I: IntoIterator<Item = usize>>(
    count: usize,
    starts: impl IntoIterator<Item = usize>,
    successors: impl Fn(usize) -> I,
) -> Vec<bool> {
    let mut is_reached = vec![false; count];
    let mut pending = Vec::new();
    for start in starts {
        if !is_reached[start] {
            is_reached[start] = true;
            pending.push(start);
        }
    }
    while let Some(node) = pending.pop() {
        for next in successors(node) {
            if !is_reached[next] {
                is_reached[next] = true;
                pending.push(next);
            }
        }
    }
    is_reached
}

/// Numbers `starts` and every node that a path leads to from them, the nearest first.
///
/// Unlike `reachable`, this takes nodes of any type, and its cost depends only on what it reaches.
pub fn breadth_first<N: Clone + Eq + Hash, I: IntoIterator<Item = N>>(
    starts: impl IntoIterator<Item = N>,
    mut successors: impl FnMut(N) -> I,
) -> Numbering<N> {
    let mut nodes = Numbering::beginning_with(starts);
    let mut visited = 0;
    while let Some(node) = nodes.values.get(visited).cloned() {
        visited += 1;
        for next in successors(node) {
            nodes.number(next);
        }
    }
    nodes
}

/// Lists for each node those with an edge to it, in rising order and each once.
pub fn predecessors<I: IntoIterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> I,
) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); count];
    let mut last_listed = vec![usize::MAX; count];
    for node in 0..count {
        for next in successors(node) {
            if last_listed[next] != node {
                last_listed[next] = node;
                lists[next].push(node);
            }
        }
    }
    lists
}

/// Lists the nodes in the order in which a depth-first search from each root in turn leaves them.
/// A node thus comes after its successors, unless a cycle joins them.
pub fn postorder<I: IntoIterator<Item = usize>>(
    count: usize,
    roots: impl IntoIterator<Item = usize>,
    successors: impl Fn(usize) -> I,
) -> Vec<usize> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; count];
    for root in roots {
        if is_seen[root] {
            continue;
        }
        is_seen[root] = true;
        // Each node on the path from the root keeps the successors that it has yet to try.
        let mut path = vec![(root, successors(root).into_iter())];
        while let Some((node, untried)) = path.last_mut() {
            if let Some(next) = untried.find(|&next| !is_seen[next]) {
                is_seen[next] = true;
                path.push((next, successors(next).into_iter()));
            } else {
                order.push(*node);
                path.pop();
            }
        }
    }
    order
}

/// Of the marked nodes, keeps those from which a path can stay among them for ever.
///
/// With the edges reversed, it keeps those that paths of no greatest length lead to.
pub fn endless<I: IntoIterator<Item = usize>>(
    mut is_marked: Vec<bool>,
    successors: impl Fn(usize) -> I,
) -> Vec<bool> {
    // Count each marked node's edges to marked nodes. A node with none is a dead end.
    let count = is_marked.len();
    let mut sources = vec![Vec::new(); count];
    let mut exit_counts = vec![0_usize; count];
    let mut dead_ends = Vec::new();
    for node in 0..count {
        if !is_marked[node] {
            continue;
        }
        for next in successors(node) {
            if is_marked[next] && sources[next].last() != Some(&node) {
                sources[next].push(node);
                exit_counts[node] += 1;
            }
        }
        if exit_counts[node] == 0 {
            dead_ends.push(node);
        }
    }
    // Remove the dead ends, which may make dead ends of the nodes before them.
    while let Some(node) = dead_ends.pop() {
        is_marked[node] = false;
        for &source in &sources[node] {
            exit_counts[source] -= 1;
            if exit_counts[source] == 0 {
                dead_ends.push(source);
            }
        }
    }
    is_marked
}
