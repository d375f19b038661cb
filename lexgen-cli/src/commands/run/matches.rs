//! Prints the matches of each input, as soon as they are certain.

use super::{RunFormat, Runner, encoding};
use crate::files;
use crate::formats::json_line;
use crate::formats::rules::describe_rule;
use crate::interpret::{Item, Session};
use crate::terminal::{self, Failure, Fallible, Status};
use lexgen_core::internal::escape::{quoted, reversible};
use lexgen_core::internal::runtime::error::ErrorKind;
use lexgen_core::internal::spec::RuleId;
use serde_json::json;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

const CHUNK_SIZE: usize = 1 << 16;
const BOM_LENGTH: usize = 3;
/// This many bytes are enough to guess an encoding.
const HEAD_LENGTH: usize = 64;

pub fn print(runner: &Runner<'_>, format: RunFormat, inputs: &[PathBuf]) -> Fallible {
    let mut printer = MatchPrinter::new(runner, format);
    let mut outcome = Ok(Status::Fine);
    for path in inputs {
        if inputs.len() > 1 && format == RunFormat::Text {
            writeln!(printer.output, "{}:", files::display_name(path))?;
        }
        // After a failure no further input is read, but the output is still finished.
        if let Ok(so_far) = outcome {
            outcome = printer.print_input(path).map(|status| status.max(so_far));
        }
    }
    printer.finish()?;
    outcome
}

struct MatchPrinter<'p> {
    runner: &'p Runner<'p>,
    format: RunFormat,
    rule_descriptions: Vec<String>,
    output: BufWriter<io::StdoutLock<'static>>,
    is_empty: bool,
    /// This is the first rule to match whose action could have changed what matched after it.
    first_unfollowed: Option<RuleId>,
}

impl<'p> MatchPrinter<'p> {
    fn new(runner: &'p Runner<'p>, format: RunFormat) -> Self {
        let rules = 0..runner.loaded.spec.rules.len();
        MatchPrinter {
            runner,
            format,
            rule_descriptions: rules.map(|rule| describe_rule(runner.loaded, rule)).collect(),
            output: BufWriter::new(io::stdout().lock()),
            is_empty: true,
            first_unfollowed: None,
        }
    }

    fn print_input(&mut self, path: &Path) -> Fallible {
        let name = files::display_name(path);
        let mut reader = files::open(path)?;
        let mut session = self.runner.interpreter.session();
        let mut buffer = vec![0; CHUNK_SIZE];
        let mut head = Vec::new();
        let mut status = Status::Fine;
        loop {
            let chunk = match reader.read(&mut buffer) {
                Ok(length) => &buffer[..length],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(Failure::file("read", path, &error)),
            };
            // A pipe may deliver the first character in pieces.
            if head.len() < BOM_LENGTH {
                head.extend(chunk.iter().take(HEAD_LENGTH));
                if self.check_encoding(path, &head) == Status::Finding {
                    return Ok(Status::Finding);
                }
            }
            if chunk.is_empty() {
                session.finish();
            } else {
                session.feed(chunk);
            }
            while let Some(item) = session.next() {
                if item.fault == Some(ErrorKind::InvalidUtf8) {
                    self.output.flush()?;
                    encoding::report_not_utf8(path, item.span.start, &head);
                    return Ok(Status::Finding);
                }
                if item.rule.is_none() {
                    status = Status::Finding;
                }
                match self.format {
                    RunFormat::Text => self.print_text(&item, &*session)?,
                    RunFormat::Tsv => self.print_tsv(&item, &*session)?,
                    RunFormat::Json => self.print_json(&name, &item, &*session)?,
                }
                self.is_empty = false;
            }
            // The next read may wait, and what is certain should not.
            self.output.flush()?;
            if chunk.is_empty() {
                return Ok(status);
            }
        }
    }

    fn check_encoding(&self, path: &Path, head: &[u8]) -> Status {
        if self.runner.adds_skip_bom {
            encoding::report_bom(path, head);
        }
        if self.runner.loaded.spec.text {
            if let Some(offset) = encoding::find_wide_encoding(head) {
                encoding::report_not_utf8(path, offset, head);
                return Status::Finding;
            }
        }
        Status::Fine
    }

    fn print_text(&mut self, item: &Item, session: &dyn Session) -> io::Result<()> {
        let spec = &self.runner.loaded.spec;
        if self.first_unfollowed.is_none() {
            self.first_unfollowed =
                item.rule.filter(|&rule| spec.effects(rule).may_change_what_follows());
        }
        let (line, column) = session.line_column();
        let position = format!("{line}:{column}");
        let rule = match item.rule {
            Some(rule) => &self.rule_descriptions[rule],
            None if item.fault.is_some() => "stuck: a rule matches here without advancing",
            None => "no rule matches",
        };
        write!(self.output, "{position:<8} {:<20} {rule}", quoted(session.text()))?;
        if item.mode != 0 {
            write!(self.output, "  in {}", spec.modes[item.mode].name)?;
        }
        writeln!(self.output)
    }

    fn print_tsv(&mut self, item: &Item, session: &dyn Session) -> io::Result<()> {
        let rule_line = self.rule_line(item);
        let text = reversible(session.text());
        writeln!(self.output, "{rule_line}\t{}\t{}\t{text}", item.span.start, item.span.end)
    }

    /// The matches of all inputs are in one array, which `finish` closes.
    fn print_json(&mut self, file: &str, item: &Item, session: &dyn Session) -> io::Result<()> {
        let (line, column) = session.line_column();
        let object = json!({
            "file": file,
            "rule_line": self.rule_line(item),
            "mode": self.runner.loaded.spec.modes[item.mode].name,
            "start": item.span.start,
            "end": item.span.end,
            "line": line,
            "column": column,
            "text": String::from_utf8_lossy(session.text()),
        });
        let separator = if self.is_empty { "[" } else { "," };
        write!(self.output, "{separator}\n{}", json_line(&object))
    }

    /// Unmatched input is given the line 0.
    fn rule_line(&self, item: &Item) -> usize {
        item.rule.map_or(0, |rule| self.runner.loaded.spec.rules[rule].line)
    }

    fn finish(mut self) -> io::Result<()> {
        if self.format == RunFormat::Json {
            writeln!(self.output, "{}", if self.is_empty { "[]" } else { "\n]" })?;
        }
        self.output.flush()?;
        if let Some(rule) = self.first_unfollowed {
            if self.runner.follows_modes {
                terminal::say(&format!(
                    "note: the action of {} may change the mode or move the cursor, and `run` runs \
                    no action, so the built lexer may split what follows it differently\n",
                    self.rule_descriptions[rule]
                ));
            }
        }
        Ok(())
    }
}
