//! A spec file on its way through the pipeline, gathering diagnostics.

use crate::compile::{Automaton, compile};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::spec::Spec;
use crate::syntax::lex::{self, OutputOptions, Overrides};
use crate::syntax::mistakes;
use crate::{analysis, emit};

pub struct Loaded {
    pub source: Source,
    pub spec: Spec,
    pub output_options: OutputOptions,
    /// In source order, at the levels that the spec asks for.
    pub diagnostics: Vec<Diagnostic>,
    /// The options that the file's `cfg`s ask about, and whether each was taken to be set.
    pub assumed: Vec<(String, bool)>,
}

/// Runs `work` where there is stack enough for the deepest pattern and code allowed, even
/// unoptimized.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

impl Loaded {
    pub fn from_lex(name: &str, saved: &[u8], overrides: &Overrides) -> Self {
        Self::from_lex_files(&[(name, saved)], overrides)
    }

    /// Reads the files, each a name and contents, as one.
    pub fn from_lex_files(
        files: &[(impl AsRef<str>, impl AsRef<[u8]>)],
        overrides: &Overrides,
    ) -> Self {
        let (source, undecodable) = Source::join(files);
        let (spec, output_options, diagnostics) = lex::parse(&source, overrides);
        let mut loaded =
            Loaded { source, spec, output_options, diagnostics: Vec::new(), assumed: Vec::new() };
        loaded.report(undecodable.map_or(diagnostics, |error| vec![error]));
        loaded
    }

    pub fn report(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
        self.spec.options.lints.apply(&mut self.diagnostics);
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The automaton, unless the spec has errors other than denied lints.
    pub fn compile(&mut self, progress: &dyn Fn(usize)) -> Option<Automaton> {
        if self.diagnostics.iter().any(|diagnostic| diagnostic.lint.is_none()) {
            return None;
        }
        let automaton = compile(&self.spec, progress).map_err(|it| self.report([it])).ok()?;
        #[cfg(feature = "logos")]
        if let ties @ [_, ..] = &analysis::ties::errors(&self.spec, &automaton)[..] {
            self.report(ties.iter().cloned());
            return None;
        }
        Some(automaton)
    }

    /// The Rust file and its automaton, unless there are errors.
    pub fn generate(&mut self, progress: &dyn Fn(usize)) -> Option<(String, Automaton)> {
        if let Some(evidence) = self.spec.c_evidence {
            let help = "keep the patterns and rewrite the code as the porting guide, docs/from-flex.md, shows; \
                `lexgen run` and `lexgen check` take the file as it is";
            self.diagnostics = vec![
                Diagnostic::error(
                    evidence,
                    "this file's code is C, and lexgen builds only Rust actions",
                )
                .help(help),
            ];
            return None;
        }
        self.report(mistakes::missing_token_type(&self.spec));
        let automaton = self.compile(progress)?;
        self.report(analysis::lints::build_findings(&self.spec, &automaton));
        (!self.has_errors())
            .then(|| (emit::file::write(&self.source, &self.spec, &automaton), automaton))
    }
}
