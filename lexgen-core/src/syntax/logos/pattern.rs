//! What a pattern means to logos, and its priority.

use super::arguments::{Case, Literal, Written};
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Branch, Definition, Kind, Pattern, branches_by_next_byte};
use crate::syntax::regex::{any_ascii_case, syntax_help};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{self, Class, Hir, HirKind, Look};
use std::collections::HashMap;
use std::fmt::Write;

/// In bytes, with its subpatterns written out.
const LONGEST_REGEX: usize = 1 << 20;

/// Each is put into a regex as text, so that the flags around its use apply within it.
#[derive(Default)]
pub struct Subpatterns {
    definitions: Vec<Definition>,
    /// The index of the definition, and its text as a group.
    by_name: HashMap<String, (usize, String)>,
}

impl Subpatterns {
    pub fn new(written: Vec<(String, Span, Literal)>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut known = Subpatterns::default();
        for (name, span, literal) in written {
            let checked = known.expand(&literal).and_then(|regex| {
                parse(&regex, &literal, Case::Exact)?;
                Ok(format!("(?{}u:{regex})", if literal.is_byte_string { "-" } else { "" }))
            });
            let group = checked.unwrap_or_else(|error| {
                diagnostics.push(error);
                // Matches nothing, so that its uses have no errors of their own.
                "[a&&b]".to_owned()
            });
            if known.by_name.insert(name.clone(), (known.definitions.len(), group)).is_some() {
                let message = format!("the subpattern `{name}` is defined twice");
                diagnostics.push(Diagnostic::error(span, message).help("rename one"));
            }
            known.definitions.push(Definition { name, span, is_used: false });
        }
        known
    }

    pub fn into_definitions(self) -> Vec<Definition> {
        self.definitions
    }

    fn expand(&mut self, literal: &Literal) -> Result<String, Diagnostic> {
        let source = regex_text(literal, |text| text);
        let (mut regex, mut rest) = (String::new(), source.as_str());
        while let Some((before, after)) = rest.split_once("(?&") {
            regex.push_str(before);
            let is_escaped = (before.len() - before.trim_end_matches('\\').len()) % 2 == 1;
            let end = after.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
            let name = &after[..after.len() - end.len()];
            let Some(end) = end.strip_prefix(')').filter(|_| !is_escaped && !name.is_empty())
            else {
                regex.push_str("(?&");
                rest = after;
                continue;
            };
            let Some((index, group)) = self.by_name.get(name) else {
                let message = format!("no subpattern named `{name}` comes before this");
                return Err(Diagnostic::error(literal.span, message).suggest(
                    name,
                    self.by_name.keys().map(String::as_str),
                    format!("define it with `#[logos(subpattern {name} = \"…\")]`"),
                ));
            };
            self.definitions[*index].is_used = true;
            regex.push_str(group);
            rest = end;
            if regex.len() > LONGEST_REGEX {
                let message =
                    format!("with its subpatterns this is over {LONGEST_REGEX} bytes long");
                return Err(Diagnostic::error(literal.span, message).help("use fewer of them"));
            }
        }
        Ok(regex + rest)
    }
}

/// `convert` is given each stretch that needs no hexadecimal escape.
fn regex_text(literal: &Literal, convert: impl Fn(String) -> String) -> String {
    if !literal.is_byte_string {
        return convert(String::from_utf8_lossy(&literal.bytes).into_owned());
    }
    let mut text = String::new();
    for &byte in &literal.bytes {
        if byte.is_ascii() {
            text.push_str(&convert(char::from(byte).into()));
        } else {
            _ = write!(text, "\\x{byte:02X}");
        }
    }
    text
}

fn parse(regex: &str, literal: &Literal, case: Case) -> Result<Hir, Diagnostic> {
    let mut builder = ParserBuilder::new();
    builder.utf8(false).unicode(!literal.is_byte_string).case_insensitive(case == Case::Ignore);
    builder.build().parse(regex).map_err(|error| {
        let (message, place, help) = match &error {
            regex_syntax::Error::Parse(it) => (it.kind().to_string(), *it.span(), help(it.kind())),
            regex_syntax::Error::Translate(it) => (it.kind().to_string(), *it.span(), None),
            _ => return Diagnostic::error(literal.span, error.to_string()),
        };
        let start = literal.start.filter(|_| regex.as_bytes() == literal.bytes);
        let within = |start| Span::new(start + place.start.offset, start + place.end.offset);
        Diagnostic::error(start.map_or(literal.span, within), message)
            .help(help.unwrap_or("a regex has the syntax of the `regex` crate"))
    })
}

fn help(kind: &regex_syntax::ast::ErrorKind) -> Option<&'static str> {
    use regex_syntax::ast::ErrorKind::{
        DecimalEmpty, RepetitionCountDecimalEmpty, RepetitionCountUnclosed,
        UnsupportedBackreference, UnsupportedLookAround,
    };
    match kind {
        DecimalEmpty | RepetitionCountDecimalEmpty | RepetitionCountUnclosed => {
            Some("write `{2}`, `{2,}` or `{2,5}`, or `\\{` for a brace")
        }
        UnsupportedLookAround | UnsupportedBackreference => {
            Some("look at `lex.remainder()` in a callback, and take more with `lex.bump(n)`")
        }
        _ => syntax_help(kind),
    }
}

/// The rule's branches, and the priority that it has unless it names one.
pub fn translate(
    rule: &Written,
    subpatterns: &mut Subpatterns,
    text: bool,
) -> Result<(Vec<Branch>, usize), Diagnostic> {
    let (literal, span) = (&rule.literal, rule.literal.span);
    let hir = if rule.is_regex {
        parse(&subpatterns.expand(literal)?, literal, rule.case)?
    } else if rule.case == Case::Ignore {
        parse(&regex_text(literal, |text| regex_syntax::escape(&text)), literal, rule.case)?
    } else {
        Hir::literal(literal.bytes.clone())
    };
    check(&hir, text).map_err(|(message, help)| Diagnostic::error(span, message).help(help))?;
    let priority = if rule.is_regex { priority(&hir) } else { 2 * literal.bytes.len() };
    let pattern = pattern(&hir, rule.case == Case::IgnoreAscii, span).within_nesting_limit(span)?;
    Ok((branches_by_next_byte(pattern), priority))
}

/// The error is a message and its help.
fn check(hir: &Hir, text: bool) -> Result<(), (&'static str, &'static str)> {
    let properties = hir.properties();
    let looks_back = |look| !matches!(look, Look::End | Look::EndLF | Look::WordEndHalfAscii);
    if text && !properties.is_utf8() {
        Err((
            "this pattern can match bytes that are not UTF-8, and the source is a `str`",
            "add `#[logos(utf8 = false)]` to lex bytes",
        ))
    } else if properties.minimum_len() == Some(0) {
        Err((
            "this pattern matches the empty string, and a token cannot be empty",
            "make one part of it required, as with `+` in place of `*`",
        ))
    } else if properties.look_set().contains_word_unicode() {
        Err(("a word boundary cannot use Unicode's words", "write `(?-u:\\b)` for ASCII words"))
    } else if first_assertions(hir).iter().any(looks_back) {
        Err((
            "a pattern cannot look at what stands before its token",
            "remove the assertion, or test `lex.source()[..lex.span().start]` in a callback",
        ))
    } else {
        Ok(())
    }
}

/// Those that a match can meet before it has read anything.
fn first_assertions(hir: &Hir) -> hir::LookSet {
    let parts = hir.kind().subs();
    let count = match hir.kind() {
        HirKind::Look(look) => return hir::LookSet::singleton(*look),
        HirKind::Concat(_) => {
            1 + parts.iter().take_while(|it| it.properties().minimum_len() == Some(0)).count()
        }
        _ => parts.len(),
    };
    parts.iter().take(count).map(first_assertions).fold(hir::LookSet::empty(), hir::LookSet::union)
}

/// Two for each character or class that the shortest way through the pattern needs.
fn priority(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Literal(hir::Literal(bytes)) => {
            2 * std::str::from_utf8(bytes).map_or(bytes.len(), |text| text.chars().count())
        }
        HirKind::Class(_) => 2,
        HirKind::Repetition(repeat) => priority(&repeat.sub).saturating_mul(repeat.min as usize),
        HirKind::Capture(group) => priority(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(priority).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(priority).min().unwrap_or(0),
    }
}

fn pattern(hir: &Hir, ignores_ascii_case: bool, span: Span) -> Pattern {
    let inner = |part: &Hir| pattern(part, ignores_ascii_case, span);
    match hir.kind() {
        HirKind::Empty => Pattern::literal([]),
        HirKind::Literal(hir::Literal(bytes)) if ignores_ascii_case => {
            Pattern::concat(bytes.iter().copied().map(any_ascii_case).collect())
        }
        HirKind::Literal(hir::Literal(bytes)) => Pattern::literal(bytes.clone()),
        HirKind::Class(class) if ignores_ascii_case => Pattern::class(in_both_ascii_cases(class)),
        HirKind::Class(class) => Pattern::class(class.clone()),
        HirKind::Look(look) => Pattern::new(Kind::Assertion(*look, span)),
        // The longest match wins, so a lazy repeat takes as much as a greedy one.
        HirKind::Repetition(repeat) => inner(&repeat.sub).repeat(repeat.min, repeat.max),
        HirKind::Capture(group) => inner(&group.sub),
        HirKind::Concat(parts) => Pattern::concat(parts.iter().map(inner).collect()),
        HirKind::Alternation(parts) => Pattern::alternation(parts.iter().map(inner).collect()),
    }
}

fn in_both_ascii_cases(class: &Class) -> Class {
    let mut folded = class.clone();
    folded.case_fold_simple();
    if let (Class::Unicode(folded), Class::Unicode(class)) = (&mut folded, class) {
        let ascii = hir::ClassUnicode::new([hir::ClassUnicodeRange::new('\0', '\x7F')]);
        folded.clone_from(class);
        folded.intersect(&ascii);
        folded.case_fold_simple();
        folded.intersect(&ascii);
        folded.union(class);
    }
    folded
}
