//! `lexgen check`.

use super::flags::{LintFlags, SpecFlags};
use super::loading;
use crate::analysis::lints::check_all;
use crate::analysis::modes::Behaviour;
use crate::formats::rules::list_some_lines;
use crate::formats::{self, json_line};
use crate::terminal::{self, Failure, Fallible, Status};
use clap::{Args, ValueEnum};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::RuleId;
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
        let automaton =
            terminal::with_progress(|progress| loaded.compile_and_lint(check_all, progress));
        if arguments.lint_flags.rejects(&loaded) {
            status = Status::Finding;
        }
        match arguments.message_format {
            MessageFormat::Human => loading::show_diagnostics(&loaded),
            MessageFormat::Json => print_json(&loaded)?,
        }
        if automaton.is_some() {
            report_unknown_changes(&loaded);
        }
    }
    Ok(status)
}

/// Says where the lints about modes cannot follow the lexer, since their silence then means less.
fn report_unknown_changes(loaded: &Loaded) {
    let spec = &loaded.spec;
    let lints = [Lint::EmptyStack, Lint::EndlessMode, Lint::UnusedMode];
    if !lints.into_iter().any(|lint| spec.options.lints.is_enabled(lint)) {
        return;
    }
    let behaviours = Behaviour::of_all(spec);
    let hides_change = |&rule: &RuleId| behaviours[spec.rules[rule].action].hides_change;
    let rules: Vec<RuleId> = (0..spec.rules.len()).filter(hides_change).collect();
    if !rules.is_empty() {
        terminal::say(&format!(
            "note: some actions may change the mode in an unknown way ({}), \
            so a mistake in the use of modes may go unreported\n",
            list_some_lines(loaded, &rules)
        ));
    }
}

fn print_json(loaded: &Loaded) -> Fallible<()> {
    let mut text = String::new();
    for diagnostic in &loaded.diagnostics {
        text += &json_line(&formats::diagnostics::json(&loaded.source, diagnostic));
        text.push('\n');
    }
    terminal::print(&text)
}
