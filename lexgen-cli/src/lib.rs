//! The `lexgen` command, and the analyses behind it.
//!
//! This library serves the command and the project's tests. It may change in any release.

#[doc(hidden)]
pub mod analysis;
mod arguments;
mod commands;
mod draw;
mod drawing;
mod encoding;
mod files;
mod flex_flags;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod load;
mod modes;
mod play;
#[doc(hidden)]
pub mod pushdown;
mod specs;
mod terminal;
mod trace;

use arguments::Command;
use commands::{build, check, diff, run, sample, show};
use lexgen_core::internal::load::with_deep_stack;
use std::process::ExitCode;
use terminal::{Failure, Fallible, Status};

/// Runs the command that the process's arguments name.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let outcome = with_deep_stack(|| dispatch(arguments::parse()?));
    match outcome
        .unwrap_or_else(|error| Err(Failure::usage(format!("cannot start a thread: {error}"))))
    {
        Ok(Status::Fine) | Err(Failure::ReaderGone) => ExitCode::SUCCESS,
        Ok(Status::Finding) | Err(Failure::Reported) => ExitCode::from(1),
        Err(Failure::Usage(message)) => {
            terminal::say(&format!("error: {message}\n"));
            ExitCode::from(2)
        }
    }
}

fn dispatch(command: Command) -> Fallible {
    match command {
        Command::Build(arguments) => build::build(&arguments),
        Command::Run(arguments) => run::run(&arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Show(arguments) => show::show(&arguments),
        Command::Diff(arguments) => diff::diff(&arguments),
        Command::Sample(arguments) => sample::sample(&arguments),
        Command::Play(arguments) => play::play(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut arguments::definition(), "lexgen", &mut script);
            terminal::print(&String::from_utf8_lossy(&script)).map(|()| Status::Fine)
        }
    }
}
