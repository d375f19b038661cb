//! The `lexgen` command, and the analyses behind it.
//!
//! This library serves the command and the project's tests. It may change in any release.

#[doc(hidden)]
pub mod analysis;
mod command_line;
mod commands;
mod drawing;
mod files;
mod formats;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod load;
mod play;
mod port;
#[doc(hidden)]
pub mod pushdown;
mod terminal;

use lexgen_core::internal::load::with_deep_stack;
use std::process::ExitCode;
use terminal::{Failure, Status};

/// Runs the command that the process's arguments name.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let outcome = match with_deep_stack(|| command_line::parse()?.run()) {
        Ok(outcome) => outcome,
        Err(error) => Err(Failure::usage(format!("cannot start a thread: {error}"))),
    };
    match outcome {
        Ok(Status::Fine) | Err(Failure::ReaderGone) => ExitCode::SUCCESS,
        Ok(Status::Finding) | Err(Failure::Reported) => ExitCode::from(1),
        Err(Failure::Usage(message)) => {
            terminal::say(&format!("error: {message}\n"));
            ExitCode::from(2)
        }
    }
}
