//! The options that both front ends share.

use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Level;
use crate::lint_levels::{Levels, lints_named};

/// How a generated lexer runs its automaton. Every engine gives the same tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Scans several stretches of the input at once, with tables alone.
    Table,
    /// Compiles states to code, and finds one token at a time.
    Direct,
    /// The textbook loop. Smallest.
    Compact,
    /// The first two together: chosen by the spec, and then by the input as it is read. Fastest.
    #[default]
    Auto,
}

impl Engine {
    #[doc(hidden)]
    pub const NAMES: [(&str, Engine); 3] =
        [("table", Engine::Table), ("direct", Engine::Direct), ("compact", Engine::Compact)];
}

pub const DEFAULT_MAX_STATES: usize = 250_000;
/// Keeps every count that scales with the limit within 32 bits.
const GREATEST_MAX_STATES: usize = 10_000_000;

#[derive(Clone, Debug)]
pub struct Options {
    pub engine: Engine,
    pub safe: bool,
    /// Vector code, which is `unsafe`, is welcome.
    pub simd: bool,
    pub case_insensitive: bool,
    pub skip_bom: bool,
    /// For `line_column`, a CR that no LF follows ends a line too.
    pub any_line_ends: bool,
    /// Generate the reader and the feed.
    pub stream: bool,
    /// Generate the feed, which needs no `std`.
    pub feed: bool,
    pub incremental: bool,
    /// Generate `tokenize`, and with `parallel` also `tokenize_parallel`.
    pub bulk: bool,
    pub parallel: bool,
    pub no_alloc: bool,
    /// These three add a method that only helpers outside the spec call.
    pub reject: bool,
    pub emit: bool,
    pub echo: bool,
    /// Trace each match on standard error.
    pub debug: bool,
    pub main: bool,
    /// A filter reports unmatched input instead of copying it.
    pub no_default: bool,
    pub max_states: usize,
    pub lints: Levels,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            engine: Engine::default(),
            safe: false,
            simd: false,
            case_insensitive: false,
            skip_bom: false,
            any_line_ends: false,
            stream: false,
            feed: false,
            incremental: false,
            bulk: false,
            parallel: false,
            no_alloc: false,
            reject: false,
            emit: false,
            echo: false,
            debug: false,
            main: false,
            no_default: false,
            max_states: DEFAULT_MAX_STATES,
            lints: Levels::default(),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Value<'v> {
    Switch(bool),
    Text(&'v str),
}

impl Options {
    /// As the macro spells them. A `.l` file writes `-` for `_`.
    pub const NAMES: &[&str] = &[
        "engine",
        "safe",
        "simd",
        "case_insensitive",
        "skip_bom",
        "line_ends",
        "stream",
        "feed",
        "incremental",
        "bulk",
        "parallel",
        "no_alloc",
        "reject",
        "emit",
        "echo",
        "debug",
        "max_states",
        "allow",
        "warn",
        "deny",
    ];

    /// `safe` wins, so that a command's flag can overrule a spec.
    pub fn uses_vectors(&self) -> bool {
        !self.safe && (self.simd || self.engine == Engine::Direct)
    }

    pub fn usable_state_limit(requested: usize) -> usize {
        requested.clamp(1, GREATEST_MAX_STATES)
    }

    fn switch(&mut self, name: &str) -> Option<&mut bool> {
        Some(match name {
            "safe" => &mut self.safe,
            "simd" => &mut self.simd,
            "case_insensitive" => &mut self.case_insensitive,
            "skip_bom" => &mut self.skip_bom,
            "stream" => &mut self.stream,
            "feed" => &mut self.feed,
            "incremental" => &mut self.incremental,
            "bulk" => &mut self.bulk,
            "parallel" => &mut self.parallel,
            "no_alloc" => &mut self.no_alloc,
            "reject" => &mut self.reject,
            "emit" => &mut self.emit,
            "echo" => &mut self.echo,
            "debug" => &mut self.debug,
            _ => return None,
        })
    }

    /// Sets one of `NAMES`.
    pub fn set(&mut self, name: &str, value: Value<'_>, span: Span) -> Result<(), Diagnostic> {
        let error = |message: String| Diagnostic::error(span, message);
        let text = match (self.switch(name), value) {
            (Some(switch), Value::Switch(on)) => {
                *switch = on;
                return Ok(());
            }
            (Some(_), Value::Text(_)) => return Err(error("this option takes no value".into())),
            (None, Value::Switch(_)) => return Err(error("this option needs a value".into())),
            (None, Value::Text(text)) => text,
        };
        if let Some(level) = Level::named(name) {
            for lint in text.split([',', ' ']).filter(|lint| !lint.is_empty()) {
                self.lints.set(&lints_named(lint, span)?, level);
            }
        } else if name == "line_ends" {
            if !matches!(text, "any" | "lf") {
                return Err(error(format!("no kind of line end is named `{text}`")).help(
                    "write \"any\" for LF, CR LF and a lone CR, or \"lf\" for the first two",
                ));
            }
            self.any_line_ends = text == "any";
        } else if name == "engine" {
            let known = Engine::NAMES.iter().find(|engine| engine.0 == text).ok_or_else(|| {
                let list = "the engines are \"table\", \"direct\" and \"compact\"";
                error(format!("no engine is named `{text}`")).suggest(
                    text,
                    Engine::NAMES.map(|it| it.0),
                    list,
                )
            })?;
            self.engine = known.1;
        } else {
            let count = text.replace('_', "").parse().ok();
            self.max_states = count
                .filter(|count| (1..=GREATEST_MAX_STATES).contains(count))
                .ok_or_else(|| {
                    error(format!(
                        "the state limit must be a number from 1 to {GREATEST_MAX_STATES}"
                    ))
                })?;
        }
        Ok(())
    }
}
