//! The one way from a parsed spec to its automaton and its diagnostics.
//!
//! The macro, the derive, the build script and every command take the same steps:
//!
//! 1. A front end parses the source, and gives a spec and the first diagnostics.
//! 2. The spec is compiled, which fails if it is over its limits.
//! 3. Rules with priorities are checked for ties.
//! 4. The caller's choice of lints runs.
//! 5. The findings get the levels that the spec asks for.
//!
//! A macro must give some code whatever its input, so it goes on after a mistake. For a file,
//! `file` stops at the first step that finds one.

#[cfg(feature = "build")]
mod file;

#[cfg(feature = "build")]
pub use file::{Loaded, with_deep_stack};

use crate::compile::{Automaton, compile};
use crate::diagnostic::Diagnostic;
use crate::spec::{Action, Spec};
use crate::syntax::mistakes;

/// A spec, with what is known to be wrong with it so far.
pub struct LoadedFrom<S> {
    /// Spans point into this. It is the text of a file, or the transcript of a macro's input.
    pub source: S,
    pub spec: Spec,
    pub diagnostics: Vec<Diagnostic>,
}

/// A choice of lints, which looks at a spec that has compiled.
pub type LintPass = fn(&Spec, &Automaton) -> Vec<Diagnostic>;

pub const NO_LINTS: LintPass = |_, _| Vec::new();

impl<S> LoadedFrom<S> {
    /// Drops allowed findings, makes denied ones errors, and puts all in source order.
    pub(crate) fn apply_lint_levels(&mut self) {
        self.spec.options.lints.apply(&mut self.diagnostics);
    }

    /// Tells whether the spec has an error other than a denied lint.
    fn has_mistakes(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.lint.is_none())
    }

    /// Reports an action that gives a token in a lexer that has no type for one. This is a mistake
    /// only where code is to be generated.
    pub(crate) fn require_token_type(&mut self) {
        if let Some(error) = mistakes::missing_token_type(&self.spec) {
            self.diagnostics.push(error);
            // The compiler would complain of each such action again.
            self.spec.actions.fill_with(Action::default);
        }
    }

    /// Compiles the rules that the front end could read, even if there were mistakes beside them.
    /// It returns `None` only if the spec is over its limits. `progress` is told now and then how
    /// many states have been built.
    pub(crate) fn compile_sound_rules(
        &mut self,
        lints: LintPass,
        progress: &dyn Fn(usize),
    ) -> Option<Automaton> {
        let automaton = match compile(&self.spec, progress) {
            Ok(automaton) => automaton,
            Err(over_limit) => {
                self.diagnostics.push(over_limit);
                return None;
            }
        };
        #[cfg(feature = "logos")]
        if self.spec.rules.iter().any(|rule| rule.priority.is_some()) {
            self.diagnostics.extend(crate::analysis::ties::errors(&self.spec, &automaton));
        }
        // Findings about a spec with parts missing would mislead.
        if !self.has_mistakes() {
            self.diagnostics.extend(lints(&self.spec, &automaton));
        }
        Some(automaton)
    }
}
