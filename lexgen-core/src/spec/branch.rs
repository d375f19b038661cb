//! Takes the assertions off a rule's ends, so that what is left is a regular language.

use super::pattern::{Kind, Pattern};
use crate::diagnostic::{Diagnostic, Span};
use crate::runtime::grammar::{Condition, Next};
use regex_syntax::hir::Look;

/// Where a match may begin. Each allows only some of the places that the one before does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Anchor {
    None,
    /// `(?R)^`: also after a CR that no LF follows.
    AnyLine,
    Line,
    /// `(?-m)^`.
    Input,
}

/// One way for a rule to match. Only alternatives with different assertions, or with lazy repeats,
/// make several.
#[derive(Clone, Debug)]
pub struct Branch {
    pub anchor: Anchor,
    pub head: Pattern,
    pub context: Option<Pattern>,
    pub condition: Condition,
}

const MAX_BRANCHES: usize = 256;

impl Branch {
    fn plain(head: Pattern) -> Self {
        Branch { anchor: Anchor::None, head, context: None, condition: Condition::Always }
    }

    /// The head and the context together.
    pub fn whole(&self) -> Pattern {
        Pattern::concat([&self.head].into_iter().chain(&self.context).cloned().collect())
    }
}

/// The branches of the rule `head / context`.
pub fn branches(
    head: &Pattern,
    context: Option<&Pattern>,
    span: Span,
) -> Result<Vec<Branch>, Diagnostic> {
    if let (Kind::Union(parts), true) = (&head.kind, head.has_lazy_repeat) {
        let (mut alone, greedy): (Vec<Pattern>, Vec<Pattern>) =
            parts.iter().cloned().partition(|part| part.has_lazy_repeat);
        alone.extend((!greedy.is_empty()).then(|| Pattern::union(greedy)));
        let mut all = Vec::new();
        for part in &alone {
            all.extend(branches(part, context, span)?);
            if all.len() > MAX_BRANCHES {
                return Err(too_many(span));
            }
        }
        return Ok(all);
    }
    let mut branches = split(head, true, context.is_none(), span)?;
    if let Some(context) = context {
        let tails = split(context, false, true, span)?;
        branches = pair(&branches, &tails, span, |head, tail| Branch {
            context: Some(tail.head.clone()),
            condition: tail.condition,
            ..head.clone()
        })?;
    }
    let is_lazy = head.has_lazy_repeat || context.is_some_and(|it| it.has_lazy_repeat);
    match branches.as_slice() {
        _ if !is_lazy => Ok(branches),
        [Branch { context: Some(context), head, .. }]
            if head.fixed_length.or(context.fixed_length).is_none() =>
        {
            let message =
                "a lazy repeat needs the token or its trailing context to have a fixed length";
            Err(Diagnostic::error(span, message).help(WITHOUT_LAZINESS))
        }
        [Branch { condition: Condition::Always, .. }] => Ok(branches),
        _ => {
            let message =
                "a lazy repeat cannot be combined with `$`, `\\b`, or `^` on one alternative";
            Err(Diagnostic::error(span, message).help(WITHOUT_LAZINESS))
        }
    }
}

/// The branches of a rule whose assertions may stand anywhere, but see one byte each way and
/// nothing before the match.
pub fn branches_by_next_byte(pattern: Pattern) -> Vec<Branch> {
    if !pattern.has_assertion {
        return vec![Branch::plain(pattern)];
    }
    let conditional = Next::ALL.map(|next| Branch {
        condition: Condition::Before(next),
        ..Branch::plain(Pattern::new(Kind::Before(pattern.clone(), next)))
    });
    // What matches whatever follows gets a plain branch, which the engines can decide.
    let heads = conditional.iter().map(|branch| branch.head.clone());
    let always = heads.reduce(|left, right| Pattern::new(Kind::Intersection([left, right])));
    always.map(Branch::plain).into_iter().chain(conditional).collect()
}

const WITHOUT_LAZINESS: &str = "repeat a class that leaves out what ends the token, as in `[^;]*`";

fn pair(
    firsts: &[Branch],
    seconds: &[Branch],
    span: Span,
    join: impl Fn(&Branch, &Branch) -> Branch,
) -> Result<Vec<Branch>, Diagnostic> {
    if firsts.len() * seconds.len() > MAX_BRANCHES {
        return Err(too_many(span));
    }
    Ok(firsts.iter().flat_map(|first| seconds.iter().map(|second| join(first, second))).collect())
}

fn too_many(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("this rule has over {MAX_BRANCHES} alternatives with assertions or lazy repeats"),
    )
    .help("put one assertion around a group of them, as in `(a|b|c)\\b`")
}

/// `first` and `last` tell whether the pattern stands at that end of its rule.
fn split(
    pattern: &Pattern,
    first: bool,
    last: bool,
    span: Span,
) -> Result<Vec<Branch>, Diagnostic> {
    if !pattern.has_assertion {
        return Ok(vec![Branch::plain(pattern.clone())]);
    }
    let mut branches = Vec::new();
    match &pattern.kind {
        Kind::Assertion(look, place) => branches.push(assertion(*look, first, last, *place)?),
        Kind::Alternation(parts) | Kind::Union(parts) => {
            for part in parts {
                branches.extend(split(part, first, last, span)?);
                if branches.len() > MAX_BRANCHES {
                    return Err(too_many(span));
                }
            }
        }
        Kind::Concat(parts) => {
            let end = parts.len() - 1;
            for part in &parts[1..end] {
                split(part, false, false, span)?;
            }
            let firsts = split(&parts[0], first, false, span)?;
            branches =
                pair(&firsts, &split(&parts[end], false, last, span)?, span, |first, last| {
                    let parts = [&first.head].into_iter().chain(&parts[1..end]).chain([&last.head]);
                    let head = Pattern::concat(parts.cloned().collect());
                    Branch { head, condition: last.condition, ..first.clone() }
                })?;
        }
        // No assertion may stand inside a repeat or a set operation.
        kind => {
            for child in kind.children() {
                split(child, false, false, span)?;
            }
        }
    }
    Ok(branches)
}

fn assertion(look: Look, first: bool, last: bool, span: Span) -> Result<Branch, Diagnostic> {
    let empty = Branch::plain(Pattern::literal([]));
    let beginning = |anchor| Ok(Branch { anchor, ..empty.clone() });
    let ending = |condition| Ok(Branch { condition, ..empty.clone() });
    let (message, help) = match look {
        Look::Start if first => return beginning(Anchor::Input),
        Look::StartLF if first => return beginning(Anchor::Line),
        Look::StartCRLF if first => return beginning(Anchor::AnyLine),
        Look::End if last => return ending(Condition::InputEnd),
        Look::EndLF if last => return ending(Condition::LineEnd),
        Look::EndCRLF if last => return ending(Condition::AnyLineEnd),
        Look::WordUnicode if last => return ending(Condition::WordBoundary),
        Look::WordAscii if last => return ending(Condition::AsciiWordBoundary),
        Look::Start | Look::StartLF | Look::StartCRLF => (
            "`^` works only at the very start of a rule",
            "match the line break itself with `\\n`, or write `\\^` for a caret",
        ),
        Look::End | Look::EndLF | Look::EndCRLF => (
            "`$` works only at the very end of a rule",
            "match the line break itself with `\\n`, or write `\\$` for a dollar sign",
        ),
        _ => (
            "`\\b` works only at the very end of a rule",
            "remove it: a token begins where the last one ended, and the longest match keeps words whole",
        ),
    };
    Err(Diagnostic::error(span, message).help(help))
}
