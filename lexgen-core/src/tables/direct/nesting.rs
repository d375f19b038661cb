//! Nests each node of the flow graph inside its dominator.
//!
//! At first only the starts are roots. Every node that cannot be nested becomes a root too. That
//! changes the dominators, so the step is repeated until all the other nodes fit.

use super::flow::{FlowNode, TOP};
use super::{Jump, StateCode, Verdict};
use crate::automata::graph::Dominators;

/// Blocks are nested at most this deeply.
const MAX_NESTING: usize = 60;

pub struct Nesting<'n> {
    nodes: &'n [FlowNode],
    roots: Vec<usize>,
    tree: Dominators,
    /// For each node, the number of arms that lead to it and do not close a loop.
    entrance_counts: Vec<usize>,
    /// For each node, whether an arm leads back to it from a node that it dominates.
    is_loop: Vec<bool>,
}

impl<'n> Nesting<'n> {
    pub fn find(nodes: &'n [FlowNode], starts: Vec<usize>) -> Self {
        let mut roots = starts;
        loop {
            let nesting = Nesting::with_roots(nodes, roots);
            let mut new_roots = nesting.out_of_reach();
            new_roots.extend(nesting.too_deep());
            new_roots.retain(|node| !nesting.roots.contains(node));
            if new_roots.is_empty() {
                return nesting;
            }
            new_roots.sort_unstable();
            new_roots.dedup();
            roots = nesting.roots;
            roots.extend(new_roots);
        }
    }

    fn with_roots(nodes: &'n [FlowNode], roots: Vec<usize>) -> Self {
        let mut successors: Vec<Vec<usize>> =
            nodes.iter().map(|node| node.targets().collect()).collect();
        successors[TOP].clone_from(&roots);
        let tree = Dominators::of(nodes.len(), |node| successors[node].iter().copied());

        let mut entrance_counts = vec![0; nodes.len()];
        let mut is_loop = vec![false; nodes.len()];
        for &from in &tree.order[1..] {
            for &to in &successors[from] {
                if tree.dominates(to, from) {
                    is_loop[to] = true;
                } else {
                    entrance_counts[to] += 1;
                }
            }
        }
        Nesting { nodes, roots, tree, entrance_counts, is_loop }
    }

    /// The nodes that get code, which are those that the roots lead to. Each comes after its
    /// dominator.
    fn order(&self) -> &[usize] {
        &self.tree.order[1..]
    }

    /// Whether the node has several ways in, and follows a labelled block inside its dominator.
    fn is_join(&self, node: usize) -> bool {
        self.entrance_counts[node] > 1 && self.tree.parent[node] != TOP
    }

    /// Lists the nodes that some arm can reach with neither `break` nor `continue`.
    fn out_of_reach(&self) -> Vec<usize> {
        let mut found = Vec::new();
        for &from in self.order() {
            for to in self.nodes[from].targets() {
                let is_shared_by_roots = self.tree.parent[to] == TOP;
                let leads_backwards = self.tree.rank[to] < self.tree.rank[from];
                if (is_shared_by_roots || leads_backwards) && !self.tree.dominates(to, from) {
                    found.push(to);
                }
            }
        }
        found
    }

    /// Lists the nodes that must be roots for the rest to keep within `MAX_NESTING`.
    fn too_deep(&self) -> Vec<usize> {
        let mut found = Vec::new();
        // Each join wraps one more block around its dominator's arms.
        let mut join_counts = vec![0; self.nodes.len()];
        for &node in self.order().iter().filter(|&&node| self.is_join(node)) {
            let count = &mut join_counts[self.tree.parent[node]];
            if *count < MAX_NESTING / 2 {
                *count += 1;
            } else {
                found.push(node);
            }
        }
        let mut depths = vec![0; self.nodes.len()];
        for &node in self.order() {
            let parent = self.tree.parent[node];
            depths[node] = depths[parent] + join_counts[parent] + 1;
            if depths[node] > MAX_NESTING {
                found.push(node);
                depths[node] = 0;
            }
        }
        found
    }

    pub fn code_of_roots(&self) -> Vec<StateCode> {
        self.roots.iter().map(|&root| self.code(root)).collect()
    }

    /// The recursion through `jump` is no deeper than `MAX_NESTING`.
    fn code(&self, number: usize) -> StateCode {
        let node = &self.nodes[number];
        let accepts = |node: usize| self.nodes[node].verdict != Verdict::Unfinished;
        let is_own_join = |&&join: &&usize| self.tree.parent[join] == number && self.is_join(join);
        StateCode {
            label: number,
            is_start: node.is_start,
            run: node.run,
            stops: node.stops,
            arms: node.arms.iter().map(|arm| (arm.bytes, self.jump(number, arm.target))).collect(),
            verdict: node.verdict,
            may_back_up: accepts(number) && !node.targets().all(accepts),
            is_loop: self.is_loop[number],
            joins: self.order().iter().filter(is_own_join).map(|&join| self.code(join)).collect(),
        }
    }

    fn jump(&self, from: usize, to: Option<usize>) -> Jump {
        let Some(to) = to else { return Jump::Bail };
        if self.tree.dominates(to, from) {
            Jump::Back(to)
        } else if self.is_join(to) {
            Jump::Forward(to)
        } else if let Some(index) = self.roots.iter().position(|&root| root == to) {
            Jump::Root(index)
        } else {
            Jump::Into(Box::new(self.code(to)))
        }
    }
}
