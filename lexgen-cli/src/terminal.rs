//! How a command ends, and what it writes to the two streams.

use lexgen_core::internal::escape::{is_hidden, one_line};
use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

pub type Fallible<T = Status> = Result<T, Failure>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine,
    Finding,
}

pub enum Failure {
    /// A wrong command line, or a file that cannot be read or written.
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

/// For writes to standard output.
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

/// Writes to standard error, whose failure there is nowhere to report.
pub fn say(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

pub fn wants_colour() -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    io::stderr().is_terminal() && !is_refused && !is_dumb
}

/// A line on a terminal that appears once a build has taken a second, and goes when it ends.
pub struct Progress {
    next: Cell<Instant>,
    is_shown: Cell<bool>,
}

impl Progress {
    pub fn start() -> Self {
        Progress {
            next: Cell::new(Instant::now() + Duration::from_secs(1)),
            is_shown: Cell::new(false),
        }
    }

    pub fn tick(&self, states: usize) {
        if Instant::now() >= self.next.get() && io::stderr().is_terminal() {
            self.next.set(Instant::now() + Duration::from_millis(100));
            self.is_shown.set(true);
            say(&format!("\rbuilding the automaton: {states} states"));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_shown.get() {
            say(&format!("\r{:50}\r", ""));
        }
    }
}

/// JSON on one line, with the control characters that JSON itself allows escaped too.
pub fn json_line(value: &serde_json::Value) -> String {
    let escape = |character: char| {
        if is_hidden(character) {
            format!("\\u{:04x}", u32::from(character))
        } else {
            character.to_string()
        }
    };
    let text = value.to_string();
    if text.contains(is_hidden) { text.chars().map(escape).collect() } else { text }
}
