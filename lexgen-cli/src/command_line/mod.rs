//! Lists the commands, and finds out which one the process's arguments mean.

mod flex;

use crate::commands::{build, check, diff, port, run, sample, show};
use crate::play;
use crate::terminal::{self, Fallible, Status};
use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::Path;

const EXAMPLES: &str = "\
Examples:
  lexgen calc.l                          write calc.rs
  lexgen run calc.l input.txt            show how the input splits
  lexgen check -W advice src/lexer.rs    lint a `lexer!`, advice included
  lexgen play calc.l                     try it in a browser
  lexgen show calc.l --format svg        draw the minimal DFA
  lexgen port old.l -o new.l             draft a flex file with Rust in place of its C
  lexgen diff --by order old.l new.l     prove that a port kept the patterns

Exit status: 0 fine, 1 a finding, 2 a usage or I/O error.";

const BUILD_EXAMPLES: &str = "\
Examples:
  lexgen calc.l                write calc.rs
  lexgen -t < calc.l           read the spec from standard input, and print the Rust
  lexgen build --check calc.l  fail if calc.rs is out of date

flex's other flags are accepted, or refused with what to use instead.";

/// Builds, runs, checks, draws and compares lexers. `lexgen FILE.l` is short for `lexgen build FILE.l`.
#[derive(Parser)]
#[command(name = "lexgen", version, after_help = EXAMPLES, arg_required_else_help = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a .l file to Rust
    #[command(after_help = BUILD_EXAMPLES, args_override_self = true, version, display_name = "lexgen")]
    Build(build::Arguments),
    /// Show how inputs split into matches, without compiling or running any action
    #[command(after_help = "Example:\n  echo 'let x = 1' | lexgen run calc.l --format tsv")]
    Run(run::Arguments),
    /// Report errors and lints, each with an example input
    #[command(after_help = "Example:\n  lexgen check calc.l -W backing-up --deny-warnings")]
    Check(check::Arguments),
    /// Print an automaton, what a rule really matches, or sizes
    #[command(
        after_help = "Examples:\n  lexgen show calc.l --rule 27 --format regex\n  lexgen show --pattern '(a|b)*abb' --format svg > dfa.svg"
    )]
    Show(show::Arguments),
    /// Prove that two specs lex alike, or print a shortest input on which they differ
    #[command(after_help = "Example:\n  lexgen diff --by order scanner.c.l scanner.l")]
    Diff(diff::Arguments),
    /// Print an input in which every rule wins, or a random one
    #[command(
        after_help = "Examples:\n  lexgen sample calc.l --cover | lexgen run calc.l\n  lexgen sample calc.l --matches 1000 --seed 7"
    )]
    Sample(sample::Arguments),
    /// Write a first draft of a flex file with Rust in place of its C
    #[command(after_help = "Example:\n  lexgen port scanner.l -o port.l")]
    Port(port::Arguments),
    /// Try a spec in a browser, and step through its automata
    #[command(after_help = "Example:\n  lexgen play calc.l input.txt")]
    Play(play::Arguments),
    /// Print a script that completes lexgen's arguments in a shell
    Completions { shell: clap_complete::Shell },
}

impl Command {
    pub fn run(self) -> Fallible {
        match self {
            Command::Build(arguments) => build::build(&arguments),
            Command::Run(arguments) => run::run(&arguments),
            Command::Check(arguments) => check::check(&arguments),
            Command::Show(arguments) => show::show(&arguments),
            Command::Diff(arguments) => diff::diff(&arguments),
            Command::Sample(arguments) => sample::sample(&arguments),
            Command::Port(arguments) => port::port(&arguments),
            Command::Play(arguments) => play::play(&arguments),
            Command::Completions { shell } => print_completions(shell),
        }
    }
}

fn print_completions(shell: clap_complete::Shell) -> Fallible {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "lexgen", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))?;
    Ok(Status::Fine)
}

/// Reads the process's arguments. It exits on a usage error, on `--help` and on `--version`.
pub fn parse() -> Fallible<Command> {
    let definition = CommandLine::command();
    let mut words: Vec<OsString> = std::env::args_os().collect();
    if implies_build(words.get(1), &definition) {
        words.insert(1, "build".into());
    }
    if words.get(1).is_some_and(|word| word == "build") {
        let build = definition.find_subcommand("build").expect("`build` is a command");
        let translated = flex::translate(words.split_off(2), build)?;
        words.extend(translated);
    }
    Ok(CommandLine::parse_from(words).command)
}

/// Tells whether the command was left out, as in `lexgen calc.l` or `lexgen < calc.l`.
fn implies_build(first_word: Option<&OsString>, definition: &clap::Command) -> bool {
    let Some(word) = first_word else { return !std::io::stdin().is_terminal() };
    let word = &*word.to_string_lossy();
    let is_command = matches!(word, "help" | "-h" | "--help" | "-V" | "--version")
        || definition.find_subcommand(word).is_some();
    // A bare word that names no file is more likely a misspelt command, which clap explains.
    let is_file_or_flag = word.contains(['.', '/', '-']) || Path::new(word).exists();
    !is_command && is_file_or_flag
}
