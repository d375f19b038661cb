//! Takes the assertions off a rule's ends, so that what is left is a regular language.
//!
//! An assertion at the start becomes an anchor, which chooses among start states. One at the end
//! becomes a condition, which the matcher tests after a match. Alternatives may differ in these, as
//! in `^a|b$`, so a rule becomes a list of branches, each with one anchor and one condition.

use super::pattern::{Kind, Pattern};
use crate::diagnostic::{Diagnostic, Span};
use crate::runtime::grammar::Condition;
use regex_syntax::hir::Look;

/// Tells where a match may begin. Each variant allows only some of the places that the one before
/// it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Anchor {
    None,
    /// `(?R)^` holds at the start of a line, and also after a CR that no LF follows.
    AnyLine,
    /// `^` holds at the start of the input and after an LF.
    Line,
    /// `(?-m)^` holds only at the start of the input.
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
        match &self.context {
            Some(context) => Pattern::concat(vec![self.head.clone(), context.clone()]),
            None => self.head.clone(),
        }
    }
}

/// The branches of the rule `head / context`.
pub fn branches(
    head: &Pattern,
    context: Option<&Pattern>,
    span: Span,
) -> Result<Vec<Branch>, Diagnostic> {
    if let Kind::Union(parts) = &head.kind {
        if head.has_lazy_repeat {
            return branches_of_lazy_union(parts, context, span);
        }
    }
    let mut branches = split(head, Ends { is_first: true, is_last: context.is_none() }, span)?;
    if let Some(context) = context {
        let tails = split(context, Ends { is_first: false, is_last: true }, span)?;
        branches = join_each_pair(&branches, &tails, span, |head, tail| Branch {
            context: Some(tail.head.clone()),
            condition: tail.condition,
            ..head.clone()
        })?;
    }
    if head.has_lazy_repeat || context.is_some_and(|context| context.has_lazy_repeat) {
        check_lazy_rule(&branches, span)?;
    }
    Ok(branches)
}

/// A lazy repeat cuts off the longer matches of its whole branch, but a union wants the longest
/// match of any part. So each lazy part gets branches of its own, and the greedy ones stay together.
fn branches_of_lazy_union(
    parts: &[Pattern],
    context: Option<&Pattern>,
    span: Span,
) -> Result<Vec<Branch>, Diagnostic> {
    let (mut heads, greedy): (Vec<Pattern>, Vec<Pattern>) =
        parts.iter().cloned().partition(|part| part.has_lazy_repeat);
    if !greedy.is_empty() {
        heads.push(Pattern::union(greedy));
    }
    let mut all = Vec::new();
    for head in &heads {
        all.extend(branches(head, context, span)?);
        if all.len() > MAX_BRANCHES {
            return Err(too_many(span));
        }
    }
    Ok(all)
}

/// The automaton decides where a lazy match ends, so nothing that is found out later may bear on
/// that: not a condition, not a choice of branch, and not a search for the token's end.
fn check_lazy_rule(branches: &[Branch], span: Span) -> Result<(), Diagnostic> {
    let message = match branches {
        [Branch { head, context: Some(context), .. }]
            if head.fixed_length.is_none() && context.fixed_length.is_none() =>
        {
            "a lazy repeat needs the token or its trailing context to have a fixed length"
        }
        [Branch { condition: Condition::Always, .. }] => return Ok(()),
        _ => "a lazy repeat cannot be combined with `$`, `\\b`, or `^` on one alternative",
    };
    let help = "repeat a class that leaves out what ends the token, as in `[^;]*`";
    Err(Diagnostic::error(span, message).help(help))
}

/// The branches of a rule whose assertions may stand anywhere, but see one byte each way and
/// nothing before the match. There is one branch for each kind of byte that may follow the match.
#[cfg(feature = "logos")]
pub fn branches_by_next_byte(pattern: Pattern) -> Vec<Branch> {
    if !pattern.has_assertion {
        return vec![Branch::plain(pattern)];
    }
    let conditional = crate::runtime::grammar::Next::ALL.map(|next| Branch {
        condition: Condition::Before(next),
        ..Branch::plain(Pattern::new(Kind::Before(pattern.clone(), next)))
    });
    // The texts that match whatever follows them get a plain branch, which the engines can decide.
    let heads = conditional.iter().map(|branch| branch.head.clone());
    let always = heads.reduce(|left, right| Pattern::new(Kind::Intersection([left, right])));
    always.map(Branch::plain).into_iter().chain(conditional).collect()
}

/// Joins each of `firsts` with each of `seconds`.
fn join_each_pair(
    firsts: &[Branch],
    seconds: &[Branch],
    span: Span,
    join: impl Fn(&Branch, &Branch) -> Branch,
) -> Result<Vec<Branch>, Diagnostic> {
    if firsts.len() * seconds.len() > MAX_BRANCHES {
        return Err(too_many(span));
    }
    let mut joined = Vec::new();
    for first in firsts {
        for second in seconds {
            joined.push(join(first, second));
        }
    }
    Ok(joined)
}

fn too_many(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("this rule has over {MAX_BRANCHES} alternatives with assertions or lazy repeats"),
    )
    .help("put one assertion around a group of them, as in `(a|b|c)\\b`")
}

/// Tells at which ends of its rule a part of a pattern stands.
#[derive(Clone, Copy)]
struct Ends {
    is_first: bool,
    is_last: bool,
}

const NEITHER_END: Ends = Ends { is_first: false, is_last: false };

/// Splits a part of a rule into branches. Fails if an assertion in it stands where it may not.
fn split(pattern: &Pattern, ends: Ends, span: Span) -> Result<Vec<Branch>, Diagnostic> {
    if !pattern.has_assertion {
        return Ok(vec![Branch::plain(pattern.clone())]);
    }
    match &pattern.kind {
        Kind::Assertion(look, place) => Ok(vec![assertion(*look, ends, *place)?]),
        // Each alternative stands at the same ends as the whole.
        Kind::Alternation(parts) | Kind::Union(parts) => {
            let mut branches = Vec::new();
            for part in parts {
                branches.extend(split(part, ends, span)?);
                if branches.len() > MAX_BRANCHES {
                    return Err(too_many(span));
                }
            }
            Ok(branches)
        }
        // Only the first part of a sequence can have an anchor, and only the last a condition.
        Kind::Concat(parts) => {
            let end = parts.len() - 1;
            let middle = &parts[1..end];
            refuse_assertions(middle, span)?;
            let firsts = split(&parts[0], Ends { is_last: false, ..ends }, span)?;
            let lasts = split(&parts[end], Ends { is_first: false, ..ends }, span)?;
            join_each_pair(&firsts, &lasts, span, |first, last| {
                let mut sequence = vec![first.head.clone()];
                sequence.extend_from_slice(middle);
                sequence.push(last.head.clone());
                let head = Pattern::concat(sequence);
                Branch { head, condition: last.condition, ..first.clone() }
            })
        }
        // No assertion may stand inside a repeat or a set operation, so this always fails.
        kind => refuse_assertions(kind.children(), span).map(|()| Vec::new()),
    }
}

/// Fails at the first assertion within these parts, which stand at neither end of their rule.
fn refuse_assertions(parts: &[Pattern], span: Span) -> Result<(), Diagnostic> {
    for part in parts {
        split(part, NEITHER_END, span)?;
    }
    Ok(())
}

/// Makes a branch that matches the empty string where the assertion holds.
fn assertion(look: Look, ends: Ends, span: Span) -> Result<Branch, Diagnostic> {
    let empty = Branch::plain(Pattern::literal([]));
    let beginning = |anchor| Ok(Branch { anchor, ..empty.clone() });
    let ending = |condition| Ok(Branch { condition, ..empty.clone() });
    let (message, help) = match look {
        Look::Start if ends.is_first => return beginning(Anchor::Input),
        Look::StartLF if ends.is_first => return beginning(Anchor::Line),
        Look::StartCRLF if ends.is_first => return beginning(Anchor::AnyLine),
        Look::End if ends.is_last => return ending(Condition::InputEnd),
        Look::EndLF if ends.is_last => return ending(Condition::LineEnd),
        Look::EndCRLF if ends.is_last => return ending(Condition::AnyLineEnd),
        Look::WordUnicode if ends.is_last => return ending(Condition::WordBoundary),
        Look::WordAscii if ends.is_last => return ending(Condition::AsciiWordBoundary),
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
