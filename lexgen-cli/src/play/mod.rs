//! `lexgen play`: the playground. One thread speaks HTTP, and this one answers about the spec.

mod answers;
mod focus;
mod question;
mod server;
mod stepping;
mod watching;

use crate::analysis::lints::check_all;
use crate::commands::flags::SpecFlags;
use crate::commands::loading;
use crate::files;
use crate::terminal::{self, Failure, Fallible};
use answers::Answers;
use clap::Args;
use lexgen_core::internal::load::Loaded;
use question::{Question, Topic};
use serde_json::json;
use server::MAX_BODY_SIZE;
use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use watching::WatchedSpec;

#[derive(Args)]
pub struct Arguments {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    spec: PathBuf,
    /// A file to begin with as the input
    input: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 is any free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    port: u16,
    /// Only print the address, and start no browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    spec_flags: SpecFlags,
}

pub fn play(arguments: &Arguments) -> Fallible {
    if files::is_standard_stream(&arguments.spec) {
        return Err(Failure::usage("`play` watches the spec for changes, so it must be a file"));
    }
    let (mut spec, mut loaded) = WatchedSpec::load(&arguments.spec, &arguments.spec_flags)?;
    let first_input = match &arguments.input {
        Some(path) => read_input(path)?,
        None => Vec::new(),
    };
    let questions = listen(arguments)?;
    loop {
        loaded = answer_until_changed(loaded, &mut spec, &first_input, &questions)?;
    }
}

/// Answers questions about one version of the spec, and returns the next version.
fn answer_until_changed(
    mut loaded: Loaded,
    spec: &mut WatchedSpec<'_>,
    first_input: &[u8],
    questions: &Receiver<Question>,
) -> Fallible<Loaded> {
    let automaton = loaded.compile_and_lint(check_all, &|_| {});
    loading::add_skip_bom(&mut loaded);
    let mut answers = Answers::new(&loaded, automaton.as_ref());
    loop {
        let question = questions.recv().map_err(|_| Failure::usage("the server stopped"))?;
        let mut next_version = None;
        let answer = match question.topic {
            // The page asks this again and again, so the file is read only while a page is open.
            Topic::Version => {
                next_version = spec.reload()?;
                Ok(json!({ "version": spec.version.to_string(), "problem": spec.problem }))
            }
            Topic::Spec => Ok(answers.spec(first_input)),
            Topic::Tokens => answers.tokens(&question.query, &question.input),
            Topic::Steps => answers.steps(&question.query, &question.input),
        };
        // The page may have gone, and then nobody needs the answer.
        _ = question.reply.send(answer.unwrap_or_else(|problem| json!({ "problem": problem })));
        if let Some(next_version) = next_version {
            return Ok(next_version);
        }
    }
}

fn read_input(path: &Path) -> Fallible<Vec<u8>> {
    let mut input = Vec::new();
    let mut reader = files::open(path)?.take(MAX_BODY_SIZE as u64 + 1);
    reader.read_to_end(&mut input).map_err(|error| Failure::file("read", path, &error))?;
    if input.len() > MAX_BODY_SIZE {
        return Err(Failure::usage(format!(
            "{} is over the playground's limit of {} MiB; `lexgen run` takes any size",
            files::display_name(path),
            MAX_BODY_SIZE >> 20
        )));
    }
    Ok(input)
}

/// Starts the server and a browser, and returns the questions that will come.
fn listen(arguments: &Arguments) -> Fallible<Receiver<Question>> {
    let failed = |error: std::io::Error| {
        Failure::usage(format!(
            "cannot listen on port {}: {error}; choose another with --port",
            arguments.port
        ))
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, arguments.port)).map_err(failed)?;
    let address = format!("http://{}/", listener.local_addr().map_err(failed)?);
    let (sender, questions) = mpsc::channel();
    server::start(listener, sender).map_err(failed)?;
    terminal::print(&format!("{address}\n"))?;
    terminal::say("Press Ctrl-C to stop.\n");
    if !arguments.no_open && open::that_detached(&address).is_err() {
        terminal::say("note: no browser could be started; open the address in one\n");
    }
    Ok(questions)
}
