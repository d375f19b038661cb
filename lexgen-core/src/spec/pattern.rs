//! Patterns: the shapes of `regex-syntax`'s HIR plus set operations, as a graph in which a
//! definition is shared by all its uses.

use crate::diagnostic::{Diagnostic, Span};
use crate::runtime::grammar::Next;
use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Look,
};
use std::rc::Rc;

/// This limit bounds the recursion of everything that walks a pattern.
pub const MAX_NESTING: usize = 1000;

pub fn nested_too_deeply(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this pattern nests more than {MAX_NESTING} levels deep"))
        .help("flatten its groups, repeats and definitions")
}

#[derive(Clone, Debug)]
pub struct Pattern(Rc<Node>);

/// The facts beside `kind` are computed when the node is made. Walking the graph for them would
/// visit a shared definition once for each path to it, which can take exponential time.
#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub depth: usize,
    /// The length in bytes of every match, if they all have one.
    pub fixed_length: Option<usize>,
    /// This is never false for a pattern that matches the empty string.
    pub may_be_empty: bool,
    pub has_lazy_repeat: bool,
    pub has_assertion: bool,
    /// These named groups stand right around the node. They change nothing that it matches.
    pub groups: Vec<Group>,
    /// The node or one of its descendants has a named group.
    pub has_groups: bool,
}

#[derive(Clone, Debug)]
pub struct Group {
    pub name: String,
    pub span: Span,
    /// The group is written in the `regex` crate's syntax, and not in flex's.
    pub is_in_regex: bool,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Literal(Vec<u8>),
    Class(Class),
    Assertion(Look, Span),
    Concat(Vec<Pattern>),
    /// A regex's `|`. In a rule with a lazy repeat, the earlier alternative is preferred.
    Alternation(Vec<Pattern>),
    /// The macro's and flex's `|`, which always prefers the longer match.
    Union(Vec<Pattern>),
    Repeat {
        body: Pattern,
        min: u32,
        max: Option<u32>,
        greedy: bool,
    },
    Intersection([Pattern; 2]),
    Difference([Pattern; 2]),
    /// The texts that a pattern with assertions matches when `Next` comes after them. That decides
    /// every assertion, so this node counts as having none.
    Before(Pattern, Next),
}

impl Kind {
    pub fn children(&self) -> &[Pattern] {
        match self {
            Kind::Literal(_) | Kind::Class(_) | Kind::Assertion(..) => &[],
            Kind::Concat(parts) | Kind::Alternation(parts) | Kind::Union(parts) => parts,
            Kind::Repeat { body, .. } | Kind::Before(body, _) => std::slice::from_ref(body),
            Kind::Intersection(pair) | Kind::Difference(pair) => pair,
        }
    }

    fn fixed_length(&self) -> Option<usize> {
        match self {
            Kind::Literal(bytes) => Some(bytes.len()),
            Kind::Class(class) => {
                class.minimum_len().filter(|&min| Some(min) == class.maximum_len())
            }
            Kind::Assertion(..) => Some(0),
            Kind::Concat(parts) => {
                parts.iter().try_fold(0_usize, |sum, part| sum.checked_add(part.fixed_length?))
            }
            Kind::Alternation(parts) | Kind::Union(parts) => {
                let first = parts.first()?.fixed_length;
                if parts.iter().all(|part| part.fixed_length == first) { first } else { None }
            }
            Kind::Repeat { body, min, max, .. } if *max == Some(*min) => {
                body.fixed_length?.checked_mul(*min as usize)
            }
            Kind::Repeat { .. } => None,
            Kind::Intersection([left, _]) | Kind::Difference([left, _]) | Kind::Before(left, _) => {
                left.fixed_length
            }
        }
    }

    fn may_be_empty(&self) -> bool {
        let may_be_empty = |part: &Pattern| part.may_be_empty;
        match self {
            Kind::Literal(bytes) => bytes.is_empty(),
            Kind::Class(_) => false,
            Kind::Assertion(..) | Kind::Concat(_) | Kind::Intersection(_) | Kind::Before(..) => {
                self.children().iter().all(may_be_empty)
            }
            Kind::Alternation(parts) | Kind::Union(parts) => parts.iter().any(may_be_empty),
            Kind::Repeat { body, min, .. } => *min == 0 || body.may_be_empty,
            Kind::Difference([left, right]) => left.may_be_empty && !right.may_be_empty,
        }
    }
}

impl std::ops::Deref for Pattern {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Pattern {
    pub fn new(kind: Kind) -> Self {
        Pattern::with_groups(kind, Vec::new())
    }

    /// Puts a named group around the pattern. The result is a new node, since this one may be shared.
    pub fn named(&self, group: Group) -> Self {
        let mut groups = self.groups.clone();
        groups.push(group);
        Pattern::with_groups(self.kind.clone(), groups)
    }

    fn with_groups(kind: Kind, groups: Vec<Group>) -> Self {
        let children = kind.children();
        let has_assertion = match kind {
            Kind::Assertion(..) => true,
            Kind::Before(..) => false,
            _ => children.iter().any(|child| child.has_assertion),
        };
        let is_lazy_repeat = matches!(kind, Kind::Repeat { greedy: false, .. });
        Pattern(Rc::new(Node {
            depth: 1 + children.iter().map(|child| child.depth).max().unwrap_or(0),
            fixed_length: kind.fixed_length(),
            may_be_empty: kind.may_be_empty(),
            has_lazy_repeat: is_lazy_repeat || children.iter().any(|child| child.has_lazy_repeat),
            has_assertion,
            has_groups: !groups.is_empty() || children.iter().any(|child| child.has_groups),
            groups,
            kind,
        }))
    }

    pub fn literal(bytes: impl Into<Vec<u8>>) -> Self {
        Pattern::new(Kind::Literal(bytes.into()))
    }

    pub fn class(class: Class) -> Self {
        Pattern::new(Kind::Class(class))
    }

    pub fn concat(mut parts: Vec<Pattern>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Pattern::new(Kind::Concat(parts)) }
    }

    pub fn alternation(mut parts: Vec<Pattern>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Pattern::new(Kind::Alternation(parts)) }
    }

    pub fn union(mut parts: Vec<Pattern>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Pattern::new(Kind::Union(parts)) }
    }

    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Pattern::new(Kind::Repeat { body: self, min, max, greedy: true })
    }

    /// Matches every string: of characters for `text`, and otherwise of bytes.
    pub fn anything(text: bool) -> Self {
        let unit = if text {
            Class::Unicode(ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]))
        } else {
            Class::Bytes(ClassBytes::new([ClassBytesRange::new(0, u8::MAX)]))
        };
        Pattern::class(unit).repeat(0, None)
    }

    /// Matches every string that this pattern does not. The operator stands at `span`.
    pub fn complement(self, text: bool, span: Span) -> Result<Self, Diagnostic> {
        Pattern::set_operation(Kind::Difference([Pattern::anything(text), self]), span)
    }

    /// Makes an intersection or a difference, whose operator stands at `span`.
    pub fn set_operation(kind: Kind, span: Span) -> Result<Self, Diagnostic> {
        let pattern = Pattern::new(kind);
        if pattern.has_lazy_repeat {
            return Err(Diagnostic::error(span, "a lazy repeat cannot be part of a set operation")
                .help("use a greedy repeat, and subtract the strings that run on too far"));
        }
        pattern.within_nesting_limit(span)
    }

    pub fn within_nesting_limit(self, span: Span) -> Result<Self, Diagnostic> {
        if self.depth > MAX_NESTING { Err(nested_too_deeply(span)) } else { Ok(self) }
    }

    /// Two uses of one definition have the same identity, so a walk can visit it just once.
    pub fn identity(&self) -> *const Node {
        Rc::as_ptr(&self.0)
    }
}
