//! Graphs as SVG, for `lexgen show` and for the playground.

pub mod dot;
mod layout;
mod modes;
mod order;
mod states;
mod svg;

pub use modes::of_modes;
pub use states::of_states;

/// Colours for light and dark. The playground loads them once for all its drawings.
pub const STYLE: &str = include_str!("drawing.css");

#[derive(Default)]
pub struct Drawing {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Text alone.
    Caption,
    State,
    Accepting,
}

pub struct Node {
    pub shape: Shape,
    /// The number by which the playground lights it.
    pub state: Option<usize>,
    pub lines: Vec<String>,
    /// Some of its edges are not drawn.
    pub is_partial: bool,
}

pub struct Edge {
    /// Indices into the nodes.
    pub from: usize,
    pub to: usize,
    pub lines: Vec<String>,
    pub is_dashed: bool,
}

impl Drawing {
    /// Returns the node's index.
    pub fn add_node(&mut self, shape: Shape, state: Option<usize>, lines: Vec<String>) -> usize {
        self.nodes.push(Node { shape, state, lines, is_partial: false });
        self.nodes.len() - 1
    }

    /// An element for a page that has `STYLE`.
    pub fn element(&self) -> String {
        svg::write(self, &layout::arrange(self), None)
    }

    pub fn file(&self) -> String {
        svg::write(self, &layout::arrange(self), Some(STYLE))
    }
}
