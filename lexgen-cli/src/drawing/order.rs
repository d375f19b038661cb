//! Turns some of a drawing's arrows round, so that they form no cycle.
//!
//! The vertices are ranked in the reverse postorder of a depth-first search. Only an arrow that
//! closes a cycle then leads to a lower rank, and each such arrow is turned round.

use super::Drawing;
use lexgen_core::internal::automata::graph;

/// An arrow that is not a loop, from its lower-ranked end to its higher-ranked one.
pub struct ForwardArrow {
    pub from: usize,
    pub to: usize,
    /// This is its index among the drawing's arrows.
    pub index: usize,
}

/// Lists the arrows so that none comes before one that leads to it.
pub fn forward_arrows(drawing: &Drawing) -> Vec<ForwardArrow> {
    let ranks = ranks(drawing);
    let mut forward = Vec::new();
    for (index, arrow) in drawing.arrows.iter().enumerate() {
        if ranks[arrow.from] < ranks[arrow.to] {
            forward.push(ForwardArrow { from: arrow.from, to: arrow.to, index });
        } else if !arrow.is_loop() {
            forward.push(ForwardArrow { from: arrow.to, to: arrow.from, index });
        }
    }
    forward.sort_by_key(|arrow| ranks[arrow.from]);
    forward
}

fn ranks(drawing: &Drawing) -> Vec<usize> {
    let count = drawing.vertices.len();
    let mut targets = vec![Vec::new(); count];
    let mut is_target = vec![false; count];
    for arrow in &drawing.arrows {
        targets[arrow.from].push(arrow.to);
        is_target[arrow.to] = true;
    }
    // The search begins at the vertices that no arrow leads to, since they mark the starts.
    let roots = (0..count).filter(|&vertex| !is_target[vertex]).chain(0..count);
    let postorder = graph::postorder(count, roots, |vertex| targets[vertex].iter().copied());
    let mut ranks = vec![0; count];
    for (rank, &vertex) in postorder.iter().rev().enumerate() {
        ranks[vertex] = rank;
    }
    ranks
}

/// Counts the columns that all the arrows cross, if each vertex stands as far left as it can. The
/// arrows must be in the order of `forward_arrows`.
pub fn columns_crossed(arrows: &[ForwardArrow], vertex_count: usize) -> usize {
    let mut columns = vec![0; vertex_count];
    for arrow in arrows {
        // A label takes a column of its own.
        columns[arrow.to] = columns[arrow.to].max(columns[arrow.from] + 2);
    }
    arrows.iter().map(|arrow| columns[arrow.to] - columns[arrow.from]).sum()
}
