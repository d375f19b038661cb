//! The first section: code blocks, options, start conditions and definitions.

use super::cursor::{Cursor, is_blank};
use super::{OutputOptions, Reading, options};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::spec::{Definition, MAX_MODES, Mode, ModeId};
use crate::syntax::code::{self, Language};
use std::collections::HashMap;

/// What the file declares, beyond what goes into the spec.
#[derive(Default)]
pub struct Declarations {
    /// Each definition's number and text.
    pub definitions: HashMap<String, (usize, Span)>,
    pub modes: HashMap<String, ModeId>,
    /// The modes that rules without a condition belong to.
    pub inclusive_modes: Vec<ModeId>,
    pub top: Vec<Span>,
    pub before: Vec<Span>,
    pub locals: Vec<Span>,
    pub after: Vec<Span>,
    pub options_span: Option<Span>,
    /// An option that flex lacks was used, so the code is meant to be Rust.
    pub has_rust_option: bool,
    pub lex_compat: bool,
    pub posix_compat: bool,
    pub output_options: OutputOptions,
}

pub fn parse(cursor: &mut Cursor<'_>, reading: &mut Reading) {
    "Lexer".clone_into(&mut reading.spec.name);
    reading.spec.visibility = quote::quote!(pub);
    declare_mode(reading, "INITIAL", Span::default(), true);
    let reported = reading.diagnostics.len();
    while !cursor.sees("%%") {
        if cursor.is_done() {
            // Rules read as declarations give errors that would only mislead.
            let is_rule = |error: &Diagnostic| error.message == NOT_A_DECLARATION;
            let first_rule = reading.diagnostics.iter().find(|it| is_rule(it)).map(|it| it.span);
            if first_rule.is_some() || reading.diagnostics.len() == reported {
                reading.diagnostics.truncate(reported);
                let error = Diagnostic::error(
                    first_rule.unwrap_or(cursor.ahead(0)),
                    "the file has no `%%` line",
                );
                reading
                    .diagnostics
                    .push(error.help("put `%%` on a line of its own before the rules"));
            }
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

const NOT_A_DECLARATION: &str = "expected a definition, an option or a start condition";

fn line(cursor: &mut Cursor<'_>, reading: &mut Reading) -> Result<(), Diagnostic> {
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
        cursor.at += cursor.line().len();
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

/// The lines between `%{` and the first that begins with `%}`. Stops at the end of that one.
pub fn code_block(cursor: &mut Cursor<'_>) -> Result<Span, Diagnostic> {
    let opening = cursor.ahead(2);
    cursor.at += 2;
    if let Some(length) = cursor.line().trim_end().strip_suffix("%}").map(str::len) {
        // flex reads on to a line that begins with `%}`, so the same block may yet be closed there.
        let next = cursor
            .rest()
            .lines()
            .skip(1)
            .find(|line| ["%{", "%}", "%%"].iter().any(|it| line.starts_with(it)));
        if !next.is_some_and(|line| line.starts_with("%}")) {
            let code = cursor.ahead(length);
            cursor.at += cursor.line().len();
            return Ok(code);
        }
    }
    let start = cursor.at;
    while !cursor.is_done() {
        cursor.eat_line();
        if cursor.sees("%}") {
            let code = cursor.since(start);
            cursor.at += cursor.line().len();
            return Ok(code);
        }
    }
    Err(Diagnostic::error(opening, "this `%{` is never closed")
        .help("put `%}` at the very start of a line"))
}

fn top_block(cursor: &mut Cursor<'_>, language: Language) -> Result<Span, Diagnostic> {
    let opening = cursor.ahead(4);
    cursor.at += 4;
    cursor.eat_blanks();
    if !cursor.eat("{") {
        return Err(Diagnostic::error(opening, "`%top` needs a block").help("write `%top{`"));
    }
    let mut depth = 1;
    let mut closes = |text: &str| {
        depth += i32::from(text == "{") - i32::from(text == "}");
        depth == 0
    };
    let end = match language {
        Language::Rust => code::tokens(&cursor.source.text, cursor.at, language)
            .find(|it| closes(it.text))
            .map(|it| it.span.start),
        // flex counts the braces in strings too.
        Language::C => cursor
            .rest()
            .match_indices(['{', '}'])
            .find(|it| closes(it.1))
            .map(|it| cursor.at + it.0),
    };
    let code = Span::new(cursor.at, end.unwrap_or(cursor.at));
    cursor.at = end.map_or(cursor.source.text.len(), |end| end + 1);
    end.map(|_| code).ok_or_else(|| {
        Diagnostic::error(opening, "this `%top{` is never closed").help("close it with `}`")
    })
}

fn directive(cursor: &mut Cursor<'_>, reading: &mut Reading) -> Result<(), Diagnostic> {
    let start = cursor.at;
    if cursor.eat("%option") {
        reading.declared.options_span.get_or_insert(cursor.since(start));
        return options::parse(cursor, reading);
    }
    cursor.at += 1;
    let word = cursor.eat_name().to_ascii_lowercase();
    let letters = word.trim_end_matches(|it: char| it.is_ascii_digit());
    if word.starts_with(['s', 'x']) {
        return conditions(cursor, reading, word.starts_with('s'));
    }
    // Old table sizes, and how C stores the text.
    if matches!(letters, "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r" | "array" | "pointer") {
        cursor.at += cursor.line().len();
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

fn conditions(
    cursor: &mut Cursor<'_>,
    reading: &mut Reading,
    inclusive: bool,
) -> Result<(), Diagnostic> {
    while cursor.has_more_on_line()? {
        let start = cursor.at;
        let name = cursor.eat_name();
        if name.is_empty() {
            return Err(Diagnostic::error(
                cursor.next_character(),
                "expected the name of a start condition",
            )
            .help("a name begins with a letter or `_`"));
        }
        declare_mode(reading, name, cursor.since(start), inclusive);
        cursor.eat(",");
    }
    Ok(())
}

fn declare_mode(reading: &mut Reading, name: &str, span: Span, inclusive: bool) {
    let (declared, modes) = (&mut reading.declared, &mut reading.spec.modes);
    let twin =
        declared.modes.keys().find(|other| other.replace('-', "_") == name.replace('-', "_"));
    if declared.modes.contains_key(name) {
        let message = format!("the start condition `{name}` is already declared");
        reading
            .diagnostics
            .push(Diagnostic::lint(Lint::FlexSurprise, span, message).help("remove this one"));
    } else if let Some(twin) = twin {
        let message = format!("`{name}` and `{twin}` would have the same name in Rust");
        reading.diagnostics.push(Diagnostic::error(span, message).help("rename one of them"));
    } else if modes.len() <= MAX_MODES {
        declared.modes.insert(name.to_owned(), modes.len());
        declared.inclusive_modes.extend(inclusive.then_some(modes.len()));
        modes.push(Mode::new(name, span));
    }
}

fn definition(cursor: &mut Cursor<'_>, reading: &mut Reading) -> Result<(), Diagnostic> {
    let start = cursor.at;
    let name = cursor.eat_name();
    if name.is_empty() {
        return Err(not_a_declaration(cursor));
    }
    let span = cursor.since(start);
    cursor.eat_blanks();
    let text = cursor.ahead(without_comment(cursor.line().trim_end_matches(is_blank)).len());
    cursor.at += cursor.line().len();
    if text.start == text.end {
        let error = Diagnostic::error(span, format!("the definition of `{name}` is empty"));
        return Err(error.help("put its pattern on the same line"));
    }
    let definitions = &mut reading.spec.definitions;
    if let Some(&(first, _)) = reading.declared.definitions.get(name) {
        let error = Diagnostic::error(span, format!("`{name}` is defined twice"));
        return Err(error
            .label(definitions[first].span, "first defined here")
            .help("rename or remove one"));
    }
    reading.declared.definitions.insert(name.to_owned(), (definitions.len(), text));
    definitions.push(Definition { name: name.to_owned(), span, is_used: false });
    Ok(())
}

/// Drops a comment that follows the pattern after a blank, which flex would choke on.
fn without_comment(text: &str) -> &str {
    let bytes = text.as_bytes();
    let (mut at, mut depth, mut closer) = (0, 0, None);
    while let Some(&byte) = bytes.get(at) {
        match (byte, closer) {
            (b'\\', _) => at += 1,
            (b'[', Some(b']')) if bytes[at..].starts_with(b"[:") => {
                at += text[at..]
                    .find(":]")
                    .filter(|&length| length < 10)
                    .map_or(0, |length| length + 1);
            }
            (_, Some(wanted)) => closer = closer.filter(|_| byte != wanted),
            (b'"', None) => closer = Some(b'"'),
            (b'[', None) => {
                closer = Some(b']');
                at += if bytes[at..].starts_with(b"[^]") {
                    2
                } else {
                    usize::from(bytes[at..].starts_with(b"[]"))
                };
            }
            (b'(', None) => depth += 1,
            (b')', None) => depth -= 1,
            (b' ' | b'\t', None) if depth == 0 => {
                let rest = text[at..].trim_start();
                let is_comment =
                    rest.starts_with("//") || rest.starts_with("/*") && rest.ends_with("*/");
                return if is_comment { &text[..at] } else { text };
            }
            _ => {}
        }
        at += 1;
    }
    text
}
