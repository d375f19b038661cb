//! Compiles a `.l` file from a Cargo build script.

use crate::Engine;
use crate::escape::one_line;
use crate::load::{Loaded, with_deep_stack};
use crate::output_file::write_whole;
use crate::syntax::lex::Overrides;
use std::fmt;
use std::path::{Path, PathBuf};

/// Compiles `NAME.l` to `NAME.rs` in Cargo's `OUT_DIR`, with the file's own options.
///
/// It tells Cargo to rerun the build script when the file changes, and passes warnings on.
///
/// # Errors
///
/// If the file has mistakes or cannot be read, or the output cannot be written.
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

    /// Does what [`build`] does, with these settings.
    ///
    /// # Errors
    ///
    /// As for [`build`].
    pub fn build(&self, spec: impl AsRef<Path>) -> Result<(), Error> {
        let spec = spec.as_ref();
        let name = one_line(&spec.to_string_lossy());
        println!("cargo:rerun-if-changed={name}");
        let saved =
            std::fs::read(spec).map_err(|error| Error(format!("cannot read {name}: {error}")))?;
        let folder =
            self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            Error(
                "OUT_DIR is not set: call this from a build script, or set `Builder::out_dir`"
                    .to_owned(),
            )
        })?;
        let generated = with_deep_stack(|| self.generate(&name, &saved));
        let text =
            generated.map_err(|error| Error(format!("cannot start a thread: {error}")))??;
        let output = folder.join(spec.file_name().unwrap_or_default()).with_extension("rs");
        write_whole(&output, &text).map_err(|error| {
            Error(format!("cannot write {}: {error}", one_line(&output.to_string_lossy())))
        })
    }

    fn generate(&self, name: &str, saved: &[u8]) -> Result<String, Error> {
        let mut loaded = Loaded::from_lex(name, saved, &self.overrides);
        let generated = loaded
            .generate(&|_| {})
            .filter(|_| !self.deny_warnings || loaded.diagnostics.is_empty());
        let report = loaded.source.render(&loaded.diagnostics, false);
        let Some((text, _)) = generated else {
            return Err(Error(format!("cannot build {name}\n\n{}", report.trim_end())));
        };
        for line in report.trim_end().lines() {
            println!("cargo:warning={line}");
        }
        Ok(text)
    }
}

/// Why a lexer could not be built. `Debug` shows the full diagnostics, as `Display` does, so a
/// build script's `main` can simply return it.
pub struct Error(String);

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
