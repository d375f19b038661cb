//! A regex's flags, and which of them its meaning depends on.
//!
//! In `lexer!`, only `i` reaches from a regex into the definitions that it uses. To warn where
//! another flag would have made a difference, the front end needs to know the flags that each
//! definition depends on.

use regex_syntax::ast::{self, AssertionKind, Ast, Flag, RepetitionKind, RepetitionRange};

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
    /// The regex has set these flags itself, so their values outside it do not matter here.
    pub set_by_regex: FlagSet,
}

/// A set of flags. It never holds `i`, which does reach into definitions.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct FlagSet {
    /// There is one bit for each of `LETTERS`, in that order.
    bits: u8,
}

const LETTERS: &str = "suRUmx";

impl FlagSet {
    fn of(letters: &str) -> Self {
        let mut bits = 0;
        for letter in letters.chars() {
            if let Some(index) = LETTERS.find(letter) {
                bits |= 1 << index;
            }
        }
        FlagSet { bits }
    }

    pub fn add(&mut self, other: FlagSet) {
        self.bits |= other.bits;
    }
}

impl Flags {
    /// Finds the first flag of `among` that has another value in `other`. Returns what a regex
    /// would write to give it our value, such as `s` or `-u`.
    pub fn first_difference(self, other: Flags, among: FlagSet) -> Option<String> {
        let ours = self.values();
        let theirs = other.values();
        for (index, letter) in LETTERS.char_indices() {
            let is_among = among.bits & (1 << index) != 0;
            if is_among && ours[index] != theirs[index] {
                let sign = if ours[index] { "" } else { "-" };
                return Some(format!("{sign}{letter}"));
            }
        }
        None
    }

    /// Whether each of `LETTERS` is on.
    fn values(self) -> [bool; LETTERS.len()] {
        let Flags { dot_matches_newline, unicode, crlf, swap_greed, single_line, verbose, .. } =
            self;
        [dot_matches_newline, unicode, crlf, swap_greed, !single_line, verbose]
    }

    /// Makes the changes that `(?flags)` or `(?flags:…)` asks for.
    pub(super) fn apply(&mut self, setting: &ast::Flags) {
        let mut multi_line = !self.single_line;
        for (flag, letter, switch) in [
            (Flag::CaseInsensitive, "i", &mut self.case_insensitive),
            (Flag::DotMatchesNewLine, "s", &mut self.dot_matches_newline),
            (Flag::Unicode, "u", &mut self.unicode),
            (Flag::CRLF, "R", &mut self.crlf),
            (Flag::SwapGreed, "U", &mut self.swap_greed),
            (Flag::MultiLine, "m", &mut multi_line),
            (Flag::IgnoreWhitespace, "x", &mut self.verbose),
        ] {
            if let Some(is_on) = setting.flag_state(flag) {
                *switch = is_on;
                self.set_by_regex.add(FlagSet::of(letter));
            }
        }
        self.single_line = !multi_line;
    }

    /// The flags from outside the regex that this node's meaning depends on, apart from its
    /// children. A blank in a definition is taken to be meant, whatever the `x` around its use.
    pub(super) fn depended_on_by(self, node: &Ast) -> FlagSet {
        let letters = match node {
            Ast::Dot(_) if self.dot_matches_newline => "su",
            Ast::Dot(_) => "suR",
            Ast::Assertion(assertion) if assertion.kind == AssertionKind::WordBoundary => "u",
            Ast::Assertion(_) => "mR",
            Ast::Repetition(repetition) => match repetition.op.kind {
                RepetitionKind::Range(RepetitionRange::Exactly(_)) => "",
                _ => "U",
            },
            Ast::ClassPerl(_) => "u",
            Ast::ClassBracketed(class) if class.negated || has_perl_class(&class.kind) => "u",
            _ => "",
        };
        FlagSet { bits: FlagSet::of(letters).bits & !self.set_by_regex.bits }
    }
}

fn has_perl_class(set: &ast::ClassSet) -> bool {
    let is_perl = |item: &ast::ClassSetItem| matches!(item, ast::ClassSetItem::Perl(_));
    match set {
        ast::ClassSet::Item(ast::ClassSetItem::Union(union)) => union.items.iter().any(is_perl),
        ast::ClassSet::Item(item) => is_perl(item),
        ast::ClassSet::BinaryOp(_) => false,
    }
}
