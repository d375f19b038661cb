//! Writes a published crate as a package of its own, on one implementation of logos's API.
//!
//! A crate with a file in `crates/parsers` is copied whole, and that file joins it as a module. For
//! one with a file in `crates/lexers`, that file is the library, and takes the lexer's source as a
//! module. There `$SRC` is the published `src` folder, and a line `//@ FILE START` stands for the
//! item of that file which begins so.

use super::BENCH;
use super::published::{Extent, Published};
use crate::Outcome;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use toml::{Table, Value};

/// What stands behind the name `logos`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Implementation {
    Logos,
    Lexgen,
    /// `lexgen-logos`, with its matches taken from a recorded list.
    Replay,
    /// A second build on logos, which shows how much two identical builds differ.
    LogosAgain,
}

impl Implementation {
    pub fn name(self) -> &'static str {
        match self {
            Implementation::Logos => "logos",
            Implementation::Lexgen => "lexgen",
            Implementation::Replay => "replay",
            Implementation::LogosAgain => "again",
        }
    }
}

/// Leaves a file alone if it is right, so that Cargo has nothing to rebuild.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Outcome {
    if fs::read(path).is_ok_and(|old| old == contents.as_ref()) {
        return Ok(());
    }
    fs::create_dir_all(path.parent().ok_or("a file needs a folder")?)?;
    Ok(fs::write(path, contents)?)
}

/// Copies a folder, but for the files with these names.
fn copy(from: &Path, to: &Path, left_out: &[&str]) -> Outcome {
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        if left_out.iter().any(|name| entry.file_name() == *name) {
            continue;
        }
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy(&entry.path(), &target, &[])?;
        } else {
            write(&target, fs::read(entry.path())?)?;
        }
    }
    Ok(())
}

fn read_own(name: &str) -> Outcome<String> {
    Ok(fs::read_to_string(Path::new(BENCH).join("crates").join(name))?)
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

fn lexer_library(published: &Published, source: &Path) -> Outcome<String> {
    let mut text = String::new();
    for line in read_own(&format!("lexers/{}.rs", published.identifier()))?.lines() {
        match line.trim().strip_prefix("//@ ").and_then(|rest| rest.split_once(' ')) {
            Some((file, start)) => writeln!(text, "{}", excerpt(&source.join(file), start)?)?,
            None => writeln!(text, "{}", line.replace("$SRC", &source.to_string_lossy()))?,
        }
    }
    let visit = read_own("visit.rs")?;
    Ok(format!(
        "{text}{visit}workload!(on_lexer, each);\npub mod bench {{ pub use super::on_lexer; }}\n"
    ))
}

fn whole_library(published: &Published, source: &Path) -> Outcome<String> {
    let root = fs::read_to_string(source.join("lib.rs"))?;
    let own = read_own(&format!("parsers/{}.rs", published.identifier()))?;
    let visit = read_own("visit.rs")?;
    let workloads = "workload!(on_lexer, each);\nworkload!(on_parser, parse);";
    Ok(format!(
        "{root}\n#[allow(warnings, missing_docs)]\npub mod bench {{\n{own}{visit}{workloads}\n}}\n"
    ))
}

/// Whether the published crate in `source` asks for a logos before 0.16.
pub fn has_older_logos(source: &Path) -> Outcome<bool> {
    let manifest: Table = fs::read_to_string(source.join("Cargo.toml"))?.parse()?;
    let version = manifest["dependencies"]["logos"]["version"].as_str().unwrap_or_default();
    Ok(!version.contains("0.16"))
}

/// Writes a package with the name of `folder`. `source` is the published crate's folder.
pub fn write_package(
    folder: &Path,
    published: &Published,
    source: &Path,
    implementation: Implementation,
) -> Outcome {
    let original: Table = fs::read_to_string(source.join("Cargo.toml"))?.parse()?;
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let edition = &original["package"]["edition"];
    let mut manifest: Table = format!(
        "package = {{ name = '{name}', edition = {edition}, build = false, autobins = false }}\n\
        lints.rust.warnings = 'allow'"
    )
    .parse()?;
    let (mut dependencies, library) = match published.extent {
        Extent::Lexer(needs) => (needs.parse()?, lexer_library(published, &source.join("src"))?),
        Extent::Parser => {
            copy(source, folder, &["Cargo.toml", "src", "tests", "examples", "benches"])?;
            copy(&source.join("src"), &folder.join("src"), &["lib.rs"])?;
            if let Some(features) = original.get("features") {
                manifest.insert("features".to_owned(), features.clone());
            }
            let own: Table = original["dependencies"].clone().try_into()?;
            (own, whole_library(published, &source.join("src"))?)
        }
    };

    // The dependency keeps the features that the crate asks for.
    let mut logos: Table = original["dependencies"]["logos"].clone().try_into()?;
    let replacement = match implementation {
        Implementation::Logos | Implementation::LogosAgain => None,
        Implementation::Lexgen => Some(("lexgen-logos", format!("{BENCH}/../../lexgen-logos"))),
        Implementation::Replay => Some(("replay", "../../../replay".to_owned())),
    };
    if let Some((package, path)) = replacement {
        logos.remove("version");
        logos.insert("package".to_owned(), package.into());
        logos.insert("path".to_owned(), path.into());
    }
    dependencies.insert("logos".to_owned(), Value::Table(logos));
    manifest.insert("dependencies".to_owned(), Value::Table(dependencies));
    write(&folder.join("Cargo.toml"), manifest.to_string())?;
    write(&folder.join("src/lib.rs"), library)
}

/// Writes a copy of `lexgen-logos` in which `crates/tape.rs` stands in for the scanner.
pub fn write_replay(folder: &Path) -> Outcome {
    let repository = Path::new(BENCH).join("../..");
    let source = repository.join("lexgen-logos/src");
    copy(&source, &folder.join("src"), &["lib.rs", "driver.rs"])?;
    write(&folder.join("src/tape.rs"), read_own("tape.rs")?)?;
    // The tape needs `unsafe`, even for a crate that forbids it in its lexer.
    let root = fs::read_to_string(source.join("lib.rs"))?.replace("forbid(", "allow(");
    write(&folder.join("src/lib.rs"), root + "pub mod tape;\n")?;
    let driver = fs::read_to_string(source.join("driver.rs"))?;
    let (head, _) = driver.split_once("fn next_match").ok_or("the driver has no `next_match`")?;
    write(&folder.join("src/driver.rs"), head.to_owned() + &read_own("next_match.rs")?)?;
    let manifest = format!(
        "package = {{ name = 'replay', edition = '2024' }}\n\
        lints.rust.warnings = 'allow'\n\
        features = {{ default = ['export_derive', 'std'], export_derive = [], std = [], forbid_unsafe = [] }}\n\
        dependencies.lexgen-macro = {{ path = '{}', features = ['logos'] }}\n\
        [workspace]\n",
        repository.join("lexgen-macro").display()
    );
    write(&folder.join("Cargo.toml"), manifest)
}
