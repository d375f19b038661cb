//! Thompson's construction for one rule's captures. A group's two tags stand on empty moves around it.

use super::Builder;
use crate::automata::byte_set::ByteSet;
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

pub struct Tagged {
    pub nfa: Nfa,
    /// As in `Builder`. Capture `n` begins at tag `2n` and ends at the next.
    pub looks: HashMap<NfaState, Look>,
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

/// The class's ASCII bytes, and these others.
fn ascii_and(class: &ClassUnicode, low: u8, high: u8) -> Pattern {
    let ascii = class.iter().filter(|range| range.start().is_ascii());
    let ranges = ascii.map(|it| ClassBytesRange::new(it.start() as u8, it.end().min('\x7F') as u8));
    Pattern::class(Class::Bytes(ClassBytes::new(ranges.chain([ClassBytesRange::new(low, high)]))))
}

fn widened(pattern: &Pattern) -> Option<Pattern> {
    let wide = |pattern: &Pattern| match &pattern.kind {
        Kind::Class(Class::Unicode(class)) if !class.is_ascii() => Some(class.clone()),
        _ => None,
    };
    if let &Kind::Repeat { ref body, min: min @ 0..=1, max: None, greedy } = &pattern.kind {
        let body = ascii_and(&wide(body)?, 0x80, 0xFF);
        return Some(Pattern::new(Kind::Repeat { body, min, max: None, greedy }));
    }
    let rest = ascii_and(&ClassUnicode::empty(), 0x80, 0xBF).repeat(0, None);
    Some(Pattern::concat(vec![ascii_and(&wide(pattern)?, 0xC0, 0xFF), rest]))
}

impl<'b> Builder<'b> {
    pub(super) fn compile_tagged(
        &mut self,
        tagging: Tagging<'b>,
        pattern: &Pattern,
        mut next: NfaState,
    ) -> Result<NfaState, Overflow> {
        let numbers = || pattern.groups.iter().filter_map(|group| tagging.captures.number(group));
        for number in numbers() {
            next = self.tag(2 * number + 1, next)?;
        }
        let is_within = |operand: &Pattern| tagging.captures.is_within(operand);
        let first = match &pattern.kind {
            Kind::Intersection([left, right]) if is_within(right) => {
                self.restricted(tagging, right, (left, true), next)?
            }
            Kind::Intersection([left, right]) if is_within(left) => {
                self.restricted(tagging, left, (right, true), next)?
            }
            Kind::Difference([left, right]) if is_within(left) => {
                self.restricted(tagging, left, (right, false), next)?
            }
            _ => {
                let widened = tagging.widens.then(|| widened(pattern)).flatten();
                self.compile_kind(widened.as_ref().unwrap_or(pattern), next)?
            }
        };
        numbers().try_fold(first, |first, number| self.tag(2 * number, first))
    }

    fn tag(&mut self, tag: usize, next: NfaState) -> Result<NfaState, Overflow> {
        let state = self.push(Node::Split(vec![next]))?;
        self.tags.insert(state, tag);
        Ok(state)
    }

    fn recognizer(&mut self, pattern: &Pattern) -> Result<Dfa, Overflow> {
        let nfa =
            self.separately(false, |inner, accept| Ok(vec![inner.compile(pattern, accept)?]))?;
        Ok(hopcroft::minimize(&subset::determinize(&nfa, self.budget)?.dfa))
    }

    /// The paths through `operand` on whose text `other` matches, or else does not: the product of
    /// an NFA and a DFA, which keeps the NFA's tags and preferences.
    fn restricted(
        &mut self,
        tagging: Tagging<'_>,
        operand: &Pattern,
        (other, must_match): (&Pattern, bool),
        next: NfaState,
    ) -> Result<NfaState, Overflow> {
        let tagged = Tagged::of(operand, Tagging { widens: false, ..tagging }, self.budget)?;
        let dfa = self.recognizer(other)?;
        let (members, base) = (dfa.classes.members(), self.nfa.nodes.len() as NfaState);
        let mut pairs = Numbering::beginning_with([(tagged.nfa.starts[0], dfa.starts[0])]);
        while let Some(&(own, state)) = pairs.values.get(self.nfa.nodes.len() - base as usize) {
            let node = match &tagged.nfa.nodes[own as usize] {
                Node::Accept(_) => Node::Split(Vec::from_iter(
                    (dfa.labels(state).is_empty() != must_match).then_some(next),
                )),
                Node::Split(targets) => Node::Split(
                    targets.iter().map(|&it| base + pairs.number((it, state))).collect(),
                ),
                Node::Step(edges) => {
                    let mut paired = Vec::new();
                    for &(set, target) in edges {
                        for (&bytes, &moved) in members.iter().zip(dfa.row(state)) {
                            let both = bytes.intersection(tagged.nfa.sets[set as usize]);
                            if both != ByteSet::default() {
                                paired.push((
                                    self.nfa.intern(both),
                                    base + pairs.number((target, moved)),
                                ));
                            }
                        }
                    }
                    Node::Step(paired)
                }
            };
            let pair = self.push(node)?;
            self.tags.extend(tagged.tags.get(&own).map(|&tag| (pair, tag)));
        }
        Ok(base)
    }
}
