//! The first section: code blocks, options, start conditions and definitions.

use super::cursor::{Cursor, is_blank};
use super::{OutputOptions, Reading, options};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::source::Source;
use crate::spec::{Definition, MAX_MODES, Mode, ModeId};
use crate::syntax::code::{self, Language};
use std::collections::HashMap;

/// What the file declares, beyond what goes into the spec.
#[derive(Default)]
pub struct Declarations {
    pub definitions: HashMap<String, DefinitionText>,
    pub modes: HashMap<String, ModeId>,
    /// The modes that rules without a condition belong to.
    pub inclusive_modes: Vec<ModeId>,
    /// The code in `%top{` blocks.
    pub top: Vec<Span>,
    /// The other code of the first section.
    pub before: Vec<Span>,
    /// The code of the second section that is in no action.
    pub locals: Vec<Span>,
    /// The code of the third section.
    pub after: Vec<Span>,
    /// The span of the first `%option`.
    pub options_span: Option<Span>,
    /// An option that flex lacks was used, so the code is meant to be Rust.
    pub has_rust_option: bool,
    pub lex_compat: bool,
    pub posix_compat: bool,
    pub output_options: OutputOptions,
}

impl Declarations {
    /// Lists the stretches of code outside the actions, in the order of the file. Indented lines
    /// that follow each other are one stretch, since a comment may run across them.
    pub fn code_stretches(&self, source: &Source) -> Vec<Span> {
        let mut spans = [&self.top[..], &self.before, &self.locals, &self.after].concat();
        spans.retain(|span| span.start < span.end);
        spans.sort_unstable();
        let mut stretches: Vec<Span> = Vec::new();
        for span in spans {
            match stretches.last_mut() {
                Some(last) if source.text[last.end..span.start].trim().is_empty() => {
                    last.end = span.end;
                }
                _ => stretches.push(span),
            }
        }
        stretches
    }
}

/// A definition stays text until a rule uses it. As in flex, it may therefore use one that comes
/// later, and one that no rule uses is never checked.
#[derive(Clone, Copy)]
pub struct DefinitionText {
    /// The definition's index in the spec.
    pub index: usize,
    pub text: Span,
}

/// Reads the file through its first `%%` line.
pub fn parse(cursor: &mut Cursor<'_>, reading: &mut Reading) {
    "Lexer".clone_into(&mut reading.spec.name);
    reading.spec.visibility = quote::quote!(pub);
    declare_mode(reading, "INITIAL", Span::default(), true);
    let earlier_count = reading.diagnostics.len();
    while !cursor.sees("%%") {
        if cursor.is_done() {
            report_missing_rules(cursor.ahead(0), &mut reading.diagnostics, earlier_count);
            return;
        }
        if let Err(error) = line(cursor, reading) {
            reading.diagnostics.push(error);
            cursor.eat_line();
        }
    }
    reading.spec.code.rules_start = cursor.at;
    cursor.eat_line();
}

/// Reports a file with no `%%` line. The first `earlier_count` diagnostics are not this section's.
fn report_missing_rules(end: Span, diagnostics: &mut Vec<Diagnostic>, earlier_count: usize) {
    let first_rule = diagnostics.iter().find(|error| error.message == NOT_A_DECLARATION);
    let span = match first_rule {
        Some(error) => error.span,
        // Another mistake, such as a block that is never closed, may have hidden the `%%`.
        None if diagnostics.len() > earlier_count => return,
        None => end,
    };
    // Rules that were read as declarations give errors that would only mislead.
    diagnostics.truncate(earlier_count);
    let error = Diagnostic::error(span, "the file has no `%%` line");
    diagnostics.push(error.help("put `%%` on a line of its own before the rules"));
}

const NOT_A_DECLARATION: &str = "expected a definition, an option or a start condition";

/// Reads one line, or all the lines of a block.
fn line(cursor: &mut Cursor<'_>, reading: &mut Reading) -> Result<(), Diagnostic> {
    // An indented line is code.
    if cursor.line().starts_with(is_blank) {
        // A comment's indentation only marks it as code, and `rustfmt` would take it off.
        if cursor.line().trim_start().starts_with("/*") {
            cursor.eat_blanks();
        }
        reading.declared.before.push(cursor.eat_line());
        return Ok(());
    }
    if cursor.sees("%{") {
        reading.declared.before.push(code_block(cursor)?);
    } else if cursor.sees("%top") {
        reading.declared.top.push(top_block(cursor, reading.language)?);
    } else if cursor.sees("%") {
        directive(cursor, reading)?;
    } else if cursor.sees("#") && cursor.line()[1..].trim_start().starts_with("line") {
        // flex allows a `#line` from a tool that has generated the file.
        cursor.skip_to_line_end();
    } else if !cursor.sees("/") && !cursor.at_line_end() {
        definition(cursor, reading)?;
    }
    if cursor.has_more_on_line()? {
        return Err(not_a_declaration(cursor));
    }
    cursor.eat_line();
    Ok(())
}

fn not_a_declaration(cursor: &Cursor<'_>) -> Diagnostic {
    Diagnostic::error(cursor.next_character(), NOT_A_DECLARATION)
        .help("rules go after the `%%` line, and code between `%{` and `%}`")
}

/// Reads the code between `%{` and the first line that begins with `%}`, and stops at the end of
/// that line. As in flex, the code is not looked into, so a string or a comment cannot hide a `%}`.
pub fn code_block(cursor: &mut Cursor<'_>) -> Result<Span, Diagnostic> {
    let opening = cursor.ahead(2);
    cursor.at += 2;
    if let Some(length) = one_line_block(cursor) {
        let code = cursor.ahead(length);
        cursor.skip_to_line_end();
        return Ok(code);
    }
    let start = cursor.at;
    while !cursor.is_done() {
        cursor.eat_line();
        if cursor.sees("%}") {
            let code = cursor.since(start);
            cursor.skip_to_line_end();
            return Ok(code);
        }
    }
    Err(Diagnostic::error(opening, "this `%{` is never closed")
        .help("put `%}` at the very start of a line"))
}

/// The length of the code in a block that is closed on its first line, as in `%{ code %}`.
fn one_line_block(cursor: &Cursor<'_>) -> Option<usize> {
    let code = cursor.line().trim_end().strip_suffix("%}")?;
    // flex reads on to a line that begins with `%}`, so the same block may yet be closed there.
    let is_marker = |line: &&str| matches!(line.get(..2), Some("%{" | "%}" | "%%"));
    let next_marker = cursor.rest().lines().skip(1).find(is_marker);
    let is_closed_later = next_marker.is_some_and(|line| line.starts_with("%}"));
    if is_closed_later { None } else { Some(code.len()) }
}

fn top_block(cursor: &mut Cursor<'_>, language: Language) -> Result<Span, Diagnostic> {
    let opening = cursor.ahead("%top".len());
    cursor.at = opening.end;
    cursor.eat_blanks();
    if !cursor.eat("{") {
        return Err(Diagnostic::error(opening, "`%top` needs a block").help("write `%top{`"));
    }
    let start = cursor.at;
    let end = match language {
        Language::Rust => {
            let tokens = code::tokens(&cursor.source.text, start, language);
            closing_brace(tokens.map(|token| (token.span.start, token.text)))
        }
        // flex counts the braces in strings too.
        Language::C => {
            let braces = cursor.rest().match_indices(['{', '}']);
            closing_brace(braces.map(|(at, brace)| (start + at, brace)))
        }
    };
    let Some(end) = end else {
        cursor.at = cursor.source.text.len();
        let error = Diagnostic::error(opening, "this `%top{` is never closed");
        return Err(error.help("close it with `}`"));
    };
    cursor.at = end + 1;
    Ok(Span::new(start, end))
}

/// Finds the offset of the `}` that closes a block, among the offsets and texts after its `{`.
fn closing_brace<'t>(pieces: impl Iterator<Item = (usize, &'t str)>) -> Option<usize> {
    let mut depth = 0;
    for (at, text) in pieces {
        match text {
            "{" => depth += 1,
            "}" if depth == 0 => return Some(at),
            "}" => depth -= 1,
            _ => {}
        }
    }
    None
}

fn directive(cursor: &mut Cursor<'_>, reading: &mut Reading) -> Result<(), Diagnostic> {
    let start = cursor.at;
    if cursor.eat("%option") {
        reading.declared.options_span.get_or_insert(cursor.since(start));
        return options::parse(cursor, reading);
    }
    cursor.at += 1;
    let word = cursor.eat_name().to_ascii_lowercase();
    // flex looks only at the first letter, so that lex's `%Start` works too.
    if word.starts_with(['s', 'x']) {
        return start_conditions(cursor, reading, word.starts_with('s'));
    }
    // These give the sizes of lex's tables, or say how C stores the text. Both are ignored.
    let letters = word.trim_end_matches(|last: char| last.is_ascii_digit());
    if matches!(letters, "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r" | "array" | "pointer") {
        if letters.len() > 1 {
            reading.layout.has_text_array = letters == "array";
        }
        cursor.skip_to_line_end();
        return Ok(());
    }
    let written = format!("%{word}");
    let known = ["%option", "%top", "%s", "%x"];
    let error = Diagnostic::error(cursor.since(start), format!("unknown directive `{written}`"));
    Err(error.suggest(
        &written,
        known,
        "the directives are `%option`, `%s`, `%x`, `%top{` and `%{`",
    ))
}

/// Reads the names after `%s` or `%x`.
fn start_conditions(
    cursor: &mut Cursor<'_>,
    reading: &mut Reading,
    inclusive: bool,
) -> Result<(), Diagnostic> {
    while cursor.has_more_on_line()? {
        let start = cursor.at;
        let name = cursor.eat_name();
        if name.is_empty() {
            let message = "expected the name of a start condition";
            let error = Diagnostic::error(cursor.next_character(), message);
            return Err(error.help("a name begins with a letter or `_`"));
        }
        declare_mode(reading, name, cursor.since(start), inclusive);
        cursor.eat(",");
    }
    Ok(())
}

fn declare_mode(reading: &mut Reading, name: &str, span: Span, inclusive: bool) {
    let declared = &mut reading.declared;
    let modes = &mut reading.spec.modes;
    if declared.modes.contains_key(name) {
        let message = format!("the start condition `{name}` is already declared");
        let warning = Diagnostic::lint(Lint::FlexSurprise, span, message);
        reading.diagnostics.push(warning.help("remove this one"));
        return;
    }
    let in_rust = name.replace('-', "_");
    if let Some(twin) = declared.modes.keys().find(|other| other.replace('-', "_") == in_rust) {
        let message = format!("`{name}` and `{twin}` would have the same name in Rust");
        reading.diagnostics.push(Diagnostic::error(span, message).help("rename one of them"));
        return;
    }
    // One mode beyond the limit is kept, for `validate` to report.
    if modes.len() > MAX_MODES {
        return;
    }
    declared.modes.insert(name.to_owned(), modes.len());
    if inclusive {
        declared.inclusive_modes.push(modes.len());
    }
    modes.push(Mode::new(name, span));
}

/// Reads `NAME pattern`. The pattern runs to the end of the line.
fn definition(cursor: &mut Cursor<'_>, reading: &mut Reading) -> Result<(), Diagnostic> {
    let start = cursor.at;
    let name = cursor.eat_name();
    if name.is_empty() {
        return Err(not_a_declaration(cursor));
    }
    let span = cursor.since(start);
    cursor.eat_blanks();
    let pattern = without_comment(cursor.line().trim_end_matches(is_blank));
    let text = cursor.ahead(pattern.len());
    cursor.skip_to_line_end();
    if pattern.is_empty() {
        let error = Diagnostic::error(span, format!("the definition of `{name}` is empty"));
        return Err(error.help("put its pattern on the same line"));
    }
    let definitions = &mut reading.spec.definitions;
    if let Some(first) = reading.declared.definitions.get(name) {
        let error = Diagnostic::error(span, format!("`{name}` is defined twice"));
        let error = error.label(definitions[first.index].span, "first defined here");
        return Err(error.help("rename or remove one"));
    }
    let index = definitions.len();
    reading.declared.definitions.insert(name.to_owned(), DefinitionText { index, text });
    definitions.push(Definition { name: name.to_owned(), span, is_used: false });
    Ok(())
}

/// Drops a comment that follows the pattern after a blank. flex would take it for a part of the
/// pattern, and then refuse any rule that used the definition.
fn without_comment(text: &str) -> &str {
    let Some(end) = first_bare_blank(text) else { return text };
    let rest = text[end..].trim_start();
    let is_comment = rest.starts_with("//") || (rest.starts_with("/*") && rest.ends_with("*/"));
    if is_comment { &text[..end] } else { text }
}

/// Finds the first blank that is not escaped, and is in no string, class or group.
fn first_bare_blank(pattern: &str) -> Option<usize> {
    let bytes = pattern.as_bytes();
    let mut at = 0;
    let mut depth = 0;
    // This is the byte that ends the open string or class, if there is one.
    let mut closer = None;
    while at < bytes.len() {
        match (&bytes[at..], closer) {
            ([b'\\', ..], _) => at += 1,
            // The `]` of `[:alpha:]` does not end the class around it.
            ([b'[', b':', ..], Some(b']')) => match pattern[at..].find(":]") {
                Some(length) if length <= "[:^xdigit".len() => at += length + 1,
                _ => {}
            },
            ([byte, ..], Some(wanted)) if *byte == wanted => closer = None,
            ([b'"', ..], None) => closer = Some(b'"'),
            ([b'[', rest @ ..], None) => {
                closer = Some(b']');
                // A `]` that comes first is a member.
                if rest.starts_with(b"^]") {
                    at += 2;
                } else if rest.starts_with(b"]") {
                    at += 1;
                }
            }
            ([b'(', ..], None) => depth += 1,
            ([b')', ..], None) => depth -= 1,
            ([b' ' | b'\t', ..], None) if depth == 0 => return Some(at),
            _ => {}
        }
        at += 1;
    }
    None
}
