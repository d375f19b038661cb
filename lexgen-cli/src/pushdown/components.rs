//! The strongly connected components of a graph, by Tarjan's algorithm.

const NONE: u32 = u32::MAX;

/// Each node's component. No edge leads to a component with a higher number.
pub fn components<I: Iterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> I,
) -> Vec<u32> {
    let (mut component, mut order, mut lowest) =
        (vec![NONE; count], vec![NONE; count], vec![NONE; count]);
    let (mut visited, mut finished, mut open) = (0, 0, Vec::new());
    for root in 0..count {
        let mut path = Vec::from_iter((order[root] == NONE).then(|| (root, successors(root))));
        while let Some((node, onward)) = path.last_mut() {
            let node = *node;
            if order[node] == NONE {
                (order[node], lowest[node]) = (visited, visited);
                visited += 1;
                open.push(node);
            }
            match onward.next() {
                Some(next) if order[next] == NONE => path.push((next, successors(next))),
                Some(next) if component[next] == NONE => {
                    lowest[node] = lowest[node].min(order[next]);
                }
                Some(_) => {}
                None => {
                    path.pop();
                    if let Some(&(parent, _)) = path.last() {
                        lowest[parent] = lowest[parent].min(lowest[node]);
                    }
                    if lowest[node] == order[node] {
                        while let Some(&member) =
                            open.last().filter(|&&it| order[it] >= order[node])
                        {
                            component[member] = finished;
                            open.pop();
                        }
                        finished += 1;
                    }
                }
            }
        }
    }
    component
}
