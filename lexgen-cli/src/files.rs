//! Reads the files that a command line names, where `-` stands for a standard stream.

use crate::terminal::{Failure, Fallible};
use lexgen_core::internal::escape::one_line;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

const STANDARD_STREAM: &str = "-";

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new(STANDARD_STREAM)
}

pub fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}

/// Returns the paths, or that of standard input if there are none.
pub fn or_standard_input(paths: &[PathBuf]) -> Vec<PathBuf> {
    if paths.is_empty() { vec![PathBuf::from(STANDARD_STREAM)] } else { paths.to_vec() }
}

pub fn display_name(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".to_owned() } else { one_line(&path.to_string_lossy()) }
}

pub fn open(path: &Path) -> Fallible<Box<dyn Read>> {
    if is_standard_stream(path) {
        return Ok(Box::new(std::io::stdin()));
    }
    let file = File::open(path).map_err(|error| Failure::file("read", path, &error))?;
    Ok(Box::new(file))
}

pub fn read(path: &Path) -> Fallible<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| Failure::file("read", path, &error))?;
    Ok(bytes)
}

/// Fails if the output is one of the specs, under any name.
pub fn refuse_to_replace_spec(output: &Path, specs: &[PathBuf]) -> Fallible<()> {
    let Ok(canonical) = output.canonicalize() else { return Ok(()) };
    if specs.iter().any(|spec| spec.canonicalize().is_ok_and(|spec| spec == canonical)) {
        let name = output.display();
        return Err(Failure::usage(format!("{name} is the spec itself; choose another output")));
    }
    Ok(())
}
