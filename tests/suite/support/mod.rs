//! What the tests share: the oracles, the interpreter on every engine, and ways to run tools.

pub mod browser;
pub mod pieces;
pub mod random_modes;
pub mod tools;
pub mod ways_in;

pub use lexgen_oracle::{Match, heap, languages, model, oracle, random, scripts};

use lexgen_cli::interpret::{Interpreter, Item, Modes};
use lexgen_core::Engine;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::syntax::lex::Overrides;

/// This pairs each engine with whether it is `safe`. One that is not has `simd`.
pub const ENGINES: [(Engine, bool); 6] = [
    (Engine::Auto, false),
    (Engine::Auto, true),
    (Engine::Table, false),
    (Engine::Direct, false),
    (Engine::Direct, true),
    (Engine::Compact, false),
];

/// Whether this is the slow run, which has all the seeds, engines and editions.
pub const IS_SLOW: bool = cfg!(feature = "slow");

/// `LEXGEN_TEST_SCALE` multiplies the seeds of either run, for a longer search.
fn scale() -> usize {
    std::env::var("LEXGEN_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

/// Turns a size in the slow run, such as a number of seeds or of what they must find, into the size
/// in this run. The quick run has a tenth.
pub fn scaled(count: usize) -> usize {
    if IS_SLOW { count * scale() } else { (count * scale()).div_ceil(10) }
}

/// Gives each seed of this run with its generator. The slow run has `count` of them.
pub fn seeds(count: usize) -> impl Iterator<Item = (u64, fastrand::Rng)> {
    (0..scaled(count) as u64).map(|seed| (seed, fastrand::Rng::with_seed(seed)))
}

/// Gives `count` seeds in both runs, for a cheap test that must meet rare cases.
pub fn all_seeds(count: usize) -> impl Iterator<Item = (u64, fastrand::Rng)> {
    seeds(if IS_SLOW { count } else { 10 * count })
}

/// A `.l` file, compiled for the interpreter.
pub struct Built {
    pub loaded: Loaded,
    pub automaton: Automaton,
}

impl Built {
    pub fn new(spec: &str) -> Built {
        let mut loaded = Loaded::from_lex("spec.l", spec.as_bytes(), &Overrides::default());
        let Some(automaton) = loaded.compile(&|_| {}) else {
            panic!("{spec}\n{}", loaded.source.render(&loaded.diagnostics, false));
        };
        Built { loaded, automaton }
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
            let options = &mut self.loaded.spec.options;
            options.engine = engine;
            options.safe = safe;
            options.simd = !safe;
            test(self, engine);
        }
    }

    /// Returns every match in one mode, skipped ones too. All engines must agree on them.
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
