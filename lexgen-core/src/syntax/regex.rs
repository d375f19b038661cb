//! Patterns in the `regex` crate's syntax, with `{name}` for definitions.
//!
//! `regex-syntax` parses them and translates their leaves. The structure is translated here,
//! which keeps each assertion's place and lets definitions stay shared.

use super::regex_text::find_names;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Group, Kind, Pattern};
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
    /// `^` and `$` hold only at the ends of the input, which is `(?-m)`.
    pub single_line: bool,
    pub verbose: bool,
    /// Those that the regex has set by itself.
    pub own: FlagSet,
}

/// Some of the flags other than `i`, as bits in the order of `LETTERS`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct FlagSet(u8);

impl FlagSet {
    const LETTERS: &str = "suRUmx";

    fn of(letters: &str) -> Self {
        FlagSet(
            letters
                .chars()
                .filter_map(|it| FlagSet::LETTERS.find(it))
                .fold(0, |bits, at| bits | 1 << at),
        )
    }

    pub fn add(&mut self, other: FlagSet) {
        self.0 |= other.0;
    }
}

impl Flags {
    /// The first of `among` that is set otherwise in `other`, as it is written to get ours.
    pub fn first_difference(self, other: Flags, among: FlagSet) -> Option<String> {
        let values = |it: Flags| {
            [
                it.dot_matches_newline,
                it.unicode,
                it.crlf,
                it.swap_greed,
                !it.single_line,
                it.verbose,
            ]
        };
        let (ours, theirs) = (values(self), values(other));
        let at = (0..ours.len()).find(|&at| among.0 >> at & 1 == 1 && ours[at] != theirs[at])?;
        Some(format!("{}{}", if ours[at] { "" } else { "-" }, &FlagSet::LETTERS[at..=at]))
    }
}

/// The front end around a regex.
pub trait Host {
    /// Where these bytes of the regex stand in the spec.
    fn locate(&self, range: Range<usize>) -> Span;
    fn definition(&mut self, name: &str, flags: Flags, span: Span) -> Result<Pattern, Diagnostic>;
    /// The regex would mean something else if it began with one of these flags changed.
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
        self.host.depends_on(FlagSet(deciding_flags(ast, *flags).0 & !flags.own.0));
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
                let pattern = self.translate(&group.ast, &mut inner)?;
                let ast::GroupKind::CaptureName { name, .. } = &group.kind else {
                    return Ok(pattern);
                };
                let (name, span) = (name.name.clone(), self.locate(&name.span));
                pattern.named(Group { name, span, is_in_regex: true })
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

pub const GENERAL_HELP: &str = "a regex has the syntax of the `regex` crate";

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

fn apply(setting: &ast::Flags, flags: &mut Flags) {
    let mut multi_line = !flags.single_line;
    for (flag, letter, switch) in [
        (Flag::CaseInsensitive, "i", &mut flags.case_insensitive),
        (Flag::DotMatchesNewLine, "s", &mut flags.dot_matches_newline),
        (Flag::Unicode, "u", &mut flags.unicode),
        (Flag::CRLF, "R", &mut flags.crlf),
        (Flag::SwapGreed, "U", &mut flags.swap_greed),
        (Flag::MultiLine, "m", &mut multi_line),
        (Flag::IgnoreWhitespace, "x", &mut flags.verbose),
    ] {
        if let Some(is_on) = setting.flag_state(flag) {
            *switch = is_on;
            flags.own.add(FlagSet::of(letter));
        }
    }
    flags.single_line = !multi_line;
}

/// The flags that this node's own meaning depends on. A blank in a definition is taken to be
/// meant, whatever the `x` around its use.
fn deciding_flags(ast: &Ast, flags: Flags) -> FlagSet {
    FlagSet::of(match ast {
        Ast::Dot(_) if flags.dot_matches_newline => "su",
        Ast::Dot(_) => "suR",
        Ast::Assertion(it) if it.kind == AssertionKind::WordBoundary => "u",
        Ast::Assertion(_) => "mR",
        Ast::Repetition(it)
            if matches!(it.op.kind, RepetitionKind::Range(RepetitionRange::Exactly(_))) =>
        {
            ""
        }
        Ast::Repetition(_) => "U",
        Ast::ClassPerl(_) => "u",
        Ast::ClassBracketed(class) if class.negated || has_perl_class(&class.kind) => "u",
        _ => "",
    })
}

fn has_perl_class(set: &ast::ClassSet) -> bool {
    let is_perl = |item: &ast::ClassSetItem| matches!(item, ast::ClassSetItem::Perl(_));
    match set {
        ast::ClassSet::Item(ast::ClassSetItem::Union(union)) => union.items.iter().any(is_perl),
        ast::ClassSet::Item(item) => is_perl(item),
        ast::ClassSet::BinaryOp(_) => false,
    }
}
