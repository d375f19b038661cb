//! Writes a drawing that has been laid out as SVG.

use super::layout::{Arrangement, LINE_HEIGHT, Rectangle, Route, text_size};
use super::{Drawing, DrawnArrow, Vertex, VertexKind};
use crate::formats::join;
use layout::core::geometry::Point;
use lexgen_core::internal::escape::one_line;
use std::fmt::Write;

const MARGIN: f64 = 12.0;
const CORNER_RADIUS: f64 = 17.0;
const HEAD_LENGTH: f64 = 8.0;

pub fn write(drawing: &Drawing, arrangement: &Arrangement, style: Option<&str>) -> String {
    let (top_left, size) = view_box(drawing, arrangement);
    let Point { x, y } = top_left;
    let Point { x: width, y: height } = size;
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="drawing" role="img" width="{width:.0}" height="{height:.0}" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}">"#
    );
    if let Some(style) = style {
        _ = write!(svg, "\n<style>\n{style}</style>");
    }
    svg.push('\n');
    let arrows = drawing.arrows.iter().zip(&arrangement.routes);
    for (arrow, route) in arrows.clone() {
        write_arrow(&mut svg, drawing, arrow, route);
    }
    // The labels come after all arrows, so that no arrow crosses one.
    for (arrow, route) in arrows {
        write_label(&mut svg, &arrow.lines, route.label_centre);
    }
    for (vertex, &place) in drawing.vertices.iter().zip(&arrangement.vertices) {
        write_vertex(&mut svg, vertex, place);
    }
    svg + "</svg>\n"
}

/// Returns the top left corner and the size of a rectangle around everything, with a margin.
fn view_box(drawing: &Drawing, arrangement: &Arrangement) -> (Point, Point) {
    let mut rectangles = arrangement.vertices.clone();
    let mut points = Vec::new();
    for (arrow, route) in drawing.arrows.iter().zip(&arrangement.routes) {
        if !arrow.lines.is_empty() {
            rectangles
                .push(Rectangle { centre: route.label_centre, size: text_size(&arrow.lines) });
        }
        // Every third point is on the curve, and the others only control it.
        points.extend(route.points.iter().step_by(3));
    }
    for Rectangle { centre, size } in rectangles {
        points.push(centre.sub(size.scale(0.5)));
        points.push(centre.add(size.scale(0.5)));
    }

    let mut min = points.first().copied().unwrap_or(Point::zero());
    let mut max = min;
    for point in points {
        min = Point::new(min.x.min(point.x), min.y.min(point.y));
        max = Point::new(max.x.max(point.x), max.y.max(point.y));
    }
    let top_left = min.sub(Point::splat(MARGIN));
    let bottom_right = max.add(Point::splat(MARGIN));
    (top_left, bottom_right.sub(top_left))
}

fn write_arrow(svg: &mut String, drawing: &Drawing, arrow: &DrawnArrow, route: &Route) {
    let dashed = if arrow.is_dashed { " dashed" } else { "" };
    _ = write!(svg, r#"<g class="edge{dashed}""#);
    let from = drawing.vertices[arrow.from].number;
    let to = drawing.vertices[arrow.to].number;
    if let Some((from, to)) = from.zip(to) {
        _ = write!(svg, r#" data-from="{from}" data-to="{to}""#);
    }
    svg.push('>');
    if let [.., control, tip] = route.points[..] {
        // The head is a triangle whose base lies towards the last control point.
        let towards_control = control.sub(tip);
        let back = towards_control.scale(HEAD_LENGTH / towards_control.length().max(0.1));
        let sideways = Point::new(back.y, -back.x).scale(0.4);
        let base = tip.add(back);
        _ = write!(
            svg,
            r#"<path d="M{} C{}"/><polygon points="{}"/>"#,
            coordinates(&route.points[..1]),
            coordinates(&route.points[1..]),
            coordinates(&[tip, base.add(sideways), base.sub(sideways)])
        );
    }
    svg.push_str("</g>\n");
}

fn coordinates(points: &[Point]) -> String {
    join(points.iter().map(|point| format!("{:.1},{:.1}", point.x, point.y)), " ")
}

fn write_label(svg: &mut String, lines: &[String], centre: Point) {
    if lines.is_empty() {
        return;
    }
    svg.push_str(r#"<g class="label">"#);
    write_box(svg, centre, text_size(lines).add(Point::new(4.0, -2.0)), 3.0);
    write_text(svg, centre, lines);
    svg.push_str("</g>\n");
}

fn write_vertex(svg: &mut String, vertex: &Vertex, place: Rectangle) {
    // Each inset is one border, so an accepting state has two.
    let (class, insets): (&str, &[f64]) = match vertex.kind {
        VertexKind::Start | VertexKind::Caption => ("caption", &[]),
        VertexKind::Mode | VertexKind::State => ("state", &[0.0]),
        VertexKind::AcceptingState => ("state accepting", &[0.0, 3.0]),
    };
    let partial = if vertex.is_partial { " partial" } else { "" };
    _ = write!(svg, r#"<g class="{class}{partial}""#);
    if let Some(number) = vertex.number {
        _ = write!(svg, r#" data-state="{number}""#);
    }
    svg.push('>');
    for inset in insets {
        let size = place.size.sub(Point::splat(2.0 * inset));
        write_box(svg, place.centre, size, CORNER_RADIUS - inset);
    }
    write_text(svg, place.centre, &vertex.lines);
    svg.push_str("</g>\n");
}

fn write_box(svg: &mut String, centre: Point, size: Point, radius: f64) {
    let Point { x, y } = centre.sub(size.scale(0.5));
    _ = write!(
        svg,
        r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" rx="{radius}"/>"#,
        size.x, size.y
    );
}

fn write_text(svg: &mut String, centre: Point, lines: &[String]) {
    let mut y = centre.y - (text_size(lines).y - LINE_HEIGHT) / 2.0;
    for line in lines {
        _ = write!(svg, r#"<text x="{:.1}" y="{y:.1}">{}</text>"#, centre.x, escaped(line));
        y += LINE_HEIGHT;
    }
}

/// XML allows no control character, and neither U+FFFE nor U+FFFF.
fn escaped(text: &str) -> String {
    let text = one_line(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
