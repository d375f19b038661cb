//! `lexgen build`.

use super::show;
use crate::analysis::lints::backing_up_findings;
use crate::analysis::views::Sizes;
use crate::arguments::Build;
use crate::specs;
use crate::terminal::{self, Failure, Fallible, Progress, Status};
use lexgen_core::Engine;
use lexgen_core::internal::emit::file::MARK;
use lexgen_core::internal::escape::one_line;
use lexgen_core::internal::lint::{Level, Lint};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::output_file::write_whole;
use lexgen_core::internal::syntax::lex::{OutputOptions, Overrides};
use std::path::{Path, PathBuf};

pub fn build(arguments: &Build) -> Fallible {
    let paths = &specs::or_standard_input(&arguments.specs);
    if let Some(path) = paths.iter().find(|path| specs::is_rust(path)) {
        return Err(Failure::usage(format!(
            "{} is Rust, and `build` takes a .l file; Cargo builds a `lexer!`",
            path.display()
        )));
    }
    let overrides = overrides(arguments)?;
    let read = |path: &PathBuf| Ok((specs::display_name(path), specs::read(path)?));
    let files = paths.iter().map(read).collect::<Fallible<Vec<_>>>()?;
    let (mut loaded, output_options) = Loaded::from_lex_files(&files, &overrides);
    let progress = Progress::start();
    let generated = loaded.generate(&|states| progress.tick(states));
    drop(progress);
    if let (Some((_, automaton)), true) = (&generated, arguments.backup || arguments.perf_report) {
        loaded.report(backing_up_findings(&loaded.spec, automaton));
    }
    specs::show_diagnostics(&loaded);
    let (text, automaton) =
        generated.filter(|_| !arguments.lints.fail(&loaded)).ok_or(Failure::Reported)?;
    if arguments.verbose || output_options.verbose {
        terminal::say(&show::sizes_as_text(&loaded, &Sizes::of(&loaded.spec, &automaton)));
    }

    let wants_stdout = arguments.stdout || output_options.standard_output && !arguments.check;
    if arguments.output.as_deref().map_or(wants_stdout, specs::is_standard_stream) {
        return terminal::print(&text).map(|()| Status::Fine);
    }
    let output =
        arguments.output.clone().unwrap_or_else(|| default_output(&paths[0], &output_options));
    if arguments.check {
        compare(&output, &text)
    } else {
        write(&output, &text, paths, arguments.output.is_some())
    }
}

fn overrides(arguments: &Build) -> Fallible<Overrides> {
    let mut overrides = Overrides {
        safe: arguments.safe,
        simd: arguments.simd,
        debug: arguments.debug,
        main: arguments.main,
        reject: arguments.reject,
        ..arguments.reading.overrides()
    };
    let letters = arguments.compression.concat();
    if let Some(unknown) = letters.chars().find(|&letter| !"aefFmr".contains(letter)) {
        return Err(Failure::usage(format!(
            "-C takes the letters a, e, f, F, m and r, not `{unknown}`"
        )));
    }
    let from_flex = match arguments.compression.len() {
        _ if arguments.full || letters.contains(['f', 'F']) => Some(Engine::Auto),
        0 => None,
        _ => Some(Engine::Compact),
    };
    overrides.engine = overrides.engine.or(from_flex);
    arguments.lints.apply(&mut overrides)?;
    if arguments.backup {
        overrides.lints.set(&[Lint::BackingUp], Level::Warn);
    }
    if arguments.perf_report {
        overrides.lints.set(&[Lint::UnboundedBackingUp], Level::Warn);
    }
    Ok(overrides)
}

fn default_output(spec: &Path, options: &OutputOptions) -> PathBuf {
    // A name that ends otherwise is left over from C.
    match options.output_file.as_deref().map(Path::new).filter(|file| specs::is_rust(file)) {
        Some(file) => spec.with_file_name(file),
        None if specs::is_standard_stream(spec) => PathBuf::from("lex.yy.rs"),
        None => spec.with_extension("rs"),
    }
}

/// Tells whether a file's first line marks it as lexgen's output.
fn is_generated(contents: &[u8]) -> bool {
    let first_line = contents.split(|&byte| byte == b'\n').next().unwrap_or_default();
    String::from_utf8_lossy(first_line).contains(&format!("{MARK} by lexgen"))
}

fn read_existing(output: &Path) -> Fallible<Option<Vec<u8>>> {
    match std::fs::read(output) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(None),
        contents => contents.map(Some).map_err(|error| Failure::file("read", output, &error)),
    }
}

fn compare(output: &Path, text: &str) -> Fallible {
    let state = match read_existing(output)? {
        // A checkout on Windows may have changed the line ends.
        Some(old) if String::from_utf8_lossy(&old).replace("\r\n", "\n") == text => {
            return Ok(Status::Fine);
        }
        Some(_) => "is out of date",
        None => "is missing",
    };
    terminal::say(&format!(
        "{} {state}; run the same command without --check\n",
        one_line(&output.to_string_lossy())
    ));
    Ok(Status::Finding)
}

fn write(output: &Path, text: &str, specs: &[PathBuf], is_named: bool) -> Fallible {
    let mut inputs = specs.iter().filter_map(|spec| spec.canonicalize().ok());
    if output.canonicalize().is_ok_and(|output| inputs.any(|spec| spec == output)) {
        return Err(Failure::usage(format!(
            "{} is the spec itself; choose another output",
            output.display()
        )));
    }
    if !is_named && read_existing(output)?.is_some_and(|old| !is_generated(&old)) {
        let name = output.display();
        return Err(Failure::usage(format!(
            "{name} exists and is not marked @generated by lexgen; to replace it, pass `-o {name}`"
        )));
    }
    write_whole(output, text).map_err(|error| Failure::file("write", output, &error))?;
    Ok(Status::Fine)
}
