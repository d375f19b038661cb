//! The texts to measure on: the files given, or else real code from crates.

use crate::Outcome;
use std::path::{Path, PathBuf};
use std::process::Command;

const LUA: &str = "lua-5.4.9";

pub struct Input {
    /// The file extension that chose the rules.
    pub kind: String,
    pub name: String,
    pub text: String,
}

/// JSON files are measured one by one; other files of one kind are joined.
pub fn given(paths: &[PathBuf]) -> Outcome<Vec<Input>> {
    let mut inputs: Vec<Input> = Vec::new();
    for path in paths {
        let bytes = std::fs::read(path)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let text = String::from_utf8_lossy(&bytes).into_owned();
        let extension = path.extension().and_then(|extension| extension.to_str());
        let kind = extension
            .filter(|kind| ["c", "h", "rs", "json", "sql", "toml", "log"].contains(kind))
            .unwrap_or("txt")
            .to_owned();
        match inputs.iter_mut().find(|input| input.kind == kind && kind != "json") {
            Some(input) => {
                input.text += &text;
                input.name = format!("*.{kind}");
            }
            None => inputs.push(Input {
                kind,
                name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
                text,
            }),
        }
    }
    Ok(inputs)
}

/// What Cargo says of a package and its dependencies, which it downloads.
pub struct Metadata {
    text: String,
    value: serde_json::Value,
}

impl Metadata {
    pub fn of(package: &Path) -> Outcome<Self> {
        let output = Command::new(env!("CARGO"))
            .args(["metadata", "--format-version", "1", "--manifest-path"])
            .arg(package.join("Cargo.toml"))
            .output()?;
        let value = serde_json::from_slice(&output.stdout).map_err(|_| {
            format!("cargo metadata failed: {}", String::from_utf8_lossy(&output.stderr))
        })?;
        Ok(Metadata { text: String::from_utf8(output.stdout)?, value })
    }

    fn manifests(&self) -> impl Iterator<Item = PathBuf> {
        let packages = self.value["packages"].as_array().into_iter().flatten();
        packages.filter_map(|package| Some(package["manifest_path"].as_str()?.into()))
    }

    /// Where the newest version of a dependency is.
    pub fn folder(&self, name: &str) -> Outcome<PathBuf> {
        let find = || {
            let package =
                self.value["packages"].as_array()?.iter().rfind(|it| it["name"] == name)?;
            Some(Path::new(package["manifest_path"].as_str()?).parent()?.to_owned())
        };
        Ok(find().ok_or(format!("no crate {name}"))?)
    }
}

/// Lua's C source, `SQLite`'s source and header, syn's Rust, the SQL that squawk tests its parser
/// on, and these crates' manifests and Cargo's own description of them.
pub fn defaults() -> Outcome<Vec<Input>> {
    let metadata = Metadata::of(Path::new(env!("CARGO_MANIFEST_DIR")))?;
    let sqlite = metadata.folder("libsqlite3-sys")?.join("sqlite3");
    let mut paths = vec![sqlite.join("sqlite3.h")];
    collect(&metadata.folder("lua-src")?.join(LUA), &["c"], &mut paths)?;
    collect(&metadata.folder("syn")?.join("src"), &["rs"], &mut paths)?;
    collect(&metadata.folder("squawk-parser")?, &["sql"], &mut paths)?;
    paths.extend(metadata.manifests());
    let mut inputs = given(&paths)?;
    // As a header does, it gets one row and not all those of C.
    let text = String::from_utf8_lossy(&std::fs::read(sqlite.join("sqlite3.c"))?).into_owned();
    inputs.push(Input { kind: "h".to_owned(), name: "sqlite3.c".to_owned(), text });
    let (kind, name) = ("json".to_owned(), "cargo metadata".to_owned());
    inputs.push(Input { kind, name, text: metadata.text });
    Ok(inputs)
}

/// Leaves out folders of generated code.
pub fn collect(folder: &Path, extensions: &[&str], paths: &mut Vec<PathBuf>) -> Outcome {
    let mut entries =
        std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    entries.sort();
    for path in entries {
        if path.is_dir() && !path.ends_with("gen") {
            collect(&path, extensions, paths)?;
        } else if path.extension().is_some_and(|own| extensions.iter().any(|it| own == *it)) {
            paths.push(path);
        }
    }
    Ok(())
}

/// Cuts after `ending`, into pieces of at least these sizes in turn.
pub fn cut<'t>(mut text: &'t str, ending: &str, sizes: &[usize]) -> Vec<&'t str> {
    let mut pieces = Vec::new();
    for &size in sizes.iter().cycle() {
        let Some((at, _)) = text.match_indices(ending).find(|(at, _)| *at >= size) else { break };
        let (piece, rest) = text.split_at(at + ending.len());
        pieces.push(piece);
        text = rest;
    }
    pieces.push(text);
    pieces
}

/// Without the white space between tokens.
pub fn minified(json: &str) -> String {
    let (mut in_string, mut is_escaped) = (false, false);
    let keeps = |character: &char| {
        in_string ^= *character == '"' && !is_escaped;
        is_escaped = *character == '\\' && !is_escaped;
        in_string || !character.is_ascii_whitespace()
    };
    json.chars().filter(keeps).collect()
}
