//! The flags that several commands take, and the settings that they stand for.

use crate::terminal::{Failure, Fallible};
use clap::{Args, ValueEnum};
use lexgen_core::Engine;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::lint::{Level, Lint};
use lexgen_core::internal::lint_levels::lints_named;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::syntax::lex::Overrides;
use std::cmp::Reverse;

const C_MACRO_HELP: &str = "`-D` denies a lint here; in place of flex's C macro, declare a constant \
    in the spec, or use `#[cfg]` with rustc's `--cfg`";

/// The flags that change how a spec is read.
#[derive(Args)]
#[command(next_help_heading = "Reading the spec")]
pub struct SpecFlags {
    /// Ignore letter case in patterns
    #[arg(short = 'i', long)]
    case_insensitive: bool,
    /// Read patterns as AT&T lex does
    #[arg(short = 'l', long)]
    lex_compat: bool,
    /// Read counted repeats as POSIX lex does
    #[arg(short = 'X', long)]
    posix_compat: bool,
    /// Make unmatched input an error in a filter, instead of copying it
    #[arg(short = 's', long)]
    nodefault: bool,
    /// The engine, in place of the spec's own
    #[arg(long, value_enum)]
    engine: Option<EngineName>,
    /// The most DFA states allowed [default: 250000]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    max_states: Option<u32>,
    /// Set an option for `#[cfg]`, as in `--cfg 'feature="name"'`; any other is unset
    #[arg(long, value_name = "OPTION")]
    cfg: Vec<String>,
    /// Which lexer of a .rs file that holds several; for `diff` also OLD,NEW
    #[arg(long, value_name = "NAME")]
    pub lexer: Option<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    Table,
    Direct,
    Compact,
}

impl SpecFlags {
    pub fn overrides(&self) -> Overrides {
        let engine = self.engine.map(|name| match name {
            EngineName::Table => Engine::Table,
            EngineName::Direct => Engine::Direct,
            EngineName::Compact => Engine::Compact,
        });
        Overrides {
            engine,
            max_states: self.max_states.map(|count| count as usize),
            case_insensitive: self.case_insensitive,
            no_default: self.nodefault,
            lex_compat: self.lex_compat,
            posix_compat: self.posix_compat,
            cfg: self.cfg.clone(),
            ..Overrides::default()
        }
    }
}

/// The flags that set the levels of lints.
#[derive(Args)]
#[command(next_help_heading = "Lints")]
pub struct LintFlags {
    /// Silence a lint, or `all`
    #[arg(short = 'A', long, value_name = "LINT", value_delimiter = ',')]
    allow: Vec<String>,
    /// Warn of a lint, or of all `advice`
    #[arg(short = 'W', long, value_name = "LINT", value_delimiter = ',')]
    warn: Vec<String>,
    /// Make a lint an error
    #[arg(short = 'D', long, value_name = "LINT", value_delimiter = ',')]
    deny: Vec<String>,
    /// Show no warnings
    #[arg(short = 'w', long)]
    nowarn: bool,
    /// Fail on any warning
    #[arg(long)]
    deny_warnings: bool,
}

impl LintFlags {
    pub fn apply_to(&self, overrides: &mut Overrides) -> Fallible<()> {
        let mut settings: Vec<(Vec<Lint>, Level)> = Vec::new();
        if self.nowarn {
            settings.push((Lint::all().collect(), Level::Allow));
        }
        let flags =
            [(&self.allow, Level::Allow), (&self.warn, Level::Warn), (&self.deny, Level::Deny)];
        for (names, level) in flags {
            for name in names {
                settings.push((find_lints(name, level)?, level));
            }
        }
        // Larger groups are set first, so that a single lint can be an exception to one.
        settings.sort_by_key(|(lints, _)| Reverse(lints.len()));
        for (lints, level) in settings {
            overrides.lints.set(&lints, level);
        }
        Ok(())
    }

    /// Tells whether the spec's diagnostics make the command fail.
    pub fn rejects(&self, loaded: &Loaded) -> bool {
        loaded.has_errors() || (self.deny_warnings && !loaded.diagnostics.is_empty())
    }
}

fn find_lints(name: &str, level: Level) -> Fallible<Vec<Lint>> {
    lints_named(name, Span::default()).map_err(|error| {
        // To flex, `-DNAME=VALUE` defines a C macro.
        let looks_like_macro = name.contains(char::is_uppercase) || name.contains('=');
        let help = if level == Level::Deny && looks_like_macro {
            C_MACRO_HELP
        } else {
            error.help.as_deref().unwrap_or_default()
        };
        Failure::usage(format!("{}; {help}", error.message))
    })
}
