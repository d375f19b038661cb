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
        let name = shown(spec);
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
        let own_name = Path::new(spec.file_name().unwrap_or_default()).with_extension("rs");
        let output = folder.join(self.out_file.as_ref().unwrap_or(&own_name));
        let unwritable = |error| Error(format!("cannot write {}: {error}", shown(&output)));
        if let Some(folder) = self.out_file.as_ref().and(output.parent()) {
            std::fs::create_dir_all(folder).map_err(unwritable)?;
        }
        write_once(spec, &output, &text)?.map_err(unwritable)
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

fn shown(path: &Path) -> String {
    one_line(&path.to_string_lossy())
}

/// Writes `output`, unless this process has written it for another spec.
fn write_once(spec: &Path, output: &Path, text: &str) -> Result<std::io::Result<()>, Error> {
    /// Each output's true path, with its spec's true path and the name that it was given by.
    static WRITTEN: Mutex<BTreeMap<PathBuf, (PathBuf, String)>> = Mutex::new(BTreeMap::new());
    let true_path = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let earlier = written.get(&true_path(output)).filter(|_| output.exists());
    if let Some((_, first)) = earlier.filter(|earlier| earlier.0 != true_path(spec)) {
        return Err(Error(format!(
            "{first} and {} would both be written to {}; name one of the outputs with `Builder::out_file`",
            shown(spec),
            shown(output)
        )));
    }
    Ok(write_whole(output, text).map(|()| {
        written.insert(true_path(output), (true_path(spec), shown(spec)));
    }))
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
