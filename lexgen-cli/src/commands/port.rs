//! `lexgen port`.

use super::flags::SpecFlags;
use super::loading;
use crate::files;
use crate::port::{self, Draft};
use crate::terminal::{self, Failure, Fallible, Status};
use clap::Args;
use lexgen_core::internal::escape::one_line;
use lexgen_core::internal::load::Loaded;
use lexgen_core::internal::output_file::write_whole;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::syntax::lex::FlexFile;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// The flex file, or `-` for standard input
    spec: PathBuf,
    /// Write the draft here [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    spec_flags: SpecFlags,
}

pub fn port(arguments: &Arguments) -> Fallible {
    let output = arguments.output.as_deref().filter(|path| !files::is_standard_stream(path));
    if let Some(output) = output {
        files::refuse_to_replace_spec(output, std::slice::from_ref(&arguments.spec))?;
    }
    let name = files::display_name(&arguments.spec);
    let not_flex =
        || Failure::usage(format!("{name} has Rust actions, and `port` takes a flex file"));
    if files::is_rust(&arguments.spec) {
        return Err(not_flex());
    }

    let overrides = arguments.spec_flags.overrides();
    let (source, encoding_error) = Source::decode(&name, &files::read(&arguments.spec)?);
    let FlexFile { spec, layout, diagnostics } =
        FlexFile::parse(&source, &overrides).ok_or_else(not_flex)?;
    let diagnostics = encoding_error.map_or(diagnostics, |error| vec![error]);
    let mut loaded = Loaded::new(source, spec, diagnostics);
    let automaton = loading::compile(&mut loaded)?;

    let Loaded { source, spec, diagnostics } = loaded;
    let flex_file = FlexFile { spec, layout, diagnostics };
    let mut draft = port::draft(&source, &flex_file, &automaton, &overrides);
    match output {
        Some(path) => {
            write_whole(path, &draft.text).map_err(|error| Failure::file("write", path, &error))?;
        }
        None => terminal::print(&draft.text)?,
    }

    draft.warnings.sort_by_key(|warning| warning.span);
    draft.warnings.dedup();
    terminal::say(&source.render(&draft.warnings, terminal::wants_colour()));
    let draft_name = output.map_or("the draft".to_owned(), files::display_name);
    terminal::say(&summary(&draft, flex_file.spec.actions.len(), &draft_name));
    Ok(Status::Fine)
}

/// Says how many actions are done, and lists the draft's lines for the others by their obstacles.
fn summary(draft: &Draft, action_count: usize, draft_name: &str) -> String {
    let done_count = action_count - draft.todos.len();
    let mut text = format!("{done_count} of {action_count} actions are done.");
    if !draft.todos.is_empty() {
        _ = write!(text, " In {draft_name}, each of the others has a `todo!`:");
    }
    text.push('\n');

    let mut lines_by_obstacle: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for todo in &draft.todos {
        lines_by_obstacle.entry(&todo.obstacle).or_default().push(todo.line);
    }
    let mut groups: Vec<(&str, Vec<usize>)> = lines_by_obstacle.into_iter().collect();
    groups.sort_by_key(|(_, lines)| (Reverse(lines.len()), lines[0]));
    for (obstacle, lines) in groups {
        let noun = if lines.len() == 1 { "line" } else { "lines" };
        let numbers: Vec<String> = lines.iter().map(usize::to_string).collect();
        _ = writeln!(text, "  {}: {noun} {}", one_line(obstacle), numbers.join(", "));
    }
    if let Some(todo) = &draft.hook_todo {
        _ = writeln!(
            text,
            "Line {} of {draft_name} has a `todo!`, since {}.",
            todo.line, todo.obstacle
        );
    }
    text
}
