//! `lexgen build`.

use super::flags::{LintFlags, SpecFlags};
use super::loading;
use crate::analysis::lints::backing_up_findings;
use crate::analysis::views::Sizes;
use crate::terminal::{self, Failure, Fallible, Status};
use crate::{files, formats};
use clap::Args;
use lexgen_core::Engine;
use lexgen_core::internal::emit::file::MARK;
use lexgen_core::internal::escape::one_line;
use lexgen_core::internal::lint::{Level, Lint};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::output_file::write_whole;
use lexgen_core::internal::syntax::lex::{OutputOptions, Overrides};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Arguments {
    /// The .l file, or several to read as one; standard input if absent or `-`
    #[arg(value_name = "SPEC")]
    specs: Vec<PathBuf>,
    /// Write here [default: the spec's name with .rs, or lex.yy.rs]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write to standard output, and to a file only if -o names one
    #[arg(short = 't', long, conflicts_with = "check")]
    stdout: bool,
    /// Write nothing, and fail if the output is missing or out of date
    #[arg(long)]
    check: bool,
    /// Leave all `unsafe` out of the output
    #[arg(long)]
    safe: bool,
    /// Allow `unsafe` vector code, which is faster
    #[arg(long)]
    simd: bool,
    /// Make the lexer trace each match on standard error
    #[arg(short, long)]
    debug: bool,
    /// Report the automaton's sizes
    #[arg(short, long)]
    verbose: bool,
    /// flex's table options: -Cf and -CF let lexgen choose the engine, any other is `compact`
    #[arg(short = 'C', value_name = "LETTERS", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    compression: Vec<String>,
    /// Let lexgen choose the engine, whatever the spec names
    #[arg(short, long)]
    full: bool,
    /// Add a `main` that scans standard input
    #[arg(long)]
    main: bool,
    /// Allow `reject()` in code that lexgen cannot see
    #[arg(long)]
    reject: bool,
    /// Report the rules that make the lexer back up
    #[arg(short, long)]
    backup: bool,
    /// Report the rules that make it back up without bound
    #[arg(short, long)]
    perf_report: bool,
    #[command(flatten)]
    spec_flags: SpecFlags,
    #[command(flatten)]
    lint_flags: LintFlags,
}

pub fn build(arguments: &Arguments) -> Fallible {
    let specs = files::or_standard_input(&arguments.specs);
    let (mut loaded, options) = load(arguments, &specs)?;
    let Some((text, automaton)) = terminal::with_progress(|progress| loaded.generate(progress))
    else {
        loading::show_diagnostics(&loaded);
        return Err(Failure::Reported);
    };
    if arguments.backup || arguments.perf_report {
        loaded.report(backing_up_findings(&loaded.spec, &automaton));
    }
    loading::show_diagnostics(&loaded);
    if arguments.lint_flags.rejects(&loaded) {
        return Err(Failure::Reported);
    }
    if arguments.verbose || options.verbose {
        terminal::say(&formats::sizes::table(&loaded, &Sizes::of(&loaded.spec, &automaton)));
    }

    let Some(output) = output_file(arguments, &specs[0], &options) else {
        terminal::print(&text)?;
        return Ok(Status::Fine);
    };
    if arguments.check {
        return compare(&output, &text);
    }
    files::refuse_to_replace_spec(&output, &specs)?;
    if arguments.output.is_none() {
        refuse_to_replace_handwritten(&output)?;
    }
    write_whole(&output, &text).map_err(|error| Failure::file("write", &output, &error))?;
    // flex writes to standard output whenever it is asked to, even if a file is named too.
    if arguments.stdout || options.standard_output {
        terminal::print(&text)?;
    }
    Ok(Status::Fine)
}

fn load(arguments: &Arguments, specs: &[PathBuf]) -> Fallible<(Loaded, OutputOptions)> {
    if let Some(path) = specs.iter().find(|path| files::is_rust(path)) {
        return Err(Failure::usage(format!(
            "{} is Rust, and `build` takes a .l file; Cargo builds a `lexer!`",
            path.display()
        )));
    }
    let overrides = overrides(arguments)?;
    let mut contents = Vec::new();
    for path in specs {
        contents.push((files::display_name(path), files::read(path)?));
    }
    Ok(Loaded::from_lex_files(&contents, &overrides))
}

fn overrides(arguments: &Arguments) -> Fallible<Overrides> {
    let mut overrides = Overrides {
        safe: arguments.safe,
        simd: arguments.simd,
        debug: arguments.debug,
        main: arguments.main,
        reject: arguments.reject,
        ..arguments.spec_flags.overrides()
    };
    overrides.engine = overrides.engine.or(engine_from_flex_flags(arguments)?);
    arguments.lint_flags.apply_to(&mut overrides)?;
    if arguments.backup {
        overrides.lints.set(&[Lint::BackingUp], Level::Warn);
    }
    if arguments.perf_report {
        overrides.lints.set(&[Lint::UnboundedBackingUp], Level::Warn);
    }
    Ok(overrides)
}

/// Returns the engine that flex's `-C` and `-f` ask for, if either is given.
fn engine_from_flex_flags(arguments: &Arguments) -> Fallible<Option<Engine>> {
    let letters = arguments.compression.concat();
    if let Some(unknown) = letters.chars().find(|&letter| !"aefFmr".contains(letter)) {
        return Err(Failure::usage(format!(
            "-C takes the letters a, e, f, F, m and r, not `{unknown}`"
        )));
    }
    if arguments.full || letters.contains(['f', 'F']) {
        Ok(Some(Engine::Auto))
    } else if arguments.compression.is_empty() {
        Ok(None)
    } else {
        Ok(Some(Engine::Compact))
    }
}

/// Returns the file that the code belongs in, or `None` if it goes to standard output.
fn output_file(arguments: &Arguments, spec: &Path, options: &OutputOptions) -> Option<PathBuf> {
    if let Some(output) = &arguments.output {
        return if files::is_standard_stream(output) { None } else { Some(output.clone()) };
    }
    if arguments.stdout || (options.standard_output && !arguments.check) {
        return None;
    }
    Some(match options.output_file.as_deref().map(Path::new) {
        // A name that does not end in `.rs` is left over from C.
        Some(name) if files::is_rust(name) => spec.with_file_name(name),
        _ if files::is_standard_stream(spec) => PathBuf::from("lex.yy.rs"),
        _ => spec.with_extension("rs"),
    })
}

fn read_existing(output: &Path) -> Fallible<Option<Vec<u8>>> {
    match std::fs::read(output) {
        Ok(contents) => Ok(Some(contents)),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Failure::file("read", output, &error)),
    }
}

fn compare(output: &Path, text: &str) -> Fallible {
    let problem = match read_existing(output)? {
        // A checkout on Windows may have changed the line ends.
        Some(old) if String::from_utf8_lossy(&old).replace("\r\n", "\n") == text => {
            return Ok(Status::Fine);
        }
        Some(_) => "is out of date",
        None => "is missing",
    };
    let name = one_line(&output.to_string_lossy());
    terminal::say(&format!("{name} {problem}; run the same command without --check\n"));
    Ok(Status::Finding)
}

/// Fails if the output exists, and its first line does not mark it as lexgen's.
fn refuse_to_replace_handwritten(output: &Path) -> Fallible<()> {
    let Some(contents) = read_existing(output)? else { return Ok(()) };
    let first_line = contents.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if String::from_utf8_lossy(first_line).contains(&format!("{MARK} by lexgen")) {
        return Ok(());
    }
    let name = output.display();
    Err(Failure::usage(format!(
        "{name} exists and is not marked @generated by lexgen; to replace it, pass `-o {name}`"
    )))
}
