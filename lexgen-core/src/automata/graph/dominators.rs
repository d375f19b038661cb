//! The dominator tree of a graph, by the iteration of Cooper, Harvey and Kennedy.
//!
//! A node dominates another if every path from node 0 to the other passes it. A node's parent in
//! the tree is the nearest common ancestor of its predecessors. Cycles make that rule circular,
//! so it is applied to every node again until nothing changes.

use super::postorder;

pub struct Dominators {
    /// The nodes that node 0 reaches, each before its successors unless a cycle joins them.
    pub order: Vec<usize>,
    /// Each node's index in `order`.
    pub rank: Vec<usize>,
    /// The nearest node that every path from node 0 passes before this one.
    pub parent: Vec<usize>,
}

const UNKNOWN: usize = usize::MAX;

impl Dominators {
    pub fn of<I: IntoIterator<Item = usize>>(
        count: usize,
        successors: impl Fn(usize) -> I,
    ) -> Self {
        // In reverse postorder, a node comes after at least one of its predecessors.
        let mut order = postorder(count, [0], &successors);
        order.reverse();
        let mut rank = vec![UNKNOWN; count];
        let mut predecessors = vec![Vec::new(); count];
        for (index, &node) in order.iter().enumerate() {
            rank[node] = index;
            for next in successors(node) {
                predecessors[next].push(node);
            }
        }

        // Improve each node's parent from those predecessors that are in the tree already.
        let mut tree = Dominators { order, rank, parent: vec![UNKNOWN; count] };
        tree.parent[0] = 0;
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for &node in &tree.order[1..] {
                let known = predecessors[node].iter().filter(|&&from| tree.parent[from] != UNKNOWN);
                let parent = known.copied().reduce(|a, b| tree.common_ancestor(a, b));
                let parent = parent.unwrap_or(UNKNOWN);
                if tree.parent[node] != parent {
                    tree.parent[node] = parent;
                    has_changed = true;
                }
            }
        }
        tree
    }

    /// An ancestor has a lower rank than its descendants, so the node with the higher one climbs.
    fn common_ancestor(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            if self.rank[a] > self.rank[b] {
                a = self.parent[a];
            } else {
                b = self.parent[b];
            }
        }
        a
    }

    /// Every node dominates itself.
    pub fn dominates(&self, ancestor: usize, node: usize) -> bool {
        self.common_ancestor(ancestor, node) == ancestor
    }
}
