//! Thompson's construction for one rule's captures.
//!
//! A captured group gets an empty move on either side, which sets a tag to the current offset.
//! Capture `n` begins at tag `2n` and ends at tag `2n + 1`.
//!
//! ```text
//! (?<first>x)    o --set tag 0--> [x] --> o --set tag 1--> next
//! ```

use super::Builder;
use crate::automata::dfa::{Dfa, Numbering};
use crate::automata::limits::{Budget, Overflow};
use crate::automata::nfa::{Nfa, NfaState, Node};
use crate::automata::{hopcroft, subset};
use crate::spec::captures::Captures;
use crate::spec::{Kind, Pattern};
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, Look};
use std::collections::HashMap;

#[derive(Clone, Copy)]
pub struct Tagging<'t> {
    pub captures: &'t Captures,
    /// A class that has any character beyond ASCII takes them all, which needs far fewer states.
    pub widens: bool,
}

/// An NFA whose empty moves may have a guard or set a tag.
pub struct Tagged {
    pub nfa: Nfa,
    /// The assertion that guards the empty move from each of these states.
    pub looks: HashMap<NfaState, Look>,
    /// The tag that the empty move from each of these states sets.
    pub tags: HashMap<NfaState, usize>,
}

impl Tagged {
    pub fn new(tagging: Tagging<'_>, budget: &Budget<'_>) -> Result<Self, Overflow> {
        Tagged::of(&tagging.captures.head, tagging, budget)
    }

    fn of(pattern: &Pattern, tagging: Tagging<'_>, budget: &Budget<'_>) -> Result<Self, Overflow> {
        let mut builder = Builder { tagging: Some(tagging), ..Builder::new(budget) };
        let accept = builder.push(Node::Accept(0))?;
        builder.nfa.starts = vec![builder.compile(pattern, accept)?];
        Ok(Tagged { nfa: builder.nfa, looks: builder.looks, tags: builder.tags })
    }
}

impl<'b> Builder<'b> {
    pub(super) fn tagged_shape(
        &mut self,
        tagging: Tagging<'b>,
        pattern: &Pattern,
        mut next: NfaState,
    ) -> Result<NfaState, Overflow> {
        // The states are built backwards, so the closing tags come first.
        let numbers = || pattern.groups.iter().filter_map(|group| tagging.captures.number(group));
        for number in numbers() {
            next = self.tag(2 * number + 1, next)?;
        }

        // A set operation is usually built as a DFA, which would lose the tags of its operand.
        let has_captures = |operand: &Pattern| tagging.captures.is_within(operand);
        let mut first = match &pattern.kind {
            Kind::Intersection([left, right]) if has_captures(right) => {
                self.restricted(tagging, right, left, true, next)?
            }
            Kind::Intersection([left, right]) if has_captures(left) => {
                self.restricted(tagging, left, right, true, next)?
            }
            Kind::Difference([left, right]) if has_captures(left) => {
                self.restricted(tagging, left, right, false, next)?
            }
            _ => {
                let widened = if tagging.widens { widened(pattern) } else { None };
                self.shape(widened.as_ref().unwrap_or(pattern), next)?
            }
        };

        for number in numbers() {
            first = self.tag(2 * number, first)?;
        }
        Ok(first)
    }

    fn tag(&mut self, tag: usize, next: NfaState) -> Result<NfaState, Overflow> {
        let state = self.push(Node::Split(vec![next]))?;
        self.tags.insert(state, tag);
        Ok(state)
    }

    /// Builds the paths through `operand` on whose text `other` matches, or else does not. This is
    /// the product of an NFA and a DFA, which keeps the NFA's tags and preferences.
    fn restricted(
        &mut self,
        tagging: Tagging<'_>,
        operand: &Pattern,
        other: &Pattern,
        other_must_match: bool,
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        let tagged = Tagged::of(operand, Tagging { widens: false, ..tagging }, self.budget)?;
        let dfa = self.minimal_dfa(other)?;
        let members = dfa.classes.members();

        // The pair with number `n` becomes state `first + n`.
        let first = self.nfa.nodes.len() as NfaState;
        let mut pairs = Numbering::beginning_with([(tagged.nfa.starts[0], dfa.starts[0])]);
        let mut built = 0;
        while let Some(&(nfa_state, dfa_state)) = pairs.values.get(built) {
            built += 1;
            let node = match &tagged.nfa.nodes[nfa_state as usize] {
                // Where the operand ends, the DFA decides whether the path goes on.
                Node::Accept(_) if dfa.is_accepting(dfa_state) == other_must_match => {
                    Node::Split(vec![next])
                }
                Node::Accept(_) => Node::Split(Vec::new()),
                // An empty move leaves the DFA where it is.
                Node::Split(targets) => {
                    let paired = |&target: &NfaState| first + pairs.number((target, dfa_state));
                    Node::Split(targets.iter().map(paired).collect())
                }
                // A byte moves both, so each edge is divided among the DFA's classes.
                Node::Step(edges) => {
                    let mut paired = Vec::new();
                    for &(set, nfa_target) in edges {
                        for (&class, &dfa_target) in members.iter().zip(dfa.row(dfa_state)) {
                            let bytes = class.intersection(tagged.nfa.sets[set as usize]);
                            if !bytes.is_empty() {
                                let target = first + pairs.number((nfa_target, dfa_target));
                                paired.push((self.nfa.intern(bytes), target));
                            }
                        }
                    }
                    Node::Step(paired)
                }
            };
            let state = self.push(node)?;
            if let Some(&tag) = tagged.tags.get(&nfa_state) {
                self.tags.insert(state, tag);
            }
        }
        Ok(first)
    }

    fn minimal_dfa(&mut self, pattern: &Pattern) -> Result<Dfa, Overflow> {
        let nfa = self.separate_nfa(|inner, accept| Ok(vec![inner.compile(pattern, accept)?]))?;
        Ok(hopcroft::minimize(&subset::determinize(&nfa, self.budget)?.dfa))
    }
}

/// Rewrites a class with characters beyond ASCII, or a loop over one, to take all such characters.
fn widened(pattern: &Pattern) -> Option<Pattern> {
    // A loop need not count characters, so it takes any byte beyond ASCII.
    if let &Kind::Repeat { ref body, min: min @ 0..=1, max: None, greedy } = &pattern.kind {
        let body = ascii_and(class_beyond_ascii(body)?, 0x80, 0xFF);
        return Some(Pattern::new(Kind::Repeat { body, min, max: None, greedy }));
    }
    // One character is a first byte and any number of continuation bytes.
    let first_byte = ascii_and(class_beyond_ascii(pattern)?, 0xC0, 0xFF);
    let continuation = ascii_and(&ClassUnicode::empty(), 0x80, 0xBF);
    Some(Pattern::concat(vec![first_byte, continuation.repeat(0, None)]))
}

fn class_beyond_ascii(pattern: &Pattern) -> Option<&ClassUnicode> {
    match &pattern.kind {
        Kind::Class(Class::Unicode(class)) if !class.is_ascii() => Some(class),
        _ => None,
    }
}

/// Makes a class of the ASCII bytes in `class` and the bytes from `low` to `high`.
fn ascii_and(class: &ClassUnicode, low: u8, high: u8) -> Pattern {
    let mut ranges = vec![ClassBytesRange::new(low, high)];
    for range in class.iter().filter(|range| range.start().is_ascii()) {
        ranges.push(ClassBytesRange::new(range.start() as u8, range.end().min('\x7F') as u8));
    }
    Pattern::class(Class::Bytes(ClassBytes::new(ranges)))
}
