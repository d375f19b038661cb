//! Draws throughput ratios as bars.

use std::fmt::Write;

/// A workload, and each scanner's throughput as a multiple of logos's.
pub struct Row {
    pub workload: String,
    pub ratios: Vec<(&'static str, f64)>,
}

const SERIES: [(&str, &str, &str); 3] = [
    ("default", "lexgen", "#6fb0f0"),
    ("simd", "lexgen with simd", "#1558b0"),
    ("logos", "logos", "#999999"),
];
const LEFT: f64 = 220.0;
const PIXELS_PER_LOGOS: f64 = 200.0;

/// Leaves out minified copies.
pub fn draw(rows: &[Row]) -> String {
    let (mut shapes, mut y, mut right) = (String::new(), 40, 740.0_f64);
    for (index, (_, label, colour)) in SERIES.iter().enumerate() {
        let x = LEFT + 130.0 * index as f64;
        _ = writeln!(
            shapes,
            r#"<rect x="{x}" y="12" width="10" height="10" fill="{colour}"/><text x="{}" y="21">{label}</text>"#,
            x + 14.0
        );
    }
    for row in rows.iter().filter(|row| !row.workload.ends_with("minified")) {
        let ratio =
            |name: &str| row.ratios.iter().find(|ratio| ratio.0 == name).map(|ratio| ratio.1);
        let bars: Vec<(f64, &str)> =
            SERIES.iter().filter_map(|series| Some((ratio(series.0)?, series.2))).collect();
        let workload = row.workload.replace('`', "").replace('&', "&amp;").replace('<', "&lt;");
        _ = writeln!(
            shapes,
            r#"<text x="{}" y="{}" text-anchor="end" font-size="13">{workload}</text>"#,
            LEFT - 8.0,
            y + 5 * bars.len() + 3
        );
        for (ratio, colour) in bars {
            let width = ratio * PIXELS_PER_LOGOS;
            right = right.max(LEFT + width + 40.0);
            _ = write!(
                shapes,
                r#"<rect x="{LEFT}" y="{y}" width="{width:.0}" height="9" fill="{colour}"/>"#
            );
            _ = writeln!(
                shapes,
                r#"<text x="{:.0}" y="{}" font-size="10">{ratio:.1}</text>"#,
                LEFT + width + 4.0,
                y + 8
            );
            y += 10;
        }
        y += 7;
    }
    let frame = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{right:.0}" height="{y}" font-family="sans-serif" font-size="12">"#
    );
    format!("{frame}\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{shapes}</svg>\n")
}
