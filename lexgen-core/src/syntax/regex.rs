//! Patterns in the `regex` crate's syntax, with `{name}` for definitions.
//!
//! `regex-syntax` parses them and translates their leaves. The structure is translated here,
//! which keeps each assertion's place and lets definitions stay shared.

use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Kind, Pattern};
use regex_syntax::ast::{self, AssertionKind, Ast, Flag, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{self, HirKind, Look};
use std::ops::Range;

#[derive(Clone, Copy, Default)]
pub struct Flags {
    /// The input is valid UTF-8, and so must every match be.
    pub text: bool,
    pub unicode: bool,
    pub case_insensitive: bool,
    pub dot_matches_newline: bool,
    pub crlf: bool,
    pub swap_greed: bool,
}

/// The front end around a regex.
pub trait Host {
    /// Where these bytes of the regex stand in the spec.
    fn locate(&self, range: Range<usize>) -> Span;
    fn definition(&mut self, name: &str, flags: Flags, span: Span) -> Result<Pattern, Diagnostic>;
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

/// The offset of each character that is neither in a class nor part of an escape.
pub fn structure(regex: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut at, mut class_depth) = (0, 0_usize);
    std::iter::from_fn(move || {
        loop {
            let (start, rest) = (at, &regex[at..]);
            let mut characters = rest.chars();
            let character = characters.next()?;
            at += character.len_utf8();
            match (character, characters.next(), characters.next()) {
                ('\\', Some('p' | 'P' | 'u' | 'U' | 'x' | 'b'), Some('{')) => {
                    at = start + rest.find('}')? + 1;
                }
                ('\\', escaped, _) => at += escaped?.len_utf8(),
                ('[', second, third) => {
                    class_depth += 1;
                    // A `]` that comes first is a member.
                    at += if second == Some(']') {
                        1
                    } else {
                        2 * usize::from((second, third) == (Some('^'), Some(']')))
                    };
                }
                (']', ..) if class_depth > 0 => class_depth -= 1,
                _ if class_depth == 0 => return Some((start, character)),
                _ => {}
            }
        }
    })
}

/// Each `{name}`, with its braces.
fn find_names(regex: &str) -> Vec<Range<usize>> {
    let name_at = |start: usize| {
        let rest = &regex[start + 1..];
        let length = rest.find(|it: char| !(it.is_alphanumeric() || it == '_' || it == '-'))?;
        let is_name = rest.starts_with(|it: char| it.is_alphabetic() || it == '_');
        (is_name && rest[length..].starts_with('}')).then_some(start..start + length + 2)
    };
    structure(regex).filter(|found| found.1 == '{').filter_map(|found| name_at(found.0)).collect()
}

/// Text to be matched as it is, or in any case.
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
    Pattern::class(hir::Class::Bytes(hir::ClassBytes::new(
        cases.map(|it| hir::ClassBytesRange::new(it, it)),
    )))
}

struct Translator<'t> {
    regex: &'t str,
    plain: &'t str,
    names: &'t [Range<usize>],
    host: &'t mut dyn Host,
}

impl Translator<'_> {
    fn locate(&self, span: &ast::Span) -> Span {
        self.host.locate(span.start.offset..span.end.offset)
    }

    fn translate(&mut self, ast: &Ast, flags: &mut Flags) -> Result<Pattern, Diagnostic> {
        Ok(match ast {
            Ast::Flags(setting) => {
                apply(&setting.flags, flags);
                Pattern::literal([])
            }
            Ast::Assertion(assertion) => self.assertion(assertion, *flags)?,
            Ast::Repetition(repetition) => {
                let (min, max) = match repetition.op.kind {
                    RepetitionKind::ZeroOrOne => (0, Some(1)),
                    RepetitionKind::ZeroOrMore => (0, None),
                    RepetitionKind::OneOrMore => (1, None),
                    RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
                };
                let greedy = repetition.greedy != flags.swap_greed;
                Pattern::new(Kind::Repeat {
                    body: self.translate(&repetition.ast, flags)?,
                    min,
                    max,
                    greedy,
                })
            }
            Ast::Group(group) => {
                let range = group.span.start.offset..group.span.end.offset;
                if self.names.binary_search_by_key(&range.start, |name| name.start).is_ok() {
                    let name = &self.regex[range.start + 1..range.end - 1];
                    return self.host.definition(name, *flags, self.locate(&group.span));
                }
                let mut inner = *flags;
                if let Some(setting) = group.flags() {
                    apply(setting, &mut inner);
                }
                self.translate(&group.ast, &mut inner)?
            }
            Ast::Alternation(alternation) => {
                let parts = alternation.asts.iter().map(|part| self.translate(part, flags));
                Pattern::alternation(parts.collect::<Result<_, _>>()?)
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
                Pattern::concat(parts)
            }
            leaf => self.leaf(leaf, *flags)?,
        })
    }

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
                        "write a general category, a script or a property, such as `\\p{L}`, `\\p{Greek}` or `\\p{XID_Start}`"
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
            AssertionKind::StartLine => return supported(Look::Start),
            AssertionKind::EndLine => return supported(Look::End),
            AssertionKind::WordBoundary if flags.unicode => return supported(Look::WordUnicode),
            AssertionKind::WordBoundary => return supported(Look::WordAscii),
            AssertionKind::StartText => {
                "write `^` for the start of a line, or begin in a mode that the first token leaves"
            }
            AssertionKind::EndText => "write `$` for the end of a line, or an end-of-input rule",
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
        use ast::ErrorKind::{
            ClassRangeInvalid, ClassUnclosed, DecimalEmpty, EscapeUnexpectedEof,
            EscapeUnrecognized, FlagUnrecognized, GroupUnclosed, GroupUnopened,
            RepetitionCountDecimalEmpty, RepetitionCountInvalid, RepetitionCountUnclosed,
            RepetitionMissing, UnsupportedBackreference, UnsupportedLookAround,
        };
        let help = match error.kind() {
            ClassUnclosed => {
                "close it with `]`, or write `\\[` and `\\]` for brackets, within a class too"
            }
            FlagUnrecognized if self.regex[error.span().start.offset..].starts_with('&') => {
                "write `{name}` to use a definition"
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
            UnsupportedBackreference => {
                "match the opening, then find the rest in the action with `lex.rest()` and `lex.advance(n)`"
            }
            _ => "a regex has the syntax of the `regex` crate",
        };
        Diagnostic::error(self.locate(error.span()), error.kind().to_string()).help(help)
    }
}

fn apply(setting: &ast::Flags, flags: &mut Flags) {
    for (flag, switch) in [
        (Flag::CaseInsensitive, &mut flags.case_insensitive),
        (Flag::DotMatchesNewLine, &mut flags.dot_matches_newline),
        (Flag::Unicode, &mut flags.unicode),
        (Flag::CRLF, &mut flags.crlf),
        (Flag::SwapGreed, &mut flags.swap_greed),
    ] {
        *switch = setting.flag_state(flag).unwrap_or(*switch);
    }
}
