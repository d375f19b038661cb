//! `lexgen sample`.

use crate::analysis::inputs::{Miss, NoSample, Sampler, cover};
use crate::arguments::Sample;
use crate::terminal::{self, Fallible, Status};
use crate::{modes, specs};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::{ModeId, RuleId};
use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};

const MAX_DOUBTS_NAMED: usize = 3;

pub fn sample(arguments: &Sample) -> Fallible {
    let mut loaded = arguments.reading.load(&arguments.spec)?;
    let automaton = specs::compile(&mut loaded)?;
    let fixed =
        arguments.fixed_mode.as_deref().map(|name| specs::find_mode(&loaded, name)).transpose()?;
    match arguments.matches {
        Some(count) => print_random(&loaded, &automaton, fixed, count, arguments.seed),
        None => print_cover(&loaded, &automaton, fixed),
    }
}

fn print_cover(loaded: &Loaded, automaton: &Automaton, fixed: Option<ModeId>) -> Fallible {
    let cover = cover(&loaded.spec, automaton, fixed);
    let mut output = io::stdout().lock();
    output.write_all(&cover.input)?;
    output.flush()?;
    let mut notes = String::new();
    for (miss, heading) in [
        (Miss::NeverWins, "these rules can never win"),
        (
            Miss::Unreached,
            "could not reach these rules by the mode changes that `run` follows; --fixed-mode covers one mode",
        ),
        (Miss::Excluded, "could not reach these rules in the same input as the others"),
    ] {
        let mut rules = cover.missed.iter().filter(|it| it.1 == miss).peekable();
        notes.extend(rules.peek().map(|_| format!("note: {heading}:\n")));
        rules.for_each(|it| _ = writeln!(notes, "  {}", specs::describe_rule(loaded, it.0)));
    }
    notes += &doubts(loaded, &cover.doubtful);
    if !notes.is_empty() && io::IsTerminal::is_terminal(&output) {
        notes.insert(0, '\n');
    }
    terminal::say(&notes);
    Ok(Status::Fine)
}

fn doubts(loaded: &Loaded, rules: &[RuleId]) -> String {
    if rules.is_empty() {
        return String::new();
    }
    let lines =
        rules.iter().take(MAX_DOUBTS_NAMED).map(|&it| loaded.spec.rules[it].line.to_string());
    let more =
        rules.len().checked_sub(MAX_DOUBTS_NAMED + 1).map(|it| format!("and {} more", it + 1));
    format!(
        "note: the input is for `lexgen run`, and the built lexer may split it differently after \
        an action that only sometimes changes the mode, or moves the cursor (line {})\n",
        lines.chain(more).collect::<Vec<_>>().join(", ")
    )
}

fn print_random(
    loaded: &Loaded,
    automaton: &Automaton,
    fixed: Option<ModeId>,
    count: usize,
    seed: u64,
) -> Fallible {
    let wanted = format!(
        "exactly {count} match{} with every push popped",
        if count == 1 { "" } else { "es" }
    );
    let sampler = match Sampler::new(&loaded.spec, automaton, fixed, count, seed) {
        Ok(sampler) => sampler,
        Err(NoSample::TooLarge) => return Err(modes::too_large("; --fixed-mode samples one mode")),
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
    sampler.matches(seed).try_for_each(|(_, text)| output.write_all(&text))?;
    output.flush()?;
    terminal::say(&doubts(loaded, &sampler.doubtful));
    Ok(Status::Fine)
}
