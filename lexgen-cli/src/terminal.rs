//! How a command ends, and what it writes to the two streams.

use lexgen_core::internal::escape::one_line;
use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

pub type Fallible<T = Status> = Result<T, Failure>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine,
    /// The command did its work, and found something that makes its exit status 1.
    Finding,
}

pub enum Failure {
    /// The command line is wrong, or a file cannot be read or written.
    Usage(String),
    /// The spec has errors, which have been shown.
    Reported,
    /// The output is a pipe that nobody reads any more.
    ReaderGone,
}

impl Status {
    pub fn finding_if(is_found: bool) -> Status {
        if is_found { Status::Finding } else { Status::Fine }
    }
}

impl Failure {
    pub fn usage(message: impl AsRef<str>) -> Failure {
        Failure::Usage(one_line(message.as_ref()))
    }

    pub fn file(verb: &str, path: &Path, error: &io::Error) -> Failure {
        Failure::usage(format!("cannot {verb} {}: {error}", path.display()))
    }
}

/// An error that is not wrapped by `Failure::file` comes from a write to standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ReaderGone,
            _ => Failure::usage(format!("cannot write the output: {error}")),
        }
    }
}

pub fn print(text: &str) -> Fallible<()> {
    let mut output = io::stdout().lock();
    output.write_all(text.as_bytes())?;
    Ok(output.flush()?)
}

/// Writes to standard error. If that fails, there is nowhere to report it.
pub fn say(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

pub fn wants_colour() -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    io::stderr().is_terminal() && !is_refused && !is_dumb
}

/// Runs `work`, which tells its argument now and then how many states it has built. On a terminal,
/// a line shows that number once a second has passed, and is erased when the work ends.
pub fn with_progress<T>(work: impl FnOnce(&dyn Fn(usize)) -> T) -> T {
    let next_update = Cell::new(Instant::now() + Duration::from_secs(1));
    let is_shown = Cell::new(false);
    let result = work(&|states| {
        if Instant::now() >= next_update.get() && io::stderr().is_terminal() {
            next_update.set(Instant::now() + Duration::from_millis(100));
            is_shown.set(true);
            say(&format!("\rbuilding the automaton: {states} states"));
        }
    });
    if is_shown.get() {
        say(&format!("\r{:50}\r", ""));
    }
    result
}
