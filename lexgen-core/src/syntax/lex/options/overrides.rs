//! The settings that come from outside a spec.

use crate::lint_levels::Levels;
use crate::spec::{Engine, Options};
use crate::syntax::lex::Reading;

/// Settings from a command line or a build script. They win over the file's own.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub engine: Option<Engine>,
    pub max_states: Option<usize>,
    pub safe: bool,
    pub simd: bool,
    pub case_insensitive: bool,
    pub no_default: bool,
    pub debug: bool,
    pub main: bool,
    pub reject: bool,
    pub lex_compat: bool,
    pub posix_compat: bool,
    pub lints: Levels,
    /// The options of `cfg` that are set, as in `feature="name"`.
    pub cfg: Vec<String>,
}

impl Overrides {
    /// Applies the settings that every front end has.
    pub fn apply_to(&self, options: &mut Options) {
        if let Some(engine) = self.engine {
            options.engine = engine;
        }
        if let Some(max_states) = self.max_states {
            options.max_states = Options::usable_state_limit(max_states);
        }
        options.safe |= self.safe;
        options.simd |= self.simd;
        options.case_insensitive |= self.case_insensitive;
        options.no_default |= self.no_default;
        options.debug |= self.debug;
        options.main |= self.main;
        options.reject |= self.reject;
        options.lints.extend(&self.lints);
    }

    /// Also applies the settings that choose the dialect of a `.l` file.
    pub(in crate::syntax::lex) fn apply(&self, reading: &mut Reading) {
        self.apply_to(&mut reading.spec.options);
        reading.declared.lex_compat |= self.lex_compat;
        reading.declared.posix_compat |= self.posix_compat;
    }
}
