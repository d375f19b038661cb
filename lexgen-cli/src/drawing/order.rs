//! Turns a drawing's edges round so that they have no cycle.

use super::Drawing;

/// Each node's place in reverse postorder. Captions come first, since they mark the starts.
fn places(drawing: &Drawing) -> Vec<usize> {
    let count = drawing.nodes.len();
    let (mut targets, mut is_target) = (vec![Vec::new(); count], vec![false; count]);
    for edge in drawing.edges.iter().rev() {
        targets[edge.from].push(edge.to);
        is_target[edge.to] = true;
    }
    let (mut places, mut is_seen, mut next) = (vec![0; count], vec![false; count], count);
    for root in (0..count).filter(|&node| !is_target[node]).chain(0..count) {
        let mut path =
            Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some(root));
        while let Some(&node) = path.last() {
            if let Some(target) = targets[node].pop() {
                path.extend((!std::mem::replace(&mut is_seen[target], true)).then_some(target));
            } else {
                next -= 1;
                places[node] = next;
                path.pop();
            }
        }
    }
    places
}

/// Each edge but the loops, as its two ends and its index, with none before one that leads to it.
/// Also the number of columns that they cross.
pub fn forward_edges(drawing: &Drawing) -> (Vec<(usize, usize, usize)>, usize) {
    let (places, mut edges) = (places(drawing), Vec::new());
    for (index, edge) in drawing.edges.iter().enumerate().filter(|it| it.1.from != it.1.to) {
        let is_forward = places[edge.from] < places[edge.to];
        edges.push(if is_forward {
            (edge.from, edge.to, index)
        } else {
            (edge.to, edge.from, index)
        });
    }
    edges.sort_by_key(|edge| places[edge.0]);
    // A label takes a column of its own.
    let mut columns = vec![0; places.len()];
    for &(from, to, _) in &edges {
        columns[to] = columns[to].max(columns[from] + 2);
    }
    let crossed = edges.iter().map(|&(from, to, _)| columns[to] - columns[from]).sum();
    (edges, crossed)
}
