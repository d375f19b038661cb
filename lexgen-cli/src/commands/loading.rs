//! How a command gets its lexer: it reads the file, loads it, and tells the user what went wrong.

use super::flags::SpecFlags;
use crate::files;
use crate::load::SpecFile;
use crate::terminal::{self, Failure, Fallible};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::escape::one_line;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::ModeId;
use lexgen_core::internal::syntax::lex::Overrides;
use std::path::Path;

/// Returns the file's one lexer, or the one that `--lexer` names.
pub fn load(path: &Path, flags: &SpecFlags) -> Fallible<Loaded> {
    load_contents(path, &files::read(path)?, flags)
}

/// Does what `load` does, with contents that have been read.
pub fn load_contents(path: &Path, saved: &[u8], flags: &SpecFlags) -> Fallible<Loaded> {
    let file = parse(path, saved, &flags.overrides());
    file.into_lexer(flags.lexer.as_deref()).map_err(Failure::usage)
}

/// Returns all that a file holds, for a command that chooses among its lexers in another way.
pub fn load_file(path: &Path, overrides: &Overrides) -> Fallible<SpecFile> {
    Ok(parse(path, &files::read(path)?, overrides))
}

fn parse(path: &Path, saved: &[u8], overrides: &Overrides) -> SpecFile {
    let file = SpecFile::parse(path, saved, overrides);
    report_assumptions(&file);
    file
}

/// Says how the `cfg`s of a Rust file were answered.
fn report_assumptions(file: &SpecFile) {
    if file.assumptions.is_empty() {
        return;
    }
    let mut answers = Vec::new();
    for assumption in &file.assumptions {
        let answer = if assumption.is_set { "set" } else { "unset" };
        answers.push(format!("`{}` is {answer}", one_line(&assumption.option)));
    }
    terminal::say(&format!(
        "note: for {}, assumed that {}; --cfg sets an option\n",
        file.name,
        answers.join(", ")
    ));
}

pub fn show_diagnostics(loaded: &Loaded) {
    terminal::say(&loaded.source.render(&loaded.diagnostics, terminal::wants_colour()));
}

/// Compiles for a command that needs the automaton and leaves warnings to `check`.
pub fn compile(loaded: &mut Loaded) -> Fallible<Automaton> {
    let Some(automaton) = terminal::with_progress(|progress| loaded.compile(progress)) else {
        show_diagnostics(loaded);
        return Err(Failure::Reported);
    };
    Ok(automaton)
}

/// Makes a lexer of text pass over a byte-order mark, since the files that people try often have one.
/// Tells whether the built lexer would not.
pub fn add_skip_bom(loaded: &mut Loaded) -> bool {
    let is_added = loaded.spec.text && !loaded.spec.options.skip_bom;
    if is_added {
        loaded.spec.options.skip_bom = true;
    }
    is_added
}

/// Finds the mode that a flag names, if the flag was given.
pub fn find_mode(loaded: &Loaded, name: Option<&str>) -> Fallible<Option<ModeId>> {
    let Some(name) = name else { return Ok(None) };
    if let Some(mode) = loaded.spec.mode_named(name) {
        return Ok(Some(mode));
    }
    // The first mode answers to the name that either front end gives it.
    if name.eq_ignore_ascii_case("initial") {
        return Ok(Some(0));
    }
    let names: Vec<&str> = loaded.spec.modes.iter().map(|mode| mode.name.as_str()).collect();
    Err(Failure::usage(format!(
        "{} has no mode `{name}`; its modes are {}",
        loaded.source.name,
        names.join(", ")
    )))
}
