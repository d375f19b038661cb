//! `lexgen run --trace`.

use crate::analysis::views::{Picture, Stage, Trace};
use crate::interpret::{Interpreter, Item};
use crate::terminal::{Fallible, Status};
use crate::{encoding, specs};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::escape::quoted;
use lexgen_core::internal::load::Loaded;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

pub fn trace(
    loaded: &Loaded,
    automaton: &Automaton,
    interpreter: &Interpreter<'_>,
    stage: Stage,
    inputs: &[PathBuf],
    adds_skip_bom: bool,
) -> Fallible {
    let spec = &loaded.spec;
    let picture = Picture::new(spec, automaton, stage, &(0..spec.modes.len()).collect::<Vec<_>>());
    let (mut output, mut verdict) = (BufWriter::new(io::stdout().lock()), Status::Fine);
    for path in inputs {
        let input = specs::read(path)?;
        if let Some(error) = std::str::from_utf8(&input).err().filter(|_| spec.text) {
            encoding::report_encoding(path, error.valid_up_to(), &input);
            return Ok(Status::Finding);
        }
        if adds_skip_bom {
            encoding::report_bom(path, &input);
        }
        let items = interpreter.scan(&input);
        for item in &items {
            let at_line_start =
                item.span.start == items[0].span.start || input[item.span.start - 1] == b'\n';
            let rest = &input[item.span.start..];
            let trace = picture.trace(automaton, item.mode, at_line_start, rest);
            writeln!(
                output,
                "at byte {} in mode {}, from {}",
                item.span.start,
                spec.modes[item.mode].name,
                name_states(&trace.start, stage)
            )?;
            write_steps(&mut output, loaded, &trace, rest, stage)?;
            let conclusion = conclude(loaded, &trace, item, rest);
            if let Some(text) = conclusion.back_up {
                writeln!(output, "  back up over {text}")?;
            }
            writeln!(output, "  {}", conclusion.reason)?;
            verdict = verdict.max(Status::finding_if(item.rule.is_none()));
        }
    }
    output.flush()?;
    Ok(verdict)
}

fn name_states(states: &[usize], stage: Stage) -> String {
    let numbers = states.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
    match states {
        [] => "no state".to_owned(),
        _ if stage == Stage::Nfa => format!("states {{{numbers}}}"),
        _ => format!("state {numbers}"),
    }
}

fn lines(loaded: &Loaded, rules: &[usize]) -> String {
    rules
        .iter()
        .map(|&rule| format!("line {}", loaded.spec.rules[rule].line))
        .collect::<Vec<_>>()
        .join(", ")
}

fn write_steps(
    output: &mut dyn Write,
    loaded: &Loaded,
    trace: &Trace,
    rest: &[u8],
    stage: Stage,
) -> io::Result<()> {
    let mut from = 0;
    for step in &trace.steps {
        let matches = if step.matches.is_empty() {
            String::new()
        } else {
            format!(", matches {}", lines(loaded, &step.matches))
        };
        writeln!(
            output,
            "  {:<6} -> {}{matches}",
            quoted(&rest[from..step.length]),
            name_states(&step.states, stage)
        )?;
        from = step.length;
    }
    if trace.steps.last().is_some_and(|step| !step.states.is_empty()) {
        writeln!(output, "  the input ends")?;
    }
    Ok(())
}

/// How a run ends.
pub struct Conclusion {
    /// The length of the winning match with its context, or 0.
    pub kept: usize,
    /// What was read in vain, quoted.
    pub back_up: Option<String>,
    pub reason: String,
}

pub fn conclude(loaded: &Loaded, trace: &Trace, item: &Item, rest: &[u8]) -> Conclusion {
    let text = quoted(&rest[..item.span.len()]);
    let read =
        trace.steps.iter().rfind(|step| !step.states.is_empty()).map_or(0, |step| step.length);
    let winning = item.rule.and_then(|rule| {
        trace.steps.iter().rfind(|step| step.length <= item.matched && step.matches.contains(&rule))
    });
    let kept = winning.map_or(item.span.len(), |step| step.length);
    let conclusion = |reason| Conclusion {
        kept: winning.map_or(0, |step| step.length),
        back_up: (read > kept).then(|| quoted(&rest[kept..read])),
        reason,
    };
    if let Some(rule) = item.rule.filter(|&rule| loaded.spec.rules[rule].branches.is_empty()) {
        let rule = specs::describe_rule(loaded, rule);
        return conclusion(format!("no rule matches, so {text} goes to {rule}"));
    }
    let (Some(rule), Some(step)) = (item.rule, winning) else {
        let cause = if item.fault.is_some() {
            "a rule matches without advancing"
        } else {
            "no rule matches"
        };
        return conclusion(format!("{cause}, so {text} is an error"));
    };
    let later: Vec<usize> = step.matches.iter().copied().filter(|&other| other > rule).collect();
    let tie = if later.is_empty() {
        String::new()
    } else {
        format!(", and it comes before {}", lines(loaded, &later))
    };
    let context = &rest[item.span.len()..kept];
    let context = if context.is_empty() {
        String::new()
    } else {
        format!(", counting its context {}", quoted(context))
    };
    let rule = specs::describe_rule(loaded, rule);
    conclusion(format!("{text} goes to {rule}: the longest match{context}{tie}"))
}
