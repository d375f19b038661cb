//! Prints each step of each match through an automaton, for `lexgen run --trace`.

use super::doubt::Doubt;
use super::{Runner, encoding, for_each_input};
use crate::analysis::views::{Picture, Stage, Trace};
use crate::files;
use crate::formats::conclusion::Conclusion;
use crate::formats::join;
use crate::formats::rules::list_lines;
use crate::formats::states::set_of;
use crate::interpret::Item;
use crate::terminal::{Fallible, Status};
use lexgen_core::internal::escape::quoted;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::spec::ModeId;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

pub fn print(runner: &Runner<'_>, stage: Stage, inputs: &[PathBuf]) -> Fallible {
    let spec = &runner.loaded.spec;
    let modes: Vec<ModeId> = (0..spec.modes.len()).collect();
    let picture = Picture::new(spec, runner.automaton, stage, &modes);
    let mut output = BufWriter::new(io::stdout().lock());
    let mut doubt = Doubt::new(runner, true);
    let outcome = for_each_input(inputs, |path| {
        let input = files::read(path)?;
        if runner.has_headings {
            writeln!(output, "{}:", files::display_name(path))?;
        }
        if spec.text {
            if let Err(error) = std::str::from_utf8(&input) {
                encoding::report_not_utf8(path, error.valid_up_to(), &input);
                return Ok(Status::Finding);
            }
        }
        if runner.adds_skip_bom {
            encoding::report_bom(path, &input);
        }
        let items = runner.interpreter.scan(&input);
        for item in &items {
            // The first item starts a line even if a byte-order mark stands before it.
            let start = item.span.start;
            let at_line_start = start == items[0].span.start || input[start - 1] == b'\n';
            let rest = &input[start..];
            let trace = picture.trace(runner.automaton, item.mode, at_line_start, rest);
            write_trace(&mut output, runner.loaded, stage, item, &trace, rest)?;
            doubt.notice(item);
        }
        Ok(Status::finding_if(items.iter().any(|item| item.rule.is_none())))
    });
    output.flush()?;
    doubt.report();
    outcome
}

/// `rest` is the input from the item's start.
fn write_trace(
    output: &mut dyn Write,
    loaded: &Loaded,
    stage: Stage,
    item: &Item,
    trace: &Trace,
    rest: &[u8],
) -> io::Result<()> {
    let mode = &loaded.spec.modes[item.mode].name;
    let start = name_states(&trace.start, stage);
    writeln!(output, "at byte {} in mode {mode}, from {start}", item.span.start)?;

    let mut length_read = 0;
    for step in &trace.steps {
        let character = quoted(&rest[length_read..step.length]);
        write!(output, "  {character:<6} -> {}", name_states(&step.states, stage))?;
        if !step.matches.is_empty() {
            write!(output, ", matches {}", list_lines(loaded, &step.matches))?;
        }
        writeln!(output)?;
        length_read = step.length;
    }
    if trace.steps.last().is_some_and(|step| !step.states.is_empty()) {
        writeln!(output, "  the input ends")?;
    }

    let conclusion = Conclusion::of(loaded, trace, item, rest);
    if let Some(text) = conclusion.back_up {
        writeln!(output, "  back up over {text}")?;
    }
    writeln!(output, "  {}", conclusion.reason)
}

fn name_states(states: &[usize], stage: Stage) -> String {
    if states.is_empty() {
        "no state".to_owned()
    } else if stage == Stage::Nfa {
        format!("states {}", set_of(states))
    } else {
        format!("state {}", join(states, ", "))
    }
}
