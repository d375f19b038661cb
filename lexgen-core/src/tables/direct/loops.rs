//! Copies nodes so that a loop has one entrance, as a `loop` in Rust must.
//!
//! A string's loop can be entered at its body or at an escape. A copy of the escape's nodes, for
//! the way in alone, leaves a plain loop around the body.

use super::flow::FlowNode;
use crate::automata::graph;

/// At most this many nodes are copied in all.
const MAX_COPIES: usize = 100;

pub fn give_one_entrance(nodes: &mut Vec<FlowNode>) {
    let count = nodes.len();
    let components = graph::components(count, |node| nodes[node].targets());
    let mut is_done = vec![false; count];
    for header in 0..count {
        // A loop is a strongly connected component. Its first node with a run is its entrance.
        let component = components[header];
        if is_done[component as usize] || nodes[header].run.is_empty() {
            continue;
        }
        is_done[component as usize] = true;
        let is_in_loop = |node: usize| node < count && components[node] == component;

        // Copy its other nodes. A copy that nothing leads to is never written as code.
        let others: Vec<usize> =
            (0..count).filter(|&node| node != header && is_in_loop(node)).collect();
        let first_copy = nodes.len();
        if first_copy + others.len() > count + MAX_COPIES {
            continue;
        }
        for &node in &others {
            nodes.push(nodes[node].clone());
        }

        // Send every arm from outside the loop to the copies, the copies' own arms included.
        for (number, node) in nodes.iter_mut().enumerate() {
            if is_in_loop(number) {
                continue;
            }
            for target in node.arms.iter_mut().filter_map(|arm| arm.target.as_mut()) {
                if let Ok(index) = others.binary_search(target) {
                    *target = first_copy + index;
                }
            }
        }
    }
}
