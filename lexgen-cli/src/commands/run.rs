//! `lexgen run`.

use crate::arguments::{Run, RunFormat};
use crate::encoding::{report_bom, report_encoding};
use crate::interpret::{Interpreter, Item, Modes, Session};
use crate::terminal::{Failure, Fallible, Status};
use crate::{specs, terminal, trace};
use lexgen_core::internal::escape::{quoted, reversible};
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::runtime::error::ErrorKind;
use lexgen_core::internal::source::Encoding;
use lexgen_core::internal::spec::RuleId;
use serde_json::json;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

pub fn run(arguments: &Run) -> Fallible {
    let mut loaded = arguments.reading.load(&arguments.spec)?;
    let automaton = specs::compile(&mut loaded)?;
    let adds_skip_bom = loaded.spec.text && !loaded.spec.options.skip_bom;
    loaded.spec.options.skip_bom |= adds_skip_bom;
    let fixed =
        arguments.fixed_mode.as_deref().map(|name| specs::find_mode(&loaded, name)).transpose()?;
    let interpreter = Interpreter::new(
        &loaded.spec,
        &automaton,
        fixed.map_or(Modes::Follow, Modes::Fixed),
        false,
    );
    let inputs = if arguments.inputs.is_empty() {
        vec![PathBuf::from("-")]
    } else {
        arguments.inputs.clone()
    };
    if let Some(stage) = arguments.trace {
        return trace::trace(
            &loaded,
            &automaton,
            &interpreter,
            stage.into(),
            &inputs,
            adds_skip_bom,
        );
    }

    let rules =
        (0..loaded.spec.rules.len()).map(|rule| specs::describe_rule(&loaded, rule)).collect();
    let mut printer = Printer {
        loaded: &loaded,
        format: arguments.format,
        rules,
        output: BufWriter::new(io::stdout().lock()),
        adds_skip_bom,
        count: 0,
        first_unfollowed: None,
    };
    let mut verdict = Ok(Status::Fine);
    for path in &inputs {
        if inputs.len() > 1 && arguments.format == RunFormat::Text {
            writeln!(printer.output, "{}:", specs::display_name(path))?;
        }
        verdict = verdict
            .and_then(|so_far| Ok(so_far.max(printer.split(path, &mut *interpreter.session())?)));
    }
    if arguments.format == RunFormat::Json {
        writeln!(printer.output, "{}", if printer.count == 0 { "[]" } else { "\n]" })?;
    }
    printer.output.flush()?;
    if let Some(rule) = printer.first_unfollowed.filter(|_| fixed.is_none()) {
        terminal::say(&format!(
            "note: the action of {} may change the mode or move the cursor, and `run` runs no action, \
            so the built lexer may split what follows it differently\n",
            printer.rules[rule]
        ));
    }
    verdict
}

struct Printer<'p> {
    loaded: &'p Loaded,
    format: RunFormat,
    rules: Vec<String>,
    output: BufWriter<io::StdoutLock<'static>>,
    adds_skip_bom: bool,
    count: usize,
    /// The first rule to match whose action could have changed what matched after it.
    first_unfollowed: Option<RuleId>,
}

impl Printer<'_> {
    fn split(&mut self, path: &Path, session: &mut dyn Session) -> Fallible {
        let (mut reader, mut chunk) = (specs::open(path)?, vec![0; 1 << 16]);
        let (name, mut head, mut verdict) = (specs::display_name(path), Vec::new(), Status::Fine);
        loop {
            let length = match reader.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                length => length.map_err(|error| Failure::file("read", path, &error))?,
            };
            // A pipe may deliver the first character in pieces.
            if head.len() < 3 {
                head.extend(&chunk[..length.min(64)]);
                if self.adds_skip_bom {
                    report_bom(path, &head);
                }
                // UTF-16 without a byte-order mark can be valid UTF-8, full of NULs.
                if let Some(offset) = head
                    .iter()
                    .position(|&byte| byte == 0 || byte >= 0xFE)
                    .filter(|_| self.loaded.spec.text && Encoding::guess(&head) != Encoding::Latin1)
                {
                    report_encoding(path, offset, &head);
                    return Ok(Status::Finding);
                }
            }
            if length == 0 {
                session.finish();
            } else {
                session.feed(&chunk[..length]);
            }
            while let Some(item) = session.next() {
                if item.fault == Some(ErrorKind::InvalidUtf8) {
                    self.output.flush()?;
                    report_encoding(path, item.span.start, &head);
                    return Ok(Status::Finding);
                }
                verdict = verdict.max(Status::finding_if(item.rule.is_none()));
                self.print(&name, &item, session)?;
            }
            // The next read may wait, and what is certain should not.
            self.output.flush()?;
            if length == 0 {
                return Ok(verdict);
            }
        }
    }

    fn print(&mut self, file: &str, item: &Item, session: &dyn Session) -> io::Result<()> {
        let (spec, text) = (&self.loaded.spec, session.text());
        let rule_line = item.rule.map_or(0, |rule| spec.rules[rule].line);
        let (start, end, mode) = (item.span.start, item.span.end, &spec.modes[item.mode].name);
        self.count += 1;
        if self.format == RunFormat::Text && self.first_unfollowed.is_none() {
            self.first_unfollowed =
                item.rule.filter(|&rule| spec.effects(rule).may_change_what_follows());
        }
        match self.format {
            RunFormat::Tsv => {
                writeln!(self.output, "{rule_line}\t{start}\t{end}\t{}", reversible(text))
            }
            RunFormat::Text => {
                let (line, column) = session.line_column();
                let failure = if item.fault.is_some() {
                    "stuck: a rule matches here without advancing"
                } else {
                    "no rule matches"
                };
                let rule = item.rule.map_or(failure, |rule| &self.rules[rule]);
                let mode = if item.mode == 0 { String::new() } else { format!("  in {mode}") };
                writeln!(
                    self.output,
                    "{:<8} {:<20} {rule}{mode}",
                    format!("{line}:{column}"),
                    quoted(text)
                )
            }
            RunFormat::Json => {
                let (line, column) = session.line_column();
                let object = json!({
                    "file": file, "rule_line": rule_line, "mode": mode, "start": start, "end": end,
                    "line": line, "column": column, "text": String::from_utf8_lossy(text),
                });
                write!(
                    self.output,
                    "{}\n{}",
                    if self.count == 1 { "[" } else { "," },
                    terminal::json_line(&object)
                )
            }
        }
    }
}
