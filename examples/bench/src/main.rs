//! Measures lexgen beside logos, re2c and flex, on the same rules and in the same run.
//!
//! Arguments: any of `PARTS` (all, if none), and files to use in place of the default inputs of
//! their kind: `.c`, `.h`, `.rs`, `.json`, `.sql`, `.toml`, `.log`, or any other for text. Folders hold the
//! inputs of the published crates, and their names choose among those.
//! A name ending in `.svg` is where to draw the speeds.

mod building;
mod by_hand;
mod captures;
mod chart;
mod crates;
mod filter;
#[macro_use]
mod habits;
mod heap;
mod inputs;
mod linear;
mod parallel;
mod race;
mod runners;
mod sink;
mod speed;
mod stream;

#[allow(warnings, clippy::all, clippy::pedantic)]
mod scanners {
    include!(concat!(env!("OUT_DIR"), "/scanners.rs"));
}

use std::path::PathBuf;
use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const PARTS: [&str; 9] =
    ["crates", "speed", "by-hand", "captures", "parallel", "filter", "stream", "linear", "build"];

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

fn run() -> Outcome {
    let is_part = |word: &PathBuf| PARTS.iter().any(|part| word.as_os_str() == *part);
    let (parts, paths): (Vec<PathBuf>, Vec<PathBuf>) =
        std::env::args_os().skip(1).map(PathBuf::from).partition(is_part);
    let is_chart = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "svg");
    let (charts, paths): (Vec<PathBuf>, Vec<PathBuf>) = paths.into_iter().partition(is_chart);
    let (folders, paths): (Vec<PathBuf>, Vec<PathBuf>) =
        paths.into_iter().partition(|it| it.is_dir());
    let is_crate = |word: &PathBuf| crates::CRATES.iter().any(|it| word.as_os_str() == it.name);
    let (names, paths): (Vec<PathBuf>, Vec<PathBuf>) = paths.into_iter().partition(is_crate);
    let names: Vec<String> = names.iter().map(|name| name.display().to_string()).collect();
    let mut rows = Vec::new();
    let given = inputs::given(&paths)?;
    let mut inputs = inputs::defaults()?;
    inputs.retain(|default| given.iter().all(|input| input.kind != default.kind));
    inputs.extend(given);

    let c_source = inputs.iter().find(|input| input.kind == "c").map_or("", |input| &input.text);

    println!("Peers: logos, {}.", scanners::PEERS);
    for part in
        PARTS.into_iter().filter(|part| parts.is_empty() || parts.contains(&PathBuf::from(part)))
    {
        println!();
        match part {
            "crates" => rows.extend(crates::report(&names, &folders)?),
            "speed" => rows.extend(speed::report(&inputs)?),
            "by-hand" => by_hand::report(&inputs)?,
            "captures" => captures::report(&inputs)?,
            "parallel" => parallel::report(&inputs)?,
            "filter" => filter::report(c_source)?,
            "stream" => stream::report(c_source)?,
            "linear" => linear::report()?,
            _ => building::report()?,
        }
    }
    Ok(charts.iter().try_for_each(|path| std::fs::write(path, chart::draw(&rows)))?)
}
