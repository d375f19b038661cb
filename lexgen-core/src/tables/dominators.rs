//! The dominator tree of a graph, by the iteration of Cooper, Harvey and Kennedy.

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
    pub fn of(successors: &[Vec<usize>]) -> Self {
        let order = reverse_postorder(successors);
        let mut rank = vec![UNKNOWN; successors.len()];
        let mut predecessors = vec![Vec::new(); successors.len()];
        for (index, &node) in order.iter().enumerate() {
            rank[node] = index;
            successors[node].iter().for_each(|&next| predecessors[next].push(node));
        }
        let mut tree = Dominators { order, rank, parent: vec![UNKNOWN; successors.len()] };
        tree.parent[0] = 0;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &node in &tree.order[1..] {
                let known =
                    predecessors[node].iter().copied().filter(|&from| tree.parent[from] != UNKNOWN);
                let parent = known.reduce(|a, b| tree.common_ancestor(a, b)).unwrap_or(UNKNOWN);
                has_changed |= std::mem::replace(&mut tree.parent[node], parent) != parent;
            }
        }
        tree
    }

    fn common_ancestor(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            if self.rank[a] > self.rank[b] { a = self.parent[a] } else { b = self.parent[b] }
        }
        a
    }

    pub fn dominates(&self, ancestor: usize, node: usize) -> bool {
        self.common_ancestor(ancestor, node) == ancestor
    }
}

fn reverse_postorder(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut is_seen = vec![false; successors.len()];
    let (mut order, mut path) = (Vec::new(), vec![(0, successors[0].iter())]);
    while let Some((node, rest)) = path.last_mut() {
        if let Some(&next) = rest.find(|&&next| !std::mem::replace(&mut is_seen[next], true)) {
            path.push((next, successors[next].iter()));
        } else {
            order.push(*node);
            path.pop();
        }
    }
    order.reverse();
    order
}
