//! The strongly connected components of a graph, by Tarjan's algorithm.
//!
//! A depth-first search numbers the nodes as it enters them. A node stays open until its component
//! is known, and notes the lowest number of an open node that it can reach. If that is still its
//! own number when the search leaves it, it is the first node of a component, whose other members
//! are the nodes opened since.

const NONE: u32 = u32::MAX;

/// Gives each node the number of its component. No edge leads to a component with a higher number.
pub fn components<I: IntoIterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> I,
) -> Vec<u32> {
    let mut component = vec![NONE; count];
    let mut component_count = 0;
    let mut number = vec![NONE; count];
    let mut entered_count = 0;
    let mut lowest = vec![NONE; count];
    let mut open = Vec::new();
    for root in 0..count {
        if number[root] != NONE {
            continue;
        }
        let mut path = vec![(root, successors(root).into_iter())];
        while let Some((node, untried)) = path.last_mut() {
            // Enter the node, if it is new.
            let node = *node;
            if number[node] == NONE {
                number[node] = entered_count;
                lowest[node] = entered_count;
                entered_count += 1;
                open.push(node);
            }

            // Follow its next edge.
            if let Some(next) = untried.next() {
                if number[next] == NONE {
                    path.push((next, successors(next).into_iter()));
                } else if component[next] == NONE {
                    lowest[node] = lowest[node].min(number[next]);
                }
                continue;
            }

            // Leave it. Its parent reaches whatever it reaches.
            path.pop();
            if let Some(&(parent, _)) = path.last() {
                lowest[parent] = lowest[parent].min(lowest[node]);
            }
            if lowest[node] == number[node] {
                let first = open.partition_point(|&member| number[member] < number[node]);
                for member in open.drain(first..) {
                    component[member] = component_count;
                }
                component_count += 1;
            }
        }
    }
    component
}
