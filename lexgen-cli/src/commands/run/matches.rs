//! Prints the matches of each input, as soon as they are certain.

use super::doubt::Doubt;
use super::{RunFormat, Runner, encoding, for_each_input};
use crate::files;
use crate::formats::json_line;
use crate::formats::rules::describe_rule;
use crate::interpret::{Item, Session};
use crate::terminal::{Failure, Fallible, Status};
use lexgen_core::internal::escape::{quoted, reversible};
use lexgen_core::internal::runtime::error::ErrorKind;
use serde_json::json;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

const CHUNK_SIZE: usize = 1 << 16;
const BOM_LENGTH: usize = 3;
/// This many bytes are enough to guess an encoding.
const HEAD_LENGTH: usize = 64;

pub fn print(
    runner: &Runner<'_>,
    format: RunFormat,
    has_file_column: bool,
    inputs: &[PathBuf],
) -> Fallible {
    let mut printer = MatchPrinter::new(runner, format, has_file_column);
    // After a failure the output is still finished.
    let outcome = for_each_input(inputs, |path| printer.print_input(path));
    printer.finish()?;
    outcome
}

struct MatchPrinter<'p> {
    runner: &'p Runner<'p>,
    format: RunFormat,
    has_file_column: bool,
    rule_descriptions: Vec<String>,
    output: BufWriter<io::StdoutLock<'static>>,
    is_empty: bool,
    doubt: Doubt<'p>,
}

impl<'p> MatchPrinter<'p> {
    fn new(runner: &'p Runner<'p>, format: RunFormat, has_file_column: bool) -> Self {
        let rules = 0..runner.loaded.spec.rules.len();
        MatchPrinter {
            runner,
            format,
            has_file_column,
            rule_descriptions: rules.map(|rule| describe_rule(runner.loaded, rule)).collect(),
            output: BufWriter::new(io::stdout().lock()),
            is_empty: true,
            doubt: Doubt::new(runner, format == RunFormat::Text),
        }
    }

    fn print_input(&mut self, path: &Path) -> Fallible {
        let name = files::display_name(path);
        let file_column =
            if self.has_file_column { reversible(name.as_bytes()) + "\t" } else { String::new() };
        let mut reader = files::open(path)?;
        if self.runner.has_headings && self.format == RunFormat::Text {
            writeln!(self.output, "{name}:")?;
        }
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
                self.doubt.notice(&item);
                match self.format {
                    RunFormat::Text => self.print_text(&item, &*session)?,
                    RunFormat::Tsv => self.print_tsv(&file_column, &item, &*session)?,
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

    fn print_tsv(
        &mut self,
        file_column: &str,
        item: &Item,
        session: &dyn Session,
    ) -> io::Result<()> {
        let rule_line = self.rule_line(item);
        let text = reversible(session.text());
        writeln!(
            self.output,
            "{file_column}{rule_line}\t{}\t{}\t{text}",
            item.span.start, item.span.end
        )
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
        self.doubt.report();
        Ok(())
    }
}
