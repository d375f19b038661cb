//! The named groups that an action asks for, and whether it may.

use super::pattern::{Group, Kind, Node, Pattern};
use crate::diagnostic::{Diagnostic, Span};
use proc_macro2::TokenStream;
use std::collections::{HashMap, HashSet};

#[derive(Clone)]
pub struct Capture {
    pub name: String,
    /// What follows `let` to bind it.
    pub binding: TokenStream,
    /// The rule can match without it.
    pub is_optional: bool,
}

#[derive(Clone)]
pub struct Captures {
    pub list: Vec<Capture>,
    /// The rule's head as written, with its assertions.
    pub head: Pattern,
}

/// In how many of a pattern's matches a group takes part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Never,
    Sometimes,
    Always,
}

/// Every group within a pattern, each once.
pub fn groups(pattern: &Pattern) -> Vec<&Group> {
    let (mut groups, mut pending, mut seen) = (Vec::new(), vec![pattern], HashSet::new());
    while let Some(pattern) = pending.pop() {
        if pattern.has_groups && seen.insert(pattern.identity()) {
            groups.extend(&pattern.groups);
            pending.extend(pattern.kind.children().iter().rev());
        }
    }
    groups
}

/// Fails if the group may not be asked for. The error stands at `asked`.
pub fn presence(
    head: &Pattern,
    context: Option<&Pattern>,
    name: &str,
    asked: Span,
) -> Result<Presence, Diagnostic> {
    let refusal = |(place, help): Refusal| {
        Diagnostic::error(asked, format!("the group `{name}` cannot be captured: it {place}"))
            .help(help)
    };
    if context.is_some_and(|context| groups(context).iter().any(|group| group.name == name)) {
        return Err(refusal((
            "is in trailing context, which is no part of the token",
            "move it before the `/` and give the text back with `lex.less(n)`, or look at `lex.rest()`",
        )));
    }
    Search { name, known: HashMap::new() }.presence(head).map_err(refusal)
}

/// Where a group stands, and what to do about that.
type Refusal = (&'static str, &'static str);

const TWICE: Refusal = ("stands twice in one match", "give each of the two a name of its own");

struct Search<'s> {
    name: &'s str,
    known: HashMap<*const Node, Presence>,
}

impl Search<'_> {
    fn presence(&mut self, pattern: &Pattern) -> Result<Presence, Refusal> {
        use Presence::{Always, Never, Sometimes};
        if !pattern.has_groups {
            return Ok(Never);
        }
        if let Some(&known) = self.known.get(&pattern.identity()) {
            return Ok(known);
        }
        let mut parts = Vec::new();
        for child in pattern.kind.children() {
            parts.push(self.presence(child)?);
        }
        let present: Vec<Presence> = parts.iter().copied().filter(|&it| it != Never).collect();
        let within = match (&pattern.kind, &present[..]) {
            (_, []) => Never,
            (Kind::Alternation(_) | Kind::Union(_), _) => {
                if parts.iter().all(|&part| part == Always) { Always } else { Sometimes }
            }
            (Kind::Repeat { max: None | Some(2..), .. }, _) => {
                return Err((
                    "is inside a repeat, and could match many times",
                    "put the group around the whole repeat, and split that text in the action",
                ));
            }
            (Kind::Repeat { min: 0, .. }, _) => Sometimes,
            (Kind::Difference(_), _) if parts[1] != Never => {
                return Err((
                    "is inside a complement, and so describes what is not matched",
                    "put the group around the whole complement or difference",
                ));
            }
            (_, &[only]) => only,
            _ => return Err(TWICE),
        };
        let presence = match pattern.groups.iter().filter(|it| it.name == self.name).count() {
            0 => within,
            1 if within == Never => Always,
            _ => return Err(TWICE),
        };
        self.known.insert(pattern.identity(), presence);
        Ok(presence)
    }
}

impl Captures {
    /// Whether a group that is asked for stands in this part of the head.
    pub fn is_within(&self, pattern: &Pattern) -> bool {
        groups(pattern).iter().any(|group| self.number(group).is_some())
    }

    pub fn number(&self, group: &Group) -> Option<usize> {
        self.list.iter().position(|capture| capture.name == group.name)
    }

    /// Fails if both sides of an intersection have a capture, since each would divide the text.
    pub fn check_intersections(&self, span: Span) -> Result<(), Diagnostic> {
        let (mut pending, mut seen) = (vec![&self.head], HashSet::new());
        while let Some(pattern) = pending.pop() {
            if matches!(&pattern.kind, Kind::Intersection(sides) if sides.iter().all(|it| self.is_within(it)))
            {
                return Err(Diagnostic::error(
                    span,
                    "both sides of an intersection have a capture",
                )
                .help("put all the groups on one side"));
            }
            let children = pattern.kind.children().iter();
            pending.extend(children.filter(|it| it.has_groups && seen.insert(it.identity())));
        }
        Ok(())
    }
}
