//! `lexgen sample`.

mod notes;

use super::flags::SpecFlags;
use super::loading;
use crate::analysis::inputs::{NoSample, Sampler, cover, cover_each_mode};
use crate::formats;
use crate::terminal::{self, Failure, Fallible, Status};
use clap::Args;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::output_file::write_whole;
use lexgen_core::internal::spec::ModeId;
use std::collections::HashMap;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

#[derive(Args)]
#[command(group = clap::ArgGroup::new("kind").required(true))]
pub struct Arguments {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    spec: PathBuf,
    /// Make each rule that can win do so, and count those that were not reached
    #[arg(long, group = "kind")]
    cover: bool,
    /// With --cover, write an input for each mode into this new or empty folder
    #[arg(long, value_name = "DIR", conflicts_with_all = ["matches", "fixed_mode"])]
    each_mode: Option<PathBuf>,
    /// Make exactly this many matches, skipped ones included, with every push popped
    #[arg(long, value_name = "N", group = "kind")]
    matches: Option<usize>,
    /// The same seed gives the same input
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// For a lexer that stays in this mode, as with `run --fixed-mode`
    #[arg(long, value_name = "NAME")]
    fixed_mode: Option<String>,
    #[command(flatten)]
    spec_flags: SpecFlags,
}

pub fn sample(arguments: &Arguments) -> Fallible {
    let mut loaded = loading::load(&arguments.spec, &arguments.spec_flags)?;
    let automaton = loading::compile(&mut loaded)?;
    let fixed_mode = loading::find_mode(&loaded, arguments.fixed_mode.as_deref())?;
    if let Some(folder) = &arguments.each_mode {
        return write_mode_covers(&loaded, &automaton, folder);
    }
    match arguments.matches {
        Some(count) => print_random(&loaded, &automaton, fixed_mode, count, arguments.seed),
        None => print_cover(&loaded, &automaton, fixed_mode),
    }
}

fn print_cover(loaded: &Loaded, automaton: &Automaton, fixed_mode: Option<ModeId>) -> Fallible {
    let cover = cover(&loaded.spec, automaton, fixed_mode);
    let mut output = io::stdout().lock();
    output.write_all(&cover.input)?;
    output.flush()?;

    let mut notes = notes::on_cover(loaded, &cover);
    // The input need not end its line, and on a terminal the notes would then run on from it.
    if !notes.is_empty() && output.is_terminal() {
        notes.insert(0, '\n');
    }
    terminal::say(&notes);
    Ok(Status::Fine)
}

fn write_mode_covers(loaded: &Loaded, automaton: &Automaton, folder: &Path) -> Fallible {
    // An empty folder has no file to lose, and none left over from an earlier version of the spec.
    std::fs::create_dir_all(folder).map_err(|error| Failure::file("create", folder, &error))?;
    let mut entries = folder.read_dir().map_err(|error| Failure::file("read", folder, &error))?;
    if entries.next().is_some() {
        let name = folder.display();
        return Err(Failure::usage(format!("{name} is not empty; name a new folder, or empty it")));
    }

    let covers = cover_each_mode(&loaded.spec, automaton);
    // Some file systems ignore case, so modes that differ only in that share their numbers.
    let mut counts: HashMap<String, usize> = HashMap::new();
    for (mode, inputs) in loaded.spec.modes.iter().zip(&covers.inputs) {
        for input in inputs {
            let count = counts.entry(mode.name.to_lowercase()).or_default();
            *count += 1;
            let suffix = if *count == 1 { String::new() } else { format!(".{count}") };
            let path = folder.join(format!("{}{suffix}.txt", mode.name));
            write_whole(&path, input).map_err(|error| Failure::file("write", &path, &error))?;
        }
    }
    terminal::say(&notes::on_mode_covers(loaded, &covers));
    Ok(Status::Fine)
}

fn print_random(
    loaded: &Loaded,
    automaton: &Automaton,
    fixed_mode: Option<ModeId>,
    count: usize,
    seed: u64,
) -> Fallible {
    let matches = if count == 1 { "match" } else { "matches" };
    let wanted = format!("exactly {count} {matches} with every push popped");
    let sampler = match Sampler::new(&loaded.spec, automaton, fixed_mode, count) {
        Ok(sampler) => sampler,
        Err(NoSample::TooLarge) => {
            let problem = formats::grammar::too_large();
            return Err(Failure::usage(format!("{problem}; --fixed-mode samples one mode")));
        }
        Err(NoSample::Impossible) => {
            terminal::say(&format!("no input has {wanted}: none exists\n"));
            return Ok(Status::Finding);
        }
        Err(NoSample::NotFound) => {
            terminal::say(&format!(
                "found no input that has {wanted}, but could not prove that there is none\n"
            ));
            return Ok(Status::Finding);
        }
    };
    let mut output = BufWriter::new(io::stdout().lock());
    for (_, text) in sampler.matches(seed) {
        output.write_all(&text)?;
    }
    output.flush()?;
    terminal::say(&notes::on_doubt(loaded, &sampler.doubtful));
    Ok(Status::Fine)
}
