//! `lexgen play`: the playground. One thread speaks HTTP, and this one answers about the spec.

mod focus;
mod model;
mod server;
mod stepping;

use crate::analysis::lints::check_all;
use crate::commands::flags::SpecFlags;
use crate::commands::loading;
use crate::files;
use crate::terminal::{self, Failure, Fallible};
use clap::Args;
use lexgen_core::internal::load::Loaded;
use model::Model;
use serde_json::json;
use server::{LARGEST_BODY, Question, Topic};
use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{SystemTime, UNIX_EPOCH};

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
    let mut saved = files::read(&arguments.spec)?;
    let mut loaded = loading::load_contents(&arguments.spec, &saved, &arguments.spec_flags)?;
    let input = arguments.input.as_deref().map(read_input).transpose()?.unwrap_or_default();
    let questions = listen(arguments)?;
    // A page left open from an earlier run must not take this run's first version for its own.
    let mut version = SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |it| it.as_millis());
    loop {
        let automaton = loaded.compile_and_lint(check_all, &|_| {});
        let mut model = Model::new(&loaded, automaton.as_ref(), &input);
        let (mut problem, mut next) = (None, None);
        while next.is_none() {
            let question = questions.recv().map_err(|_| Failure::usage("the server stopped"))?;
            if question.topic != Topic::Version {
                _ = question.reply.send(model.answer(
                    question.topic,
                    &question.place,
                    &question.body,
                ));
                continue;
            }
            match reload(arguments, &mut saved) {
                Ok(None) => {}
                Ok(changed) => (next, problem, version) = (changed, None, version + 1),
                Err(Failure::Usage(message)) => problem = Some(message),
                Err(other) => return Err(other),
            }
            _ = question.reply.send(json!({ "version": version.to_string(), "problem": problem }));
        }
        drop(model);
        loaded = next.unwrap_or(loaded);
    }
}

/// The spec, if the file no longer holds `saved`. Contents are compared, since editors save in
/// many ways and time stamps are coarse.
fn reload(arguments: &Arguments, saved: &mut Vec<u8>) -> Fallible<Option<Loaded>> {
    let now = files::read(&arguments.spec).inspect_err(|_| saved.clear())?;
    if now == *saved {
        return Ok(None);
    }
    *saved = now;
    loading::load_contents(&arguments.spec, saved, &arguments.spec_flags).map(Some)
}

fn read_input(path: &Path) -> Fallible<Vec<u8>> {
    let mut input = Vec::new();
    let read = files::open(path)?.take(LARGEST_BODY as u64 + 1).read_to_end(&mut input);
    read.map_err(|error| Failure::file("read", path, &error))?;
    if input.len() > LARGEST_BODY {
        return Err(Failure::usage(format!(
            "{} is over the playground's limit of {} MiB; `lexgen run` takes any size",
            files::display_name(path),
            LARGEST_BODY >> 20
        )));
    }
    Ok(input)
}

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
