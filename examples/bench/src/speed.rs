//! Throughput on each workload.

use crate::chart::Row;
use crate::inputs::{self, Input};
use crate::race::{Runner, race};
use crate::sink::{Brancher, Checksum, Interner};
use crate::{Outcome, runners};

const COLUMNS: [&str; 9] =
    ["default", "simd", "derive", "table", "direct", "compact", "flex -Cf", "re2c C", "re2c Rust"];

pub fn report(inputs: &[Input]) -> Outcome<Vec<Row>> {
    println!("Throughput as a multiple of logos's.\n");
    println!(
        "| workload | MB | logos, MB/s | {} |\n|---|--:|--:|{}",
        COLUMNS.join(" | "),
        "--:|".repeat(COLUMNS.len())
    );
    let mut rows = Vec::new();
    let mut row = |workload: &str, size: usize, runners: Vec<Runner<'_>>| {
        measure(workload, size, runners).map(|row| rows.push(row))
    };
    for Input { kind, name, text } in inputs {
        let (whole, size) = ([text.as_str()], text.len());
        match kind.as_str() {
            "c" => c_rows(text, &mut row)?,
            "h" => row(&format!("C: {name}"), size, runners!(c, whole))?,
            "rs" => row("Rust source", size, runners!(rust, whole))?,
            "sql" => row("SQL, 400 keywords, modes", size, runners!(sql, whole))?,
            "json" => {
                let minified = inputs::minified(text);
                let tight = [minified.as_str()];
                row(name, size, runners!(json, whole))?;
                if minified.len() * 100 < size * 99 {
                    row(&format!("{name}, minified"), minified.len(), runners!(json, tight))?;
                }
            }
            "toml" | "log" => {}
            _ => row("Unicode words", size, runners!(words, whole))?,
        }
    }
    Ok(rows)
}

/// `row` measures a workload of a size.
fn c_rows(text: &str, row: &mut dyn FnMut(&str, usize, Vec<Runner<'_>>) -> Outcome) -> Outcome {
    let whole = [text];
    let files = inputs::cut(text, "\n}\n", &[5_000, 12_000, 8_000, 25_000, 6_000, 40_000]);
    let pieces = inputs::cut(text, ";\n", &[2_000]);
    let small_pieces = inputs::cut(text, ";\n", &[200]);
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let mut row = |workload, runners| row(workload, text.len(), runners);
    row("C in a parser's loop", runners!(c, whole, parse, Brancher, sum))?;
    row("The same, in pieces of 250 bytes", runners!(c, small_pieces, parse, Brancher, sum))?;
    row("The same, line by line", runners!(c, lines, parse, Brancher, sum))?;
    row("C, branching and interning", runners!(c, whole, scan, Interner<'_>, sum))?;
    row("C, a clone to peek", runners!(c, whole, clone_to_peek, Checksum, 0))?;
    row("C, `peek` before each `next`", runners!(c, whole, peek, Checksum, 0))?;
    row("C, read 3, go back, read 8", runners!(c, whole, backtrack, Checksum, 0))?;
    row("C, mostly errors", runners!(c_sparse, whole, with_errors, Checksum, 0))?;
    row("C into a checksum", runners!(c, whole))?;
    row("C, blanks and comments kept", runners!(c_kept, whole))?;
    row("C, file by file", runners!(c, files))?;
    row("C, in pieces of 2 KB", runners!(c, pieces))?;
    row("C, line by line", runners!(c, lines))?;
    row(
        "C, `tokenize` and one pass",
        runners!(c_bulk, whole, listed, Checksum, 0, [logos default simd]),
    )
}

fn measure(workload: &str, size: usize, mut runners: Vec<Runner<'_>>) -> Outcome<Row> {
    let times = race(&mut runners, (20_000_000 / size.max(1)).clamp(11, 101))
        .map_err(|error| format!("{workload}: {error}"))?;
    let seconds =
        |name: &str| times.iter().find(|time| time.0 == name).map(|time| time.1.as_secs_f64());
    let (megabytes, logos) = (size as f64 / 1e6, seconds("logos").unwrap_or(f64::NAN));
    let ratios = COLUMNS
        .map(|name| seconds(name).map_or("-".to_owned(), |own| format!("{:.2}", logos / own)));
    println!("| {workload} | {megabytes:.1} | {:.0} | {} |", megabytes / logos, ratios.join(" | "));
    let ratios = times.iter().map(|time| (time.0, logos / time.1.as_secs_f64())).collect();
    Ok(Row { workload: workload.to_owned(), ratios })
}
