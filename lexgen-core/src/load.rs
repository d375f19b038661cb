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

    /// One for each `lexer!` and each enum that derives `Logos` in a Rust file, or one that holds
    /// only an error.
    #[cfg(feature = "tools")]
    pub fn from_rust(name: &str, saved: &[u8], overrides: &Overrides) -> Vec<Self> {
        use crate::syntax::rust::conditions::{Conditions, without_blanks};
        use crate::syntax::rust::file::{Found, find_lexers};
        use crate::syntax::rust::places::InFile;
        use crate::syntax::{logos, macros};
        let blank = || Loaded {
            source: Source::decode(name, saved).0,
            spec: Spec::default(),
            output_options: OutputOptions::default(),
            diagnostics: Vec::new(),
            assumed: Vec::new(),
        };
        let (source, undecodable) = Source::decode(name, saved);
        let known = overrides.cfg.iter().map(|option| (without_blanks(option), true)).collect();
        let mut conditions = Conditions { known, asked: Vec::new() };
        let load = |found| {
            let (mut loaded, places) = (blank(), &mut InFile(&source));
            let (spec, diagnostics) = match found {
                Found::Macro(input) => {
                    macros::parse(input, places, &mut conditions, overrides.case_insensitive)
                }
                Found::Enum(input) => logos::parse(conditions.strip_variants(input), places),
            };
            loaded.spec = spec;
            overrides.apply_to(&mut loaded.spec.options);
            loaded.report(diagnostics);
            loaded
        };
        let mut lexers: Vec<Loaded> = match undecodable.map_or_else(|| find_lexers(&source), Err) {
            Ok(found) => found.into_iter().map(load).collect(),
            Err(error) => vec![Loaded { diagnostics: vec![error], ..blank() }],
        };
        lexers.retain(|loaded| !loaded.spec.name.is_empty() || loaded.has_errors());
        if lexers.is_empty() {
            let error = Diagnostic::error(
                crate::diagnostic::Span::default(),
                "each lexer in this file is configured out",
            );
            lexers.push(Loaded {
                diagnostics: vec![error.help("set an option with `--cfg`")],
                ..blank()
            });
        }
        let assume = |asked: &(String, _)| (asked.0.clone(), conditions.value(&asked.0).is_some());
        for loaded in &mut lexers {
            loaded.assumed = conditions.asked.iter().map(assume).collect();
        }
        lexers
    }

    /// A lexer with one rule, in the `regex` crate's syntax.
    #[cfg(feature = "tools")]
    pub fn from_regex(regex: &str, overrides: &Overrides) -> Self {
        let source = Source::decode("<pattern>", regex.as_bytes()).0;
        let (spec, error) = crate::syntax::lone_regex::parse(&source.text, true, overrides);
        Loaded {
            source,
            spec,
            output_options: OutputOptions::default(),
            diagnostics: Vec::from_iter(error),
            assumed: Vec::new(),
        }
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
