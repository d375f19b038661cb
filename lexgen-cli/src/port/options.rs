//! Gives the draft its options: those that it needs are added, and those for flex's C are dropped.

use super::edits::Edit;
use super::{line_end, line_start};
use lexgen_core::Engine;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::source::Source;
use lexgen_core::internal::syntax::lex::Overrides;

/// Lists the options for the flags of the command line, since the draft must do without those.
pub fn for_flags(overrides: &Overrides) -> Vec<String> {
    let switches = [
        ("caseless", overrides.case_insensitive),
        ("lex-compat", overrides.lex_compat),
        ("posix-compat", overrides.posix_compat),
        ("nodefault", overrides.no_default),
    ];
    let mut options = Vec::new();
    for (name, is_on) in switches {
        if is_on {
            options.push(name.to_owned());
        }
    }
    if let Some((name, _)) = Engine::NAMES.iter().find(|&&(_, it)| Some(it) == overrides.engine) {
        options.push(format!("engine=\"{name}\""));
    }
    if let Some(count) = overrides.max_states {
        options.push(format!("max-states={count}"));
    }
    options
}

/// Removes these options, and each `%option` line that has no others.
pub fn remove(source: &Source, options: &[Span]) -> Vec<Edit> {
    let mut edits = Vec::new();
    let same_line = |a: &Span, b: &Span| source.line_of(a.start) == source.line_of(b.start);
    for on_line in options.chunk_by(same_line) {
        let line =
            Span::new(line_start(source, on_line[0].start), line_end(source, on_line[0].end));
        let mut rest = String::new();
        let mut copied = line.start;
        for option in on_line {
            rest += &source.text[copied..option.start];
            let after = &source.text[option.end..line.end];
            copied = line.end - after.trim_start().len();
        }
        rest += &source.text[copied..line.end];

        let edit = if rest.trim_end().eq_ignore_ascii_case("%option") {
            Edit::new(Span::new(line.start, line.end + "\n".len()), "")
        } else {
            Edit::new(line, rest.trim_end())
        };
        edits.push(edit);
    }
    edits
}
