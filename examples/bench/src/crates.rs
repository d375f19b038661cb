//! The lexers of published crates, each built once on logos and once on `lexgen-logos`.
//!
//! Most of them are private, so a small crate in the folder `crates` takes each one's source as a
//! module. There `$SRC` is the published `src` folder, and a line `//@ FILE START` stands for the
//! item of that file which begins so.

use crate::chart::Row;
use crate::{Outcome, inputs};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Published {
    name: &'static str,
    version: &'static str,
    /// Of its input files.
    extensions: &'static [&'static str],
    /// What its small crate needs, beside logos.
    dependencies: &'static str,
    logos_version: &'static str,
    logos_features: &'static str,
}

const fn published(
    name: &'static str,
    version: &'static str,
    extensions: &'static [&'static str],
    dependencies: &'static str,
) -> Published {
    Published { name, version, extensions, dependencies, logos_version: "0.16", logos_features: "" }
}

const BEANCOUNT: &str = "beancount-parser-lima = '=0.16.3'\n\
    rust_decimal = '1'\nstrum = '0.27'\ntime = '0.3'\nunescaper = '0.1'";

const CRATES: [Published; 8] = [
    published("protox-parse", "0.10.0", &["proto"], "miette = '7'\nthiserror = '2'"),
    published("jrsonnet-lexer", "0.5.0-pre98", &["jsonnet", "libsonnet"], ""),
    published("nickel-lang-parser", "0.4.0", &["ncl"], "malachite = '0.9'"),
    published("lelwel", "0.10.4", &["llw"], "codespan-reporting = '0.13'"),
    published("beancount-parser-lima", "0.16.3", &["beancount"], BEANCOUNT),
    published("yara-x-parser", "1.24.0", &["yar", "yara", "in"], ""),
    Published {
        logos_version: "0.14",
        ..published("cynic-parser", "0.11.2", &["graphql"], "cynic-parser = '=0.11.2'")
    },
    Published {
        logos_features: ", default-features = false, features = ['export_derive', 'forbid_unsafe']",
        ..published("wasm-wave", "0.264.0", &["wave", "waves"], "")
    },
];

const BENCH: &str = env!("CARGO_MANIFEST_DIR");

/// Leaves a file alone if it is right, so that Cargo has nothing to rebuild.
fn write(path: &Path, text: &str) -> Outcome {
    if fs::read_to_string(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().ok_or("a file needs a folder")?)?;
    Ok(fs::write(path, text)?)
}

fn write_crate(folder: &Path, name: &str, dependencies: &str, root: (&str, &str)) -> Outcome {
    let package = format!("[package]\nname = '{name}'\nedition = '2024'");
    write(&folder.join("Cargo.toml"), &format!("{package}\n[dependencies]\n{dependencies}\n"))?;
    write(&folder.join("src").join(root.0), root.1)
}

/// The item of `file` whose first line begins with `start`, with its attributes.
fn excerpt(file: &Path, start: &str) -> Outcome<String> {
    let text = fs::read_to_string(file)?;
    let lines: Vec<&str> = text.lines().collect();
    let at = lines.iter().position(|line| line.starts_with(start));
    let at = at.ok_or_else(|| format!("{} has no `{start}`", file.display()))?;
    let attributes = lines[..at].iter().rev().take_while(|line| line.starts_with('#')).count();
    let is_last = |line: &&str| *line == "}" || !line.starts_with(' ') && line.ends_with(';');
    let length = lines[at..].iter().position(is_last).unwrap_or(0);
    Ok(lines[at - attributes..=at + length].join("\n"))
}

fn library(name: &str, source: &Path) -> Outcome<String> {
    let folder = Path::new(BENCH).join("crates");
    let mut text = String::from("#![allow(warnings)]\n");
    for line in fs::read_to_string(folder.join(name.replace('-', "_") + ".rs"))?.lines() {
        match line.trim().strip_prefix("//@ ").and_then(|rest| rest.split_once(' ')) {
            Some((file, start)) => writeln!(text, "{}", excerpt(&source.join(file), start)?)?,
            None => writeln!(text, "{}", line.replace("$SRC", &source.to_string_lossy()))?,
        }
    }
    Ok(text + &fs::read_to_string(folder.join("visit.rs"))?)
}

/// Builds the program for some crates, and runs it on the files in `folders`, or else on those
/// that each crate was published with.
fn measure(
    work: &Path,
    crates: &[Published],
    sources: &[PathBuf],
    folders: &[PathBuf],
) -> Outcome<String> {
    let ours = format!("package = 'lexgen-logos', path = '{BENCH}/../../lexgen-logos'");
    let (mut members, mut table, mut list) = (String::new(), String::new(), String::new());
    for (published, source) in crates.iter().zip(sources) {
        let (name, code) = (published.name, library(published.name, &source.join("src"))?);
        write!(table, "({name:?}, [")?;
        let theirs = format!("version = '{}'", published.logos_version);
        for (side, logos) in [("logos", &theirs), ("lexgen", &ours)] {
            let member = format!("{}_on_{side}", name.replace('-', "_"));
            let logos = format!("logos = {{ {logos}{} }}", published.logos_features);
            let dependencies = format!("{logos}\n{}", published.dependencies);
            write_crate(&work.join(&member), &member, &dependencies, ("lib.rs", &code))?;
            writeln!(members, "{member} = {{ path = '{member}' }}")?;
            write!(table, "({member}::count, {member}::describe), ")?;
        }
        table += "]),\n";
        let mut paths = Vec::new();
        for folder in if folders.is_empty() { std::slice::from_ref(source) } else { folders } {
            inputs::collect(folder, published.extensions, &mut paths)?;
        }
        paths.iter().try_for_each(|path| writeln!(list, "{name} {}", path.display()))?;
    }
    let main = fs::read_to_string(Path::new(BENCH).join("crates/main.rs"))?;
    let main = main.replace("$BENCH", BENCH).replace("/* CRATES */", &table);
    write_crate(work, "race", &(members + "[workspace]"), ("main.rs", &main))?;
    write(&work.join("files.txt"), &list)?;
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--release", "--target-dir", "../target", "--manifest-path"])
        .arg(work.join("Cargo.toml"))
        .current_dir(work)
        .stdin(fs::File::open(work.join("files.txt"))?)
        .stderr(std::process::Stdio::inherit())
        .output()?;
    output.status.success().then_some(()).ok_or("the published crates could not be compared")?;
    Ok(String::from_utf8(output.stdout)?)
}

pub fn report(folders: &[PathBuf]) -> Outcome<Vec<Row>> {
    let work = Path::new(BENCH).join("target/crates");
    let mut wanted = String::new();
    CRATES.iter().try_for_each(|it| writeln!(wanted, "{} = '={}'", it.name, it.version))?;
    write_crate(&work.join("sources"), "sources", &(wanted + "[workspace]"), ("lib.rs", ""))?;
    let metadata = inputs::Metadata::of(&work.join("sources"))?;
    let sources = CRATES.iter().map(|it| metadata.folder(it.name)).collect::<Outcome<Vec<_>>>()?;
    let folders = folders.iter().map(std::path::absolute).collect::<Result<Vec<_>, _>>()?;

    // Cargo would give one crate's features of logos to all that are built with it.
    let usual = CRATES.partition_point(|it| it.logos_features.is_empty());
    let lines = measure(&work.join("usual"), &CRATES[..usual], &sources[..usual], &folders)?
        + &measure(&work.join("other"), &CRATES[usual..], &sources[usual..], &folders)?;
    println!("| crate | files | KB | logos, MB/s | `lexgen-logos` |\n|---|--:|--:|--:|--:|");
    let (mut rows, mut product) = (Vec::new(), 1.0);
    for (name, figures) in lines.lines().filter_map(|line| line.split_once(' ')) {
        let figures = figures.split(' ').map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        let [files, size, logos, ours] = figures[..] else { return Err("a line is short".into()) };
        let (kilobytes, speed, ratio) = (size / 1e3, size / 1e6 / logos, logos / ours);
        println!("| {name} | {files} | {kilobytes:.0} | {speed:.0} | {ratio:.2} |");
        rows.push(Row { workload: name.to_owned(), ratios: vec![("simd", ratio), ("logos", 1.0)] });
        product *= ratio;
    }
    println!("| geometric mean | | | | {:.2} |", product.powf(1.0 / rows.len() as f64));
    Ok(rows)
}
