//! Breadth-first search, which gives the analyses their shortest examples.
//!
//! The graphs are products of automata, and often too large to build beforehand. So the caller
//! drives the search, and may stop it at any time:
//!
//! 1. It adds the nodes to start from.
//! 2. It asks for the next path, and looks at the node where that ends.
//! 3. Unless that is its goal, it extends the path by each edge from there, and repeats step 2.
//!
//! Each node keeps only the first path that reached it. Paths are visited in the order in which
//! they were found, so that path is a shortest one. Among those of one length, it is the one whose
//! start and edges the caller offered first. This is how examples come to be readable: the
//! alphabet lists the most readable characters first.

use crate::automata::dfa::Numbering;
use std::hash::Hash;

/// The number of a path. Paths are numbered from 0 as they are found, so the starts come first.
pub type PathId = usize;

/// A shortest path to each node of type `N` that has been found, along edges of type `E`.
pub struct ShortestPaths<N, E> {
    /// A node has the same number as the path to it.
    nodes: Numbering<N>,
    origins: Vec<Origin<E>>,
    visited_count: usize,
}

enum Origin<E> {
    Start,
    Edge { from: PathId, edge: E },
}

impl<N: Clone + Eq + Hash, E> Default for ShortestPaths<N, E> {
    fn default() -> Self {
        ShortestPaths {
            nodes: Numbering::beginning_with([]),
            origins: Vec::new(),
            visited_count: 0,
        }
    }
}

impl<N: Clone + Eq + Hash, E> ShortestPaths<N, E> {
    /// Adds an empty path, and tells whether its node is new. Starts must be added before edges.
    pub fn add_start(&mut self, node: N) -> bool {
        self.add(node, Origin::Start)
    }

    /// Notes that `edge` leads on from the end of a path to `node`, unless `node` has a path.
    pub fn extend(&mut self, from: PathId, edge: E, node: N) {
        self.add(node, Origin::Edge { from, edge });
    }

    fn add(&mut self, node: N, origin: Origin<E>) -> bool {
        let is_new = self.nodes.number(node) as usize == self.origins.len();
        if is_new {
            self.origins.push(origin);
        }
        is_new
    }

    /// Gives the shortest path that has not been visited, and the node at its end.
    pub fn visit_next(&mut self) -> Option<(PathId, N)> {
        let path = self.visited_count;
        let node = self.nodes.values.get(path)?.clone();
        self.visited_count += 1;
        Some((path, node))
    }

    /// Lists the nodes that have been found, the nearest first. A node's index is its path.
    pub fn nodes(&self) -> &[N] {
        &self.nodes.values
    }

    pub fn path_to(&self, node: &N) -> Option<PathId> {
        self.nodes.get(node).map(|path| path as PathId)
    }

    /// Finds the start of a path. Its number is its place among the starts that were new.
    pub fn start_of(&self, mut path: PathId) -> PathId {
        while let Origin::Edge { from, .. } = self.origins[path] {
            path = from;
        }
        path
    }

    /// Lists a path's edges, from its start to its end.
    pub fn edges(&self, mut path: PathId) -> Vec<&E> {
        let mut edges = Vec::new();
        while let Origin::Edge { from, edge } = &self.origins[path] {
            edges.push(edge);
            path = *from;
        }
        edges.reverse();
        edges
    }
}
