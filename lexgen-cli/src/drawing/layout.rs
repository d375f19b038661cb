//! Asks `layout-rs` where a drawing's nodes, edges and labels go. It is given sizes and numbers,
//! and none of the text.

use super::order::forward_edges;
use super::{Drawing, Node, Shape};
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

/// For the font in `drawing.css`.
const CHARACTER_WIDTH: f64 = 7.3;
pub const LINE_HEIGHT: f64 = 15.0;
pub const LOOP_HEIGHT: f64 = 24.0;

/// If all edges together cross more, untangling and straightening them takes too long.
const MAX_COLUMNS_CROSSED: usize = 1200;

pub struct Layout {
    /// Each node's centre and size.
    pub nodes: Vec<(Point, Point)>,
    pub edges: Vec<Route>,
}

#[derive(Clone)]
pub struct Route {
    /// A start, and then three points for each cubic curve.
    pub points: Vec<Point>,
    pub label: Point,
}

pub fn text_size(lines: &[String]) -> Point {
    // Wide scripts take two columns.
    let columns =
        |line: &String| line.chars().map(|it| 1 + u32::from(it >= '\u{2E80}')).sum::<u32>();
    let widest = lines.iter().map(columns).max().unwrap_or(0);
    Point::new(f64::from(widest) * CHARACTER_WIDTH, f64::from(lines.len() as u32) * LINE_HEIGHT)
}

/// Each arrow and label comes with the index of its edge.
struct Recorder(Vec<Route>);

impl RenderBackend for Recorder {
    fn draw_text(&mut self, at: Point, text: &str, _: &StyleAttr) {
        if let Ok(edge) = text.trim().parse::<usize>() {
            self.0[edge].label = at;
        }
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (is_reversed, _): (bool, bool),
        _: &StyleAttr,
        edge: Option<String>,
        _: &str,
    ) {
        let Some(edge) = edge.and_then(|edge| edge.parse::<usize>().ok()) else { return };
        let (mut points, mut exit) = (vec![path[0].0], path[0].1);
        for &(entry, end) in &path[1..] {
            points.extend([exit, entry, end]);
            exit = end.add(end.sub(entry));
        }
        if is_reversed {
            points.reverse();
        }
        self.0[edge].points = points;
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

/// `above` is the room that a loop and its label take.
fn element(node: &Node, above: Point, gap: f64) -> Element {
    let text = text_size(&node.lines);
    let (shape, size) = match node.shape {
        Shape::Caption => (ShapeKind::new_box(""), text.add(Point::splat(6.0))),
        _ if node.lines.len() == 1 && text.x < 30.0 => {
            (ShapeKind::new_circle(""), Point::splat(34.0))
        }
        _ => (ShapeKind::new_box(""), text.add(Point::new(22.0, 16.0))),
    };
    let mut element = Element::create(shape, StyleAttr::simple(), Orientation::LeftToRight, size);
    let margin = Point::new(gap + (above.x - size.x).max(0.0), 14.0 + 2.0 * above.y);
    element.pos = Position::new(Point::zero(), size, Point::zero(), margin);
    element
}

/// The library takes each character for a square of the font's size, and each line for as high.
fn arrow(index: usize, lines: &[String]) -> Arrow {
    const FONT_SIZE: usize = 5;
    let size = text_size(lines);
    let count = |length: f64| (1..u16::MAX).take_while(|&it| f64::from(it) * 5.0 < length).count();
    let text = format!("{index:<0$}{1}", count(size.x), "\n ".repeat(count(size.y)));
    let mut arrow =
        Arrow::simple_with_properties(if lines.is_empty() { "" } else { &text }, index.to_string());
    arrow.look.font_size = FONT_SIZE;
    arrow
}

fn loop_above((centre, size): (Point, Point), label: Point) -> Route {
    let top = centre.y - size.y / 2.0;
    let points = [(-7.0, 2.0), (-22.0, -28.0), (22.0, -28.0), (7.0, 1.0)];
    Route {
        points: points.map(|(x, y)| Point::new(centre.x + x, top + y)).to_vec(),
        label: Point::new(centre.x, top - LOOP_HEIGHT - label.y / 2.0),
    }
}

/// The library panics if two points of an edge happen to coincide, and another gap moves them apart.
pub fn arrange(drawing: &Drawing) -> Layout {
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let attempt = |gap| std::panic::catch_unwind(|| arrange_with(drawing, gap, false)).ok();
    let layout = [24.0, 26.7, 31.3].into_iter().find_map(attempt);
    std::panic::set_hook(report_panic);
    // A plain layout gives each column room of its own.
    layout.unwrap_or_else(|| arrange_with(drawing, 24.0, true))
}

fn arrange_with(drawing: &Drawing, gap: f64, is_plain: bool) -> Layout {
    let mut above = vec![Point::zero(); drawing.nodes.len()];
    for edge in drawing.edges.iter().filter(|edge| edge.from == edge.to) {
        above[edge.from] = text_size(&edge.lines).add(Point::new(0.0, LOOP_HEIGHT));
    }
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let handles: Vec<_> = drawing
        .nodes
        .iter()
        .zip(above)
        .map(|(node, above)| graph.add_node(element(node, above, gap)))
        .collect();
    // The library's own test for cycles takes exponential time, unless edges come in this order.
    graph.dag.set_validate(false);
    let (forward, crossed) = forward_edges(drawing);
    for (from, to, index) in forward {
        let arrow = arrow(index, &drawing.edges[index].lines);
        let arrow = if from == drawing.edges[index].from { arrow } else { arrow.reverse() };
        graph.add_edge(arrow, handles[from], handles[to]);
    }
    let blank = Route { points: Vec::new(), label: Point::zero() };
    let mut recorder = Recorder(vec![blank; drawing.edges.len()]);
    if !handles.is_empty() {
        let is_plain = is_plain || crossed > MAX_COLUMNS_CROSSED;
        graph.do_it(false, is_plain, is_plain, &mut recorder);
    }
    let place = |&handle| (graph.pos(handle).center(), graph.pos(handle).size(false));
    let (nodes, mut edges): (Vec<_>, _) = (handles.iter().map(place).collect(), recorder.0);
    for (edge, route) in drawing.edges.iter().zip(&mut edges).filter(|it| it.0.from == it.0.to) {
        *route = loop_above(nodes[edge.from], text_size(&edge.lines));
    }
    Layout { nodes, edges }
}
