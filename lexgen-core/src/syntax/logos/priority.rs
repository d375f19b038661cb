//! The priority that logos gives a regex whose attribute names none.
//!
//! It is a count along the shortest way through the regex. Since 0.14, each character or class
//! counts two. Up to 0.13, a class counted one.

use regex_syntax::ast::{Ast, Flag, Flags, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{self, Hir, HirKind};

/// logos counts in the HIR, which has already simplified the regex.
pub fn since_0_14(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Literal(hir::Literal(bytes)) => {
            2 * std::str::from_utf8(bytes).map_or(bytes.len(), |text| text.chars().count())
        }
        HirKind::Class(_) => 2,
        HirKind::Repetition(repeat) => since_0_14(&repeat.sub).saturating_mul(repeat.min as usize),
        HirKind::Capture(group) => since_0_14(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(since_0_14).fold(0, usize::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(since_0_14).min().unwrap_or(0),
    }
}

/// This counts in the syntax tree, since the HIR of that time turned neither `a|b` into a class nor
/// `[a]` into a character.
pub fn until_0_13(ast: &Ast, ignores_case: bool) -> usize {
    OlderCount { ignores_case }.of(ast)
}

struct OlderCount {
    /// Where case is ignored, a letter is a class.
    ignores_case: bool,
}

impl OlderCount {
    fn of(&mut self, ast: &Ast) -> usize {
        match ast {
            Ast::Empty(_) | Ast::Assertion(_) => 0,
            Ast::Flags(setting) => {
                self.apply(&setting.flags);
                0
            }
            Ast::Literal(literal) => {
                let has_case = literal.c.to_lowercase().ne(literal.c.to_uppercase());
                if self.ignores_case && has_case { 1 } else { 2 }
            }
            Ast::Dot(_) | Ast::ClassUnicode(_) | Ast::ClassPerl(_) | Ast::ClassBracketed(_) => 1,
            Ast::Repetition(repeat) => {
                self.of(&repeat.ast).saturating_mul(minimum(&repeat.op.kind))
            }
            Ast::Group(group) => {
                // A flag holds until the end of its group.
                let mut inner = OlderCount { ignores_case: self.ignores_case };
                if let Some(flags) = group.flags() {
                    inner.apply(flags);
                }
                inner.of(&group.ast)
            }
            Ast::Concat(concat) => {
                concat.asts.iter().map(|part| self.of(part)).fold(0, usize::saturating_add)
            }
            Ast::Alternation(choice) => {
                choice.asts.iter().map(|part| self.of(part)).min().unwrap_or(0)
            }
        }
    }

    fn apply(&mut self, flags: &Flags) {
        if let Some(is_set) = flags.flag_state(Flag::CaseInsensitive) {
            self.ignores_case = is_set;
        }
    }
}

fn minimum(repeat: &RepetitionKind) -> usize {
    use RepetitionRange::{AtLeast, Bounded, Exactly};
    match repeat {
        RepetitionKind::ZeroOrOne | RepetitionKind::ZeroOrMore => 0,
        RepetitionKind::OneOrMore => 1,
        RepetitionKind::Range(Exactly(min) | AtLeast(min) | Bounded(min, _)) => *min as usize,
    }
}
