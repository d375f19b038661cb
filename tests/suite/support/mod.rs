//! What the tests share: a model of lexers with a brute-force oracle, and ways to run tools.

pub mod browser;
pub mod heap;
pub mod languages;
pub mod model;
pub mod oracle;
pub mod random;
pub mod random_modes;
pub mod scripts;
pub mod tools;
pub mod ways_in;

use lexgen_cli::interpret::{Interpreter, Item, Modes};
use lexgen_core::Engine;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::syntax::lex::Overrides;

/// Each engine, and whether it is `safe`. Otherwise it has `simd`.
pub const ENGINES: [(Engine, bool); 6] = [
    (Engine::Auto, false),
    (Engine::Auto, true),
    (Engine::Table, false),
    (Engine::Direct, false),
    (Engine::Direct, true),
    (Engine::Compact, false),
];

/// A rule's line or 0, a start and an end.
pub type Match = (usize, usize, usize);

/// `count` seeds, times `LEXGEN_TEST_SCALE` for a longer run.
pub fn seeds(count: u64) -> impl Iterator<Item = (u64, fastrand::Rng)> {
    let scale = std::env::var("LEXGEN_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    (0..count * scale).map(|seed| (seed, fastrand::Rng::with_seed(seed)))
}

/// A `.l` file, compiled for the interpreter.
pub struct Built {
    pub loaded: Loaded,
    pub automaton: Automaton,
}

impl Built {
    pub fn try_new(spec: &str) -> Result<Built, String> {
        let mut loaded = Loaded::from_lex("spec.l", spec.as_bytes(), &Overrides::default());
        match loaded.compile(&|_| {}) {
            Some(automaton) => Ok(Built { loaded, automaton }),
            None => Err(loaded.source.render(&loaded.diagnostics, false)),
        }
    }

    pub fn new(spec: &str) -> Built {
        Built::try_new(spec).unwrap_or_else(|errors| panic!("{spec}\n{errors}"))
    }

    pub fn interpreter(&self, modes: Modes, skips: bool) -> Interpreter<'_> {
        Interpreter::new(&self.loaded.spec, &self.automaton, modes, skips)
    }

    pub fn matches(&self, items: &[Item]) -> Vec<Match> {
        let line = |item: &Item| item.rule.map_or(0, |rule| self.loaded.spec.rules[rule].line);
        items.iter().map(|item| (line(item), item.span.start, item.span.end)).collect()
    }

    pub fn on_every_engine(&mut self, mut test: impl FnMut(&Built, Engine)) {
        for (engine, safe) in ENGINES {
            (self.loaded.spec.options.engine, self.loaded.spec.options.safe) = (engine, safe);
            self.loaded.spec.options.simd = !safe;
            test(self, engine);
        }
    }

    /// Every match in one mode, on which all engines must agree.
    pub fn split(&mut self, mode: &str, input: &[u8]) -> Vec<Match> {
        let mut results = Vec::new();
        self.on_every_engine(|built, _| {
            let mode = Modes::Fixed(built.loaded.spec.mode_named(mode).unwrap());
            results.push(built.matches(&built.interpreter(mode, false).scan(input)));
        });
        assert!(
            results.iter().all(|result| *result == results[0]),
            "the engines differ: {results:?}"
        );
        results.remove(0)
    }
}

/// Like `assert_eq!`, but shows only where two long lists part.
#[track_caller]
pub fn assert_same<T: PartialEq + std::fmt::Debug>(
    ours: &[T],
    expected: &[T],
    context: &dyn Fn() -> String,
) {
    let at = ours.iter().zip(expected).take_while(|(ours, expected)| ours == expected).count();
    assert!(
        ours == expected,
        "item {at} is {:?}, not {:?}\n{}",
        ours.get(at),
        expected.get(at),
        context()
    );
}
