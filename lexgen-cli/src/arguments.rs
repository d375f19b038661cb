//! The command line.

use crate::flex_flags;
use crate::terminal::Fallible;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  lexgen calc.l                          write calc.rs
  lexgen run calc.l input.txt            show how the input splits
  lexgen check -W advice src/lexer.rs    lint a `lexer!`, advice included
  lexgen play calc.l                     try it in a browser
  lexgen show calc.l --format svg        draw the minimal DFA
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
    Build(Build),
    /// Show how inputs split into matches, without compiling or running any action
    #[command(after_help = "Example:\n  echo 'let x = 1' | lexgen run calc.l --format tsv")]
    Run(Run),
    /// Report errors and lints, each with an example input
    #[command(after_help = "Example:\n  lexgen check calc.l -W backing-up --deny-warnings")]
    Check(Check),
    /// Print an automaton, what a rule really matches, or sizes
    #[command(
        after_help = "Examples:\n  lexgen show calc.l --rule 27 --format regex\n  lexgen show --pattern '(a|b)*abb' --format svg > dfa.svg"
    )]
    Show(Show),
    /// Prove that two specs lex alike, or print a shortest input on which they differ
    #[command(after_help = "Example:\n  lexgen diff --by order scanner.c.l scanner.l")]
    Diff(Diff),
    /// Print an input in which every rule wins, or a random one
    #[command(
        after_help = "Examples:\n  lexgen sample calc.l --cover | lexgen run calc.l\n  lexgen sample calc.l --matches 1000 --seed 7"
    )]
    Sample(Sample),
    /// Try a spec in a browser, and step through its automata
    #[command(after_help = "Example:\n  lexgen play calc.l input.txt")]
    Play(Play),
    /// Print a script that completes lexgen's arguments in a shell
    Completions { shell: clap_complete::Shell },
}

/// What changes how a spec is read.
#[derive(Args)]
#[command(next_help_heading = "Reading the spec")]
pub struct Reading {
    /// Ignore letter case in patterns
    #[arg(short = 'i', long)]
    pub case_insensitive: bool,
    /// Read patterns as AT&T lex does
    #[arg(short = 'l', long)]
    pub lex_compat: bool,
    /// Read counted repeats as POSIX lex does
    #[arg(short = 'X', long)]
    pub posix_compat: bool,
    /// Make unmatched input an error in a filter, instead of copying it
    #[arg(short = 's', long)]
    pub nodefault: bool,
    /// The engine, in place of the spec's own
    #[arg(long, value_enum)]
    pub engine: Option<EngineName>,
    /// The most DFA states allowed [default: 250000]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    pub max_states: Option<u32>,
    /// Set an option for `#[cfg]`, as in `--cfg 'feature="name"'`; any other is unset
    #[arg(long, value_name = "OPTION")]
    pub cfg: Vec<String>,
    /// Which lexer of a .rs file that holds several; for `diff` also OLD,NEW
    #[arg(long, value_name = "NAME")]
    pub lexer: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Lints")]
pub struct Lints {
    /// Silence a lint, or `all`
    #[arg(short = 'A', long, value_name = "LINT", value_delimiter = ',')]
    pub allow: Vec<String>,
    /// Warn of a lint, or of all `advice`
    #[arg(short = 'W', long, value_name = "LINT", value_delimiter = ',')]
    pub warn: Vec<String>,
    /// Make a lint an error
    #[arg(short = 'D', long, value_name = "LINT", value_delimiter = ',')]
    pub deny: Vec<String>,
    /// Show no warnings
    #[arg(short = 'w', long)]
    pub nowarn: bool,
    /// Fail on any warning
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EngineName {
    Table,
    Direct,
    Compact,
}

#[derive(Args)]
pub struct Build {
    /// The .l file, or several to read as one; standard input if absent or `-`
    #[arg(value_name = "SPEC")]
    pub specs: Vec<PathBuf>,
    /// Write here [default: the spec's name with .rs, or lex.yy.rs]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 't', long, conflicts_with = "check")]
    pub stdout: bool,
    /// Write nothing, and fail if the output is missing or out of date
    #[arg(long)]
    pub check: bool,
    /// Leave all `unsafe` out of the output
    #[arg(long)]
    pub safe: bool,
    /// Allow `unsafe` vector code, which is faster
    #[arg(long)]
    pub simd: bool,
    /// Make the lexer trace each match on standard error
    #[arg(short, long)]
    pub debug: bool,
    /// Report the automaton's sizes
    #[arg(short, long)]
    pub verbose: bool,
    /// flex's table options: -Cf and -CF let lexgen choose the engine, any other is `compact`
    #[arg(short = 'C', value_name = "LETTERS", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    pub compression: Vec<String>,
    /// Let lexgen choose the engine, whatever the spec names
    #[arg(short, long)]
    pub full: bool,
    /// Add a `main` that scans standard input
    #[arg(long)]
    pub main: bool,
    /// Allow `reject()` in code that lexgen cannot see
    #[arg(long)]
    pub reject: bool,
    /// Report the rules that make the lexer back up
    #[arg(short, long)]
    pub backup: bool,
    /// Report the rules that make it back up without bound
    #[arg(short, long)]
    pub perf_report: bool,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub lints: Lints,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum RunFormat {
    Text,
    Tsv,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum StageName {
    Nfa,
    Dfa,
    Min,
}

#[derive(Args)]
pub struct Run {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    pub spec: PathBuf,
    /// The files to split; standard input if absent or `-`
    pub inputs: Vec<PathBuf>,
    /// Stay in this mode
    #[arg(long, value_name = "NAME")]
    pub fixed_mode: Option<String>,
    #[arg(long, value_enum, default_value = "text")]
    pub format: RunFormat,
    /// Show each step through an automaton, and why the winner won
    #[arg(long, value_enum, value_name = "STAGE", num_args = 0..=1, require_equals = true, default_missing_value = "min", conflicts_with = "format")]
    pub trace: Option<StageName>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    Human,
    Json,
}

#[derive(Args)]
pub struct Check {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    pub spec: PathBuf,
    /// `json` prints one object per line on standard output
    #[arg(long, value_enum, default_value = "human")]
    pub message_format: MessageFormat,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub lints: Lints,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ShowFormat {
    Table,
    /// A drawing for Graphviz
    Dot,
    /// A picture that needs no other tool
    Svg,
    Json,
    /// What each rule matches once earlier rules have taken their share
    Regex,
    /// The same as a right-linear grammar; for `pda`, a context-free one
    Grammar,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ShowStage {
    /// The Thompson NFA
    Nfa,
    /// The subset DFA
    Dfa,
    /// The minimal DFA
    Min,
    /// The modes and their stack
    Pda,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum NormalForm {
    Chomsky,
    Greibach,
}

#[derive(Args)]
pub struct Show {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    #[arg(required_unless_present = "pattern", conflicts_with = "pattern")]
    pub spec: Option<PathBuf>,
    /// A regex in the `regex` crate's syntax, in place of a spec
    #[arg(short = 'e', long, value_name = "REGEX", allow_hyphen_values = true)]
    pub pattern: Option<String>,
    #[arg(long, value_enum, default_value = "min")]
    pub stage: ShowStage,
    #[arg(long, value_enum, default_value = "table")]
    pub format: ShowFormat,
    /// For the grammar of `--stage pda`
    #[arg(long, value_enum, value_name = "FORM")]
    pub normal_form: Option<NormalForm>,
    /// Only this mode
    #[arg(long, value_name = "NAME")]
    pub mode: Option<String>,
    /// Only the rule that begins on this line
    #[arg(long, value_name = "LINE")]
    pub rule: Option<usize>,
    /// Print the size of each stage and the costliest rules instead
    #[arg(long)]
    pub stats: bool,
    /// Print a table or a drawing however large it is
    #[arg(long)]
    pub force: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum By {
    /// Rules with the same action text
    Action,
    /// Rules at the same position
    Order,
}

#[derive(Args)]
pub struct Diff {
    pub old: PathBuf,
    pub new: PathBuf,
    /// Which rules correspond
    #[arg(long, value_enum, default_value = "action")]
    pub by: By,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("kind").required(true))]
pub struct Sample {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    pub spec: PathBuf,
    /// Make each rule that can win do so, and name those that were not reached
    #[arg(long, group = "kind")]
    pub cover: bool,
    /// Make exactly so many matches, skipped ones included, with every push popped
    #[arg(long, value_name = "N", group = "kind")]
    pub matches: Option<usize>,
    /// The same seed gives the same input
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// For a lexer that stays in this mode, as with `run --fixed-mode`
    #[arg(long, value_name = "NAME")]
    pub fixed_mode: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Play {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    pub spec: PathBuf,
    /// A file to begin with as the input
    pub input: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 is any free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub port: u16,
    /// Only print the address, and start no browser
    #[arg(long)]
    pub no_open: bool,
    #[command(flatten)]
    pub reading: Reading,
}

pub fn definition() -> clap::Command {
    CommandLine::command()
}

/// Exits on a usage error, `--help` and `--version`.
pub fn parse() -> Fallible<Command> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    let is_command = |word: &str| {
        matches!(word, "help" | "-h" | "--help" | "-V" | "--version")
            || definition().find_subcommand(word).is_some()
    };
    // A bare word that names no file is more likely a misspelt command, which clap explains.
    let is_file =
        |word: &str| word.contains(['.', '/', '-']) || std::path::Path::new(word).exists();
    let means_build = match words.get(1).map(|word| word.to_string_lossy()) {
        Some(word) => !is_command(&word) && is_file(&word),
        None => !std::io::stdin().is_terminal(),
    };
    if means_build {
        words.insert(1, "build".into());
    }
    let definition = definition();
    if let Some(build) = definition
        .find_subcommand("build")
        .filter(|_| words.get(1).is_some_and(|word| word == "build"))
    {
        let flags = flex_flags::translate(words.split_off(2), build)?;
        words.extend(flags);
    }
    Ok(CommandLine::parse_from(words).command)
}
