//! Copies the files of `runtime` that a lexer needs into its private module.

use super::reachable::reachable;
use super::template::Template;
use std::fmt::Write;

struct File {
    /// From the `runtime` folder, without the extension.
    path: &'static str,
    text: &'static str,
    /// The template's feature that needs it, unless every lexer does.
    feature: Option<&'static str>,
}

macro_rules! files {
    ($($path:literal $(if $feature:literal)?,)*) => {
        /// Sorted, so that each folder's files stand together.
        const FILES: &[File] = &[$(File {
            path: $path,
            text: include_str!(concat!("../runtime/", $path, ".rs")),
            feature: [$(Some($feature),)? None][0],
        },)*];
    };
}

files! {
    "actions/buffered" if "main",
    "actions/driver",
    "actions/emitted" if "emit",
    "actions/optional_traits" if "tracked",
    "actions/output" if "echo",
    "actions/trace" if "debug",
    "actions/value",
    "bulk/collector" if "bulk",
    "bulk/guess" if "parallel",
    "bulk/parallel" if "parallel",
    "bulk/point" if "parallel",
    "bulk/tokens" if "bulk",
    "capture_table" if "captures",
    "engines/batch_portable" if "blocks",
    "engines/block_size" if "blocks",
    "engines/blocks" if "blocks",
    "engines/engine",
    "engines/keywords" if "keywords",
    "engines/lanes" if "blocks",
    "engines/one_lane" if "blocks",
    "engines/runs_portable" if "direct",
    "engines/textbook",
    "error",
    "grammar",
    "input/buffer" if "tracked",
    "input/entries" if "history",
    "input/feed" if "streams",
    "input/history" if "history",
    "input/lookahead" if "streams",
    "input/reader" if "reader",
    "input/window" if "streams",
    "keyword_table" if "keywords",
    "matcher/captures" if "captures",
    "matcher/context",
    "matcher/failures",
    "matcher/longest",
    "matcher/search",
    "scanner/checkpoint",
    "scanner/control",
    "scanner/cursor",
    "scanner/filter" if "copies_runs",
    "scanner/lines",
    "scanner/matched" if "captures",
    "scanner/mode_stack",
    "scanner/progress",
    "scanner/scan",
    "scanner/tracked" if "tracked",
    "scanner/tracking",
    "scanner/word",
    "simd/batches" if "vector_blocks",
    "simd/neon" if "vectors",
    "simd/runs" if "vector_runs",
    "simd/x86" if "vectors",
    "storage/heap" if "alloc",
    "storage/inline" if "no_alloc",
    "unpack" if "packs",
}

/// The line that opens a file's module. For `simd` it does what that folder's `mod.rs` does.
fn declaration(path: &str, name: &str) -> String {
    const X86: &str = r#"all(target_arch = "x86_64", target_feature = "sse2")"#;
    const NEON: &str =
        r#"all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")"#;
    let portable = match path {
        "simd/x86" => return format!("#[cfg({X86})]\npub mod vectors {{"),
        "simd/neon" => return format!("#[cfg({NEON})]\npub mod vectors {{"),
        "simd/batches" => "batch_portable",
        "simd/runs" => "runs_portable",
        _ => return format!("pub mod {name} {{"),
    };
    format!(
        "#[cfg(not(any({X86}, {NEON})))]\npub use super::engines::{portable} as {name};\n\
         #[cfg(any({X86}, {NEON}))]\npub mod {name} {{"
    )
}

impl File {
    fn folder(&self) -> Option<&'static str> {
        self.path.split_once('/').map(|(folder, _)| folder)
    }

    /// Its types are part of the generated API.
    fn is_public(&self) -> bool {
        matches!(self.path, "error" | "bulk/tokens")
    }

    /// Without what only a reader of this repository needs.
    fn lines(&self, has_diagnostics: bool) -> Vec<&'static str> {
        let keeps_docs = self.is_public() || self.path == "input/history";
        let mut is_in_diagnostic = false;
        let is_code = |line: &&str| {
            let line = line.trim_start();
            is_in_diagnostic |= !has_diagnostics && line.starts_with("#[diagnostic::");
            if is_in_diagnostic {
                is_in_diagnostic = !line.ends_with(']');
                return false;
            }
            match line.strip_prefix("//") {
                Some(comment) if comment.starts_with('/') => keeps_docs,
                Some(comment) => {
                    comment.starts_with(" SAFETY") || comment.starts_with(" Only with ")
                }
                None => !line.is_empty(),
            }
        };
        self.text.lines().filter(is_code).collect()
    }

    fn write(&self, text: &mut String, code: &str) {
        let name = self.path.rsplit('/').next().unwrap_or_default();
        let root = "super::".repeat(1 + usize::from(self.folder().is_some()));
        _ = writeln!(text, "{}", declaration(self.path, name));
        let (attributes, code) = code.split_at(if code.starts_with("#![") {
            code.find('\n').unwrap_or(0) + 1
        } else {
            0
        });
        // The constant uses the import, whatever is left of the file.
        _ = writeln!(text, "{attributes}use {root}prelude::*; const _: Option<()> = None;");
        // In edition 2015 a `use` path begins at the crate's root.
        let code = code.replace("use core::", "use crate::runtime::core::");
        text.push_str(&code.replace("crate::runtime::", &root).replace("    ", "\t"));
        text.push_str("}\n");
    }
}

/// `roots` is the code that uses the runtime.
pub fn write(text: &mut String, template: &Template, roots: &[&str]) {
    let is_needed = |file: &&File| file.feature.is_none_or(|feature| template.has(feature));
    let needed: Vec<&File> = FILES.iter().filter(is_needed).collect();
    let lines =
        needed.iter().map(|file| (file.lines(template.has("diagnostics")), file.is_public()));
    let (attributes, lines): (Vec<String>, Vec<_>) = lines.map(take_inner_attributes).unzip();
    let reached = reachable(&lines, roots, &|feature| template.has(feature));
    let files = needed.into_iter().zip(attributes).zip(reached).filter(|it| !it.1.is_empty());
    write_files(
        text,
        &files.map(|((file, attributes), code)| (file, attributes + &code)).collect::<Vec<_>>(),
    );
}

/// A file has at most one line of them, and that comes first.
fn take_inner_attributes((mut lines, is_public): (Vec<&str>, bool)) -> (String, (Vec<&str>, bool)) {
    let attributes =
        if lines[0].starts_with("#![") { format!("{}\n", lines.remove(0)) } else { String::new() };
    (attributes, (lines, is_public))
}

/// The scanning code of `scanner::plain`, for a library that its lexers share.
#[cfg(feature = "logos")]
pub fn shared_copy(has_allocator: bool, has_vectors: bool) -> String {
    const PLAIN: File = File {
        path: "scanner/plain",
        text: include_str!("../runtime/scanner/plain.rs"),
        feature: None,
    };
    let is_needed = |file: &&File| match file.folder() {
        Some("storage") => (file.path == "storage/heap") == has_allocator,
        Some("simd") => has_vectors,
        Some(folder) => folder == "engines" || folder == "matcher" && file.feature.is_none(),
        None => matches!(file.path, "grammar" | "keyword_table"),
    };
    let mut text = String::new();
    let files = FILES.iter().filter(is_needed).chain([&PLAIN]);
    write_files(
        &mut text,
        &files.map(|file| (file, file.lines(false).join("\n") + "\n")).collect::<Vec<_>>(),
    );
    text
}

fn write_files(text: &mut String, needed: &[(&File, String)]) {
    for files in needed.chunk_by(|a, b| a.0.folder() == b.0.folder()) {
        text.push('\n');
        let folder = files[0].0.folder();
        text.extend(folder.map(|folder| format!("pub mod {folder} {{\n")));
        for (file, code) in files {
            file.write(text, code);
        }
        text.extend(folder.map(|_| "}\n"));
    }
}
