//! `lexgen check`.

use super::flags::{LintFlags, SpecFlags};
use super::loading;
use crate::analysis::lints::check_all;
use crate::formats::{self, json_line};
use crate::terminal::{self, Failure, Fallible, Status};
use clap::{Args, ValueEnum};
use lexgen_core::internal::load::Loaded;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    spec: PathBuf,
    /// `json` prints one object per line on standard output
    #[arg(long, value_enum, default_value = "human")]
    message_format: MessageFormat,
    #[command(flatten)]
    spec_flags: SpecFlags,
    #[command(flatten)]
    lint_flags: LintFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum MessageFormat {
    Human,
    Json,
}

pub fn check(arguments: &Arguments) -> Fallible {
    let mut overrides = arguments.spec_flags.overrides();
    arguments.lint_flags.apply_to(&mut overrides)?;
    let file = loading::load_file(&arguments.spec, &overrides)?;
    let lexers = file.into_lexers(arguments.spec_flags.lexer.as_deref()).map_err(Failure::usage)?;
    let mut status = Status::Fine;
    for mut loaded in lexers {
        terminal::with_progress(|progress| loaded.compile_and_lint(check_all, progress));
        if arguments.lint_flags.rejects(&loaded) {
            status = Status::Finding;
        }
        match arguments.message_format {
            MessageFormat::Human => loading::show_diagnostics(&loaded),
            MessageFormat::Json => print_json(&loaded)?,
        }
    }
    Ok(status)
}

fn print_json(loaded: &Loaded) -> Fallible<()> {
    let mut text = String::new();
    for diagnostic in &loaded.diagnostics {
        text += &json_line(&formats::diagnostics::json(&loaded.source, diagnostic));
        text.push('\n');
    }
    terminal::print(&text)
}
