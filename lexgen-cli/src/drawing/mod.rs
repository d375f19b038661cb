//! Graphs as SVG and as DOT, for `lexgen show` and for the playground.
//!
//! `states` and `modes` make a `Drawing`, which says what to draw but not where. `dot` writes it
//! for Graphviz. For SVG, `layout` places its parts and `svg` writes them.

mod dot;
mod layout;
mod modes;
mod order;
mod states;
mod svg;

pub use modes::of_modes;
pub use states::{Detail, of_states};

/// These are the colours for light and dark. The playground loads them once for all its drawings.
pub const STYLE: &str = include_str!("drawing.css");

#[derive(Default)]
pub struct Drawing {
    vertices: Vec<Vertex>,
    arrows: Vec<DrawnArrow>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum VertexKind {
    /// This is text alone, with an arrow to a start.
    Start,
    /// This is text alone, in place of a target that is not known.
    Caption,
    Mode,
    State,
    AcceptingState,
}

struct Vertex {
    kind: VertexKind,
    /// The playground lights a state or a mode by this number.
    number: Option<usize>,
    lines: Vec<String>,
    /// Some of its arrows are not drawn.
    is_partial: bool,
}

struct DrawnArrow {
    /// The two ends are indices into the vertices.
    from: usize,
    to: usize,
    lines: Vec<String>,
    is_dashed: bool,
}

impl DrawnArrow {
    fn is_loop(&self) -> bool {
        self.from == self.to
    }
}

impl Drawing {
    /// Returns the vertex's index.
    fn add_vertex(&mut self, kind: VertexKind, number: Option<usize>, lines: Vec<String>) -> usize {
        self.vertices.push(Vertex { kind, number, lines, is_partial: false });
        self.vertices.len() - 1
    }

    /// Marks a vertex as a start.
    fn add_start(&mut self, name: String, to: usize) {
        let from = self.add_vertex(VertexKind::Start, None, vec![name]);
        self.arrows.push(DrawnArrow { from, to, lines: Vec::new(), is_dashed: false });
    }

    pub fn arrow_count(&self) -> usize {
        self.arrows.len()
    }

    pub fn to_dot(&self, graph_name: &str) -> String {
        dot::write(self, graph_name)
    }

    /// Returns an SVG element for a page that has `STYLE`.
    pub fn to_svg_element(&self) -> String {
        svg::write(self, &layout::arrange(self), None)
    }

    pub fn to_svg_file(&self) -> String {
        svg::write(self, &layout::arrange(self), Some(STYLE))
    }
}
