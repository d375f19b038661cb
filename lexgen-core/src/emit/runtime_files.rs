//! Copies the files of `runtime` that a lexer needs into its private module, each whole and as it
//! is written.

use super::features::{Feature, Features};
use std::fmt::Write;

struct File {
    /// The path within the `runtime` folder, without the extension.
    path: &'static str,
    text: &'static str,
    need: Need,
}

/// Which lexers need a file.
#[derive(Clone, Copy)]
enum Need {
    Always,
    With(Feature),
    Without(Feature),
}

macro_rules! files {
    ($($path:literal $need:ident $(($feature:ident))?,)*) => {
        &[$(File {
            path: $path,
            text: include_str!(concat!("../runtime/", $path, ".rs")),
            need: Need::$need $((Feature::$feature))?,
        },)*]
    };
}

/// The files that find a match. A library of lexers shares one copy of them.
const MATCHING: &[File] = files! {
    "capture_table" With(Captures),
    "engines/boundaries" Always,
    "engines/engine" Always,
    "engines/keywords" With(Keywords),
    "engines/runs_portable" Always,
    "engines/textbook" Always,
    "grammar" Always,
    "keyword_table" With(Keywords),
    "matcher/captures" With(Captures),
    "matcher/context" Always,
    "matcher/failures" Always,
    "matcher/longest" Always,
    "matcher/search" Always,
    "simd/neon" With(Vectors),
    "simd/runs" With(Vectors),
    "simd/x86" With(Vectors),
    "storage/heap" With(Alloc),
    "storage/inline" Without(Alloc),
    "unpack" With(File),
};

/// The files behind a generated lexer's methods.
const LEXER: &[File] = files! {
    // These two define a macro, which must come before its uses.
    "hints_dropped" Without(Hints),
    "hints_kept" With(Hints),
    "actions/buffered" With(Main),
    "actions/driver" Always,
    "actions/emitted" With(Emit),
    "actions/optional_traits" With(Tracked),
    "actions/output" With(Echo),
    "actions/trace" With(Debug),
    "actions/value" Always,
    "bulk/batch" With(Bulk),
    "bulk/collector" With(Bulk),
    "bulk/guess" With(Parallel),
    "bulk/parallel" With(Parallel),
    "bulk/point" With(Parallel),
    "bulk/tokens" With(Bulk),
    "error" Always,
    "input/buffer" With(Tracked),
    "input/entries" With(History),
    "input/feed" With(Streams),
    "input/history" With(History),
    "input/lookahead" With(Streams),
    "input/reader" With(Reader),
    "input/window" With(Streams),
    "scanner/checkpoint" Always,
    "scanner/control" Always,
    "scanner/cursor" Always,
    "scanner/filter" With(CopiesRuns),
    "scanner/lines" Always,
    "scanner/matched" With(Captures),
    "scanner/mode_stack" Always,
    "scanner/next" Always,
    "scanner/progress" Always,
    "scanner/scan" Always,
    "scanner/sync_cell" Always,
    "scanner/tracked" With(Tracked),
    "scanner/tracking" Always,
};

/// The modules of a generated lexer's private module.
pub fn for_lexer(features: &Features) -> String {
    modules(LEXER, features) + &modules(MATCHING, features)
}

/// The scanning code of `scanner::plain`, for a library whose lexers share it.
#[cfg(feature = "logos")]
pub fn shared_copy(has_allocator: bool, has_vectors: bool) -> String {
    let features = Features::from_switches([
        (Feature::Alloc, has_allocator),
        (Feature::Keywords, true),
        (Feature::Vectors, has_vectors),
    ]);
    modules(files! { "scanner/next" Always, "scanner/plain" Always, }, &features)
        + &modules(MATCHING, &features)
}

/// A module for each file that is needed, within one for its folder. A folder's files must stand
/// together.
fn modules(files: &[File], features: &Features) -> String {
    let needed: Vec<&File> = files.iter().filter(|file| file.is_needed(features)).collect();
    let mut text = String::new();
    for neighbours in needed.chunk_by(|left, right| left.folder() == right.folder()) {
        let modules: String = neighbours.iter().map(|file| file.module()).collect();
        match neighbours[0].folder() {
            Some(folder) => _ = writeln!(text, "\npub mod {folder} {{{modules}}}"),
            None => text.push_str(&modules),
        }
    }
    text
}

impl File {
    fn is_needed(&self, features: &Features) -> bool {
        match self.need {
            Need::Always => true,
            Need::With(feature) => features.has(feature),
            Need::Without(feature) => !features.has(feature),
        }
    }

    fn folder(&self) -> Option<&'static str> {
        self.path.split_once('/').map(|(folder, _)| folder)
    }

    fn module(&self) -> String {
        let declaration = self.declaration();
        let root = if self.folder().is_some() { "super::super" } else { "super" };
        // The user's crate may lack the standard prelude. The import comes last, since a file may
        // begin with inner attributes, and the constant keeps it from being unused.
        let prelude = format!("use {root}::prelude::*; const _: Option<()> = None;");
        format!("\n{declaration} {{\n{}{prelude}\n}}\n", self.text)
    }

    /// What precedes the braces of the file's module. For `simd`, it says what that folder's
    /// `mod.rs` says.
    fn declaration(&self) -> String {
        const X86: &str = r#"all(target_arch = "x86_64", target_feature = "sse2")"#;
        const NEON: &str =
            r#"all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")"#;
        let name = self.path.rsplit('/').next().unwrap_or_default();
        match self.path {
            "simd/x86" => format!("#[cfg({X86})]\npub mod vectors"),
            "simd/neon" => format!("#[cfg({NEON})]\npub mod vectors"),
            "simd/runs" => format!(
                "#[cfg(not(any({X86}, {NEON})))]\npub use super::engines::runs_portable as runs;\n\
                 #[cfg(any({X86}, {NEON}))]\npub mod runs"
            ),
            _ => format!("pub mod {name}"),
        }
    }
}
