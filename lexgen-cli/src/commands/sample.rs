//! `lexgen sample`.

use super::flags::SpecFlags;
use super::loading;
use crate::analysis::inputs::{Miss, NoSample, Sampler, cover};
use crate::formats::rules::describe_rule;
use crate::formats::{self, join};
use crate::terminal::{self, Failure, Fallible, Status};
use clap::Args;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{ModeId, RuleId};
use std::fmt::Write as _;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

const MAX_DOUBTFUL_RULES_NAMED: usize = 3;

/// The rules that a cover misses are listed by the reason, under these headings.
const HEADINGS: [(Miss, &str); 3] = [
    (Miss::NeverWins, "these rules can never win"),
    (
        Miss::Unreached,
        "could not reach these rules by the mode changes that `run` follows; \
        --fixed-mode covers one mode",
    ),
    (Miss::Excluded, "could not reach these rules in the same input as the others"),
];

#[derive(Args)]
#[command(group = clap::ArgGroup::new("kind").required(true))]
pub struct Arguments {
    /// A .l file, or a .rs file with a `lexer!` or a `Logos` enum
    spec: PathBuf,
    /// Make each rule that can win do so, and name those that were not reached
    #[arg(long, group = "kind")]
    cover: bool,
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

    let mut notes = String::new();
    for (reason, heading) in HEADINGS {
        let mut list = String::new();
        for &(rule, miss) in &cover.missed {
            if miss == reason {
                _ = writeln!(list, "  {}", describe_rule(loaded, rule));
            }
        }
        if !list.is_empty() {
            _ = write!(notes, "note: {heading}:\n{list}");
        }
    }
    notes += &doubt_note(loaded, &cover.doubtful);
    // The input need not end its line, and on a terminal the notes would then run on from it.
    if !notes.is_empty() && output.is_terminal() {
        notes.insert(0, '\n');
    }
    terminal::say(&notes);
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
    let sampler = match Sampler::new(&loaded.spec, automaton, fixed_mode, count, seed) {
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
    terminal::say(&doubt_note(loaded, &sampler.doubtful));
    Ok(Status::Fine)
}

/// Names the rules whose actions `lexgen run` cannot follow. It is empty if there are none.
fn doubt_note(loaded: &Loaded, rules: &[RuleId]) -> String {
    if rules.is_empty() {
        return String::new();
    }
    let named = &rules[..rules.len().min(MAX_DOUBTFUL_RULES_NAMED)];
    let mut lines = join(named.iter().map(|&rule| loaded.spec.rules[rule].line), ", ");
    if named.len() < rules.len() {
        _ = write!(lines, ", and {} more", rules.len() - named.len());
    }
    format!(
        "note: the input is for `lexgen run`, and the built lexer may split it differently after \
        an action that only sometimes changes the mode, or moves the cursor (line {lines})\n"
    )
}
