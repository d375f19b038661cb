//! `lexgen run`.

mod doubt;
mod encoding;
mod matches;
mod trace;

use super::flags::SpecFlags;
use super::loading;
use crate::analysis::views::Stage;
use crate::files;
use crate::interpret::{Interpreter, Modes};
use crate::terminal::{self, Failure, Fallible, Status};
use clap::{Args, ValueEnum};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Arguments {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    spec: PathBuf,
    /// The files to split; standard input if absent or `-`
    inputs: Vec<PathBuf>,
    /// Stay in this mode
    #[arg(long, value_name = "NAME")]
    fixed_mode: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    format: RunFormat,
    /// Name the input in a first column of TSV, or above its matches even if it is the only one
    #[arg(short = 'H', long)]
    with_filename: bool,
    /// Show each step through an automaton, and why the winner won
    #[arg(long, value_enum, value_name = "STAGE", num_args = 0..=1, require_equals = true, default_missing_value = "min", conflicts_with = "format")]
    trace: Option<StageName>,
    #[command(flatten)]
    spec_flags: SpecFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum RunFormat {
    Text,
    Tsv,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
enum StageName {
    Nfa,
    Dfa,
    Min,
}

/// A lexer that is ready to split inputs.
struct Runner<'r> {
    loaded: &'r Loaded,
    automaton: &'r Automaton,
    interpreter: Interpreter<'r>,
    follows_modes: bool,
    /// Each input's name stands above its matches, in the formats for people.
    has_headings: bool,
    /// This lexer passes over a byte-order mark, and the built one would not.
    adds_skip_bom: bool,
}

pub fn run(arguments: &Arguments) -> Fallible {
    let mut loaded = loading::load(&arguments.spec, &arguments.spec_flags)?;
    let automaton = loading::compile(&mut loaded)?;
    let adds_skip_bom = loading::add_skip_bom(&mut loaded);
    let fixed_mode = loading::find_mode(&loaded, arguments.fixed_mode.as_deref())?;
    let modes = fixed_mode.map_or(Modes::Follow, Modes::Fixed);
    let runner = Runner {
        loaded: &loaded,
        automaton: &automaton,
        interpreter: Interpreter::new(&loaded.spec, &automaton, modes, false),
        follows_modes: fixed_mode.is_none(),
        has_headings: arguments.with_filename || arguments.inputs.len() > 1,
        adds_skip_bom,
    };
    let inputs = files::or_standard_input(&arguments.inputs);
    match arguments.trace {
        None => matches::print(&runner, arguments.format, arguments.with_filename, &inputs),
        Some(StageName::Nfa) => trace::print(&runner, Stage::Nfa, &inputs),
        Some(StageName::Dfa) => trace::print(&runner, Stage::Dfa, &inputs),
        Some(StageName::Min) => trace::print(&runner, Stage::Minimal, &inputs),
    }
}

/// Handles each input in turn. One that cannot be read is reported, and the others are still split.
fn for_each_input(inputs: &[PathBuf], mut handle: impl FnMut(&Path) -> Fallible) -> Fallible {
    let mut status = Status::Fine;
    let mut last_problem: Option<String> = None;
    for path in inputs {
        match handle(path) {
            Ok(input_status) => status = status.max(input_status),
            // If the output cannot be written, each input meets the same problem.
            Err(Failure::Usage(problem)) if last_problem.as_ref() == Some(&problem) => {}
            Err(Failure::Usage(problem)) => {
                if let Some(earlier) = last_problem.replace(problem) {
                    terminal::say(&format!("error: {earlier}\n"));
                }
            }
            Err(other) => return Err(other),
        }
    }
    last_problem.map_or(Ok(status), |problem| Err(Failure::Usage(problem)))
}
