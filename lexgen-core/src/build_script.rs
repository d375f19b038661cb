//! Compiles a `.l` file from a Cargo build script.

use crate::Engine;
use crate::escape::one_line;
use crate::load::{Loaded, with_deep_stack};
use crate::output_file::write_whole;
use crate::syntax::lex::Overrides;
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// Compiles `NAME.l` to `NAME.rs` in Cargo's `OUT_DIR`, with the file's own options.
///
/// It tells Cargo to rerun the build script when the file changes, and passes warnings on.
///
/// # Errors
///
/// If the file has mistakes or cannot be read, the output cannot be written, or another file has
/// been compiled to the same output.
pub fn build(spec: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new().build(spec)
}

/// Compiles `.l` files with settings that win over the files' own options.
///
/// ```no_run
/// use lexgen_core::{Builder, Engine};
///
/// Builder::new().engine(Engine::Direct).safe(true).build("src/json.l")?;
/// # Ok::<(), lexgen_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    overrides: Overrides,
    deny_warnings: bool,
    out_dir: Option<PathBuf>,
    out_file: Option<PathBuf>,
}

impl Builder {
    /// A builder that changes no option.
    pub fn new() -> Self {
        Builder::default()
    }

    /// Chooses the engine.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.overrides.engine = Some(engine);
        self
    }

    /// Leaves all `unsafe` out of the generated code, as `%option safe` does.
    pub fn safe(mut self, safe: bool) -> Self {
        self.overrides.safe = safe;
        self
    }

    /// Allows `unsafe` vector code, as `%option simd` does.
    pub fn simd(mut self, simd: bool) -> Self {
        self.overrides.simd = simd;
        self
    }

    /// Ignores letter case in patterns, as `%option caseless` does.
    pub fn case_insensitive(mut self, case_insensitive: bool) -> Self {
        self.overrides.case_insensitive = case_insensitive;
        self
    }

    /// Sets the most DFA states allowed, 250,000 by default. The other limits scale with it.
    pub fn max_states(mut self, max_states: usize) -> Self {
        self.overrides.max_states = Some(max_states);
        self
    }

    /// Makes any warning fail the build.
    pub fn deny_warnings(mut self, deny_warnings: bool) -> Self {
        self.deny_warnings = deny_warnings;
        self
    }

    /// Writes into this folder in place of `OUT_DIR`.
    pub fn out_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// Names the output in place of `NAME.rs`. The path counts from the output folder, and folders
    /// in it are created.
    pub fn out_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.out_file = Some(path.into());
        self
    }

    /// Does what [`build`] does, with these settings.
    ///
    /// # Errors
    ///
    /// As for [`build`].
    pub fn build(&self, spec: impl AsRef<Path>) -> Result<(), Error> {
        let spec = spec.as_ref();
        let name = display_name(spec);
        println!("cargo:rerun-if-changed={name}");
        let saved =
            std::fs::read(spec).map_err(|error| Error(format!("cannot read {name}: {error}")))?;
        let output = self.output_path(spec)?;
        let generated = with_deep_stack(|| self.generate(&name, &saved));
        let text =
            generated.map_err(|error| Error(format!("cannot start a thread: {error}")))??;
        if let (Some(_), Some(folder)) = (&self.out_file, output.parent()) {
            std::fs::create_dir_all(folder).map_err(|error| Error::unwritable(&output, &error))?;
        }
        write_once(spec, &output, &text)
    }

    fn output_path(&self, spec: &Path) -> Result<PathBuf, Error> {
        let cargo_folder = std::env::var_os("OUT_DIR").map(PathBuf::from);
        let Some(folder) = self.out_dir.clone().or(cargo_folder) else {
            let message =
                "OUT_DIR is not set: call this from a build script, or set `Builder::out_dir`";
            return Err(Error(message.to_owned()));
        };
        let default_name = Path::new(spec.file_name().unwrap_or_default()).with_extension("rs");
        Ok(folder.join(self.out_file.as_ref().unwrap_or(&default_name)))
    }

    /// Returns the lexer's code, and passes the warnings on to Cargo.
    fn generate(&self, name: &str, saved: &[u8]) -> Result<String, Error> {
        let mut loaded = Loaded::from_lex(name, saved, &self.overrides);
        let generated = loaded.generate(&|_| {});
        let is_denied = self.deny_warnings && !loaded.diagnostics.is_empty();
        let report = loaded.source.render(&loaded.diagnostics, false);
        let report = report.trim_end();
        match generated {
            Some((text, _)) if !is_denied => {
                for line in report.lines() {
                    println!("cargo:warning={line}");
                }
                Ok(text)
            }
            _ => Err(Error(format!("cannot build {name}\n\n{report}"))),
        }
    }
}

fn display_name(path: &Path) -> String {
    one_line(&path.to_string_lossy())
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// A spec that this process has compiled.
struct BuiltSpec {
    canonical_path: PathBuf,
    /// This is the path as the build script gave it.
    name: String,
}

/// Writes `output`, unless this process has written it for another spec.
fn write_once(spec: &Path, output: &Path, text: &str) -> Result<(), Error> {
    /// This maps the canonical path of each output to the spec that it came from.
    static WRITTEN: Mutex<BTreeMap<PathBuf, BuiltSpec>> = Mutex::new(BTreeMap::new());
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let current = BuiltSpec { canonical_path: canonical(spec), name: display_name(spec) };
    if let Some(earlier) = written.get(&canonical(output)) {
        if output.exists() && earlier.canonical_path != current.canonical_path {
            return Err(Error(format!(
                "{} and {} would both be written to {}; \
                name one of the outputs with `Builder::out_file`",
                earlier.name,
                current.name,
                display_name(output)
            )));
        }
    }
    write_whole(output, text).map_err(|error| Error::unwritable(output, &error))?;
    // The output has a canonical path only now that it exists.
    written.insert(canonical(output), current);
    Ok(())
}

/// Why a lexer could not be built. `Debug` shows the full diagnostics, as `Display` does, so a
/// build script's `main` can simply return it.
pub struct Error(String);

impl Error {
    fn unwritable(output: &Path, cause: &std::io::Error) -> Error {
        Error(format!("cannot write {}: {cause}", display_name(output)))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
