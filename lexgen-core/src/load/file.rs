//! Loads a spec from a file.

use super::{LintPass, LoadedFrom, NO_LINTS};
use crate::analysis::lints::build_findings;
use crate::compile::Automaton;
use crate::diagnostic::Diagnostic;
use crate::emit;
use crate::source::Source;
use crate::spec::Spec;
use crate::syntax::lex::{self, OutputOptions, Overrides};

/// This is enough for the deepest pattern and the deepest code allowed, even unoptimized.
const STACK_SIZE: usize = 64 << 20;

/// A spec that was read from a file. Its diagnostics are in source order, at the levels that the
/// spec asks for.
pub type Loaded = LoadedFrom<Source>;

/// Runs `work` on a thread whose stack is large enough to load any spec.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

impl Loaded {
    pub fn new(source: Source, spec: Spec, diagnostics: Vec<Diagnostic>) -> Self {
        let mut loaded = LoadedFrom { source, spec, diagnostics };
        loaded.apply_lint_levels();
        loaded
    }

    /// Parses the contents of a `.l` file.
    pub fn from_lex(name: &str, saved: &[u8], overrides: &Overrides) -> Self {
        let (loaded, _) = Self::from_lex_files(&[(name, saved)], overrides);
        loaded
    }

    /// Parses several `.l` files as one, each given as its name and its contents. It also returns
    /// what they ask of the command that builds them.
    pub fn from_lex_files(
        files: &[(impl AsRef<str>, impl AsRef<[u8]>)],
        overrides: &Overrides,
    ) -> (Self, OutputOptions) {
        let (source, encoding_error) = Source::join(files);
        let (spec, output_options, mut diagnostics) = lex::parse(&source, overrides);
        // If a file could not be decoded, the other errors may come from the missing text.
        if let Some(error) = encoding_error {
            diagnostics = vec![error];
        }
        (Loaded::new(source, spec, diagnostics), output_options)
    }

    pub fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
        self.apply_lint_levels();
    }

    /// Tells whether the spec has a mistake or a denied lint.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Returns the automaton, unless the spec has errors other than denied lints.
    pub fn compile_and_lint(
        &mut self,
        lints: LintPass,
        progress: &dyn Fn(usize),
    ) -> Option<Automaton> {
        let mut automaton = None;
        if !self.has_mistakes() {
            automaton = self.compile_sound_rules(lints, progress);
        }
        self.apply_lint_levels();
        if self.has_mistakes() { None } else { automaton }
    }

    /// Does what `compile_and_lint` does, with no lints.
    pub fn compile(&mut self, progress: &dyn Fn(usize)) -> Option<Automaton> {
        self.compile_and_lint(NO_LINTS, progress)
    }

    /// Returns the Rust file for a `.l` file, and its automaton, unless there are errors.
    pub fn generate(&mut self, progress: &dyn Fn(usize)) -> Option<(String, Automaton)> {
        if let Some(evidence) = self.spec.c_evidence {
            let message = "this file's code is C, and lexgen builds only Rust actions";
            let help = "keep the patterns and rewrite the code as the porting guide, \
                docs/from-flex.md, shows; `lexgen run` and `lexgen check` take the file as it is";
            self.diagnostics = vec![Diagnostic::error(evidence, message).help(help)];
            return None;
        }
        self.require_token_type();
        let automaton = self.compile_and_lint(build_findings, progress)?;
        if self.has_errors() {
            return None;
        }
        let text = emit::file::write(&self.source, &self.spec, &automaton);
        Some((text, automaton))
    }
}
