//! The named groups that an action asks for, and whether it may.

use super::pattern::{Group, Kind, Node, Pattern};
use crate::diagnostic::{Diagnostic, Span};
use proc_macro2::TokenStream;
use std::collections::{HashMap, HashSet};

#[derive(Clone)]
pub struct Capture {
    pub name: String,
    /// The code that follows `let` to bind the capture: its name, with any `mut` and any type.
    pub binding: TokenStream,
    /// The rule can match without this group.
    pub is_optional: bool,
}

/// The captures of one action.
#[derive(Clone)]
pub struct Captures {
    pub list: Vec<Capture>,
    /// The rule's head as written, with its assertions.
    pub head: Pattern,
}

/// Tells in how many of a pattern's matches a group takes part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Never,
    Sometimes,
    Always,
}

/// Lists every group within a pattern once, from left to right.
pub fn groups(pattern: &Pattern) -> Vec<&Group> {
    let mut groups = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        if pattern.has_groups && seen.insert(pattern.identity()) {
            groups.extend(&pattern.groups);
            pending.extend(pattern.kind.children().iter().rev());
        }
    }
    groups
}

/// Finds how often the group `name` takes part in a rule's matches. Fails if the group may not be
/// captured, with an error that stands at `asked`.
pub fn presence(
    head: &Pattern,
    context: Option<&Pattern>,
    name: &str,
    asked: Span,
) -> Result<Presence, Diagnostic> {
    let has_group = |pattern| groups(pattern).iter().any(|group| group.name == name);
    let outcome = if context.is_some_and(has_group) {
        Err(IN_CONTEXT)
    } else {
        GroupSearch { name, known: HashMap::new() }.presence(head)
    };
    outcome.map_err(|Refusal { reason, help }| {
        let message = format!("the group `{name}` cannot be captured: it {reason}");
        Diagnostic::error(asked, message).help(help)
    })
}

/// Says why a group cannot be captured, and what to do about that.
struct Refusal {
    reason: &'static str,
    help: &'static str,
}

const IN_CONTEXT: Refusal = Refusal {
    reason: "is in trailing context, which is no part of the token",
    help: "move it before the `/` and give the text back with `lex.less(n)`, \
        or look at `lex.rest()`",
};
const IN_REPEAT: Refusal = Refusal {
    reason: "is inside a repeat, and could match many times",
    help: "put the group around the whole repeat, and split that text in the action",
};
const IN_COMPLEMENT: Refusal = Refusal {
    reason: "is inside a complement, and so describes what is not matched",
    help: "put the group around the whole complement or difference",
};
const TWICE: Refusal =
    Refusal { reason: "stands twice in one match", help: "give each of the two a name of its own" };

/// Computes the presence of one group from the leaves up, once for each node.
struct GroupSearch<'s> {
    name: &'s str,
    known: HashMap<*const Node, Presence>,
}

impl GroupSearch<'_> {
    fn presence(&mut self, pattern: &Pattern) -> Result<Presence, Refusal> {
        if !pattern.has_groups {
            return Ok(Presence::Never);
        }
        if let Some(&known) = self.known.get(&pattern.identity()) {
            return Ok(known);
        }
        // Find the group within the node.
        let mut children = Vec::new();
        for child in pattern.kind.children() {
            children.push(self.presence(child)?);
        }
        let within = combine(&pattern.kind, &children)?;

        // The group may also stand around the node, but not both around and within it.
        let around = pattern.groups.iter().filter(|group| group.name == self.name).count();
        let presence = match around {
            0 => within,
            1 if within == Presence::Never => Presence::Always,
            _ => return Err(TWICE),
        };
        self.known.insert(pattern.identity(), presence);
        Ok(presence)
    }
}

/// Gives a group's presence within a node, from its presence in each of the node's children.
fn combine(kind: &Kind, children: &[Presence]) -> Result<Presence, Refusal> {
    use Presence::{Always, Never, Sometimes};
    let present: Vec<Presence> = children.iter().copied().filter(|&child| child != Never).collect();
    match (kind, &present[..]) {
        (_, []) => Ok(Never),
        // A match takes just one alternative, so several of them may have the group.
        (Kind::Alternation(_) | Kind::Union(_), _) => {
            Ok(if children.iter().all(|&child| child == Always) { Always } else { Sometimes })
        }
        (Kind::Repeat { max: None | Some(2..), .. }, _) => Err(IN_REPEAT),
        (Kind::Repeat { min: 0, .. }, _) => Ok(Sometimes),
        (Kind::Difference(_), _) if children[1] != Never => Err(IN_COMPLEMENT),
        (_, &[only]) => Ok(only),
        _ => Err(TWICE),
    }
}

impl Captures {
    /// Whether a group that is asked for stands in this part of the head.
    pub fn is_within(&self, pattern: &Pattern) -> bool {
        groups(pattern).iter().any(|group| self.number(group).is_some())
    }

    /// The group's index in `list`, if the action asks for it.
    pub fn number(&self, group: &Group) -> Option<usize> {
        self.list.iter().position(|capture| capture.name == group.name)
    }

    /// Fails if both sides of an intersection have a capture, since each would divide the text.
    pub fn check_intersections(&self, span: Span) -> Result<(), Diagnostic> {
        let mut seen = HashSet::new();
        let mut pending = vec![&self.head];
        while let Some(pattern) = pending.pop() {
            if let Kind::Intersection([left, right]) = &pattern.kind {
                if self.is_within(left) && self.is_within(right) {
                    let message = "both sides of an intersection have a capture";
                    let help = "put all the groups on one side";
                    return Err(Diagnostic::error(span, message).help(help));
                }
            }
            for child in pattern.kind.children() {
                if child.has_groups && seen.insert(child.identity()) {
                    pending.push(child);
                }
            }
        }
        Ok(())
    }
}
