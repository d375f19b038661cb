//! Asks `layout-rs` where a drawing's vertices, arrows and labels go.
//!
//! The library is given sizes and numbers, and none of the text. It tells its result only by
//! drawing it, so it draws into a `Recorder`. Loops are left out, and placed here afterwards.

use super::order::{columns_crossed, forward_arrows};
use super::{Drawing, Vertex, VertexKind};
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

/// These two sizes are those of the font in `drawing.css`.
const CHARACTER_WIDTH: f64 = 7.3;
pub const LINE_HEIGHT: f64 = 15.0;
const LOOP_HEIGHT: f64 = 24.0;

/// These gaps between columns are tried in turn.
const GAPS: [f64; 3] = [24.0, 26.7, 31.3];
/// If all arrows together cross more columns, untangling and straightening them takes too long.
const MAX_COLUMNS_CROSSED: usize = 1200;

/// The places of a drawing's vertices and arrows, in the drawing's order.
pub struct Arrangement {
    pub vertices: Vec<Rectangle>,
    pub routes: Vec<Route>,
}

#[derive(Clone, Copy)]
pub struct Rectangle {
    pub centre: Point,
    pub size: Point,
}

#[derive(Clone)]
pub struct Route {
    /// The start comes first, and then three points for each cubic curve.
    pub points: Vec<Point>,
    pub label_centre: Point,
}

pub fn text_size(lines: &[String]) -> Point {
    // Wide scripts take two columns.
    let character_columns = |character: char| if character >= '\u{2E80}' { 2 } else { 1 };
    let line_columns = |line: &String| line.chars().map(character_columns).sum::<u32>();
    let widest = lines.iter().map(line_columns).max().unwrap_or(0);
    Point::new(f64::from(widest) * CHARACTER_WIDTH, f64::from(lines.len() as u32) * LINE_HEIGHT)
}

pub fn arrange(drawing: &Drawing) -> Arrangement {
    // The library panics if two points of an arrow happen to coincide, and another gap moves them
    // apart.
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let attempt = |gap| std::panic::catch_unwind(|| arrange_with(drawing, gap, false)).ok();
    let arrangement = GAPS.into_iter().find_map(attempt);
    std::panic::set_hook(report_panic);
    // A plain layout gives each column room of its own.
    arrangement.unwrap_or_else(|| arrange_with(drawing, GAPS[0], true))
}

fn arrange_with(drawing: &Drawing, gap: f64, is_plain: bool) -> Arrangement {
    // Add the vertices, each with room above it for its loop and that loop's label.
    let mut room_above = vec![Point::zero(); drawing.vertices.len()];
    for arrow in drawing.arrows.iter().filter(|arrow| arrow.is_loop()) {
        room_above[arrow.from] = text_size(&arrow.lines).add(Point::new(0.0, LOOP_HEIGHT));
    }
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut handles = Vec::new();
    for (vertex, room) in drawing.vertices.iter().zip(room_above) {
        handles.push(graph.add_node(blank_element(vertex, room, gap)));
    }

    // Add the arrows. The library's own test for cycles takes exponential time, unless they come in
    // this order.
    graph.dag.set_validate(false);
    let forward_arrows = forward_arrows(drawing);
    for forward in &forward_arrows {
        let original = &drawing.arrows[forward.index];
        let mut arrow = numbered_arrow(forward.index, &original.lines);
        if forward.from != original.from {
            arrow = arrow.reverse();
        }
        graph.add_edge(arrow, handles[forward.from], handles[forward.to]);
    }

    // Lay the graph out, and read the result.
    let no_route = Route { points: Vec::new(), label_centre: Point::zero() };
    let mut recorder = Recorder { routes: vec![no_route; drawing.arrows.len()] };
    if !handles.is_empty() {
        let is_too_tangled = columns_crossed(&forward_arrows, handles.len()) > MAX_COLUMNS_CROSSED;
        let is_plain = is_plain || is_too_tangled;
        graph.do_it(false, is_plain, is_plain, &mut recorder);
    }
    let mut vertices = Vec::new();
    for handle in handles {
        let position = graph.pos(handle);
        vertices.push(Rectangle { centre: position.center(), size: position.size(false) });
    }

    // Put each loop in the room above its vertex.
    let mut routes = recorder.routes;
    for (arrow, route) in drawing.arrows.iter().zip(&mut routes) {
        if arrow.is_loop() {
            *route = loop_above(vertices[arrow.from], text_size(&arrow.lines));
        }
    }
    Arrangement { vertices, routes }
}

/// Makes an element without text, which is as large as the vertex will be.
fn blank_element(vertex: &Vertex, room_above: Point, gap: f64) -> Element {
    let text = text_size(&vertex.lines);
    let (shape, size) = if matches!(vertex.kind, VertexKind::Start | VertexKind::Caption) {
        (ShapeKind::new_box(""), text.add(Point::splat(6.0)))
    } else if vertex.lines.len() == 1 && text.x < 30.0 {
        (ShapeKind::new_circle(""), Point::splat(34.0))
    } else {
        (ShapeKind::new_box(""), text.add(Point::new(22.0, 16.0)))
    };
    let mut element = Element::create(shape, StyleAttr::simple(), Orientation::LeftToRight, size);
    let margin = Point::new(gap + (room_above.x - size.x).max(0.0), 14.0 + 2.0 * room_above.y);
    element.pos = Position::new(Point::zero(), size, Point::zero(), margin);
    element
}

/// Makes an arrow whose label is its index, padded with blanks to the size of the true label. The
/// library takes each character for a square of the font's size.
fn numbered_arrow(index: usize, lines: &[String]) -> Arrow {
    const FONT_SIZE: u16 = 5;
    let squares_within = |length: f64| {
        let fits = |&count: &u16| f64::from(count) * f64::from(FONT_SIZE) < length;
        (1..u16::MAX).take_while(fits).count()
    };
    let mut label = String::new();
    if !lines.is_empty() {
        let size = text_size(lines);
        let width = squares_within(size.x);
        let further_lines = "\n ".repeat(squares_within(size.y));
        label = format!("{index:<width$}{further_lines}");
    }
    let mut arrow = Arrow::simple_with_properties(&label, index.to_string());
    arrow.look.font_size = FONT_SIZE.into();
    arrow
}

fn loop_above(vertex: Rectangle, label_size: Point) -> Route {
    let top = Point::new(vertex.centre.x, vertex.centre.y - vertex.size.y / 2.0);
    let offsets = [(-7.0, 2.0), (-22.0, -28.0), (22.0, -28.0), (7.0, 1.0)];
    Route {
        points: offsets.map(|(x, y)| top.add(Point::new(x, y))).to_vec(),
        label_centre: Point::new(top.x, top.y - LOOP_HEIGHT - label_size.y / 2.0),
    }
}

/// Notes where the library draws each arrow and label, which it knows by the arrow's index.
struct Recorder {
    routes: Vec<Route>,
}

impl RenderBackend for Recorder {
    fn draw_text(&mut self, at: Point, text: &str, _: &StyleAttr) {
        if let Ok(index) = text.trim().parse::<usize>() {
            self.routes[index].label_centre = at;
        }
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (is_reversed, _): (bool, bool),
        _: &StyleAttr,
        properties: Option<String>,
        _: &str,
    ) {
        let Some(index) = properties.and_then(|text| text.parse::<usize>().ok()) else { return };
        // The path gives the start with the control point after it, and then each curve's end with
        // the control point before that.
        let (start, mut control_after) = path[0];
        let mut points = vec![start];
        for &(control_before, end) in &path[1..] {
            points.extend([control_after, control_before, end]);
            // The next curve goes on smoothly, so its control point mirrors this one.
            control_after = end.add(end.sub(control_before));
        }
        if is_reversed {
            points.reverse();
        }
        self.routes[index].points = points;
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
