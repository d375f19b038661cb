//! Throughput on each workload.

use crate::inputs::{self, Input};
use crate::race::{Runner, race};
use crate::sink::Interner;
use crate::{Outcome, runners};

const ROUNDS: usize = 25;
const COLUMNS: [&str; 7] =
    ["table", "direct", "safe", "compact", "flex -Cf", "re2c C", "re2c Rust"];

pub fn report(inputs: &[Input]) -> Outcome {
    println!("Throughput as a multiple of logos's; `safe` is `direct` with that option.\n");
    println!(
        "| workload | MB | logos, MB/s | {} |\n|---|--:|--:|{}",
        COLUMNS.join(" | "),
        "--:|".repeat(COLUMNS.len())
    );
    for Input { kind, name, text } in inputs {
        let (whole, size) = ([text.as_str()], text.len());
        match kind.as_str() {
            "c" => {
                let (files, lines) =
                    (inputs::as_files(text), text.split_inclusive('\n').collect::<Vec<_>>());
                row("C source", size, runners!(c, whole))?;
                row("C, file by file", size, runners!(c, files))?;
                row("C, line by line", size, runners!(c, lines))?;
                row("C, branching and interning", size, runners!(c, whole, Interner<'_>, sum))?;
            }
            "h" => row("C headers", size, runners!(c, whole))?,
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
            _ => row("Unicode words", size, runners!(words, whole))?,
        }
    }
    Ok(())
}

fn row(workload: &str, size: usize, mut runners: Vec<Runner<'_>>) -> Outcome {
    let times = race(&mut runners, ROUNDS).map_err(|error| format!("{workload}: {error}"))?;
    let seconds =
        |name: &str| times.iter().find(|time| time.0 == name).map(|time| time.1.as_secs_f64());
    let (megabytes, logos) = (size as f64 / 1e6, seconds("logos").unwrap_or(f64::NAN));
    let ratios = COLUMNS
        .map(|name| seconds(name).map_or("-".to_owned(), |own| format!("{:.2}", logos / own)));
    println!("| {workload} | {megabytes:.1} | {:.0} | {} |", megabytes / logos, ratios.join(" | "));
    Ok(())
}
