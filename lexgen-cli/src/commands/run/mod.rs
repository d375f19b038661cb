//! `lexgen run`.

mod encoding;
mod matches;
mod trace;

use super::flags::SpecFlags;
use super::loading;
use crate::analysis::views::Stage;
use crate::files;
use crate::interpret::{Interpreter, Modes};
use crate::terminal::Fallible;
use clap::{Args, ValueEnum};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use std::path::PathBuf;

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
    /// This lexer passes over a byte-order mark, and the built one would not.
    adds_skip_bom: bool,
}

pub fn run(arguments: &Arguments) -> Fallible {
    let mut loaded = loading::load(&arguments.spec, &arguments.spec_flags)?;
    let automaton = loading::compile(&mut loaded)?;
    let adds_skip_bom = loaded.spec.text && !loaded.spec.options.skip_bom;
    if adds_skip_bom {
        loaded.spec.options.skip_bom = true;
    }
    let fixed_mode = loading::find_mode(&loaded, arguments.fixed_mode.as_deref())?;
    let modes = fixed_mode.map_or(Modes::Follow, Modes::Fixed);
    let runner = Runner {
        loaded: &loaded,
        automaton: &automaton,
        interpreter: Interpreter::new(&loaded.spec, &automaton, modes, false),
        follows_modes: fixed_mode.is_none(),
        adds_skip_bom,
    };
    let inputs = files::or_standard_input(&arguments.inputs);
    match arguments.trace {
        None => matches::print(&runner, arguments.format, &inputs),
        Some(StageName::Nfa) => trace::print(&runner, Stage::Nfa, &inputs),
        Some(StageName::Dfa) => trace::print(&runner, Stage::Dfa, &inputs),
        Some(StageName::Min) => trace::print(&runner, Stage::Minimal, &inputs),
    }
}
