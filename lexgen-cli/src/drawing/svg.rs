//! Writes a drawing that has been laid out.

use super::layout::{LINE_HEIGHT, Layout, Route, text_size};
use super::{Drawing, Node, Shape};
use layout::core::geometry::Point;
use lexgen_core::internal::escape::one_line;
use std::fmt::Write;

const MARGIN: f64 = 12.0;

/// XML allows no control character, and neither of the last two of the first plane.
fn escaped(text: &str) -> String {
    let text = one_line(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn write_text(svg: &mut String, centre: Point, lines: &[String]) {
    let mut y = centre.y - (text_size(lines).y - LINE_HEIGHT) / 2.0;
    for line in lines {
        _ = write!(svg, r#"<text x="{:.1}" y="{y:.1}">{}</text>"#, centre.x, escaped(line));
        y += LINE_HEIGHT;
    }
}

fn write_box(svg: &mut String, centre: Point, size: Point, radius: f64) {
    let Point { x, y } = centre.sub(size.scale(0.5));
    _ = write!(
        svg,
        r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" rx="{radius}"/>"#,
        size.x, size.y
    );
}

fn write_node(svg: &mut String, node: &Node, (centre, size): (Point, Point)) {
    let (class, insets): (&str, &[f64]) = match node.shape {
        Shape::Caption => ("caption", &[]),
        Shape::State => ("state", &[0.0]),
        Shape::Accepting => ("state accepting", &[0.0, 3.0]),
    };
    let partial = if node.is_partial { " partial" } else { "" };
    let number = node.state.map(|state| format!(r#" data-state="{state}""#)).unwrap_or_default();
    _ = write!(svg, r#"<g class="{class}{partial}"{number}>"#);
    for inset in insets {
        write_box(svg, centre, size.sub(Point::splat(2.0 * inset)), 17.0 - inset);
    }
    write_text(svg, centre, &node.lines);
    svg.push_str("</g>\n");
}

fn write_arrow(svg: &mut String, route: &Route) {
    let list = |points: &[Point]| {
        points.iter().map(|it| format!("{:.1},{:.1}", it.x, it.y)).collect::<Vec<_>>().join(" ")
    };
    let [.., control, tip] = route.points[..] else { return };
    let back = control.sub(tip).scale(8.0 / control.sub(tip).length().max(0.1));
    let side = Point::new(back.y, -back.x).scale(0.4);
    _ = write!(
        svg,
        r#"<path d="M{} C{}"/><polygon points="{}"/>"#,
        list(&route.points[..1]),
        list(&route.points[1..]),
        list(&[tip, tip.add(back).add(side), tip.add(back).sub(side)])
    );
}

/// The top left corner and the size.
fn bounds(drawing: &Drawing, layout: &Layout) -> (Point, Point) {
    let edges = drawing.edges.iter().zip(&layout.edges).filter(|it| !it.0.lines.is_empty());
    let labels = edges.map(|(edge, route)| (route.label, text_size(&edge.lines)));
    let boxes = layout.nodes.iter().copied().chain(labels);
    let corners = boxes.flat_map(|(centre, size)| [-0.5, 0.5].map(|it| centre.add(size.scale(it))));
    let on_curves = layout.edges.iter().flat_map(|route| route.points.iter().step_by(3).copied());
    let points: Vec<Point> = corners.chain(on_curves).collect();
    let extreme = |pick: fn(f64, f64) -> f64| {
        let both = |a: Point, b: Point| Point::new(pick(a.x, b.x), pick(a.y, b.y));
        points.iter().copied().reduce(both).unwrap_or(Point::zero())
    };
    let corner = extreme(f64::min).sub(Point::splat(MARGIN));
    (corner, extreme(f64::max).add(Point::splat(MARGIN)).sub(corner))
}

pub fn write(drawing: &Drawing, layout: &Layout, style: Option<&str>) -> String {
    let (Point { x, y }, Point { x: width, y: height }) = bounds(drawing, layout);
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="drawing" role="img" width="{width:.0}" height="{height:.0}" viewBox="{x:.0} {y:.0} {width:.0} {height:.0}">"#
    );
    svg.extend(style.map(|style| format!("\n<style>\n{style}</style>")));
    svg.push('\n');
    for (edge, route) in drawing.edges.iter().zip(&layout.edges) {
        let ends = drawing.nodes[edge.from].state.zip(drawing.nodes[edge.to].state);
        let ends = ends.map(|(from, to)| format!(r#" data-from="{from}" data-to="{to}""#));
        let dashed = if edge.is_dashed { " dashed" } else { "" };
        _ = write!(svg, r#"<g class="edge{dashed}"{}>"#, ends.unwrap_or_default());
        write_arrow(&mut svg, route);
        svg.push_str("</g>\n");
    }
    // After all arrows, so that none crosses a label.
    for (edge, route) in drawing.edges.iter().zip(&layout.edges).filter(|it| !it.0.lines.is_empty())
    {
        svg.push_str(r#"<g class="label">"#);
        write_box(&mut svg, route.label, text_size(&edge.lines).add(Point::new(4.0, -2.0)), 3.0);
        write_text(&mut svg, route.label, &edge.lines);
        svg.push_str("</g>\n");
    }
    for (node, &place) in drawing.nodes.iter().zip(&layout.nodes) {
        write_node(&mut svg, node, place);
    }
    svg + "</svg>\n"
}
