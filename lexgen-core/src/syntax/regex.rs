//! Patterns in the `regex` crate's syntax, with `{name}` for definitions.
//!
//! `regex-syntax` parses them and translates their leaves. The structure is translated here,
//! which keeps each assertion's place and lets definitions stay shared.

mod flags;

pub use flags::{FlagSet, Flags};

use super::regex_text::find_names;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Group, Kind, Pattern};
use regex_syntax::ast::{self, AssertionKind, Ast, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{self, HirKind, Look};
use std::ops::Range;

/// The front end around a regex.
pub trait Host {
    /// Tells where these bytes of the regex stand in the spec.
    fn locate(&self, range: Range<usize>) -> Span;
    /// Gives the pattern for a `{name}`, around which these flags hold.
    fn definition(&mut self, name: &str, flags: Flags, span: Span) -> Result<Pattern, Diagnostic>;
    /// Notes that the regex would mean something else if it began with one of these flags changed.
    fn depends_on(&mut self, _: FlagSet) {}
}

pub fn parse(regex: &str, mut flags: Flags, host: &mut dyn Host) -> Result<Pattern, Diagnostic> {
    let names = find_names(regex);
    // A group of the same length stands in for each name, so that no offset changes.
    let mut plain = regex.to_owned();
    for name in &names {
        plain.replace_range(name.clone(), &format!("({})", "x".repeat(name.len() - 2)));
    }
    let mut translator = Translator { regex, plain: &plain, names: &names, host };
    let ast =
        ast::parse::Parser::new().parse(&plain).map_err(|error| translator.syntax_error(&error))?;
    let pattern = translator.translate(&ast, &mut flags)?;
    pattern.within_nesting_limit(host.locate(0..regex.len()))
}

/// Makes a pattern that matches the text as it is, or in any case.
pub fn literal(text: &str, flags: Flags) -> Pattern {
    if !flags.case_insensitive {
        return Pattern::literal(text);
    }
    let fold = |character: char| {
        if character.is_ascii() && !flags.unicode {
            return any_ascii_case(character as u8);
        }
        let mut class = hir::ClassUnicode::new([hir::ClassUnicodeRange::new(character, character)]);
        class.case_fold_simple();
        Pattern::class(hir::Class::Unicode(class))
    };
    Pattern::concat(text.chars().map(fold).collect())
}

pub fn any_ascii_case(byte: u8) -> Pattern {
    let cases = [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()];
    let ranges = cases.map(|case| hir::ClassBytesRange::new(case, case));
    Pattern::class(hir::Class::Bytes(hir::ClassBytes::new(ranges)))
}

struct Translator<'t> {
    regex: &'t str,
    /// The regex as it was parsed, with a group in place of each `{name}`.
    plain: &'t str,
    /// The place of each `{name}`, in order.
    names: &'t [Range<usize>],
    host: &'t mut dyn Host,
}

impl Translator<'_> {
    fn locate(&self, span: &ast::Span) -> Span {
        self.host.locate(span.start.offset..span.end.offset)
    }

    /// A bare `(?flags)` changes `flags`, which then hold for the rest of the enclosing group.
    fn translate(&mut self, ast: &Ast, flags: &mut Flags) -> Result<Pattern, Diagnostic> {
        self.host.depends_on(flags.depended_on_by(ast));
        match ast {
            Ast::Flags(setting) => {
                flags.apply(&setting.flags);
                Ok(Pattern::literal([]))
            }
            Ast::Assertion(assertion) => self.assertion(assertion, *flags),
            Ast::Repetition(repetition) => {
                let (min, max) = bounds(&repetition.op.kind);
                let greedy = repetition.greedy != flags.swap_greed;
                let body = self.translate(&repetition.ast, flags)?;
                Ok(Pattern::new(Kind::Repeat { body, min, max, greedy }))
            }
            Ast::Group(group) => self.group(group, *flags),
            Ast::Alternation(alternation) => {
                let mut parts = Vec::new();
                for part in &alternation.asts {
                    parts.push(self.translate(part, flags)?);
                }
                Ok(Pattern::alternation(parts))
            }
            Ast::Concat(concat) => {
                let mut parts = Vec::new();
                for part in &concat.asts {
                    let pattern = self.translate(part, flags)?;
                    // Flags must not keep an anchor after them from being first.
                    if !matches!(part, Ast::Flags(_)) {
                        parts.push(pattern);
                    }
                }
                Ok(Pattern::concat(parts))
            }
            leaf => self.leaf(leaf, *flags),
        }
    }

    fn group(&mut self, group: &ast::Group, mut flags: Flags) -> Result<Pattern, Diagnostic> {
        let start = group.span.start.offset;
        let stands_for_name = self.names.binary_search_by_key(&start, |name| name.start).is_ok();
        if stands_for_name {
            let name = &self.regex[start + 1..group.span.end.offset - 1];
            return self.host.definition(name, flags, self.locate(&group.span));
        }
        if let Some(setting) = group.flags() {
            flags.apply(setting);
        }
        let pattern = self.translate(&group.ast, &mut flags)?;
        let ast::GroupKind::CaptureName { name, .. } = &group.kind else { return Ok(pattern) };
        let span = self.locate(&name.span);
        Ok(pattern.named(Group { name: name.name.clone(), span, is_in_regex: true }))
    }

    /// Has `regex-syntax` translate a literal, a dot, a class or an empty regex.
    fn leaf(&self, ast: &Ast, flags: Flags) -> Result<Pattern, Diagnostic> {
        let translate = |unicode| {
            let mut builder = hir::translate::TranslatorBuilder::new();
            builder.utf8(flags.text).unicode(unicode).case_insensitive(flags.case_insensitive);
            builder.dot_matches_new_line(flags.dot_matches_newline).crlf(flags.crlf);
            builder.build().translate(self.plain, ast).map_err(Box::new)
        };
        let hir = translate(flags.unicode).or_else(|error| match error.kind() {
            // `\p{L}` and `[é]` have no meaning but their Unicode one.
            hir::ErrorKind::UnicodeNotAllowed => translate(true),
            _ => Err(error),
        });
        match hir.map(hir::Hir::into_kind) {
            Ok(HirKind::Literal(literal)) => Ok(Pattern::literal(literal.0)),
            Ok(HirKind::Class(class)) => Ok(Pattern::class(class)),
            Ok(_) => Ok(Pattern::literal([])),
            Err(error) => {
                let help = match error.kind() {
                    hir::ErrorKind::InvalidUtf8 => {
                        "match whole characters, or make the input bytes"
                    }
                    _ => {
                        "write a general category, a script or a property, \
                         such as `\\p{L}`, `\\p{Greek}` or `\\p{XID_Start}`"
                    }
                };
                Err(Diagnostic::error(self.locate(error.span()), error.kind().to_string())
                    .help(help))
            }
        }
    }

    fn assertion(&self, assertion: &ast::Assertion, flags: Flags) -> Result<Pattern, Diagnostic> {
        let span = self.locate(&assertion.span);
        let supported = |look| Ok(Pattern::new(Kind::Assertion(look, span)));
        let help = match assertion.kind {
            AssertionKind::StartLine if flags.single_line => return supported(Look::Start),
            AssertionKind::StartLine if flags.crlf => return supported(Look::StartCRLF),
            AssertionKind::StartLine => return supported(Look::StartLF),
            AssertionKind::EndLine if flags.single_line => return supported(Look::End),
            AssertionKind::EndLine if flags.crlf => return supported(Look::EndCRLF),
            AssertionKind::EndLine => return supported(Look::EndLF),
            AssertionKind::WordBoundary if flags.unicode => return supported(Look::WordUnicode),
            AssertionKind::WordBoundary => return supported(Look::WordAscii),
            AssertionKind::StartText => {
                "write `(?-m)^` for the start of the input, or `^` for that of a line"
            }
            AssertionKind::EndText => {
                "write `(?-m)$` for the end of the input, `$` for that of a line, or an end-of-input rule"
            }
            AssertionKind::NotWordBoundary => "put `\\w` in trailing context, after a `/`",
            AssertionKind::WordBoundaryStartAngle | AssertionKind::WordBoundaryEndAngle => {
                "write `<` and `>` without a backslash, or `\\b` at the rule's end for a word's end"
            }
            _ => "write `\\b` at the rule's end",
        };
        let written = &self.regex[assertion.span.start.offset..assertion.span.end.offset];
        Err(Diagnostic::error(span, format!("the assertion `{written}` is not supported"))
            .help(help))
    }

    fn syntax_error(&self, error: &ast::Error) -> Diagnostic {
        // `(?&name)` is how logos uses a definition.
        let is_subpattern = *error.kind() == ast::ErrorKind::FlagUnrecognized
            && self.regex[error.span().start.offset..].starts_with('&');
        let help = if is_subpattern {
            "write `{name}` to use a definition"
        } else {
            syntax_help(error.kind())
        };
        Diagnostic::error(self.locate(error.span()), error.kind().to_string()).help(help)
    }
}

/// The least and the greatest count of a repeat.
fn bounds(kind: &RepetitionKind) -> (u32, Option<u32>) {
    match *kind {
        RepetitionKind::ZeroOrOne => (0, Some(1)),
        RepetitionKind::ZeroOrMore => (0, None),
        RepetitionKind::OneOrMore => (1, None),
        RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
        RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
        RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
    }
}

pub const GENERAL_HELP: &str = "a regex has the syntax of the `regex` crate";

/// Advises how to mend a syntax error.
pub fn syntax_help(kind: &ast::ErrorKind) -> &'static str {
    use ast::ErrorKind::{
        ClassRangeInvalid, ClassUnclosed, DecimalEmpty, EscapeUnexpectedEof, EscapeUnrecognized,
        GroupUnclosed, GroupUnopened, RepetitionCountDecimalEmpty, RepetitionCountInvalid,
        RepetitionCountUnclosed, RepetitionMissing, UnsupportedBackreference,
        UnsupportedLookAround,
    };
    match kind {
        ClassUnclosed => {
            "close it with `]`, or write `\\[` and `\\]` for brackets, within a class too"
        }
        GroupUnclosed => "close it with `)`, or write `\\(` for a parenthesis",
        GroupUnopened => "write `\\)` for a parenthesis",
        ClassRangeInvalid => "put the lower end first, or write `\\-` for a hyphen",
        RepetitionCountInvalid => "put the lower count first",
        RepetitionMissing => "put a backslash before the character to match it as it is",
        DecimalEmpty | RepetitionCountDecimalEmpty | RepetitionCountUnclosed => {
            "write `{2}`, `{2,}`, `{2,5}` or `{name}`, or `\\{` for a brace"
        }
        EscapeUnrecognized | EscapeUnexpectedEof => "write `\\\\` for a backslash",
        UnsupportedLookAround => {
            "use trailing context to look ahead, as in `token / context`, and a mode to look behind"
        }
        ast::ErrorKind::GroupNameDuplicate { .. } => {
            "to use one name in two alternatives, write them as two patterns with a `|` between"
        }
        UnsupportedBackreference => {
            "match the opening, then find the rest in the action with `lex.rest()` and `lex.advance(n)`"
        }
        _ => GENERAL_HELP,
    }
}
