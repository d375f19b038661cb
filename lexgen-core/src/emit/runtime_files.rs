//! Copies the files of `runtime` that a lexer needs into its private module.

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
    "matcher/captures" if "captures",
    "matcher/context",
    "matcher/failures",
    "matcher/longest",
    "matcher/search",
    "scanner/checkpoint",
    "scanner/control",
    "scanner/cursor",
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
}

/// The line that opens a file's module. For `simd` it does what that folder's `mod.rs` does.
fn declaration(path: &str, name: &str, indent: &str) -> String {
    const X86: &str = r#"all(target_arch = "x86_64", target_feature = "sse2")"#;
    const NEON: &str =
        r#"all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")"#;
    let portable = match path {
        "simd/x86" => return format!("#[cfg({X86})]\n{indent}pub mod vectors {{"),
        "simd/neon" => return format!("#[cfg({NEON})]\n{indent}pub mod vectors {{"),
        "simd/batches" => "batch_portable",
        "simd/runs" => "runs_portable",
        _ => return format!("pub mod {name} {{"),
    };
    format!(
        "#[cfg(not(any({X86}, {NEON})))]\n{indent}pub use super::engines::{portable} as {name};\n\
         {indent}#[cfg(any({X86}, {NEON}))]\n{indent}pub mod {name} {{"
    )
}

impl File {
    fn folder(&self) -> Option<&'static str> {
        self.path.split_once('/').map(|(folder, _)| folder)
    }

    fn write(&self, text: &mut String, has_diagnostics: bool) {
        let name = self.path.rsplit('/').next().unwrap_or_default();
        let depth = 1 + usize::from(self.folder().is_some());
        let (root, indent) = ("super::".repeat(depth), "    ".repeat(depth));
        _ = writeln!(text, "{indent}{}", declaration(self.path, name, &indent));
        // In edition 2015 a `use` path begins at the crate's root.
        let code = self.text.replace("use core::", "use crate::runtime::core::");
        let mut is_in_diagnostic = false;
        for line in code.replace("crate::runtime::", &root).lines() {
            is_in_diagnostic |= !has_diagnostics && line.trim_start().starts_with("#[diagnostic::");
            if is_in_diagnostic {
                is_in_diagnostic = !line.ends_with(']');
            } else if line.is_empty() {
                text.push('\n');
            } else {
                text.extend([&indent, "    ", line, "\n"]);
            }
        }
        _ = writeln!(text, "\n{indent}    use {root}prelude::*;");
        _ = writeln!(text, "{indent}}}");
    }
}

pub fn write(text: &mut String, template: &Template) {
    let is_needed = |file: &&File| file.feature.is_none_or(|feature| template.has(feature));
    let needed: Vec<&File> = FILES.iter().filter(is_needed).collect();
    write_files(text, &needed, template.has("diagnostics"));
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
        None => file.path == "grammar",
    };
    let mut text = String::new();
    write_files(&mut text, &Vec::from_iter(FILES.iter().filter(is_needed).chain([&PLAIN])), false);
    text
}

fn write_files(text: &mut String, needed: &[&File], has_diagnostics: bool) {
    for files in needed.chunk_by(|a, b| a.folder() == b.folder()) {
        text.push('\n');
        let folder = files[0].folder();
        text.extend(folder.map(|folder| format!("    pub mod {folder} {{\n")));
        for file in files {
            file.write(text, has_diagnostics);
        }
        text.extend(folder.map(|_| "    }\n"));
    }
}
