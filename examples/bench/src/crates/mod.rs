//! The lexers and the parsers of published crates, each built on logos and on `lexgen-logos`.

mod builds;
mod published;

pub use published::CRATES;

use crate::chart::Row;
use crate::{Outcome, inputs};
use builds::{Implementation, write};
use published::{Extent, Published};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const BENCH: &str = env!("CARGO_MANIFEST_DIR");

/// Writes the program that races the builds of one crate. Each crate has its own, since Cargo would
/// give one crate's features of logos to all that are built with it.
fn write_race(folder: &Path, published: &Published, source: &Path) -> Outcome {
    let mut implementations =
        vec![Implementation::Logos, Implementation::Lexgen, Implementation::Replay];
    let mut workloads = vec!["on_lexer"];
    if published.extent == Extent::Parser {
        implementations.push(Implementation::LogosAgain);
        workloads.push("on_parser");
    }
    let mut manifest = format!(
        "package = {{ name = 'race-{}', edition = '2024' }}\n[workspace]\n[dependencies]\n\
        replay = {{ path = '../../replay', default-features = false }}\n",
        published.name
    );
    let package = |on: Implementation| format!("{}_on_{}", published.identifier(), on.name());
    for &implementation in &implementations {
        let name = package(implementation);
        builds::write_package(&folder.join(&name), published, source, implementation)?;
        writeln!(manifest, "{name} = {{ path = '{name}' }}")?;
    }
    let mut table = String::new();
    for workload in workloads {
        table += "&[";
        for &implementation in &implementations {
            let name = implementation.name();
            let module = format!("{}::bench::{workload}", package(implementation));
            write!(
                table,
                "Build {{ name: {name:?}, count: {module}::count, describe: {module}::describe }}, "
            )?;
        }
        table += "],\n";
    }
    let main = fs::read_to_string(Path::new(BENCH).join("crates/main.rs"))?;
    let main = main.replace("$BENCH", BENCH).replace("/* WORKLOADS */", &table);
    let main = main.replace("$MAY_DIFFER", &builds::has_older_logos(source)?.to_string());
    write(&folder.join("Cargo.toml"), manifest)?;
    write(&folder.join("src/main.rs"), main)
}

/// Returns the numbers on each line that the race prints.
fn run_race(folder: &Path, files: &[PathBuf]) -> Outcome<Vec<Vec<f64>>> {
    let mut list = String::new();
    for file in files {
        writeln!(list, "{}", std::path::absolute(file)?.display())?;
    }
    write(&folder.join("files.txt"), list)?;
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--release", "--target-dir", "../../target"])
        .current_dir(folder)
        .stdin(fs::File::open(folder.join("files.txt"))?)
        .stderr(std::process::Stdio::inherit())
        .output()?;
    if !output.status.success() {
        return Err(format!("the builds in {} could not be compared", folder.display()).into());
    }
    let mut lines = Vec::new();
    for line in String::from_utf8(output.stdout)?.lines() {
        lines.push(line.split_whitespace().map(str::parse).collect::<Result<_, _>>()?);
    }
    Ok(lines)
}

/// Downloads the crates.
fn download(folder: &Path) -> Outcome<inputs::Metadata> {
    let mut manifest =
        "package = { name = 'sources', edition = '2024' }\n[workspace]\n[dependencies]\n"
            .to_owned();
    for published in &CRATES {
        writeln!(manifest, "{} = '={}'", published.name, published.version)?;
    }
    write(&folder.join("Cargo.toml"), manifest)?;
    write(&folder.join("src/lib.rs"), "")?;
    inputs::Metadata::of(folder)
}

/// A crate's inputs are the files of its kind in `folders`, or else those that it was published with.
fn input_files(published: &Published, source: &Path, folders: &[PathBuf]) -> Outcome<Vec<PathBuf>> {
    let mut files = Vec::new();
    for folder in folders {
        inputs::collect(folder, published.extensions, &mut files)?;
    }
    if files.is_empty() {
        inputs::collect(source, published.extensions, &mut files)?;
    }
    Ok(files)
}

fn geometric_mean(ratios: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = ratios.len() as f64;
    ratios.product::<f64>().powf(1.0 / count)
}

/// Measures the crates with these names, or all if there are none.
pub fn report(names: &[String], folders: &[PathBuf]) -> Outcome<Vec<Row>> {
    let work = Path::new(BENCH).join("target/crates");
    let metadata = download(&work.join("sources"))?;
    builds::write_replay(&work.join("replay"))?;
    println!(
        "| crate | files | KB | logos, MB/s | lexer | its limit | whole parser | its limit | logos again |\n\
        |---|--:|--:|--:|--:|--:|--:|--:|--:|"
    );
    let mut rows = Vec::new();
    let mut lexers = Vec::new();
    for published in &CRATES {
        if !names.is_empty() && !names.iter().any(|name| name == published.name) {
            continue;
        }
        let source = metadata.folder(published.name)?;
        let files = input_files(published, &source, folders)?;
        if files.is_empty() {
            println!("| {} | 0 | | | | | | | |", published.name);
            continue;
        }
        let folder = work.join("races").join(published.name);
        write_race(&folder, published, &source)?;
        let mut workloads = run_race(&folder, &files)?;

        let [file_count, size] = workloads.remove(0)[..] else {
            return Err("a race did not say which files it used".into());
        };
        let [logos, ours, replay, ..] = workloads[0][..] else {
            return Err("a race printed too few figures".into());
        };
        let parser = match workloads.get(1) {
            Some(times) => [1, 2, 3].map(|build| format!("{:.2}", times[0] / times[build])),
            None => Default::default(),
        };
        let (ratio, limit) = (logos / ours, logos / replay);
        println!(
            "| {} | {file_count} | {:.0} | {:.0} | {ratio:.2} | {limit:.2} | {} |",
            published.name,
            size / 1e3,
            size / 1e6 / logos,
            parser.join(" | ")
        );
        let ratios = vec![("simd", ratio), ("logos", 1.0)];
        rows.push(Row { workload: published.name.to_owned(), ratios });
        lexers.push((ratio, limit));
    }
    let ratio = geometric_mean(lexers.iter().map(|&(ratio, _)| ratio));
    let limit = geometric_mean(lexers.iter().map(|&(_, limit)| limit));
    println!("| geometric mean | | | | {ratio:.2} | {limit:.2} | | | |");
    Ok(rows)
}
