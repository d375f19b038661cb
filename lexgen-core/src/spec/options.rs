//! The options that `lexer!` and `.l` files share.

use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Level;
use crate::lint_levels::{Levels, lints_named};

/// How a generated lexer runs its automaton. Every engine gives the same tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Guesses the boundaries of tokens many bytes at a time, and confirms them with tables alone.
    Table,
    /// Compiles states to code, and finds one token at a time.
    Direct,
    /// The textbook loop. Smallest.
    Compact,
    /// The guesses of `Table` if the spec has names, and the code of `Direct` for the rest. Fastest.
    #[default]
    Auto,
}

impl Engine {
    #[doc(hidden)]
    pub const NAMES: [(&str, Engine); 3] =
        [("table", Engine::Table), ("direct", Engine::Direct), ("compact", Engine::Compact)];
}

const DEFAULT_MAX_STATES: usize = 250_000;
/// This bound keeps every count that scales with `max_states` within 32 bits.
const GREATEST_MAX_STATES: usize = 10_000_000;

#[derive(Clone, Debug)]
pub struct Options {
    pub engine: Engine,
    /// The lexer has no `unsafe` code, whatever the other options say.
    pub safe: bool,
    /// The lexer may use vector code, which is `unsafe`.
    pub simd: bool,
    pub case_insensitive: bool,
    pub skip_bom: bool,
    /// For `line_column`, a CR that no LF follows ends a line too.
    pub any_line_ends: bool,
    /// The lexer gets a reader and a feed.
    pub stream: bool,
    /// The lexer gets only the feed, which needs no `std`.
    pub feed: bool,
    /// The lexer gets a history, which lexes again after an edit.
    pub incremental: bool,
    /// The lexer gets `tokenize`, and with `parallel` also `tokenize_parallel`.
    pub bulk: bool,
    pub parallel: bool,
    pub no_alloc: bool,
    /// `reject`, `emit` and `echo` each add the method of that name, for a lexer in which only
    /// helpers outside the spec call it.
    pub reject: bool,
    pub emit: bool,
    pub echo: bool,
    /// The lexer traces each match on standard error.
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

/// The value that a spec gives to an option.
#[derive(Clone, Copy)]
pub enum Value<'v> {
    Switch(bool),
    Text(&'v str),
}

impl Options {
    /// The options' names, as the macro spells them. A `.l` file writes `-` for `_`.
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
        match (self.switch(name), value) {
            (Some(switch), Value::Switch(is_on)) => {
                *switch = is_on;
                Ok(())
            }
            (None, Value::Text(text)) => self.set_from_text(name, text, span),
            (Some(_), Value::Text(_)) => Err(Diagnostic::error(span, "this option takes no value")),
            (None, Value::Switch(_)) => Err(Diagnostic::error(span, "this option needs a value")),
        }
    }

    /// Sets one of the `NAMES` that is not a switch.
    fn set_from_text(&mut self, name: &str, text: &str, span: Span) -> Result<(), Diagnostic> {
        if let Some(level) = Level::named(name) {
            for lint in text.split([',', ' ']).filter(|lint| !lint.is_empty()) {
                self.lints.set(&lints_named(lint, span)?, level);
            }
            return Ok(());
        }
        match name {
            "line_ends" => self.any_line_ends = parse_any_line_ends(text, span)?,
            "engine" => self.engine = parse_engine(text, span)?,
            "max_states" => self.max_states = parse_max_states(text, span)?,
            _ => return Err(Diagnostic::error(span, format!("unknown option `{name}`"))),
        }
        Ok(())
    }
}

fn parse_any_line_ends(text: &str, span: Span) -> Result<bool, Diagnostic> {
    match text {
        "any" => Ok(true),
        "lf" => Ok(false),
        _ => Err(Diagnostic::error(span, format!("no kind of line end is named `{text}`"))
            .help("write \"any\" for LF, CR LF and a lone CR, or \"lf\" for the first two")),
    }
}

fn parse_engine(text: &str, span: Span) -> Result<Engine, Diagnostic> {
    if let Some(&(_, engine)) = Engine::NAMES.iter().find(|&&(name, _)| name == text) {
        return Ok(engine);
    }
    let error = Diagnostic::error(span, format!("no engine is named `{text}`"));
    let help = "the engines are \"table\", \"direct\" and \"compact\"";
    Err(error.suggest(text, Engine::NAMES.map(|(name, _)| name), help))
}

fn parse_max_states(text: &str, span: Span) -> Result<usize, Diagnostic> {
    if let Ok(count @ 1..=GREATEST_MAX_STATES) = text.replace('_', "").parse() {
        return Ok(count);
    }
    let message = format!("the state limit must be a number from 1 to {GREATEST_MAX_STATES}");
    Err(Diagnostic::error(span, message))
}
