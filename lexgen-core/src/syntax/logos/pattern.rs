//! What a pattern means to logos, and its priority.
//!
//! logos computes a priority from the HIR of `regex-syntax`, which has already simplified the
//! regex. So this front end starts from the HIR too, where the others start from the syntax tree.

use super::arguments::{Case, RuleArguments, StringArgument};
use super::priority;
use super::subpatterns::Subpatterns;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Branch, Kind, Pattern, branches_by_next_byte};
use crate::syntax::regex::{GENERAL_HELP, any_ascii_case, syntax_help};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, Hir, HirKind, Look, LookSet};
use std::fmt::Write;

pub struct Translated {
    pub branches: Vec<Branch>,
    pub priority: usize,
    pub priority_until_0_13: usize,
}

/// `is_text` tells whether the source is a `str`.
pub fn translate(
    rule: &RuleArguments,
    subpatterns: &mut Subpatterns,
    is_text: bool,
) -> Result<Translated, Diagnostic> {
    let written = &rule.pattern;
    let regex = if rule.is_regex {
        Some(subpatterns.expand(written)?)
    } else if rule.case == Case::Ignore {
        Some(regex_text(written, regex_syntax::escape))
    } else {
        None
    };

    // A `#[token]` counts two for each byte, unless logos reads it as a regex.
    let mut priority = 2 * written.bytes.len();
    let mut priority_until_0_13 = priority;
    let hir = match regex {
        Some(regex) => {
            let (ast, hir) = parse_regex(&regex, written, rule.case)?;
            priority_until_0_13 = priority::until_0_13(&ast, rule.case == Case::Ignore);
            if rule.is_regex {
                priority = priority::since_0_14(&hir);
            }
            hir
        }
        None => Hir::literal(written.bytes.clone()),
    };

    check(&hir, is_text, written.span)?;
    let pattern = to_pattern(&hir, rule.case == Case::IgnoreAscii, written.span);
    Ok(Translated {
        branches: branches_by_next_byte(pattern.within_nesting_limit(written.span)?),
        priority: rule.priority.unwrap_or(priority),
        priority_until_0_13: rule.priority.unwrap_or(priority_until_0_13),
    })
}

/// Spells a string as a regex. A byte string's bytes above ASCII become hexadecimal escapes, and
/// all other text goes through `convert`.
pub fn regex_text(written: &StringArgument, convert: fn(&str) -> String) -> String {
    if !written.is_byte_string {
        return convert(&String::from_utf8_lossy(&written.bytes));
    }
    let mut text = String::new();
    for &byte in &written.bytes {
        if byte.is_ascii() {
            text.push_str(&convert(&char::from(byte).to_string()));
        } else {
            _ = write!(text, "\\x{byte:02X}");
        }
    }
    text
}

/// Parses a regex that was made from the string `written`.
pub fn parse_regex(
    regex: &str,
    written: &StringArgument,
    case: Case,
) -> Result<(Ast, Hir), Diagnostic> {
    let ast = ast::parse::Parser::new()
        .parse(regex)
        .map_err(|error| syntax_error(&error.into(), regex, written))?;
    let hir = TranslatorBuilder::new()
        .utf8(false)
        .unicode(!written.is_byte_string)
        .case_insensitive(case == Case::Ignore)
        .build()
        .translate(regex, &ast)
        .map_err(|error| syntax_error(&error.into(), regex, written))?;
    Ok((ast, hir))
}

fn syntax_error(error: &regex_syntax::Error, regex: &str, written: &StringArgument) -> Diagnostic {
    let (message, place, help) = match error {
        regex_syntax::Error::Parse(error) => {
            (error.kind().to_string(), error.span(), help_for(error.kind()))
        }
        regex_syntax::Error::Translate(error) => {
            (error.kind().to_string(), error.span(), GENERAL_HELP)
        }
        _ => return Diagnostic::error(written.span, error.to_string()),
    };
    // The error's offsets hold in the spec only if the regex is the very text that stands there.
    let span = match written.text_start {
        Some(start) if regex.as_bytes() == written.bytes => {
            Span::new(start + place.start.offset, start + place.end.offset)
        }
        _ => written.span,
    };
    Diagnostic::error(span, message).help(help)
}

/// The usual advice, except where that names something that only our own notations have.
fn help_for(kind: &ast::ErrorKind) -> &'static str {
    use ast::ErrorKind::{
        DecimalEmpty, RepetitionCountDecimalEmpty, RepetitionCountUnclosed,
        UnsupportedBackreference, UnsupportedLookAround,
    };
    match kind {
        DecimalEmpty | RepetitionCountDecimalEmpty | RepetitionCountUnclosed => {
            "write `{2}`, `{2,}` or `{2,5}`, or `\\{` for a brace"
        }
        UnsupportedLookAround | UnsupportedBackreference => {
            "look at `lex.remainder()` in a callback, and take more with `lex.bump(n)`"
        }
        _ => syntax_help(kind),
    }
}

/// Refuses the regexes that cannot describe a token. One such as `a*` passes, as it did before
/// logos 0.16: no automaton counts an empty match, and its other matches are tokens.
fn check(hir: &Hir, is_text: bool, span: Span) -> Result<(), Diagnostic> {
    let properties = hir.properties();
    let looks_back = |look| !matches!(look, Look::End | Look::EndLF | Look::WordEndHalfAscii);
    let refuse = |message, help| Err(Diagnostic::error(span, message).help(help));
    if is_text && !properties.is_utf8() {
        refuse(
            "this pattern can match bytes that are not UTF-8, and the source is a `str`",
            "add `#[logos(utf8 = false)]` to lex bytes",
        )
    } else if properties.maximum_len() == Some(0) {
        refuse(
            "this pattern matches only the empty string, and a token cannot be empty",
            "remove it; the lexer gives `None` at the end of the input",
        )
    } else if properties.look_set().contains_word_unicode() {
        refuse("a word boundary cannot use Unicode's words", "write `(?-u:\\b)` for ASCII words")
    } else if leading_assertions(hir).iter().any(looks_back) {
        refuse(
            "a pattern cannot look at what stands before its token",
            "remove the assertion, or test `lex.source()[..lex.span().start]` in a callback",
        )
    } else {
        Ok(())
    }
}

/// The assertions that a match can meet before it has read anything.
fn leading_assertions(hir: &Hir) -> LookSet {
    if let HirKind::Look(look) = hir.kind() {
        return LookSet::singleton(*look);
    }
    let is_sequence = matches!(hir.kind(), HirKind::Concat(_));
    let mut assertions = LookSet::empty();
    for part in hir.kind().subs() {
        assertions.set_union(leading_assertions(part));
        if is_sequence && part.properties().minimum_len() != Some(0) {
            break;
        }
    }
    assertions
}

fn to_pattern(hir: &Hir, ignores_ascii_case: bool, span: Span) -> Pattern {
    let inner = |part: &Hir| to_pattern(part, ignores_ascii_case, span);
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
    let Class::Unicode(characters) = class else {
        // Among bytes, only the ASCII letters have a case.
        let mut folded = class.clone();
        folded.case_fold_simple();
        return folded;
    };
    // Unicode folds `k` and the Kelvin sign together, so all but ASCII is cut off on both sides.
    let ascii = hir::ClassUnicode::new([hir::ClassUnicodeRange::new('\0', '\x7F')]);
    let mut folded = characters.clone();
    folded.intersect(&ascii);
    folded.case_fold_simple();
    folded.intersect(&ascii);
    folded.union(characters);
    Class::Unicode(folded)
}
